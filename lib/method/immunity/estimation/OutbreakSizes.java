package immunity.estimation;

import immunity.engine.Estimate;
import immunity.model.Households;
import immunity.theory.MixedFinalSize;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;

/** The numbers infected in a study's households, beside those that a fitted model expects of the same households. */
final class OutbreakSizes {
    /** Pearson's statistic needs this many households expected in a cell, and a stratum needs room for some cells. */
    private static final double LEAST_EXPECTED = 5;

    private static final double LEAST_IN_STRATUM = 30;

    /** By number infected: households observed and expected, and the sum of the squares of their probabilities. */
    private static final class Counts {
        private final double[] observed = new double[Households.LARGEST + 1];
        private final double[] expected = new double[Households.LARGEST + 1];
        private final double[] squares = new double[Households.LARGEST + 1];

        void add(Pattern pattern, double[] chances) {
            observed[pattern.cases()] += pattern.count();
            for (int n = 0; n < chances.length; n++) {
                expected[n] += pattern.count() * chances[n];
                squares[n] += pattern.count() * chances[n] * chances[n];
            }
        }

        double households() {
            return StatUtils.sum(observed);
        }

        /** Each cell's term of Pearson's statistic, once neighbours are merged so that none expects too few. */
        List<Double> terms() {
            List<Double> terms = new ArrayList<>();
            int from = 0;
            for (int to = 1; to <= expected.length; to++) {
                double inCell = StatUtils.sum(expected, from, to - from);
                if (to == expected.length
                        || Math.min(inCell, StatUtils.sum(expected, to, expected.length - to)) >= LEAST_EXPECTED) {
                    terms.add(FastMath.pow(StatUtils.sum(observed, from, to - from) - inCell, 2) / inCell);
                    from = to;
                }
            }
            return terms;
        }
    }

    private final Counts all = new Counts();
    private final double p;
    private final boolean fitsExponent;

    /** Households that are too large to solve for every outcome are left out. */
    OutbreakSizes(Likelihood likelihood, double[] x) {
        ToDoubleFunction<Pattern> probability = likelihood.probabilities(x);
        fitsExponent = likelihood.parameters().stream().anyMatch(one -> one.rate() == Parameter.Rate.SIZE_EXPONENT);
        // With factors, few households are alike, and each must be solved on its own.
        int mostOutcomes =
                MixedFinalSize.MOST_COMBINATIONS / (likelihood.study().factors().isEmpty() ? 1 : 4);
        Map<Integer, List<Pattern>> bySize = likelihood.patterns().stream()
                .filter(pattern -> MixedFinalSize.combinations(pattern.atRisk()) <= mostOutcomes)
                .collect(Collectors.groupingBy(one -> one.household().members(), TreeMap::new, Collectors.toList()));
        Map<Pattern, double[]> solved = new HashMap<>();
        List<Counts> strata = new ArrayList<>();
        for (List<Pattern> ofSize : bySize.values()) {
            if (strata.isEmpty() || strata.get(strata.size() - 1).households() >= LEAST_IN_STRATUM) {
                strata.add(new Counts());
            }
            for (Pattern pattern : ofSize) {
                double[] chances = solved.computeIfAbsent(
                        pattern.outcomes().findFirst().orElseThrow(), nobody -> chances(nobody, probability));
                all.add(pattern, chances);
                strata.get(strata.size() - 1).add(pattern, chances);
            }
        }
        List<Double> terms =
                strata.stream().flatMap(stratum -> stratum.terms().stream()).toList();
        // Parameters that apply to everybody are fitted to these very counts. The others rest on contrasts within them.
        long freedom = terms.size()
                - strata.size()
                - likelihood.parameters().stream()
                        .filter(parameter -> likelihood.study().kinds().stream().allMatch(parameter.applies()))
                        .count();
        p = freedom < 1
                ? Double.NaN
                : Gamma.regularizedGammaQ(
                        freedom / 2.0, terms.stream().mapToDouble(term -> term).sum() / 2);
    }

    double p() {
        return p;
    }

    List<Double> observed() {
        return shown().mapToObj(n -> all.observed[n]).toList();
    }

    /** The count of each size is a sum of unequal trials. A binomial with its mean and variance gives the range. */
    List<Estimate> expected() {
        return shown().mapToObj(n -> {
                    double mean = all.expected[n];
                    double trials = Math.ceil(Math.min(all.households(), mean * mean / all.squares[n]) - 1e-9);
                    if (!(mean > 0 && trials <= Integer.MAX_VALUE)) {
                        return new Estimate(mean, mean, mean);
                    }
                    BinomialDistribution count =
                            new BinomialDistribution(null, (int) trials, Math.min(1, mean / trials));
                    return new Estimate(
                            mean, count.inverseCumulativeProbability(0.025), count.inverseCumulativeProbability(0.975));
                })
                .toList();
    }

    Optional<String> warning() {
        return Optional.of("the model does not fit the outbreak sizes"
                        + ", so the estimates may be biased and their intervals too narrow; check how the households"
                        + " were chosen, and try " + (fitsExponent ? "" : "--fit size-exponent, ")
                        + "another --infectiousness-sd, or --adjust for whatever else sets them apart")
                .filter(text -> p < Adequacy.LEVEL);
    }

    private IntStream shown() {
        return IntStream.rangeClosed(
                0,
                IntStream.range(0, all.observed.length)
                        .filter(n -> all.observed[n] > 0 || all.expected[n] > 0.05)
                        .max()
                        .orElse(0));
    }

    private static double[] chances(Pattern pattern, ToDoubleFunction<Pattern> probability) {
        double[] chances = new double[HouseholdStudy.total(pattern.atRisk()) + 1];
        pattern.outcomes().forEach(outcome -> chances[outcome.cases()] += probability.applyAsDouble(outcome));
        return chances;
    }
}
