package immunity.estimation;

import immunity.engine.Contagion;
import immunity.engine.Engine;
import immunity.engine.Listener;
import immunity.engine.Network;
import immunity.engine.Population;
import immunity.engine.Seeds;
import immunity.model.Multipliers;
import immunity.model.Setting;
import immunity.model.Transition;
import immunity.model.Waning;
import immunity.tables.TableBuilder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import tech.tablesaw.api.Table;

/**
 * Household studies on the engine, as tables of people. A vaccine with v = 0.6 is given, and one thing may be amiss.
 */
enum Survey {
    /** Half of everybody is vaccinated, and each household is found through its true first case. */
    SOUND,
    /** Vaccination came with a variant of twice the pressure, and not to children, who are half as susceptible. */
    CONFOUNDED,
    COHORT,
    ASCERTAINED,
    /** The index case is whoever first had symptoms, and households with none are missed. */
    FIRST_DETECTED,
    /** The vaccine makes a share v of people immune, and does nothing for the rest. */
    ALL_OR_NOTHING,
    /** Each household's pressure has a gamma factor, of mean 1 and standard deviation 1. */
    UNEQUAL,
    /** The same, and coverage is 70% where that factor is below its median and 30% elsewhere. */
    UNEQUAL_AND_CAREFUL;

    static final double V = 0.6;

    /** The engine knows classes by their doses, so the number of doses stands for each susceptibility. */
    private static final List<Waning> BY_DOSES = List.of(
            Waning.constant("dose1", Multipliers.leaky(V)),
            Waning.constant("dose2", Multipliers.leaky(0.5)),
            Waning.constant("dose3", Multipliers.leaky(1)));

    private record Member(boolean vaccinated, boolean child, int doses) {}

    /** So many households, of two to five. */
    Table run(Setting setting, int households, long seed) {
        UniformRandomProvider random = Seeds.generator(Seeds.derive(seed, ordinal()));
        TableBuilder rows = new TableBuilder("study", "household", "index", "infected", "immunity", "age", "variant");
        for (int enrolled = 0; enrolled < households; ) {
            enrolled += enrol(enrolled, setting, random, rows) ? 1 : 0;
        }
        return rows.build();
    }

    Sampling sampling() {
        return this == COHORT ? Sampling.COHORT : this == ASCERTAINED ? Sampling.ASCERTAINED : Sampling.INDEX;
    }

    private boolean enrol(int id, Setting setting, UniformRandomProvider random, TableBuilder rows) {
        boolean late = this == CONFOUNDED && random.nextBoolean();
        double pressure =
                this == UNEQUAL || this == UNEQUAL_AND_CAREFUL ? -Math.log(1 - random.nextDouble()) : late ? 2 : 1;
        double coverage =
                switch (this) {
                    case CONFOUNDED -> late ? 0.8 : 0.2;
                    case UNEQUAL_AND_CAREFUL -> pressure < Math.log(2) ? 0.7 : 0.3;
                    default -> 0.5;
                };
        List<Member> members = Stream.generate(() -> member(coverage, random))
                .limit(2 + random.nextInt(4))
                .toList();
        Outbreak outbreak = outbreak(members, setting.withK(setting.k() * pressure), random);
        Optional<Integer> index = (this == FIRST_DETECTED ? outbreak.onsets : outbreak.exposures)
                .entrySet().stream().min(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
        if (index.isEmpty() && this != COHORT) {
            return false;
        }
        for (int i = 0; i < members.size(); i++) {
            rows.row(
                    id,
                    sampling() == Sampling.INDEX && index.equals(Optional.of(i)),
                    outbreak.exposures.containsKey(i),
                    members.get(i).vaccinated ? "vaccinated" : "none",
                    members.get(i).child ? "child" : "adult",
                    late ? "late" : "early");
        }
        return true;
    }

    private Member member(double coverage, UniformRandomProvider random) {
        if (this == CONFOUNDED && random.nextDouble() < 0.3) {
            return new Member(false, true, 2);
        }
        boolean vaccinated = random.nextDouble() < coverage;
        int doses = this != ALL_OR_NOTHING ? 1 : random.nextDouble() < V ? 3 : 0;
        return new Member(vaccinated, false, vaccinated ? doses : 0);
    }

    private Outbreak outbreak(List<Member> members, Setting setting, UniformRandomProvider random) {
        int size = members.size();
        Population.Builder people = new Population.Builder(setting.households().strata(), size);
        DiscreteSampler strata =
                setting.households().ofSize(size).sizes().get(0).mix().sampler(random);
        int[] all = members.stream()
                .mapToInt(one -> people.add(
                        strata.sample(),
                        IntStream.range(-one.doses, 0).asDoubleStream().toArray()))
                .toArray();
        Outbreak outbreak = new Outbreak();
        Engine engine = new Engine(
                new Network.Builder().household(all).build(people.build()),
                Contagion.withoutReinfection(setting.disease(), setting.k(), BY_DOSES),
                random.nextLong(),
                outbreak);
        int attempts = sampling() == Sampling.INDEX
                ? 1
                : PoissonSampler.of(random, 0.2 * size).sample();
        IntStream.range(0, attempts).forEach(attempt -> engine.attemptFromOutside(random.nextInt(size), 0));
        engine.runUntil(Double.POSITIVE_INFINITY);
        return outbreak;
    }

    private static final class Outbreak implements Listener {
        private final Map<Integer, Double> exposures = new TreeMap<>();
        private final Map<Integer, Double> onsets = new TreeMap<>();

        @Override
        public void moved(int person, Transition move, double day) {
            exposures.putIfAbsent(person, day);
            if (move == Transition.P_TO_I) {
                onsets.put(person, day);
            }
        }
    }
}
