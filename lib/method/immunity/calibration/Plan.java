package immunity.calibration;

import immunity.model.Require;
import immunity.targets.Window;
import org.jspecify.annotations.Nullable;

/**
 * What a calibration is asked for. Start from {@link #TABLE} or {@link #LOGISTIC}.
 *
 * @param table whether the multipliers are exact for each day, and not logistic curves
 * @param lastDay the last day; null for day 365, or the last in the data if that is later
 * @param pooled whether classes borrow from each other's study estimates
 * @param infectionShare S, for a class that has no curve for acquisition: 1 − V_E = (1 − V_Y)^S, where Y is its
 *     earliest outcome. It is null if nobody has said, and such a class is then refused.
 * @param sampling the draws to keep. Unless there are none, bands rest on {@link Fit.Sampling#FEWEST} or more.
 * @param households how many the engine runs to check the theory; 0 for no check
 */
public record Plan(
        boolean table,
        @Nullable Integer lastDay,
        boolean pooled,
        @Nullable Double infectionShare,
        Fit.Sampling sampling,
        int households) {
    /** Exact multipliers for each day, as {@code calibrate} finds them by default. */
    public static final Plan TABLE = new Plan(
            true,
            null,
            true,
            null,
            new Fit.Sampling(Fit.Sampling.FEWEST, 1, Runtime.getRuntime().availableProcessors()),
            20_000);

    /** The same, with logistic curves. */
    public static final Plan LOGISTIC = new Plan(false, null, true, null, TABLE.sampling, TABLE.households);

    /** The same plan, with an infection share. */
    public Plan withInfectionShare(double share) {
        return new Plan(table, lastDay, pooled, share, sampling, households);
    }

    public Plan {
        Require.between("the last day", lastDay == null ? 1 : lastDay, 1, Window.LATEST_DAY);
        Require.probability("the infection share", infectionShare == null ? 1 : infectionShare);
        Require.notNegative("the number of draws", sampling.draws());
        Require.notNegative("the number of households", households);
    }
}
