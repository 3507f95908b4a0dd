package immunity.estimation;

import immunity.estimation.Parameter.Range;
import immunity.estimation.Parameter.Rate;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.theory.MixedFinalSize;
import immunity.theory.MixedFinalSize.Household;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/** The exact likelihood of a household study, as a function of the parameters that are fitted. */
public final class Likelihood {
    /** What can be fitted beyond the pressure, each class's v, the factors, and infection from the community. */
    public enum Extra {
        SIZE_EXPONENT,
        INFECTIOUSNESS
    }

    /** The limit on an adjusted fit's parameters times the work of its patterns. It is some minutes' worth. */
    private static final int MOST_WORK = 5_000_000;

    private final HouseholdStudy study;
    private final MixedFinalSize solver;
    private final double sizeExponent;
    private final List<Pattern> patterns;
    private final double logWays;
    private final List<Parameter> parameters = new ArrayList<>();

    /** The setting gives the disease, its structure and the ages in households of each size. */
    public Likelihood(HouseholdStudy study, Setting setting, Set<Extra> extras) {
        this.study = study;
        solver = new MixedFinalSize(setting);
        sizeExponent = extras.contains(Extra.SIZE_EXPONENT)
                ? 1
                : setting.disease().structure().sizeExponent();
        patterns = study.counts().entrySet().stream()
                .map(entry -> Pattern.of(entry.getKey(), entry.getValue()))
                .toList();
        logWays = patterns.stream()
                .mapToDouble(one -> one.count() * one.logWays())
                .sum();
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
        chooseParameters(extras);
        study.factors().forEach(this::adjustFor);
        double work = size() * patterns.stream().mapToDouble(Pattern::work).sum();
        Require.that(
                study.factors().isEmpty() || work <= MOST_WORK,
                "this adjusted fit would take too long: its work is " + Math.round(work) + ", and the limit is "
                        + MOST_WORK
                        + "; adjust for fewer columns, merge categories with --recode, or fit part of"
                        + " the study with --where");
    }

    /** The same study with one more parameter, which comes last. */
    Likelihood(Likelihood simpler, Parameter more) {
        study = simpler.study;
        solver = simpler.solver;
        sizeExponent = simpler.sizeExponent;
        patterns = simpler.patterns;
        logWays = simpler.logWays;
        parameters.addAll(simpler.parameters);
        parameters.add(more);
    }

    /** The number of parameters. */
    public int size() {
        return parameters.size();
    }

    HouseholdStudy study() {
        return study;
    }

    List<Pattern> patterns() {
        return patterns;
    }

    List<Parameter> parameters() {
        return parameters;
    }

    /**
     * The log-likelihood at some coordinates. It is that of each person's outcome, and not of the counts, so that it
     * can be compared between fits that group people differently.
     */
    double at(double[] x) {
        ToDoubleFunction<Pattern> each = logProbabilities(x);
        return patterns.stream()
                        .mapToDouble(one -> one.count() * each.applyAsDouble(one))
                        .sum()
                - logWays;
    }

    ToDoubleFunction<Pattern> logProbabilities(double[] x) {
        ToDoubleFunction<Pattern> probability = probabilities(x);
        return pattern -> FastMath.log(Math.max(Double.MIN_NORMAL, probability.applyAsDouble(pattern)));
    }

    /** The probability of any outcome in the study's households, at some coordinates. */
    ToDoubleFunction<Pattern> probabilities(double[] x) {
        double[][] rates = new double[study.kinds().size()][Rate.values().length];
        for (double[] ofKind : rates) {
            Arrays.fill(ofKind, 1);
            ofKind[Rate.SIZE_EXPONENT.ordinal()] = sizeExponent;
        }
        for (int i = 0; i < x.length; i++) {
            Parameter parameter = parameters.get(i);
            double value = parameter.range().model().applyAsDouble(x[i]);
            for (int kind = 0; kind < rates.length; kind++) {
                if (parameter.applies().test(study.kinds().get(kind))) {
                    rates[kind][parameter.rate().ordinal()] *= value;
                }
            }
        }
        return pattern -> probability(pattern, rates);
    }

