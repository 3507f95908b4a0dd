package immunity.model;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/** A probability distribution over strata: the kind of person that one meets in some part of a population. */
public final class Mix {
    private final List<Stratum> strata;
    private final double[] shares;
    private final double[] risks;

    /** A fit by age asks for the same few bands thousands of times. */
    private final Map<AgeBand, Double> shareByAges = new ConcurrentHashMap<>();

    private final Map<AgeBand, Mix> mixByAges = new ConcurrentHashMap<>();

    private Mix(List<Stratum> strata, double[] weights) {
        double total = Require.positive(
                "the sum of the age shares", DoubleStream.of(weights).sum());
        this.strata = List.copyOf(strata);
        shares = DoubleStream.of(weights).map(weight -> weight / total).toArray();
        risks = new double[Outcome.ALL.size()];
        for (Outcome outcome : Outcome.ALL) {
            for (int i = 0; i < shares.length; i++) {
                risks[outcome.ordinal()] += shares[i] * strata.get(i).risk(outcome);
            }
        }
    }

    /** Everybody is alike. */
    public static Mix of(Stratum stratum) {
        return new Mix(List.of(stratum), new double[] {1});
    }

    /**
     * Ages follow the given weights, and ethnicity follows the strata's shares within each age. The bands need not be
     * those of the strata. Both sets of weights are scaled to sum to 1.
     */
    public static Mix byAge(List<Stratum> strata, Map<AgeBand, Double> ages) {
        double[] weights = new double[strata.size()];
        for (int i = 0; i < weights.length; i++) {
            Stratum stratum = strata.get(i);
            double band = strata.stream()
                    .filter(other -> other.age().equals(stratum.age()))
                    .mapToDouble(Stratum::share)
                    .sum();
            Require.positive("the sum of the shares at ages " + stratum.age(), band);
            for (Map.Entry<AgeBand, Double> age : ages.entrySet()) {
                double weight = Require.notNegative("the share aged " + age.getKey(), age.getValue());
                weights[i] += weight * age.getKey().shareIn(stratum.age()) * stratum.share() / band;
            }
        }
        return new Mix(strata, weights);
    }

    public List<Stratum> strata() {
        return strata;
    }

    /** The share of these people who are in the stratum at a position. */
    public double share(int stratum) {
        return shares[stratum];
    }

    /** The share of these people who are of some ages. */
    public double share(AgeBand ages) {
        return ages.equals(AgeBand.ALL)
                ? 1
                : shareByAges.computeIfAbsent(
                        ages, key -> DoubleStream.of(weights(ages)).sum());
    }

    /** Those of some ages, of whom there must be some. */
    public Mix within(AgeBand ages) {
        return ages.equals(AgeBand.ALL) ? this : mixByAges.computeIfAbsent(ages, key -> new Mix(strata, weights(ages)));
    }

    private double[] weights(AgeBand ages) {
        return IntStream.range(0, shares.length)
                .mapToDouble(i -> shares[i] * strata.get(i).age().shareIn(ages))
                .toArray();
    }

    /** Draws people, as positions in {@link #strata()}. */
    public DiscreteSampler sampler(UniformRandomProvider random) {
        return AliasMethodDiscreteSampler.of(random, shares);
    }

    /** The mean probability that an infection without immunity goes as far as this outcome. */
    public double risk(Outcome outcome) {
        return risks[outcome.ordinal()];
    }

    /** The mean η_Y among those who have had the outcome before this one, or 0 if nobody does. */
    public double progression(Outcome outcome) {
        double before = outcome == Outcome.ACQUISITION ? 1 : risks[outcome.ordinal() - 1];
        return before == 0 ? 0 : Math.min(1, risk(outcome) / before);
    }

    @Override
    public String toString() {
        return "Mix[" + strata.size() + " strata, " + Require.brief(risk(Outcome.SYMPTOMS)) + " symptomatic]";
    }
}
