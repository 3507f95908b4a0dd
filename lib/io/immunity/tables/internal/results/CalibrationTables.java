package immunity.tables.internal.results;

import immunity.calibration.Plan;
import immunity.calibration.internal.Aim;
import immunity.calibration.internal.Calibrator;
import immunity.calibration.internal.Check;
import immunity.calibration.internal.Solution;
import immunity.calibration.internal.Solution.Entry;
import immunity.engine.Estimate;
import immunity.model.Design;
import immunity.model.Logistic;
import immunity.tables.TableBuilder;
import immunity.targets.Report;
import immunity.targets.Study;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** Lays out the tables of a whole calibration. */
public final class CalibrationTables {
    private final Calibrator calibration;
    private final Plan plan;
    private final String design;
    private final List<Entry> entries;

    /** The design is the one that results are shown under. */
    public CalibrationTables(Calibrator calibration, Plan plan, String design) {
        this.calibration = calibration;
        this.plan = plan;
        this.design = design;
        entries = calibration.entries();
    }

    /** By name, in the order in which they are to be written. */
    public Map<String, Table> all() {
        Map<String, Table> all = new LinkedHashMap<>();
        all.put("parameters", parameters());
        all.put("multipliers", multipliers());
        if (plan.sampling().draws() > 0) {
            all.put("draws", draws());
        }
        if (plan.table()
                && calibration.solutions().stream()
                        .anyMatch(solution -> solution.doubt().isPresent())) {
            all.put("multiplier-draws", multiplierDraws());
        }
        if (!calibration.goals().predictions().isEmpty()) {
            all.put("studies-fit", ClassTables.studiesFit(calibration.goals().predictions(), design));
        }
        if (!calibration.rows().isEmpty() && calibration.models().best().isOurs()) {
            all.put("data-check", dataCheck());
        }
        calibration.engine().ifPresent(check -> all.put("engine-check", ClassTables.engineCheck(check)));
        all.put("resultant-protection", protection());
        return all;
    }

    public Table summary() {
        TableBuilder table = new TableBuilder(
                "summary",
                "immunity",
                "outcome",
                "basis",
                "design",
                "target",
                "low",
                "high",
                "multiplier",
                "plug_in",
                "calibrated",
                "worst_plug_in",
                "worst_calibrated");
        entries.stream()
                .filter(entry -> entry.basis() != Aim.Basis.NONE)
                .forEach(entry -> table.row(
                        entry.target().name(),
                        entry.outcome(),
                        entry.basis(),
                        name(entry.design()),
                        entry.stated(0).wanted(),
                        entry.multiplier(0).value(),
                        entry.stated(0).pluggedIn(),
                        entry.stated(0).realised(),
                        entry.plugInGap(),
                        entry.gap()));
        Table all = table.build();
        if (entries.stream().allMatch(entry -> entry.design() == null)) {
            all.removeColumns("design");
        }
        // A curve through another model's runs would only give back what it was solved for.
        return calibration.models().best().isOurs() ? all : all.removeColumns("calibrated", "worst_calibrated");
    }

    private Table parameters() {
        ClassRows rows = new ClassRows("parameters", "L", "k", "T", "basis");
        entries.forEach(entry -> rows.add(
                entry,
                entry.logistic().height(),
                entry.logistic().rate(),
                entry.logistic().midpoint(),
                entry.basis()));
        return rows.build();
    }

    private Table multipliers() {
        ClassRows rows = new ClassRows(
                "multipliers", "day", "multiplier", "extrapolated", "multiplier_low", "multiplier_high", "basis");
        eachDay((entry, day) -> {
            Estimate f = entry.multiplier(day);
            rows.add(
                    entry,
                    day,
                    f.value(),
                    entry.target().isExtrapolated(entry.outcome(), day),
                    f.low(),
                    f.high(),
                    entry.basis());
        });
        return rows.build();
    }

    private Table protection() {
        ClassRows rows = new ClassRows(
                "protection",
                "day",
                "target",
                "realised",
                "extrapolated",
                "plug_in",
                "target_low",
                "target_high",
                "basis");
        eachDay((entry, day) -> {
            Solution.View shown = entry.shown(day);
            Estimate target = shown.wanted();
            rows.add(
                    entry,
                    day,
                    target.value(),
                    shown.realised(),
                    entry.target().isExtrapolated(entry.outcome(), day),
                    shown.pluggedIn(),
                    target.low(),
                    target.high(),
                    entry.basis());
        });
        return rows.build();
    }

    private Table draws() {
        ClassRows rows = new ClassRows("draws", "draw", "L", "k", "T", "hsar", "basis", "gap");
        eachDraw((entry, draw) -> {
            Logistic curve = entry.logistic(draw);
            rows.add(
                    entry,
                    draw + 1,
                    curve.height(),
                    curve.rate(),
                    curve.midpoint(),
                    hsar(draw),
                    entry.basis(),
                    entry.drawnGap(draw));
        });
        return byDraw(rows.build());
    }

    private Table multiplierDraws() {
        ClassRows rows =
                new ClassRows("multiplier draws", "draw", "day", "multiplier", "target", "design", "hsar", "basis");
        eachDraw((entry, draw) -> entry.drawnDays(draw)
                .forEach(day -> rows.add(
                        entry,
                        draw + 1,
                        day.intValue(),
                        entry.drawnMultiplier(draw, day),
                        entry.drawnTarget(draw, day),
                        name(entry.design()),
                        hsar(draw),
                        entry.basis())));
        return byDraw(rows.build());
    }

    private Table dataCheck() {
        ClassRows rows = new ClassRows("data check", "line", "design", "from", "to", "given", "realised", "gap");
        for (Check.Row row : calibration.rows()) {
            Report report = row.report();
            Study study = report.study();
            rows.add(
                    study.immunity(),
                    report.ages(),
                    study.outcome(),
                    (int) report.line(),
                    name(report.design()),
                    study.window().from(),
                    study.window().to(),
                    study.estimate(),
                    row.realised(),
                    row.gap());
        }
        return rows.build();
    }

    private void eachDay(ObjIntConsumer<Entry> action) {
        entries.forEach(
                entry -> IntStream.rangeClosed(0, entry.target().lastDay()).forEach(day -> action.accept(entry, day)));
    }

    private void eachDraw(ObjIntConsumer<Entry> action) {
        IntStream.range(0, plan.sampling().draws())
                .forEach(draw -> entries.forEach(entry -> action.accept(entry, draw)));
    }

    private String name(@Nullable Design own) {
        return own == null ? design : own.toString();
    }

    private double hsar(int draw) {
        return calibration.models().attackRate(draw).orElse(Double.NaN);
    }

    /** Puts the draw first, and keeps the attack rate only if it was drawn. */
    private Table byDraw(Table table) {
        IntColumn draws = table.intColumn("draw");
        table.removeColumns("draw").insertColumn(0, draws);
        return Double.isNaN(hsar(0)) ? table.removeColumns("hsar") : table;
    }
}
