package immunity.calibration.internal;

import immunity.model.Logistic;
import java.util.Arrays;

/**
 * How much freedom a fitted {@link Logistic} has, and the coordinates in which it is fitted.
 *
 * <p>The coordinates are an angle with L = sin², the log-odds of f/L on day 0, and their rise over the span of the fit.
 * Any real values give a curve within [0, 1], so searches need no constraints.
 */
public enum Shape {
    /** No protection: f = 1. */
    NONE(0),
    /** A constant. */
    FLAT(1),
    /** Any logistic. */
    FREE(3);

    /** A search that starts on a bound, where the slope is 0, could never leave it. */
    private static final double MARGIN = 1e-3;

    private final int parameters;

    Shape(int parameters) {
        this.parameters = parameters;
    }

    int parameters() {
        return parameters;
    }

    /** The curve whose coordinates start at {@code x[at]}. */
    Logistic curve(double[] x, int at, double span) {
        return switch (this) {
            case NONE -> Logistic.flat(1);
            case FLAT -> Logistic.flat(height(x[at]));
            case FREE -> logistic(height(x[at]), x[at + 1], x[at + 2] / span);
        };
    }

    /** The coordinates of a curve of this shape that is close to the given one. */
    double[] coordinates(Logistic curve, double span) {
        double[] free = {angle(curve.height()), -curve.rate() * curve.midpoint(), curve.rate() * span};
        return Arrays.copyOf(free, parameters);
    }

    static double angle(double height) {
        return StrictMath.asin(Math.sqrt(Math.max(MARGIN, Math.min(1 - MARGIN, height))));
    }

    private static double height(double angle) {
        double sine = StrictMath.sin(angle);
        return sine * sine;
    }

    private static Logistic logistic(double height, double firstLogOdds, double rate) {
        return Math.abs(rate) < 1e-15
                ? Logistic.flat(height / (1 + StrictMath.exp(-firstLogOdds)))
                : new Logistic(height, rate, -firstLogOdds / rate);
    }
}
