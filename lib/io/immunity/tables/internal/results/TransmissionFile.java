package immunity.tables.internal.results;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Labels;
import immunity.tables.internal.Points;
import immunity.theory.HouseholdTheory;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads {@code transmission.csv}, and gives each f_T to the class of the same name. */
public final class TransmissionFile {
    /** A larger gap from what the file says was realised means that it is for other multipliers. */
    private static final double GAP = 0.01;

    private final Source source;
    private final Set<String> options;
    private final Sheet sheet;
    private final Set<MadeFor> madeFor = new LinkedHashSet<>();
    private final Map<String, Points> multipliers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Points> realised = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Takes the options on the command line too. */
    public TransmissionFile(Source source, Set<String> options) {
        this.options = options;
        this.source = source;
        String[] format = MadeFor.after(
                "immunity|class",
                "day|days",
                "multiplier",
                "target",
                "realised",
                "extrapolated",
                "outcome",
                Ages.COLUMN);
        sheet = new Sheet(source, format).require("immunity", "day", "multiplier");
        Labels labels = new Labels(sheet);
        sheet.forEachRow(row -> {
            Require.that(
                    !sheet.has("outcome") || Labels.isTransmission(row.cell("outcome")),
                    "this row is not for transmission; give the transmission.csv that onward-transmission.java writes");
            Require.that(Ages.of(row).equals(AgeBand.ALL), "f_T has no age bands");
            madeFor.add(MadeFor.in(sheet, row));
            String immunity = labels.immunity(row.text("immunity"));
            ResultFiles.addMultiplier(row, multipliers.computeIfAbsent(immunity, key -> new Points()));
            if (!row.lacks("realised")) {
                realised.computeIfAbsent(immunity, key -> new Points())
                        .add(row, row.number("day"), row.number("realised"));
            }
        });
    }

    /** What the file records, once for each way in which its rows do. */
    public List<MadeFor> madeFor() {
        return List.copyOf(madeFor);
    }

    /** The draws with their f_T. Unless an option allows it, they must show what the file says. */
    public List<List<Waning>> addTo(List<List<Waning>> draws, HouseholdTheory theory) {
        matchNames(draws.get(0));
        boolean sameModel = true;
        for (MadeFor made : madeFor) {
            sameModel &= made.compareWith(theory.under(Design.HOUSEHOLD), source, options);
        }
        Map<String, Curve> curves = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        multipliers.forEach((immunity, points) -> curves.put(immunity, points.daily()));
        ResultFiles.noteEnd(sheet, curves.values().stream());
        List<List<Waning>> joined = draws.stream()
                .map(draw -> draw.stream()
                        .map(one -> one.withTransmission(curves.getOrDefault(one.immunity(), one.transmission())))
                        .toList())
                .toList();
        List<String> differing = realised.entrySet().stream()
                .filter(said -> differs(said.getKey(), said.getValue(), joined, theory))
                .map(Map.Entry::getKey)
                .toList();
        if (sameModel && !differing.isEmpty()) {
            MadeFor.tell(
                    source,
                    options,
                    "with this run's other multipliers, " + Names.list(differing) + " will differ by over " + GAP
                            + " from the column realised",
                    "f_T depends on them, so give this run the same --parameters as onward-transmission.java had");
        }
        source.questions().put();
        return joined;
    }

    private void matchNames(List<Waning> classes) {
        if (classes.stream().anyMatch(one -> !one.ages().equals(AgeBand.ALL))) {
            throw sheet.errorInHeader("f_T cannot be added to multipliers that have age bands");
        }
        List<String> names = classes.stream().map(Waning::immunity).toList();
        List<String> without =
                names.stream().filter(name -> !multipliers.containsKey(name)).toList();
        List<String> idle = multipliers.keySet().stream()
                .filter(own -> names.stream().noneMatch(own::equalsIgnoreCase))
                .toList();
        String unmatched =
                "the other multipliers have no class " + Names.list(idle) + "; theirs are " + Names.list(names);
        if (!idle.isEmpty() && !without.isEmpty()) {
            throw sheet.errorInHeader(unmatched + ". Give the --parameters that this file was made with");
        }
        if (!idle.isEmpty()) {
            sheet.notice(unmatched + "; those rows are not used");
        }
        if (!without.isEmpty()) {
            sheet.notice("there are no rows for " + Names.list(without) + ", so f_T is 1 in them");
        }
    }

    /** Draws scatter about the multipliers that the file was made with, so their mean is compared. */
    private static boolean differs(String immunity, Points said, List<List<Waning>> draws, HouseholdTheory theory) {
        List<Waning> own = draws.stream()
                .flatMap(List::stream)
                .filter(one -> one.immunity().equalsIgnoreCase(immunity))
                .toList();
        return !own.isEmpty()
                && said.days().stream()
                        .anyMatch(day -> GAP
                                < Math.abs(said.at(day)
                                        - own.stream()
                                                .mapToDouble(one -> theory.transmission(one.at(day)))
                                                .average()
                                                .orElseThrow()));
    }
}