    private double probability(Pattern pattern, double[][] byKind) {
        Function<Rate, List<Double>> each = rate -> pattern.kinds().stream()
                .map(kind -> byKind[kind][rate.ordinal()])
                .toList();
        double[] shared = byKind[pattern.kinds().get(0)];
        boolean hasIndex = pattern.hasIndex();
        MixedFinalSize.Rates rates = new MixedFinalSize.Rates(
                shared[Rate.PRESSURE.ordinal()],
                shared[Rate.SIZE_EXPONENT.ordinal()],
                hasIndex ? 0 : shared[Rate.OUTSIDE.ordinal()],
                each.apply(Rate.SUSCEPTIBILITY),
                each.apply(Rate.INFECTIOUSNESS));
        double probability = solver.probability(rates, pattern.household());
        if (hasIndex || !study.sampling().needsCase()) {
            return probability;
        }
        List<Integer> atRisk = pattern.atRisk();
        double susceptibility = IntStream.range(0, atRisk.size())
                .mapToDouble(i -> rates.susceptibility().get(i) * atRisk.get(i))
                .sum();
        return pattern.cases() == 0 ? 0 : probability / -FastMath.expm1(-rates.outside() * susceptibility);
    }

    private void chooseParameters(Set<Extra> extras) {
        // The pair risk is all but proportional to k while it is small.
        double unit = 0.05 * 1e-9 / solver.pairRisk(1e-9);
        parameters.add(new Parameter(
                "pair_risk", Rate.PRESSURE, all -> true, Range.positive(unit, 8 * unit, 1e5 * unit), solver::pairRisk));
        List<String> classes = study.classes();
        IntStream.range(1, classes.size())
                .filter(c -> study.atRisk(c) > 0)
                .forEach(c -> parameters.add(new Parameter(
                        "v:" + classes.get(c),
                        Rate.SUSCEPTIBILITY,
                        kind -> kind.immunity() == c,
                        Range.positive(0.1, 0.7, Parameter.MOST_RELATIVE),
                        f -> 1 - f)));
        if (study.hasCommunity()) {
            parameters.add(new Parameter(
                    "community_escape",
                    Rate.OUTSIDE,
                    all -> true,
                    Range.positive(0.02, 0.15, 8),
                    attempts -> FastMath.exp(-attempts)));
        }
        if (extras.contains(Extra.SIZE_EXPONENT)) {
            parameters.add(new Parameter(
                    "size_exponent", Rate.SIZE_EXPONENT, all -> true, new Range(-1, 0.5, 3, x -> x), x -> x));
        }
        if (extras.contains(Extra.INFECTIOUSNESS)) {
            IntStream.range(1, classes.size())
                    .forEach(c -> parameters.add(Parameter.relative(
                            "infectiousness:" + classes.get(c), Rate.INFECTIOUSNESS, kind -> kind.immunity() == c)));
        }
    }

    /**
     * A season or a town changes the risk outside too, and not by as much as at home, so that has its own multiplier.
     */
    private void adjustFor(Factor factor) {
        int place = study.factors().indexOf(factor);
        BiConsumer<String, Rate> scale =
                (name, rate) -> IntStream.range(1, factor.categories().size())
                        .forEach(category -> parameters.add(Parameter.relative(
                                name + ":" + factor.label(category),
                                rate,
                                kind -> kind.categories().get(place) == category)));
        if (factor.ofHousehold()) {
            scale.accept("pressure", Rate.PRESSURE);
            if (study.hasCommunity()) {
                scale.accept("community_pressure", Rate.OUTSIDE);
            }
        } else {
            scale.accept("susceptibility", Rate.SUSCEPTIBILITY);
        }
    }
}
