package immunity.tables.internal.results;

import immunity.calibration.internal.Findings;
import immunity.model.ImmunityClass;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.sheets.Names;
import immunity.sheets.Source;
import immunity.tables.internal.Sources;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives each of an epidemic's nine classes its curves, from a file whose classes may be fewer and have other names. */
public final class NineClasses {
    private final Sources sources;
    private final Source source;
    private final Map<ImmunityClass, String> theirs = new EnumMap<>(ImmunityClass.class);
    private final Supplier<Waning> standIn;
    private @Nullable Waning infection;

    /**
     * @param names {@code OURS=THEIRS}: which of the file's classes is which
     * @param standIn the curves for past infection, if the file has none
     */
    public NineClasses(Sources sources, Source source, List<String> names, Supplier<Waning> standIn) {
        this.sources = sources;
        this.source = source;
        this.standIn = standIn;
        for (String option : names) {
            String[] sides = option.split("=", 2);
            Optional<ImmunityClass> ours =
                    ImmunityClass.named(sides[0].replace(" ", "").toLowerCase(Locale.ROOT));
            Require.that(
                    sides.length == 2 && ours.isPresent(),
                    "--class " + option + " needs the form OURS=THEIRS, where ours are " + ImmunityClass.ALL);
            Require.that(
                    theirs.put(ours.orElseThrow(), sides[1].strip()) == null, "--class gives " + sides[0] + " twice");
        }
    }

    /** Completes one set. A class that it lacks takes the curves for one dose fewer. */
    public List<Waning> of(List<Waning> parameters) {
        Set<String> unused =
                parameters.stream().map(Waning::immunity).collect(Collectors.toCollection(LinkedHashSet::new));
        List<String> known = List.copyOf(unused);
        List<Waning> nine = new ArrayList<>();
        List<Waning> bands = List.of();
        Findings found = new Findings();
        for (ImmunityClass immunity : ImmunityClass.ALL) {
            String name = theirs.getOrDefault(immunity, immunity.toString());
            List<Waning> own = parameters.stream()
                    .filter(waning -> waning.immunity().equalsIgnoreCase(name))
                    .toList();
            if (!own.isEmpty()) {
                bands = own;
                unused.remove(own.get(0).immunity());
            } else if (theirs.containsKey(immunity)) {
                throw sources.refusal(
                        source.name(),
                        "--class names " + Names.quoted(name) + ", but the classes are " + Names.list(known));
            } else if (immunity == ImmunityClass.INFECTION) {
                source.notice("there is no class for past infection, so it takes the bundled curves"
                        + (parameters.stream().anyMatch(Waning::hasTransmission) ? ", and f_T is 1 in it;" : ";")
                        + " to use one of yours, add --class infection=NAME");
                infection = infection == null ? standIn.get() : infection;
                bands = List.of(infection);
            } else if (immunity == ImmunityClass.DOSE1) {
                throw sources.refusal(
                        source.name(),
                        "there are no rows for " + immunity + "; say which of " + Names.list(known)
                                + " it is: add --class " + immunity + "=NAME" + "; an epidemic uses the classes "
                                + ImmunityClass.ALL);
            } else {
                found.notice(
                        immunity.toString(),
                        "is missing, so it takes the curves of " + bands.get(0).immunity());
            }
            bands.forEach(waning ->
                    nine.add(new Waning(immunity.toString(), waning.curves(), waning.ages(), waning.transmission())));
        }
        found.notices().forEach(source::notice);
        if (!unused.isEmpty()) {
            source.notice("nobody in an epidemic belongs to " + unused);
        }
        return List.copyOf(nine);
    }
}
