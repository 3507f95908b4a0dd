package immunity.tables;

import immunity.model.Waning;
import immunity.sheets.Source;
import immunity.tables.internal.Sources;
import immunity.tables.internal.results.MadeFor;
import immunity.tables.internal.results.NineClasses;
import immunity.tables.internal.results.ResultFiles;
import immunity.theory.HouseholdTheory;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Multipliers that an earlier run wrote, with what it recorded of the design, pressure and model that they are for. */
public final class Saved {
    private final Sources sources;
    private final Source source;
    private final List<List<Waning>> draws;
    private final Set<MadeFor> madeFor = new LinkedHashSet<>();

    Saved(Sources sources, Source source) {
        this.sources = sources;
        this.source = source;
        draws = ResultFiles.draws(source, madeFor::add);
    }

    /** The classes of each draw. A file without draws has one. */
    public List<List<Waning>> draws() {
        return draws;
    }

    /** The classes of a file that must not hold several draws. */
    public List<Waning> parameters() {
        if (draws.size() > 1) {
            throw sources.refusal(
                    source.name(), "this holds " + draws.size() + " draws, but one set of parameters is needed");
        }
        return draws.get(0);
    }

    /**
     * Turns the file's classes, or anything made from them, into the nine of an epidemic. One that is missing takes the
     * curves for one dose fewer.
     *
     * @param classes {@code OURS=THEIRS}: which of the file's classes is which
     * @param infection the curves for past infection, if the file has none
     */
    public UnaryOperator<List<Waning>> nineClasses(List<String> classes, Supplier<Waning> infection) {
        return new NineClasses(sources, source, classes, infection)::of;
    }

    /** What the file records, once for each way in which its rows do. */
    public List<MadeFor> madeFor() {
        return List.copyOf(madeFor);
    }

    /** Refuses a use that they were not made for, unless one of the script's options asks for it. */
    public void compareWith(HouseholdTheory theory) {
        madeFor.forEach(made -> made.compareWith(theory, source, sources.log().options()));
        source.questions().put();
    }
}
