package immunity.engine;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Disease;
import immunity.model.Households;
import immunity.model.ImmunityClass;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.State;
import immunity.model.Transition;
import immunity.model.Waning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/**
 * A study of isolated households on the engine, with no reinfection. Unless another design is given it is the paper's
 * experiment: an index case without immunity, and contacts who are all protected.
 *
 * <p>The households are drawn once and serve every run. They are kept in small blocks, each a network that fits in the
 * processor's cache and has its own random numbers, so the number of threads does not change the result.
 */
public final class HouseholdExperiment {
    /** The paper's number of households of two. */
    public static final int PAIRS = 28_139;
    /** The paper's number of households of all sizes. */
    public static final int HOUSEHOLDS = 65_489;
    /** The paper runs each household this many times. */
    public static final int REPEATS = 5;

    private static final int PEOPLE_PER_BLOCK = 2048;

    /** Households of one size. Household h is the people from h·members on, and the first is any index case. */
    private record Block(long seed, int households, int members, Network network) {}

    /** One set of parameters for the contacts and for any index case, with its own random numbers. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Arm(Contagion contagion, Curve[] index, long seed) {}

    /** What a study found among the protected and the unprotected people of one age band. */
    public record Groups(Map<Outcome, Proportion> protectedRisks, Map<Outcome, Proportion> unprotectedRisks) {}

    private final Disease disease;
    private final Design design;
    private final long seed;
    private final int threads;
    private final List<Block> blocks = new ArrayList<>();

    /** Draws this many households of two or more, with sizes in proportion to the setting's. */
    public HouseholdExperiment(Setting setting, int households, long seed, int threads) {
        this(setting, Design.HOUSEHOLD, households, seed, threads);
    }

    /** The same for any design. Those without an index case take in households of one too. */
    public HouseholdExperiment(Setting setting, Design design, int households, long seed, int threads) {
        this.design = design;
        Require.positive("the number of households", households);
        this.disease = setting.disease();
        this.seed = seed;
        this.threads = threads;
        Households shared = design.hasIndexCase() ? setting.households().shared() : setting.households();
        if (design.kind() == Design.Kind.RATE) {
            // When outside attempts are rare, a household meets one at most, with a chance in proportion to its size.
            shared = new Households(shared.sizes().stream()
                    .map(size -> new Households.Size(size.members(), size.count() * size.members(), size.mix()))
                    .toList());
        }
        int[] allotted = shared.allot(households);
        for (int i = 0; i < allotted.length; i++) {
            Households.Size size = shared.sizes().get(i);
            int perBlock = PEOPLE_PER_BLOCK / size.members();
            for (int left = allotted[i]; left > 0; left -= perBlock) {
                blocks.add(drawBlock(size, Math.min(left, perBlock)));
            }
        }
    }

    /** The number of outbreaks in one run: every household, {@link #REPEATS} times. */
    public int outbreaks() {
        return REPEATS * blocks.stream().mapToInt(Block::households).sum();
    }

    /** The household secondary attack rate at infection pressure k, when attempts are blocked with probability v. */
    public Proportion hsar(double k, double v) {
        return hsar(k, List.of(v)).get(0);
    }

    /** The same for several values of v. A block meets them all while it is in the cache, and threads seldom wait. */
    List<Proportion> hsar(double k, List<Double> protections) {
        return attackRates(protections.stream()
                .map(v -> arm(k, Map.of(AgeBand.ALL, Multipliers.leaky(v))))
                .toList());
    }

    /** The household secondary attack rate when only the index case is protected, by its f_P, f_H and f_T. */
    public Proportion hsarFrom(double k, Multipliers index) {
        Contagion unprotected = Contagion.withoutReinfection(disease, k, List.of());
        Curve[] curves = Contagion.byOutcome(Waning.constant("index", index));
        return attackRates(List.of(new Arm(unprotected, curves, ~seedFor(k, List.of(index)))))
                .get(0);
    }

    private List<Proportion> attackRates(List<Arm> arms) {
        Require.that(
                design.kind() == Design.Kind.HOUSEHOLD, "an attack rate of all contacts needs the household design");
        return Tally.pool(Workers.map(
                threads,
                blocks,
                block -> arms.stream()
                        .map(arm -> Tally.of(
                                block.members,
                                household -> REPEATS * (block.members - 1),
                                run(block, arm, Listener.NONE, block.members - 1, 0)))
                        .toList()));
    }

    /**
     * The share of protected contacts who suffer each outcome. Every course is followed to its end, which takes longer.
     */
    public Map<Outcome, Proportion> risks(double k, Multipliers f) {
        Require.that(design.kind() != Design.Kind.RISK, "the risk design needs its attempts from outside; use compare");
        return compare(k, Map.of(AgeBand.ALL, f), 0).get(0).protectedRisks;
    }

    /**
     * Both groups of each age band, in the order of the map. In the household design nobody is unprotected, and a
     * second run without protection gives the comparison.
     *
     * @param outside the mean number of attempts from outside on each person, in the risk design
     */
    public List<Groups> compare(double k, Map<AgeBand, Multipliers> bands, double outside) {
        Arm arm = arm(k, bands);
        List<AgeBand> ages = List.copyOf(bands.keySet());
        List<Proportion> risks = Tally.pool(Workers.map(threads, blocks, block -> tally(block, arm, ages, outside)));
        IntFunction<Map<Outcome, Proportion>> group =
                i -> Outcome.each(outcome -> risks.get(i * Outcome.ALL.size() + outcome.ordinal()));
        return IntStream.range(0, ages.size())
                .mapToObj(band -> new Groups(group.apply(2 * band), group.apply(2 * band + 1)))
                .toList();
    }

