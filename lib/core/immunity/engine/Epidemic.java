package immunity.engine;

import immunity.model.Require;
import immunity.model.Transition;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * An epidemic on a whole network, kept alight by infection attempts from abroad.
 *
 * @param importsPerMillion such attempts per million people per day, each on a uniformly chosen person
 */
public record Epidemic(Network network, double importsPerMillion, int days) {
    /** The longest run: a hundred years. */
    public static final int MOST_DAYS = 36_525;

    /** Heap use per person while a network is built and run once, with room for the garbage collector. */
    private static final int BYTES_PER_PERSON = 200;
    /** Heap use per person for each further run at the same time. */
    private static final int BYTES_PER_PERSON_PER_RUN = 50;

    /** What one run produced: its daily counts, and the doses that took effect during it. */
    public record Run(Census census, long doses) {}

    public Epidemic {
        Require.between("imports per million per day", importsPerMillion, 0, 1e5);
        Require.between("the number of days", days, 1, MOST_DAYS);
    }

    /** Refuses a population that this JVM cannot hold with so many runs going at once. */
    public static void requireMemoryFor(long people, int simultaneousRuns) {
        double needed = (double) people * (BYTES_PER_PERSON + BYTES_PER_PERSON_PER_RUN * (simultaneousRuns - 1)) / 1e9;
        double available = Runtime.getRuntime().maxMemory() / 1e9;
        Require.that(
                needed <= available,
                String.format(
                        Locale.ROOT,
                        "%,d people need about %.2f GB of memory, but Java may use %.2f GB; choose fewer people or"
                                + " threads, or raise the limit (jbang run -R=-Xmx%.0fg ...)",
                        people,
                        needed,
                        available,
                        Math.ceil(needed)));
    }

    /**
     * Runs from a fully susceptible start, and calls back after each day. Runs with one seed face the same imports,
     * whatever the contagion.
     */
    public Run run(Contagion contagion, long seed, Runnable afterDay) {
        return run(contagion, seed, afterDay, Listener.NONE);
    }

    /** The same, with a listener that hears of every move up to the last day. */
    public Run run(Contagion contagion, long seed, Runnable afterDay, Listener listener) {
        int people = network.people().size();
        Census census = new Census(network.people(), days);
        Listener both = listener == Listener.NONE
                ? census
                : new Listener() {
                    @Override
                    public void moved(int person, Transition move, double day) {
                        census.moved(person, move, day);
                        if (day <= days) {
                            listener.moved(person, move, day);
                        }
                    }
                };
        Engine engine = new Engine(network, contagion, Seeds.derive(seed, 0), both);
        UniformRandomProvider abroad = Seeds.generator(Seeds.derive(seed, 1));
        ContinuousSampler gaps = ZigguratSampler.Exponential.of(abroad);
        double importsPerDay = importsPerMillion * people / 1e6;
        double nextImport = gaps.sample() / importsPerDay;
        for (int day = 1; day <= days; day++) {
            while (nextImport < day) {
                engine.attemptFromOutside(abroad.nextInt(people), nextImport);
                nextImport += gaps.sample() / importsPerDay;
            }
            engine.runUntil(day);
            afterDay.run();
        }
        long doses = IntStream.range(0, people)
                .mapToLong(person -> engine.dosesTaken(person, days) - engine.dosesTaken(person, 0))
                .sum();
        return new Run(census, doses);
    }
}
