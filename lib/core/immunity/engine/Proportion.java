package immunity.engine;

/**
 * The share of contacts who suffered an outcome in a household experiment.
 *
 * @param contacts the denominator
 * @param effectiveSize the number of independent contacts that would give the same precision; infections cluster in
 *     households, so it is usually below {@code contacts}
 */
public record Proportion(double value, long contacts, double effectiveSize) {

    /** A count among independent contacts. */
    public static Proportion binomial(long cases, long contacts) {
        return new Proportion((double) cases / (double) contacts, contacts, (double) contacts);
    }

    /** Wilson's score interval on the effective size, which treats the household as the unit. */
    public Estimate interval() {
        double z2 = Estimate.Z95 * Estimate.Z95 / effectiveSize;
        double centre = (value + z2 / 2) / (1 + z2);
        double half = Math.sqrt(z2 * value * (1 - value) + z2 * z2 / 4) / (1 + z2);
        return new Estimate(value, value == 0 ? 0 : centre - half, value == 1 ? 1 : centre + half);
    }

    /** The same data as the paper treats them: as if every contact were independent. */
    Proportion asBinomial() {
        return new Proportion(value, contacts, (double) contacts);
    }

    /** The distance from a predicted share, in the standard errors that the prediction implies. */
    public double standardErrorsFrom(double predicted) {
        return value == predicted ? 0 : (value - predicted) / Math.sqrt(predicted * (1 - predicted) / effectiveSize);
    }

    /**
     * Realised protection, 1 − this/unprotected. The two intervals combine in quadrature on the log scale. It is NaN if
     * no unprotected contact suffered the outcome.
     */
    public Estimate protectionAgainst(Proportion unprotected) {
        if (unprotected.value == 0) {
            return new Estimate(Double.NaN, Double.NaN, Double.NaN);
        }

        Estimate top = interval();
        Estimate bottom = unprotected.interval();
        if (value == 0) {
            return new Estimate(1, 1 - top.high() / bottom.low(), 1);
        }
        double ratio = value / unprotected.value;
        return new Estimate(
                1 - ratio,
                1 - ratio * combined(top.high() / value, bottom.low() / unprotected.value),
                1 - ratio / combined(top.low() / value, bottom.high() / unprotected.value));
    }

    private static double combined(double factor, double other) {
        return StrictMath.exp(StrictMath.hypot(StrictMath.log(factor), StrictMath.log(other)));
    }

    @Override
    public String toString() {
        return interval().toString();
    }
}
