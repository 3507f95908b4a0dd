package immunity.calibration;

import immunity.model.Curve;
import immunity.model.Logistic;

/**
 * How much freedom a fitted {@link Logistic} has, and the coordinates in which it is fitted.
 *
 * <p>The coordinates are an angle with L = sin², and the log-odds of f/L on the first and last days of the year. Any
 * real values give a curve within [0, 1], so the search needs no constraints.
 */
enum Shape {
    /** No protection: f = 1. */
    NONE(0),
    /** A constant. */
    FLAT(1),
    /** A logistic with L = 1. */
    TWO_PARAMETER(2),
    /** L, k and T are all free. */
    THREE_PARAMETER(3);

    /** A search that starts on a bound, where the slope is 0, could never leave it. */
    private static final double MARGIN = 1e-3;

    private final int parameters;

    Shape(int parameters) {
        this.parameters = parameters;
    }

    /** The freest shape that this many data points determine. */
    static Shape forPoints(long points) {
        return values()[(int) Math.min(points, 3)];
    }

    int parameters() {
        return parameters;
    }

    /** The curve whose coordinates start at {@code x[offset]}. */
    Logistic curve(double[] x, int offset) {
        return switch (this) {
            case NONE -> Logistic.flat(1);
            case FLAT -> Logistic.flat(height(x[offset]));
            case TWO_PARAMETER -> through(1, x[offset], x[offset + 1]);
            case THREE_PARAMETER -> through(height(x[offset]), x[offset + 1], x[offset + 2]);
        };
    }

    /** The coordinates of a curve of this shape that is close to the given one. */
    double[] coordinates(Logistic curve) {
        double angle = StrictMath.asin(Math.sqrt(Math.max(MARGIN, Math.min(1 - MARGIN, curve.height()))));
        double first = -curve.rate() * curve.midpoint();
        double last = first + curve.rate() * Curve.LAST_DAY;
        return switch (this) {
            case NONE -> new double[0];
            case FLAT -> new double[] {angle};
            case TWO_PARAMETER -> new double[] {first, last};
            case THREE_PARAMETER -> new double[] {angle, first, last};
        };
    }

    private static double height(double angle) {
        double sine = StrictMath.sin(angle);
        return sine * sine;
    }

    private static Logistic through(double height, double firstLogOdds, double lastLogOdds) {
        double rate = (lastLogOdds - firstLogOdds) / Curve.LAST_DAY;
        return Math.abs(rate) < 1e-15
                ? Logistic.flat(height / (1 + StrictMath.exp(-firstLogOdds)))
                : new Logistic(height, rate, -firstLogOdds / rate);
    }
}
