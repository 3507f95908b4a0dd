package immunity.theory;

import immunity.model.Multipliers;
import immunity.model.Outcome;
import java.util.Map;

/** The risks of each outcome in the two groups that a study compares. */
public final class Comparison {
    /** Each outcome's risk among the protected, but for the factor f_P·…·f_Y. */
    private final double[] protectedRisks;

    private final double[] unprotectedRisks;
    private final Multipliers f;
    private final double outside;

    Comparison(double[] protectedRisks, double[] unprotectedRisks, Multipliers f, double outside) {
        this.protectedRisks = protectedRisks;
        this.unprotectedRisks = unprotectedRisks;
        this.f = f;
        this.outside = outside;
    }

    public Map<Outcome, Double> protectedRisks() {
        return Outcome.each(outcome -> protectedRisks[outcome.ordinal()] * f.progression(outcome));
    }

    public Map<Outcome, Double> unprotectedRisks() {
        return Outcome.each(outcome -> unprotectedRisks[outcome.ordinal()]);
    }

    /** λ, the mean number of attempts from outside on each person that gives the risk design its attack rate. */
    public double outside() {
        return outside;
    }

    /** See {@link Response#infectionRatios}. An outcome that nobody suffers takes that of the last one that happens. */
    public Map<Outcome, Double> infectionRatios() {
        return Outcome.each(outcome -> {
            int i = outcome.ordinal();
            while (i > 0 && unprotectedRisks[i] == 0) {
                i--;
            }
            return protectedRisks[i] / unprotectedRisks[i];
        });
    }

    public Map<Outcome, Double> protection() {
        Response fixed = any -> infectionRatios();
        return fixed.protection(f);
    }
}
