package immunity.tables;

import immunity.calibration.EngineCheck;
import immunity.engine.Estimate;
import immunity.plot.Figure;
import immunity.plot.Mark;
import immunity.plot.Panel;
import immunity.plot.Pen;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import tech.tablesaw.api.Table;

/** The figure of protection from transmission, with a panel for each class. */
public final class OnwardFigure {
    private static final int MOST_PANELS = 18;

    private OnwardFigure() {}

    /**
     * Draws the evidence, a daily table of {@code target, realised, plug_in, alone}, and the engine's points.
     *
     * @param tan gives the estimate of Tan et al. for a class, if it is to be drawn
     */
    public static Figure of(
            OnwardEvidence evidence,
            HouseholdTheory theory,
            Table daily,
            EngineCheck check,
            Function<String, Optional<Estimate>> tan,
            String caption) {
        Table engine = Tables.engineCheck(check);
        List<String> classes = evidence.classes().stream().limit(MOST_PANELS).toList();
        Figure figure = new Figure("Protection from transmission", Math.min(3, classes.size()))
                .panelSize(classes.size() == 1 ? 720 : 380, classes.size() > 3 ? 240 : 340)
                .key(Mark.CIRCLES, "engine, with 95% interval")
                .caption(String.format(
                                Locale.ROOT, "At k = %.2f.", theory.setting().k())
                        + caption
                        + (evidence.classes().size() > MOST_PANELS ? " Further classes are in the table." : ""));
        Table studies = evidence.studies();
        double lowest = Math.min(0, engine.doubleColumn("engine_low").min());
        if (!studies.isEmpty()) {
            figure.key(Mark.SQUARES, "study: window, interval");
            lowest = Math.min(lowest, Math.max(-1, studies.doubleColumn("ve").min()));
        }
        Pen ours = Pen.numbered(0, "calibrated");
        Pen prisons = Pen.numbered(1, "Tan et al., 95% interval");
        Pen grey = new Pen("extrapolated", Pen.GREY.colour());
        for (String name : classes) {
            Panel panel = figure.panel(name).overDays("", evidence.lastDay()).y("Protection V_T", lowest, 1);
            for (Window days : evidence.extrapolated(name)) {
                panel.box(Mark.SHADED, grey, days.from(), lowest, days.to(), 1);
            }
            tan.apply(name).ifPresent(one -> panel.box(Mark.SHADED, prisons, 0, one.low(), 365, one.high()));
            Table own = rowsOf(name, daily);
            panel.draw(Mark.LINE, Pen.numbered(8, "from fewer symptoms alone"), own, "day", "alone")
                    .draw(Mark.LINE, Pen.numbered(6, "plugged in"), own, "day", "plug_in")
                    .draw(Mark.LINE, ours, own, "day", "realised")
                    .draw(Mark.DASHED, new Pen("target", Pen.BLACK.colour()), own, "day", "target")
                    .estimates(Mark.CIRCLES, ours, rowsOf(name, engine), "day", "engine")
                    .studies(Pen.BLACK, rowsOf(name, studies));
        }
        return figure;
    }

    private static Table rowsOf(String immunity, Table table) {
        return table.where(table.stringColumn("immunity").equalsIgnoreCase(immunity));
    }
}
