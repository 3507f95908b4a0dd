package immunity.calibration.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Something costly, by age band and outcome, that is solved on some days and joined by straight lines. Every line is
 * checked at its middle, and split until it passes or spans one day.
 */
public final class Polyline {
    /** Finds the value on a day. */
    interface Solver {
        /** Returns the guess itself if it is good enough. It is null on the first day. */
        double[][] solve(double day, double @Nullable [][] guess);
    }

    private final NavigableMap<Double, double[][]> values = new TreeMap<>();

    /** Starts from whole days in order, which must include the corners of whatever drives the value. */
    Polyline(double[] corners, Solver solver) {
        double[][] last = null;
        for (int i = 0; i < corners.length; i++) {
            last = solver.solve(corners[i], last);
            values.put(corners[i], last);
            if (i > 0) {
                check(corners[i - 1], corners[i], solver);
            }
        }
    }

    /** Follows a function to within a tolerance. */
    public static Polyline of(double[] corners, double tolerance, DoubleFunction<double[][]> function) {
        return new Polyline(corners, (day, guess) -> {
            double[][] value = function.apply(day);
            return guess != null && Arrays.binarySearch(corners, day) < 0 && distance(value, guess) <= tolerance
                    ? guess
                    : value;
        });
    }

    /** The largest difference between two values, leaving out what either lacks. */
    public static double distance(double[][] one, double[][] other) {
        double distance = 0;
        for (int band = 0; band < one.length; band++) {
            for (int y = 0; y < one[band].length; y++) {
                double gap = Math.abs(one[band][y] - other[band][y]);
                distance = gap > distance ? gap : distance;
            }
        }
        return distance;
    }

    /** The days that were solved. */
    public Set<Double> days() {
        return values.keySet();
    }

    /** The value on a day, which is held after the last. */
    public double[][] at(double day) {
        Map.Entry<Double, double[][]> before = requireNonNull(values.floorEntry(day));
        Map.Entry<Double, double[][]> after = values.ceilingEntry(day);
        return after == null || before.getKey() == day
                ? before.getValue()
                : between(
                        before.getValue(),
                        after.getValue(),
                        (day - before.getKey()) / (after.getKey() - before.getKey()));
    }

    static double[][] between(double[][] from, double[][] to, double share) {
        double[][] value = new double[from.length][];
        for (int band = 0; band < from.length; band++) {
            value[band] = from[band].clone();
            for (int y = 0; y < from[band].length; y++) {
                value[band][y] += share * (to[band][y] - from[band][y]);
            }
        }
        return value;
    }

    private void check(double from, double to, Solver solver) {
        double middle = Math.floor((from + to) / 2);
        if (middle > from) {
            double[][] guess = at(middle);
            double[][] found = solver.solve(middle, guess);
            if (found != guess) {
                values.put(middle, found);
                check(from, middle, solver);
                check(middle, to, solver);
            }
        }
    }
}
