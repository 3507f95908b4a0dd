package immunity.engine;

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
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/**
 * The paper's experiment on the engine: isolated households, each with an index case without immunity, contacts who
 * are all equally protected, and no reinfection.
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

    /** Households of one size. Household h is the people from h·members on, and the first is its index case. */
    private record Block(long seed, int households, int members, Network network) {}

    /** One set of parameters, with its own random numbers. */
    private record Arm(Contagion contagion, long seed) {}

    private final Disease disease;
    private final long seed;
    private final int threads;
    private final List<Block> blocks = new ArrayList<>();

    /** Draws this many households of two or more, with sizes in proportion to the setting's. */
    public HouseholdExperiment(Setting setting, int households, long seed, int threads) {
        Require.positive("the number of households", households);
        this.disease = setting.disease();
        this.seed = seed;
        this.threads = threads;
        Households shared = setting.households().shared();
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
        List<Arm> arms =
                protections.stream().map(v -> arm(k, Multipliers.leaky(v))).toList();
        return Tally.pool(Workers.map(
                threads,
                blocks,
                block -> arms.stream()
                        .map(arm -> tally(block, run(block, arm, Listener.NONE, block.members - 1)))
                        .toList()));
    }

    /** The share of contacts who suffer each outcome. Every course is followed to its end, which takes longer. */
    public Map<Outcome, Proportion> risks(double k, Multipliers f) {
        Arm arm = arm(k, f);
        List<Proportion> risks = Tally.pool(Workers.map(threads, blocks, block -> {
            int[][] entries = new int[State.values().length][block.households];
            Listener counter = new Listener() {
                @Override
                public void moved(int person, Transition move, double day) {
                    if (person % block.members != 0) {
                        entries[move.to().ordinal()][person / block.members]++;
                    }
                }
            };
            run(block, arm, counter, Integer.MAX_VALUE);
            return Outcome.ALL.stream()
                    .map(outcome -> tally(block, entries[outcome.state().ordinal()]))
                    .toList();
        }));
        return Outcome.each(outcome -> risks.get(outcome.ordinal()));
    }

    /**
     * Runs all repeats of a block, and returns each household's infections. Households do not touch, so each can run to
     * its end before the next starts, and the queue stays tiny.
     */
    private static int[] run(Block block, Arm arm, Listener listener, int mostInfections) {
        Engine engine = new Engine(block.network, arm.contagion, arm.seed ^ block.seed, listener);
        int[] infected = new int[block.households];
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            engine.reset();
            for (int household = 0; household < block.households; household++) {
                engine.infect(household * block.members, 0);
                infected[household] += engine.countInfections(mostInfections);
            }
        }
        return infected;
    }

    private static Tally tally(Block block, int[] counts) {
        return Tally.of(REPEATS * (block.members - 1), counts);
    }

    /** Arms with different parameters are independent. Rounding to float keeps the last bits from choosing the seed. */
    private Arm arm(double k, Multipliers f) {
        List<Waning> everyClass = ImmunityClass.ALL.stream()
                .map(immunity -> Waning.constant(immunity.toString(), f))
                .toList();
        long[] keys = DoubleStream.concat(
                        DoubleStream.of(k), Outcome.ALL.stream().mapToDouble(f::get))
                .mapToLong(x -> Float.floatToIntBits((float) x))
                .toArray();
        return new Arm(Contagion.withoutReinfection(disease, k, everyClass), Seeds.derive(seed, keys));
    }

    private Block drawBlock(Households.Size size, int households) {
        long blockSeed = Seeds.derive(seed, blocks.size());
        DiscreteSampler strata = size.mix().sampler(Seeds.generator(blockSeed));
        Population.Builder people = new Population.Builder(size.mix().strata(), households * size.members());
        Network.Builder network = new Network.Builder();
        int[] members = new int[size.members()];
        for (int household = 0; household < households; household++) {
            Arrays.setAll(members, i -> people.add(strata.sample(), 0));
            network.group(1, members);
        }
        return new Block(blockSeed, households, size.members(), network.build(people.build()));
    }

    @Override
    public String toString() {
        return "HouseholdExperiment[" + outbreaks() + " outbreaks a run, seed " + seed + "]";
    }
}
