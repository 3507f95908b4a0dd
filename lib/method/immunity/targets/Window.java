package immunity.targets;

import immunity.model.Curve;
import immunity.model.Require;
import java.util.function.DoubleUnaryOperator;

/** A span of days since peak immunity, both ends included. */
public record Window(double from, double to) {
    /** The days of the paper's tables and figures. */
    public static final Window YEAR = new Window(0, Curve.LAST_DAY);

    /** No input may name a later day: a hundred years. */
    public static final int LATEST_DAY = 36_525;

    public Window {
        Require.notNegative("the start of a window", from);
        Require.that(to >= from && Double.isFinite(to), "a window cannot end before it starts");
    }

    public boolean contains(double day) {
        return day >= from && day <= to;
    }

    public double middle() {
        return (from + to) / 2;
    }

    /** The smallest window that holds both. */
    public Window spanning(Window other) {
        return new Window(Math.min(from, other.from), Math.max(to, other.to));
    }

    /** A function's mean over evenly spaced days, at most one apart, from the first to the last. */
    public double mean(DoubleUnaryOperator valueOnDay) {
        int steps = (int) Math.ceil(to - from);
        double sum = valueOnDay.applyAsDouble(from);
        for (int step = 1; step <= steps; step++) {
            sum += valueOnDay.applyAsDouble(from + (to - from) * step / steps);
        }
        return sum / (steps + 1);
    }

    @Override
    public String toString() {
        return "days " + Require.brief(from) + " to " + Require.brief(to);
    }
}
