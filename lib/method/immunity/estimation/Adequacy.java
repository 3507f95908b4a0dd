package immunity.estimation;

import immunity.engine.Estimate;
import java.util.List;

/**
 * How well the fitted model accounts for a study. What could not be tested is NaN.
 *
 * @param logLikelihood that of each person's outcome, at the estimates
 * @param sizes the p-value of the observed outbreak sizes, against those expected
 * @param infectiousness the p-value for protected cases being as infectious as others, against their being less so
 * @param byChance for each number infected, the households expected, and the range that holds 95% of such studies
 */
public record Adequacy(double logLikelihood, double sizes, double infectiousness, List<Estimate> byChance) {
    /** A p-value below this gets a warning. */
    static final double LEVEL = 0.02;

    public Adequacy {
        byChance = List.copyOf(byChance);
    }
}
