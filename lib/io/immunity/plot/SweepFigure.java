package immunity.plot;

import immunity.engine.Sweep;
import java.util.function.DoubleBinaryOperator;
import tech.tablesaw.api.Table;

/** The layout that Figures 3 and 4 share: the attack rate and the effectiveness against v, for each k. */
public final class SweepFigure {
    /** The label of the v axis. */
    public static final String V = "Protection per attempt, v";

    /** The label of the V_E axis. */
    public static final String EFFECTIVENESS = "Observed effectiveness, V_E";

    private SweepFigure() {}

    /** Draws a sweep table as circles, over a theory that maps (k, v) to an attack rate. */
    public static Figure of(String title, Table sweep, DoubleBinaryOperator theory) {
        return draw(title, sweep, theory, false);
    }

    /** The same, with the circles joined by dashes. */
    public static Figure joined(String title, Table sweep, DoubleBinaryOperator theory) {
        return draw(title, sweep, theory, true);
    }

    private static Figure draw(String title, Table sweep, DoubleBinaryOperator theory, boolean joined) {
        Figure figure = new Figure(title, 2).key(Mark.CIRCLES, "engine, with 95% interval");
        Panel attack = figure.panel("Attack rate").x(V, 0, 1).y("Household secondary attack rate", 0, 1);
        Panel effect = figure.panel("Effectiveness").x(V, 0, 1).y(EFFECTIVENESS, 0, 1);
        effect.draw(Mark.DASHED, new Pen("effectiveness = v", Pen.GREY.colour()), v -> v);
        for (double k : Sweep.PRESSURES) {
            Pen pen = Pen.ofPressure(k);
            Table cells = sweep.where(sweep.doubleColumn("k").isEqualTo(k));
            attack.draw(Mark.LINE, pen, v -> theory.applyAsDouble(k, v));
            effect.draw(Mark.LINE, pen, v -> 1 - theory.applyAsDouble(k, v) / theory.applyAsDouble(k, 0));
            if (joined) {
                attack.draw(Mark.DASHED, pen, cells, "v", "hsar");
                effect.draw(Mark.DASHED, pen, cells, "v", "ve");
            }
            attack.estimates(Mark.CIRCLES, pen, cells, "v", "hsar");
            effect.estimates(Mark.CIRCLES, pen, cells, "v", "ve");
        }
        return joined ? figure.key(Mark.DASHED, "engine, joined") : figure;
    }
}
