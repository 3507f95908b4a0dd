package immunity.targets;

import immunity.model.Outcome;
import immunity.model.Require;

/**
 * One published estimate of effectiveness.
 *
 * @param window the days since peak immunity that it averages over
 * @param lower the lower end of its 95% interval, or NaN if it has none
 * @param upper the upper end, or NaN
 */
public record Study(String immunity, Outcome outcome, Window window, double estimate, double lower, double upper) {
    public Study {
        Require.that(Double.isFinite(estimate) && estimate <= 1, "an estimate must be a number of at most 1");
        Require.that(Double.isNaN(lower) == Double.isNaN(upper), "an interval needs both of its ends, or neither");
        Require.that(
                Double.isNaN(lower) || (lower <= estimate && estimate <= upper && upper <= 1),
                "the interval must hold the estimate: lower <= ve <= upper <= 1");
    }

    public boolean hasInterval() {
        return !Double.isNaN(lower);
    }

    public boolean isOf(String immunityClass, Outcome against) {
        return immunity.equals(immunityClass) && outcome == against;
    }
}
