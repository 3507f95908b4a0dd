package immunity.calibration;

import immunity.model.Curve;
import immunity.model.Logistic;

/**
 * How much freedom a fitted {@link Logistic} has, and the coordinates in which it is fitted.
 *
 * <p>The coordinates are an angle with L = sin², the log-odds of f/L on day 0, and their rise over the year (its square
 * root, for a curve that may only rise). Any real values give a curve within [0, 1], so searches need no constraints.
 */
enum Shape {
    /** No protection: f = 1. */
    NONE(0),
    /** A constant. */
    FLAT(1),
    /** Protection that wanes to nothing: L = 1 and k ≥ 0. */
    WANING_AWAY(2),
    /** Protection that wanes to some level: k ≥ 0. */
    WANING(3),
    /** Any logistic. */
    FREE(3);

    /** A search that starts on a bound, where the slope is 0, could never leave it. */
    private static final double MARGIN = 1e-3;

    private final int parameters;

    Shape(int parameters) {
        this.parameters = parameters;
    }

    /** The freest waning shape that this many data points determine. */
    static Shape forPoints(long points) {
        return values()[(int) Math.min(points, 3)];
    }

    int parameters() {
        return parameters;
    }

    /** The curve whose coordinates start at {@code x[at]}. */
    Logistic curve(double[] x, int at) {
        return switch (this) {
            case NONE -> Logistic.flat(1);
            case FLAT -> Logistic.flat(height(x[at]));
            case WANING_AWAY -> logistic(1, x[at], x[at + 1] * x[at + 1]);
            case WANING -> logistic(height(x[at]), x[at + 1], x[at + 2] * x[at + 2]);
            case FREE -> logistic(height(x[at]), x[at + 1], x[at + 2]);
        };
    }

    /** The coordinates of a curve of this shape that is close to the given one. */
    double[] coordinates(Logistic curve) {
        double angle = StrictMath.asin(Math.sqrt(Math.max(MARGIN, Math.min(1 - MARGIN, curve.height()))));
        double first = -curve.rate() * curve.midpoint();
        double rise = curve.rate() * Curve.LAST_DAY;
        return switch (this) {
            case NONE -> new double[0];
            case FLAT -> new double[] {angle};
            case WANING_AWAY -> new double[] {first, Math.sqrt(Math.max(MARGIN, rise))};
            case WANING -> new double[] {angle, first, Math.sqrt(Math.max(MARGIN, rise))};
            case FREE -> new double[] {angle, first, rise};
        };
    }

    private static double height(double angle) {
        double sine = StrictMath.sin(angle);
        return sine * sine;
    }

    private static Logistic logistic(double height, double firstLogOdds, double rise) {
        double rate = rise / Curve.LAST_DAY;
        return Math.abs(rate) < 1e-15
                ? Logistic.flat(height / (1 + StrictMath.exp(-firstLogOdds)))
                : new Logistic(height, rate, -firstLogOdds / rate);
    }
}
