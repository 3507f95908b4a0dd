package immunity.calibration.internal;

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
public final class RecursiveFit {

    private static final double TOLERANCE = 1e-8;

    private RecursiveFit() {}

    /** Fits a target, given the per-attempt protection v(t) that an inversion found for it. */
    public static Waning of(Target target, Curve v) {
        return of(target, v, Days.every(target.lastDay()), () -> {
            throw new IllegalArgumentException(
                    "the fit of the curves of " + target.name() + " did not converge; use exact inversion");
        });
    }

    /** The same on given days. It calls back if a search runs out of steps. */
    public static Waning of(Target target, Curve v, double[] days, Runnable unconverged) {
        return new Waning(
                target.immunity(),
                Outcome.each(outcome -> outcome == Outcome.ACQUISITION
                        ? fit(days, day -> 1 - v.at(day), day -> 1, TOLERANCE, unconverged)
                        : fit(
                                days,
                                day -> Math.min(1, target.ratio(outcome, day)),
                                day -> 1 - target.before(outcome, day),
                                TOLERANCE,
                                unconverged)),
                target.ages());
    }

    /** The logistic that is nearest to a multiplier on these days, by weighted least squares. */
    static Logistic fit(
            double[] days,
            DoubleUnaryOperator multiplier,
            DoubleUnaryOperator weight,
            double tolerance,
            Runnable unconverged) {
        double span = days[days.length - 1];
        double[] wanted = DoubleStream.of(days).map(multiplier).toArray();
        double[] weights = DoubleStream.of(days).map(weight).toArray();
        DoubleSummaryStatistics range = DoubleStream.of(wanted).summaryStatistics();
        if (range.getMax() - range.getMin() < 1e-9) {
            return Logistic.flat(range.getMax());
        }
        UnaryOperator<double[]> residuals = x -> {
            Logistic curve = Shape.FREE.curve(x, 0, span);
            double[] errors = new double[days.length];
            Arrays.setAll(errors, i -> weights[i] * (curve.at(days[i]) - wanted[i]));
            return errors;
        };
        // Start from the curve that passes through both ends and levels off a little above the highest value.
        double height = Math.min(1, 1.05 * range.getMax());
        double first = logOdds(wanted[0] / height);
        double rise = logOdds(wanted[wanted.length - 1] / height) - first;
        double fromDay0 = rise * (span / (span - days[0]));
        LeastSquares.Result best = LeastSquares.minimise(
                residuals, new double[] {Shape.angle(height), first - (fromDay0 - rise), fromDay0}, tolerance);
        // That is a poor start if nearly all of the change comes within a small part of the span.
        double change = wanted[wanted.length - 1] - wanted[0];
        double[] changing = IntStream.range(0, days.length)
                .filter(i -> Math.abs((wanted[i] - wanted[0]) / change - 0.5) < 0.45)
                .mapToDouble(i -> days[i])
                .toArray();
        if (changing.length > 0 && changing[changing.length - 1] - changing[0] < span / 8) {
            double rate = rise / Math.max(1, changing[changing.length - 1] - changing[0]);
            LeastSquares.Result steep = LeastSquares.minimise(
                    residuals, new double[] {Shape.angle(height), first - rate * changing[0], rate * span}, tolerance);
            best = steep.cost() < best.cost() / 2 ? steep : best;
        }
        if (!best.converged()) {
            unconverged.run();
        }
        return Shape.FREE.curve(best.point(), 0, span);
    }

    private static double logOdds(double share) {
        double inside = Math.max(0.01, Math.min(0.99, share));
        return StrictMath.log(inside / (1 - inside));
    }
}
