package immunity.engine;

import immunity.model.GroupType;
import immunity.model.Households;
import immunity.model.Rollout;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** Builds a national network: households from the census, then other groups and doses by age. */
public record SyntheticPopulation(Households households, List<GroupType> groupTypes, List<Rollout> rollouts) {
    /** Groups draw on neighbouring households: people are dealt into them a district of this many at a time. */
    private static final int DISTRICT = 20_000;

    /** The share of people whose group is outside their own district, which ties the districts together. */
    private static final double COMMUTERS = 0.1;

    public SyntheticPopulation {
        groupTypes = List.copyOf(groupTypes);
        rollouts =
                rollouts.stream().sorted(Comparator.comparingInt(Rollout::dose)).toList();
    }

    /** Draws a network of exactly this many people; the last household is cut short if it has to be. */
    public Network draw(int size, long seed) {
        UniformRandomProvider random = Seeds.generator(seed);
        Network.Builder network = new Network.Builder();
        Population people = drawHouseholds(size, network, random);
        for (GroupType type : groupTypes) {
            drawGroups(type, people, network, random);
        }
        return network.build(people);
    }

    private Population drawHouseholds(int total, Network.Builder network, UniformRandomProvider random) {
        List<Households.Size> sizes = households.sizes();
        DiscreteSampler sizeSampler = AliasMethodDiscreteSampler.of(
                random, sizes.stream().mapToDouble(Households.Size::count).toArray());
        List<DiscreteSampler> stratumSamplers =
                sizes.stream().map(size -> size.mix().sampler(random)).toList();
        List<List<Rollout>> rolloutsByStratum = households.strata().stream()
                .map(stratum -> rollouts.stream()
                        .filter(rollout -> rollout.ages().contains(stratum.age().from()))
                        .toList())
                .toList();
        Population.Builder people = new Population.Builder(households.strata(), total);
        int placed = 0;
        while (placed < total) {
            int size = sizeSampler.sample();
            int[] members = new int[Math.min(sizes.get(size).members(), total - placed)];
            for (int i = 0; i < members.length; i++) {
                int stratum = stratumSamplers.get(size).sample();
                members[i] = people.add(stratum, drawDoses(rolloutsByStratum.get(stratum), random));
            }
            network.household(members);
            placed += members.length;
        }
        return people.build();
    }

    /** One draw decides how many doses a person has, and another their place in the queue for all of them. */
    private static double[] drawDoses(List<Rollout> rollouts, UniformRandomProvider random) {
        double reluctance = random.nextDouble();
        double rank = random.nextDouble();
        double[] days = new double[rollouts.size()];
        int doses = 0;
        while (doses < days.length && reluctance < rollouts.get(doses).coverage()) {
            double day = Math.rint(rollouts.get(doses).day(rank));
            days[doses] = doses == 0 ? day : Math.max(day, days[doses - 1] + 1);
            doses++;
        }
        return Arrays.copyOf(days, doses);
    }

    private static void drawGroups(
            GroupType type, Population people, Network.Builder network, UniformRandomProvider random) {
        int[] members = IntStream.range(0, people.size())
                .filter(person -> random.nextDouble()
                        < type.share() * people.stratum(person).age().shareIn(type.ages()))
                .toArray();
        // Each swap moves two people.
        for (int swap = 0; swap < COMMUTERS * members.length / 2; swap++) {
            int i = random.nextInt(members.length);
            int j = random.nextInt(members.length);
            int commuter = members[i];
            members[i] = members[j];
            members[j] = commuter;
        }
        int perDistrict = (int) Math.max(1, (long) DISTRICT * members.length / people.size());
        for (int from = 0; from < members.length; from += perDistrict) {
            ArraySampler.shuffle(random, members, from, Math.min(members.length, from + perDistrict));
        }
        DiscreteSampler others = PoissonSampler.of(random, type.meanSize() - 1);
        int from = 0;
        while (from < members.length) {
            int to = Math.min(members.length, from + 1 + others.sample());
            network.group(type.weight(), Arrays.copyOfRange(members, from, to));
            from = to;
        }
    }
}
