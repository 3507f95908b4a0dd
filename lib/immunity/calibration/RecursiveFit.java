package immunity.calibration;

import immunity.model.Curve;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The paper's fit of a class's five logistic curves, one at a time and by least squares.
 *
 * <p>f_E is fitted to 1 − v(t). Each later f_Y is fitted so that 1 − f_Y·(1 − V_X) matches V_Y, where V_X is the target
 * of the outcome before.
 */
final class RecursiveFit {
    /** A year is fitted at 48 even steps, the twentieth of which meets the kink in the targets at five months. */
    private static final double DAYS_APART = 7.61;

    private RecursiveFit() {}

    /** Fits a target, given the per-attempt protection v(t) that an inversion found for it. */
    static Waning of(Target target, Curve v) {
        return new Waning(target.immunity(), Outcome.each(outcome -> curve(target, v, outcome)));
    }

    static Logistic curve(Target target, Curve v, Outcome outcome) {
        return outcome == Outcome.ACQUISITION
                ? fit(day -> 1 - v.at(day), day -> 1)
                : fit(day -> Math.min(1, target.ratio(outcome, day)), day -> 1 - target.before(outcome, day));
    }

    /** Evenly spaced days from 0 to the last. Curves are smooth enough that days in between add nothing. */
    static double[] days(double last) {
        int steps = (int) Math.ceil(last / DAYS_APART);
        return IntStream.rangeClosed(0, steps)
                .mapToDouble(i -> last * i / steps)
                .toArray();
    }

    private static Logistic fit(DoubleUnaryOperator multiplier, DoubleUnaryOperator weight) {
        double[] days = days(Curve.LAST_DAY);
        double[] wanted = DoubleStream.of(days).map(multiplier).toArray();
        double[] weights = DoubleStream.of(days).map(weight).toArray();
        DoubleSummaryStatistics range = DoubleStream.of(wanted).summaryStatistics();
        if (range.getMax() - range.getMin() < 1e-9) {
            return Logistic.flat(range.getMax());
        }
        // Start from the curve that passes through both ends and levels off a little above the highest value.
        double height = Math.min(1, 1.05 * range.getMax());
        double first = logOdds(wanted[0] / height);
        double last = logOdds(wanted[wanted.length - 1] / height);
        double[] start = {Shape.FLAT.coordinates(Logistic.flat(height))[0], first, last - first};
        UnaryOperator<double[]> residuals = x -> {
            Logistic curve = Shape.FREE.curve(x, 0);
            double[] errors = new double[days.length];
            Arrays.setAll(errors, i -> weights[i] * (curve.at(days[i]) - wanted[i]));
            return errors;
        };
        return Shape.FREE.curve(LeastSquares.minimise(residuals, start, 1e-8), 0);
    }

    private static double logOdds(double share) {
        double inside = Math.max(0.01, Math.min(0.99, share));
        return StrictMath.log(inside / (1 - inside));
    }
}
