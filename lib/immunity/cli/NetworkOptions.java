package immunity.cli;

import immunity.engine.Epidemic;
import immunity.engine.Network;
import immunity.model.Households;
import immunity.model.Require;
import immunity.tables.DateOrder;
import java.nio.file.Path;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a network: a synthetic one of some size, or the user's own. */
public final class NetworkOptions {
    private static final int DEFAULT_PEOPLE = 200_000;
    private static final int MOST_PEOPLE = 200_000_000;

    @Option(names = "--people", paramLabel = "N", description = "Size of the synthetic population (default: 200000).")
    private @Nullable Long people;

    @Option(
            names = "--population",
            paramLabel = "FILE",
            description = "Your own people: id, age, ethnicity, and dates dose1 to dose4.")
    private @Nullable Path population;

    @Option(names = "--memberships", paramLabel = "FILE", description = "Their groups: person, group, type.")
    private @Nullable Path memberships;

    @Option(names = "--start", paramLabel = "DATE", description = "The date of day 0 (default: 2022-01-01).")
    private LocalDate start = LocalDate.of(2022, 1, 1);

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy",
            description = "How to read dates such as 01/02/2022 in files.")
    private @Nullable DateOrder dateOrder;

    public LocalDate start() {
        return start;
    }

    /** Reads or draws the network, if there is memory for it and for so many runs at once. */
    public Network network(Script script, Households households, int simultaneousRuns) {
        if (population != null && memberships != null) {
            Require.that(people == null, "--people is for a synthetic population; leave it out with --population");
            Network network = script.inputs().network(population, memberships, start, dateOrder);
            Epidemic.requireMemoryFor(network.people().size(), simultaneousRuns);
            return network;
        }
        Require.that(population == null && memberships == null, "--population and --memberships go together");
        long size = people == null ? script.sample(DEFAULT_PEOPLE) : people;
        Epidemic.requireMemoryFor(size, simultaneousRuns);
        Require.between("--people", (double) size, 2, MOST_PEOPLE);
        return script.inputs().syntheticPopulation(households, start, dateOrder).draw((int) size, script.seed());
    }
}
