package immunity.model;

import java.util.Locale;

/**
 * The paper's curve f(t) = L / (1 + exp(−k·(t − T))), which must stay in [0, 1] for all t ≥ 0.
 *
 * @param height L
 * @param rate k, per day; positive where protection wanes
 * @param midpoint T, the day on which f = L/2
 */
public record Logistic(double height, double rate, double midpoint) implements Curve {
    public Logistic {
        Require.notNegative("L", height);
        Require.that(Double.isFinite(rate) && Double.isFinite(midpoint), "k and T must be finite");
        Require.probability("the curve's highest multiplier", highest(height, rate, midpoint));
    }

    /** The constant f = value. Its rise is so long past that exp(−k·(t − T)) is lost in rounding. */
    public static Logistic flat(double value) {
        return new Logistic(value, 1, -100);
    }

    public boolean isFlat() {
        return at(0) == at(Double.MAX_VALUE);
    }

    @Override
    public double at(double day) {
        return value(height, rate, midpoint, day);
    }

    @Override
    public double bound() {
        return highest(height, rate, midpoint);
    }

    private static double highest(double height, double rate, double midpoint) {
        return rate > 0 ? height : value(height, rate, midpoint, 0);
    }

    // StrictMath, here and wherever a result is written, gives the same bits on every processor.
    private static double value(double height, double rate, double midpoint, double day) {
        return height / (1 + StrictMath.exp(-rate * (day - midpoint)));
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "Logistic[L=%.4f, k=%.5f, T=%.1f]", height, rate, midpoint);
    }
}