    /** A tally for each band, group and outcome. */
    private List<Tally> tally(Block block, Arm arm, List<AgeBand> ages, double outside) {
        Population people = block.network.people();
        int[] groupOf = new int[people.size()];
        int[][] atRisk = new int[2 * ages.size()][block.households];
        for (int person = 0; person < groupOf.length; person++) {
            int band = 0;
            while (band < ages.size() - 1 && !ages.get(band).contains(people.age(person))) {
                band++;
            }
            boolean isIndex = design.hasIndexCase() && person % block.members == 0;
            groupOf[person] = isIndex ? -1 : 2 * band + (people.doseDay(person, 1) == 0 ? 0 : 1);
            if (!isIndex) {
                atRisk[groupOf[person]][person / block.members] += REPEATS;
            }
        }
        int[][][] entries = new int[atRisk.length][State.values().length][block.households];
        Listener counter = new Listener() {
            @Override
            public void moved(int person, Transition move, double day) {
                if (groupOf[person] >= 0) {
                    entries[groupOf[person]][move.to().ordinal()][person / block.members]++;
                }
            }
        };
        run(block, arm, counter, Integer.MAX_VALUE, outside);
        List<Tally> tallies = new ArrayList<>();
        for (int group = 0; group < atRisk.length; group++) {
            int[] counted = atRisk[group];
            for (Outcome outcome : Outcome.ALL) {
                tallies.add(Tally.of(
                        block.members,
                        household -> counted[household],
                        entries[group][outcome.state().ordinal()]));
            }
        }
        return tallies;
    }

    /**
     * Runs all repeats of a block, and returns each household's infections. Households do not touch, so each can run to
     * its end before the next starts, and the queue stays tiny.
     */
    private int[] run(Block block, Arm arm, Listener listener, int mostInfections, double outside) {
        UniformRandomProvider random = Seeds.generator(~(arm.seed ^ block.seed));
        Engine engine = new Engine(block.network, arm.contagion, arm.seed ^ block.seed, listener);

        int[] infected = new int[block.households];
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            engine.reset();
            for (int household = 0; household < block.households; household++) {
                if (design.hasIndexCase()) {
                    engine.infect(household * block.members, 0, arm.index);
                } else {
                    expose(engine, household * block.members, block.members, outside, random);
                }
                infected[household] += engine.countInfections(mostInfections);
            }
        }
        return infected;
    }

    private void expose(Engine engine, int first, int members, double outside, UniformRandomProvider random) {
        if (design.kind() == Design.Kind.RATE) {
            engine.attemptFromOutside(first + random.nextInt(members), 0);
            return;
        }
        DiscreteSampler perPerson =
                design.kind() == Design.Kind.EXPOSURE ? () -> 1 : PoissonSampler.of(random, outside);
        for (int person = first; person < first + members; person++) {
            int attempts = perPerson.sample();
            for (int i = 0; i < attempts; i++) {
                engine.attemptFromOutside(person, 0);
            }
        }
    }

    private Arm arm(double k, Map<AgeBand, Multipliers> bands) {
        List<Waning> everyClass = new ArrayList<>();
        bands.forEach((ages, f) -> ImmunityClass.ALL.forEach(immunity ->
                everyClass.add(Waning.constant(immunity.toString(), f).forAges(ages))));
        return new Arm(
                Contagion.withoutReinfection(disease, k, everyClass),
                Contagion.UNPROTECTED,
                seedFor(k, bands.values()));
    }

    /** Arms with different parameters are independent. Rounding to float keeps the last bits from choosing the seed. */
    private long seedFor(double k, Collection<Multipliers> bands) {
        long[] keys = DoubleStream.concat(
                        DoubleStream.of(k),
                        bands.stream()
                                .flatMapToDouble(f -> DoubleStream.concat(
                                        Outcome.ALL.stream().mapToDouble(f::get),
                                        DoubleStream.of(f.transmission()).filter(x -> x < 1))))
                .mapToLong(x -> Float.floatToIntBits((float) x))
                .toArray();
        return Seeds.derive(seed, keys);
    }

    private Block drawBlock(Households.Size size, int households) {
        long blockSeed = Seeds.derive(seed, blocks.size());
        DiscreteSampler strata = size.mix().sampler(Seeds.generator(blockSeed));
        Population.Builder people = new Population.Builder(size.mix().strata(), households * size.members());
        Network.Builder network = new Network.Builder();
        int[] members = new int[size.members()];
        UniformRandomProvider doses = Seeds.generator(~blockSeed);
        for (int household = 0; household < households; household++) {
            Arrays.setAll(
                    members,
                    i -> doses.nextDouble() < design.coverage()
                            ? people.add(strata.sample(), 0)
                            : people.add(strata.sample()));
            if (design.kind() != Design.Kind.EXPOSURE) {
                network.household(members);
            }
        }
        return new Block(blockSeed, households, size.members(), network.build(people.build()));
    }

    @Override
    public String toString() {
        return "HouseholdExperiment[" + outbreaks() + " outbreaks a run, seed " + seed + "]";
    }
}
