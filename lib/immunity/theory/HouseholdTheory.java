package immunity.theory;

import immunity.model.Households;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Transition;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;

/**
 * The household experiment, solved exactly: an index case without immunity, contacts who all have the same constant
 * multipliers, and no reinfection. Results are pooled over the contacts in households of two or more.
 */
public final class HouseholdTheory {
    private final Setting setting;
    private final List<Households.Size> sizes;
    private final double contacts;
    private final double[] unprotected;

    public HouseholdTheory(Setting setting) {
        this.setting = setting;
        sizes = setting.households().shared().sizes();
        contacts = sizes.stream()
                .mapToDouble(size -> size.count() * size.contacts())
                .sum();
        unprotected = risksBeforeProgression(Multipliers.NONE);
        Require.that(unprotected[0] > 0, "nobody is ever infected in this setting");
    }

    /** The theory at the infection pressure that gives this attack rate among contacts without immunity. */
    public static HouseholdTheory atHsar(Setting setting, double hsar) {
        DoubleUnaryOperator hsarAt = k -> new HouseholdTheory(setting.withK(k)).hsar(0);
        double least = hsarAt.applyAsDouble(Setting.LOWEST_K);
        double most = hsarAt.applyAsDouble(Setting.HIGHEST_K);
        Require.that(
                hsar > least && hsar < most,
                "an attack rate of " + Require.brief(hsar)
                        + " cannot be reached; in these households it must lie between " + Require.brief(least)
                        + " and " + Require.brief(most));
        double k = new BrentSolver(1e-14, 1e-16, 0)
                .solve(1000, x -> hsarAt.applyAsDouble(x) - hsar, Setting.LOWEST_K, Setting.HIGHEST_K);
        return new HouseholdTheory(setting.withK(k));
    }

    public Setting setting() {
        return setting;
    }

    /** H(v): the share of contacts infected when each attempt is blocked with probability v. */
    public double hsar(double v) {
        return risksBeforeProgression(Multipliers.leaky(v))[0];
    }

    /** V_E = 1 − H(v)/H₀: the effectiveness that a study of these households would report. */
    public double effectiveness(double v) {
        return 1 - hsar(v) / unprotected[0];
    }

    /** The probability that a contact suffers each outcome. */
    public Map<Outcome, Double> risks(Multipliers f) {
        double[] risks = risksBeforeProgression(f);
        return Outcome.each(outcome -> risks[outcome.ordinal()] * progression(f, outcome));
    }

    /** Realised protection, V_Y = 1 − (risk among protected contacts)/(risk among unprotected ones). */
    public Map<Outcome, Double> protection(Multipliers f) {
        double[] risks = risksBeforeProgression(f);
        return Outcome.each(outcome -> 1 - ratio(risks, outcome) * progression(f, outcome));
    }

    /**
     * The part of each relative risk that comes from fewer infections: 1 − V_Y is this times f_P·…·f_Y. It differs a
     * little between outcomes, because protection works best in large households, whose members are young.
     */
    public Map<Outcome, Double> infectionRatios(Multipliers f) {
        double[] risks = risksBeforeProgression(f);
        return Outcome.each(outcome -> ratio(risks, outcome));
    }

    /** The distribution of the number of contacts infected in a household with this many members. */
    public FinalSize finalSize(int members, Multipliers f) {
        return finalSize(setting.households().ofSize(members).sizes().get(0), f);
    }

    /** How often the paper's binomial 95% interval covers H(v) in a large sample, where errors are normal. */
    public double binomialCoverage(double v) {
        double variance = sizes.stream()
                .mapToDouble(size ->
                        size.count() * finalSize(size, Multipliers.leaky(v)).variance())
                .sum();
        double hsar = hsar(v);
        return Erf.erf(Erf.erfInv(0.95) * Math.sqrt(contacts * hsar * (1 - hsar) / variance));
    }

    private FinalSize finalSize(Households.Size size, Multipliers f) {
        double scale = setting.k() * f.acquisition() / size.contacts();
        Function<Transition, Kernel> stay =
                move -> Kernel.exponentialStay(scale * setting.disease().meanAttempts(move), size.contacts());
        Kernel asymptomatic = stay.apply(Transition.A_TO_R);
        Kernel presymptomatic = stay.apply(Transition.P_TO_I);
        Kernel toHospital = stay.apply(Transition.I_TO_H);
        Kernel toRecovery = stay.apply(Transition.I_TO_R);
        // A case's own f_P and f_H decide its path, and so how infectious it is.
        Function<Multipliers, Kernel> kernel = own -> Kernel.either(
                size.mix().progression(Outcome.SYMPTOMS) * own.symptoms(),
                presymptomatic.then(Kernel.either(
                        size.mix().progression(Outcome.HOSPITALISATION) * own.hospitalisation(),
                        toHospital,
                        toRecovery)),
                asymptomatic);
        return FinalSize.of(1, kernel.apply(Multipliers.NONE), size.contacts(), kernel.apply(f));
    }

    /**
     * Each outcome's risk, but for the factor f_P·…·f_Y. Whether a contact is infected does not depend on their own
     * stratum, so within a size the attack rate and the mean severity multiply.
     */
    private double[] risksBeforeProgression(Multipliers f) {
        double[] risks = new double[Outcome.ALL.size()];
        for (Households.Size size : sizes) {
            double infected = size.count() * finalSize(size, f).mean() / contacts;
            for (int y = 0; y < risks.length; y++) {
                risks[y] += infected * size.mix().risk(Outcome.ALL.get(y));
            }
        }
        return risks;
    }

    /** An outcome that nobody suffers would give 0/0; it takes its ratio from the last one that happens. */
    private double ratio(double[] risks, Outcome outcome) {
        int i = outcome.ordinal();
        while (unprotected[i] == 0) {
            i--;
        }
        return risks[i] / unprotected[i];
    }

    private static double progression(Multipliers f, Outcome outcome) {
        double product = 1;
        for (int i = 1; i <= outcome.ordinal(); i++) {
            product *= f.get(Outcome.ALL.get(i));
        }
        return product;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "HouseholdTheory[k = %.3f, HSAR %.3f without immunity]", setting.k(), unprotected[0]);
    }
}
