package immunity.calibration.internal;

import immunity.model.Curve;
import immunity.targets.Target;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The days at which curves are fitted. Between them, a target is all but straight. */
public final class Days {
    /** A year is fitted at 48 even steps, the twentieth of which meets the kink in the paper's targets. */
    public static final int STEPS = 48;

    private static final double BEND = 0.01;
    /** A straight but steep stretch needs points too, because a logistic is not straight there. */
    private static final double STEEP = 0.2;

    private static final int MOST_ADDED = 48;

    private Days() {}

    /** Even steps, and then the days at which some target strays furthest from the lines between them. */
    public static double[] following(List<Target> targets, int steps) {
        int last = targets.get(0).lastDay();
        TreeSet<Double> days = new TreeSet<>();
        IntStream.rangeClosed(0, steps).forEach(i -> days.add((double) last * i / steps));
        for (int added = 0; added < MOST_ADDED; added++) {
            double worst = BEND;
            double worstDay = Double.NaN;
            double from = 0;
            for (double to : days.tailSet(0.0, false)) {
                for (double day = Math.floor(from) + 1; day < to; day++) {
                    double bend = bend(targets, from, day, to);
                    worstDay = bend > worst ? day : worstDay;
                    worst = Math.max(worst, bend);
                }
                from = to;
            }
            if (Double.isNaN(worstDay)) {
                break;
            }
            days.add(worstDay);
        }
        return days.stream().mapToDouble(day -> day).toArray();
    }

    /** The value on any day, from those on these days: linear between them, and held after the last. */
    public static double interpolate(double[] days, IntToDoubleFunction valueAt, double day) {
        int found = Arrays.binarySearch(days, day);
        int after = found >= 0 ? found : Math.min(days.length - 1, -found - 1);
        if (days[after] <= day) {
            return valueAt.applyAsDouble(after);
        }
        double before = valueAt.applyAsDouble(after - 1);
        return before
                + (valueAt.applyAsDouble(after) - before) * (day - days[after - 1]) / (days[after] - days[after - 1]);
    }

    private static double bend(List<Target> targets, double from, double day, double to) {
        double bend = 0;
        for (Target target : targets) {
            for (Curve curve : target.curves().values()) {
                double before = curve.at(day) - curve.at(from);
                double after = curve.at(to) - curve.at(day);
                double offLine = Math.abs((before * (to - day) - after * (day - from)) / (to - from));
                bend = Math.max(bend, Math.max(offLine, STEEP * Math.min(Math.abs(before), Math.abs(after))));
            }
        }
        return bend;
    }
}
