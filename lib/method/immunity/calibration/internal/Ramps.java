package immunity.calibration.internal;

/**
 * A basis for smooth curves that only rise. Ramp j starts at 0, and its slope is 1 at knot j, 0 at the other knots,
 * linear between them and constant after the last. Any sum with weights of 0 or more is a monotone quadratic spline.
 */
public final class Ramps {
    private final double[] knots;

    /** Takes the knots in order, starting at 0. */
    public Ramps(double... knots) {
        this.knots = knots.clone();
    }

    public int size() {
        return knots.length;
    }

    /** The value of each ramp at x. */
    public double[] at(double x) {
        double[] values = new double[knots.length];
        int last = knots.length - 1;
        for (int j = 0; j < last && x > knots[j]; j++) {
            double run = Math.min(x, knots[j + 1]) - knots[j];
            double toNext = run * run / (2 * (knots[j + 1] - knots[j]));
            values[j] += run - toNext;
            values[j + 1] += toNext;
        }
        values[last] += Math.max(0, x - knots[last]);
        return values;
    }
}
