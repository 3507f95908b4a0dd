package immunity.theory;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Disease;
import immunity.model.Households;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Transition;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * A study in households, solved exactly, with constant multipliers and no reinfection. Unless another design is given,
 * it is the paper's experiment: an index case without immunity, and contacts who all have the same multipliers. Results
 * are pooled over everybody whom the study counts.
 */
public final class HouseholdTheory implements Response {
    /** The largest household for which a fit can be made under a design that mixes protected and unprotected people. */
    public static final int LARGEST_MIXED = 40;

    /** Up to this size, the paper's experiment is as quick to solve as to interpolate. */
    private static final int LARGEST_QUICK = 15;

    private final Setting setting;
    private final Design design;
    private final List<Households.Size> sizes;
    private final double contacts;
    private final double[] unprotected;
    private final Map<Double, Response> tabulations = new HashMap<>();
    private @Nullable ToDoubleFunction<Multipliers> onward;

    public HouseholdTheory(Setting setting) {
        this(setting, Design.HOUSEHOLD);
    }

    public HouseholdTheory(Setting setting, Design design) {
        this.setting = setting;
        this.design = design;
        sizes = setting.households().shared().sizes();
        contacts = sizes.stream()
                .mapToDouble(size -> size.count() * size.contacts())
                .sum();
        unprotected = contactRisks(Multipliers.NONE);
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

    public Design design() {
        return design;
    }

    /** The same setting, as another kind of study sees it. */
    public HouseholdTheory under(Design other) {
        return other.equals(design) ? this : new HouseholdTheory(setting, other);
    }

    /**
     * H(v): the share of contacts infected in the paper's experiment, when each attempt is blocked with probability v.
     */
    public double hsar(double v) {
        return contactRisks(Multipliers.leaky(v))[0];
    }

    /** V_E: the effectiveness that the study would report. In the paper's experiment it is 1 − H(v)/H₀. */
    public double effectiveness(double v) {
        return requireNonNull(protection(Multipliers.leaky(v)).get(Outcome.ACQUISITION));
    }

    /**
     * V_T, the effectiveness against transmission: 1 − (attack rate with this index case)/(that with an unprotected
     * one), among contacts who are all unprotected. It depends on f_P, f_H and f_T, and is the same in every design.
     */
    public synchronized double transmission(Multipliers index) {
        if (onward == null) {
            onward = DesignSolver.transmission(setting);
        }
        return onward.applyAsDouble(index);
    }

    /** The probability that a protected person suffers each outcome. */
    public Map<Outcome, Double> risks(Multipliers f) {
        return compare(f).protectedRisks();
    }

    @Override
    public Map<Outcome, Double> protection(Multipliers f) {
        return compare(f).protection();
    }

    /** They differ a little between outcomes, because protection works best in large households, which are young. */
    @Override
    public Map<Outcome, Double> infectionRatios(Multipliers f) {
        return compare(f).infectionRatios();
    }

    /** The risks in both of the study's groups. */
    public Comparison compare(Multipliers f) {
        return compare(f, DesignSolver.NEGLIGIBLE);
    }

    private Comparison compare(Multipliers f, double negligible) {
        return design.kind() == Design.Kind.HOUSEHOLD
                ? new Comparison(contactRisks(f), unprotected, f, 0)
                : requireNonNull(DesignSolver.compare(setting, design, Map.of(AgeBand.ALL, f), negligible)
                        .get(AgeBand.ALL));
    }

    /**
     * The same within each age band, when everybody is protected as their own band is. The bands must cover all ages.
     * With more than two values of f_E, counting the unprotected, it is a close approximation.
     */
    public Map<AgeBand, Comparison> compare(Map<AgeBand, Multipliers> bands) {
        Multipliers only = bands.get(AgeBand.ALL);
        return only != null
                ? Map.of(AgeBand.ALL, compare(only))
                : DesignSolver.compare(setting, design, bands, DesignSolver.NEGLIGIBLE);
    }

    /** The same for several bands, solved only as closely as a tolerance needs. */
    public Map<AgeBand, Comparison> compare(Map<AgeBand, Multipliers> bands, double tolerance) {
        return DesignSolver.compare(thinned(tolerance), design, bands, negligible(tolerance));
    }

    /** This theory, solved only as closely as a tolerance needs. That saves time in large households. */
    public Response within(double tolerance) {
        HouseholdTheory near =
                tolerance < 1e-3 || !design.isMixed() ? this : new HouseholdTheory(thinned(tolerance), design);
        return f -> near.compare(f, negligible(tolerance)).infectionRatios();
    }

    /** This theory in a form that is quick enough for a fit, and within a tolerance of it. It may refuse an f_T. */
    public synchronized Response tabulated(double tolerance) {
        if (design.kind() == Design.Kind.EXPOSURE) {
            return f -> Outcome.each(outcome -> f.acquisition());
        }
        Disease disease = setting.disease();
        boolean quick = design.kind() == Design.Kind.HOUSEHOLD
                && disease.structure().isMemoryless()
                && largest() <= LARGEST_QUICK;
        return quick
                ? this
                : tabulations.computeIfAbsent(
                        tolerance, key -> Interpolant.of(within(tolerance), attemptsPerInfection(), tolerance));
    }

    /** Refuses households that are too large to fit to in ordinary time. */
    public HouseholdTheory requireSolvable() {
        Require.that(
                !design.isMixed() || largest() <= LARGEST_MIXED,
                "the design " + design.kind() + " handles households of up to " + LARGEST_MIXED
                        + ", but there are some of " + largest() + "; household and exposure handle up to "
                        + Households.LARGEST);
        return this;
    }

    /** The mean number of attempts that an unprotected case makes at home. */
    public double attemptsPerInfection() {
        Disease disease = setting.disease();
        double attempts = 0;
        for (Households.Size size : sizes) {
            double[] paths = Infectivity.paths(size.mix(), Multipliers.NONE);
            double each = paths[0] * disease.meanAttempts(Transition.A_TO_R)
                    + (1 - paths[0]) * disease.meanAttempts(Transition.P_TO_I)
                    + paths[1] * disease.meanAttempts(Transition.I_TO_R)
                    + paths[2] * disease.meanAttempts(Transition.I_TO_H);
            attempts += size.count()
                    * size.contacts()
                    * each
                    * size.contacts()
                    / disease.structure().dilution(size.members());
        }
        return setting.k() * attempts / contacts;
    }

    /** The distribution of the number of contacts infected in the paper's experiment, in a household of this size. */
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

    private Setting thinned(double tolerance) {
        return tolerance < 1e-3
                ? setting
                : new Setting(setting.disease(), DesignSolver.thinned(setting.households()), setting.k());
    }

    private static double negligible(double tolerance) {
        return Math.max(DesignSolver.NEGLIGIBLE, 1e-6 * tolerance);
    }

    private int largest() {
        return sizes.get(sizes.size() - 1).members();
    }

    private FinalSize finalSize(Households.Size size, Multipliers f) {
        Function<Multipliers, Kernel> index = kernels(size, f.acquisition());
        Function<Multipliers, Kernel> contact =
                f.transmission() == 1 ? index : kernels(size, f.acquisition() * f.transmission());
        return FinalSize.of(1, index.apply(Multipliers.NONE), size.contacts(), contact.apply(f));
    }

    /** What a case does if this share of the usual attempts succeed. Its own f_P and f_H decide its path. */
    private Function<Multipliers, Kernel> kernels(Households.Size size, double success) {
        Disease disease = setting.disease();
        double scale = setting.k() * success / disease.structure().dilution(size.members());
        if (!disease.structure().isMemoryless()) {
            return own -> Infectivity.of(disease).kernel(Infectivity.paths(size.mix(), own), scale, size.contacts());
        }
        Function<Transition, Kernel> stay =
                move -> Kernel.exponentialStay(scale * disease.meanAttempts(move), size.contacts());
        Kernel asymptomatic = stay.apply(Transition.A_TO_R);
        Kernel presymptomatic = stay.apply(Transition.P_TO_I);
        Kernel toHospital = stay.apply(Transition.I_TO_H);
        Kernel toRecovery = stay.apply(Transition.I_TO_R);
        return own -> Kernel.either(
                size.mix().progression(Outcome.SYMPTOMS) * own.symptoms(),
                presymptomatic.then(Kernel.either(
                        size.mix().progression(Outcome.HOSPITALISATION) * own.hospitalisation(),
                        toHospital,
                        toRecovery)),
                asymptomatic);
    }

    /**
     * Each outcome's risk in the paper's experiment, but for the factor f_P·…·f_Y. Whether a contact is infected does
     * not depend on their own stratum, so within a size the attack rate and the mean severity multiply.
     */
    private double[] contactRisks(Multipliers f) {
        if (!setting.disease().structure().isMemoryless()) {
            return DesignSolver.contactRisks(setting, f);
        }
        double[] risks = new double[Outcome.ALL.size()];
        for (Households.Size size : sizes) {
            double infected = size.count() * finalSize(size, f).mean() / contacts;
            for (int y = 0; y < risks.length; y++) {
                risks[y] += infected * size.mix().risk(Outcome.ALL.get(y));
            }
        }
        return risks;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "HouseholdTheory[k = %.3f, HSAR %.3f without immunity]", setting.k(), unprotected[0]);
    }
}
