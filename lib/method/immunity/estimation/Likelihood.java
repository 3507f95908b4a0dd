package immunity.estimation;

import static java.util.Objects.requireNonNull;

import immunity.model.Households;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.theory.MixedFinalSize;
import immunity.theory.MixedFinalSize.Household;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/** The exact likelihood of a household study, as a function of the parameters that are fitted. */
public final class Likelihood {
    /** What can be fitted beyond the pressure, each class's v, and infection from the community. */
    public enum Extra {
        SIZE_EXPONENT,
        INFECTIOUSNESS
    }

    /**
     * A parameter, and the coordinate in which it is searched.
     *
     * @param model the value that the model takes at a coordinate
     * @param reported the value that is reported, from that of the model
     */
    record Parameter(
            String name,
            double lowest,
            double start,
            double highest,
            DoubleUnaryOperator model,
            DoubleUnaryOperator reported) {
        /** A quantity of 0 or more. Its coordinate is linear below the unit and logarithmic above, so 0 is in reach. */
        static Parameter positive(
                String name, double unit, double start, double highest, DoubleUnaryOperator reported) {
            return new Parameter(
                    name,
                    1e-6,
                    FastMath.log1p(start / unit),
                    FastMath.log1p(highest / unit),
                    x -> unit * FastMath.expm1(x),
                    reported);
        }

        double at(double x) {
            return reported.applyAsDouble(model.applyAsDouble(x));
        }
    }

    /** No class may be more than this many times as susceptible, or as infectious, as the unprotected. */
    private static final double MOST_RELATIVE = 20;

    private final HouseholdStudy study;
    private final MixedFinalSize solver;
    private final double sizeExponent;
    private final boolean conditioned;
    private final List<Parameter> parameters = new ArrayList<>();

    /** The setting gives the disease, its structure and the ages in households of each size. */
    public Likelihood(HouseholdStudy study, Setting setting, Set<Extra> extras) {
        this.study = study;
        solver = new MixedFinalSize(setting);
        sizeExponent = setting.disease().structure().sizeExponent();
        conditioned = study.isConditioned();
        Require.that(
                study.atRisk(0) > 0,
                "nobody at risk is in the unprotected class, so there is nothing to compare the others with");
        Require.that(
                !extras.contains(Extra.SIZE_EXPONENT)
                        || study.counts().keySet().stream()
                                        .mapToInt(Household::members)
                                        .filter(size -> size > 1)
                                        .distinct()
                                        .count()
                                > 1,
                "the size exponent cannot be identified, because the households are all of one size");
        Require.that(solver.pairRisk(1) > 0, "nobody is ever infected with this disease");
        // The pair risk is all but proportional to k while it is small.
        double unit = 0.05 * 1e-9 / solver.pairRisk(1e-9);
        parameters.add(Parameter.positive("pair_risk", unit, 8 * unit, 1e5 * unit, solver::pairRisk));
        List<String> classes = study.classes();
        for (int c = 1; c < classes.size(); c++) {
            if (study.atRisk(c) > 0) {
                parameters.add(Parameter.positive("v:" + classes.get(c), 0.1, 0.7, MOST_RELATIVE, f -> 1 - f));
            }
        }
        if (study.hasCommunity()) {
            parameters.add(Parameter.positive("community_escape", 0.02, 0.15, 8, attempts -> FastMath.exp(-attempts)));
        }
        if (extras.contains(Extra.SIZE_EXPONENT)) {
            parameters.add(new Parameter("size_exponent", -1, 0.5, 3, x -> x, x -> x));
        }
        for (int c = 1; c < classes.size() && extras.contains(Extra.INFECTIOUSNESS); c++) {
            parameters.add(Parameter.positive("infectiousness:" + classes.get(c), 0.1, 1, MOST_RELATIVE, x -> x));
        }
    }

    /** The number of parameters. */
    public int size() {
        return parameters.size();
    }

    List<Parameter> parameters() {
        return parameters;
    }

    /** The log-likelihood at some coordinates. */
    double at(double[] x) {
        MixedFinalSize.Rates rates = rates(x);
        double sum = 0;
        for (Map.Entry<Household, Double> pattern : study.counts().entrySet()) {
            sum += pattern.getValue() * FastMath.log(Math.max(Double.MIN_NORMAL, probability(rates, pattern.getKey())));
        }
        return sum;
    }

    /** By number infected, the households observed and those expected. Any too large to solve in full are left out. */
    double[][] sizes(double[] x) {
        MixedFinalSize.Rates rates = rates(x);
        double[][] sizes = new double[2][Households.LARGEST + 1];
        Map<Household, Double> compositions = new LinkedHashMap<>();
        study.counts().forEach((household, count) -> {
            List<Integer> atRisk = IntStream.range(0, study.classes().size())
                    .mapToObj(c ->
                            household.infected().get(c) + household.escaped().get(c))
                    .toList();
            if (MixedFinalSize.combinations(atRisk) <= MixedFinalSize.MOST_COMBINATIONS) {
                sizes[0][HouseholdStudy.total(household.infected())] += count;
                compositions.merge(
                        new Household(
                                household.members(),
                                household.primaries(),
                                atRisk,
                                Collections.nCopies(atRisk.size(), 0)),
                        count,
                        Double::sum);
            }
        });
        compositions.forEach((all, count) -> {
            for (int outcome = 0; outcome < MixedFinalSize.combinations(all.infected()); outcome++) {
                List<Integer> infected = new ArrayList<>();
                List<Integer> escaped = new ArrayList<>();
                int rest = outcome;
                for (int members : all.infected()) {
                    infected.add(rest % (members + 1));
                    escaped.add(members - rest % (members + 1));
                    rest /= members + 1;
                }
                sizes[1][HouseholdStudy.total(infected)] +=
                        count * probability(rates, new Household(all.members(), all.primaries(), infected, escaped));
            }
        });
        return sizes;
    }

    private double probability(MixedFinalSize.Rates rates, Household household) {
        if (HouseholdStudy.total(household.primaries()) > 0) {
            return solver.probability(
                    new MixedFinalSize.Rates(
                            rates.k(), rates.sizeExponent(), 0, rates.susceptibility(), rates.infectiousness()),
                    household);
        }
        if (!conditioned) {
            return solver.probability(rates, household);
        }
        double susceptibility = IntStream.range(0, study.classes().size())
                .mapToDouble(c -> rates.susceptibility().get(c)
                        * (household.infected().get(c) + household.escaped().get(c)))
                .sum();
        return HouseholdStudy.total(household.infected()) == 0
                ? 0
                : solver.probability(rates, household) / -FastMath.expm1(-rates.outside() * susceptibility);
    }

    private MixedFinalSize.Rates rates(double[] x) {
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, x.length)
                .forEach(i -> values.put(
                        parameters.get(i).name, parameters.get(i).model.applyAsDouble(x[i])));
        return new MixedFinalSize.Rates(
                requireNonNull(values.get("pair_risk")),
                values.getOrDefault("size_exponent", sizeExponent),
                values.getOrDefault("community_escape", 0.0),
                study.classes().stream()
                        .map(name -> values.getOrDefault("v:" + name, 1.0))
                        .toList(),
                study.classes().stream()
                        .map(name -> values.getOrDefault("infectiousness:" + name, 1.0))
                        .toList());
    }
}
