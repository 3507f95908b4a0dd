package immunity.engine;

import java.util.Locale;

/** A value with its 95% interval. */
public record Estimate(double value, double low, double high) {
    /** The 97.5th percentile of the standard normal distribution. */
    public static final double Z95 = 1.959963984540054;

    public boolean covers(double truth) {
        return low <= truth && truth <= high;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.4f (%.4f to %.4f)", value, low, high);
    }
}
