package immunity.calibration;

import immunity.calibration.internal.LeastSquares;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Logistic;
import immunity.model.Require;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Any formula in x, with coefficients c that least squares can find. */
@FunctionalInterface
public interface Formula {
    double at(double x, double[] c);

    /** An unknown coefficient of either sign, and of about this size. */
    static DoubleUnaryOperator about(double size) {
        return step -> size * StrictMath.sinh(step);
    }

    /** An unknown coefficient above 0. */
    static DoubleUnaryOperator positive(double guess) {
        return step -> guess * StrictMath.exp(step);
    }

    /** An unknown coefficient from 0 to 1. */
    static DoubleUnaryOperator share() {
        return step -> (1 + StrictMath.sin(step)) / 2;
    }

    /** The coefficients that bring the formula closest to the points (x, y). It refuses a fit that did not converge. */
    default double[] fit(double[] x, double[] y, DoubleUnaryOperator... unknowns) {
        UnaryOperator<double[]> coefficients = steps -> IntStream.range(0, steps.length)
                .mapToDouble(i -> unknowns[i].applyAsDouble(steps[i]))
                .toArray();
        LeastSquares.Result best = LeastSquares.fromManyStarts(unknowns.length, steps -> {
            double[] c = coefficients.apply(steps);
            return IntStream.range(0, x.length)
                    .mapToDouble(i -> at(x[i], c) - y[i])
                    .toArray();
        });
        Require.that(
                best.converged() && Double.isFinite(best.cost()),
                "a least-squares fit did not converge; try other sizes, or exact inversion");
        return coefficients.apply(best.point());
    }

    /** The formula as a multiplier over time: a {@link Logistic} if it is one, and otherwise its value on each day. */
    default Curve curve(double[] c, int lastDay) {
        Curve daily = DailyCurve.of(lastDay, day -> Math.max(0, Math.min(1, at(day, c))));
        Curve known = c.length == 3 && c[0] >= 0 && c[0] <= 1 ? new Logistic(c[0], c[1], c[2]) : daily;
        return IntStream.rangeClosed(0, lastDay).allMatch(t -> Math.abs(known.at(t) - daily.at(t)) < 1e-12)
                ? known
                : daily;
    }
}
