package immunity.tables.internal;

import immunity.model.AgeBand;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads the age bands of curves, estimates and parameters. A class's bands must give everybody exactly one. */
public final class Ages {
    public static final String COLUMN = "age|ages|age_band|age_group";

    private Ages() {}

    /** A row's band; everybody, if the file or the row gives none. */
    public static AgeBand of(Row row) {
        return row.lacks("age") || row.cell("age").matches("(?i)all( ages)?|any|overall|total")
                ? AgeBand.ALL
                : Labels.band(row, "age");
    }

    /** What is wrong with the bands of a class, if anything. */
    static Optional<String> fault(String immunity, Collection<AgeBand> bands) {
        int next = 0;
        AgeBand before = AgeBand.ALL;
        for (AgeBand band : bands.stream()
                .distinct()
                .sorted(Comparator.comparingInt(AgeBand::from).thenComparingInt(AgeBand::to))
                .toList()) {
            if (band.from() != next) {
                return Optional.of(Names.quoted(immunity)
                        + (band.from() < next
                                ? " has the age bands " + before + " and " + band + ", which overlap"
                                : " has no rows for ages " + new AgeBand(next, band.from() - 1)));
            }
            next = band.to() + 1;
            before = band;
        }
        return next > AgeBand.OLDEST
                ? Optional.empty()
                : Optional.of(Names.quoted(immunity) + " has no rows for ages " + new AgeBand(next, AgeBand.OLDEST));
    }

    private static <T> Optional<String> firstFault(
            Collection<T> items, Function<T, String> immunity, Function<T, AgeBand> band) {
        Map<String, List<AgeBand>> classes = items.stream()
                .collect(Collectors.groupingBy(
                        immunity, LinkedHashMap::new, Collectors.mapping(band, Collectors.toList())));
        return classes.entrySet().stream()
                .flatMap(bands -> fault(bands.getKey(), bands.getValue()).stream())
                .findFirst();
    }

    /** Refuses a file unless the bands of every class cover all ages once. */
    public static <T> void requireWhole(
            Sheet sheet, Collection<T> items, Function<T, String> immunity, Function<T, AgeBand> band) {
        firstFault(items, immunity, band).ifPresent(fault -> {
            throw sheet.errorInHeader(fault + "; bands must cover every age once, so add rows"
                    + (sheet.layout().prefix().isEmpty()
                            ? ""
                            : ", widen a band with --recode age:THEIRS=OURS or keep the bands apart with --by "
                                    + Names.forShell(sheet.columns().heading("age"))));
        });
    }

    /**
     * Gives up the age column of estimates unless it holds bands that could be used. It may only describe whom a study
     * was of, and then the rows are read as if they were for everybody.
     */
    public static void settle(Sheet sheet, List<Row> rows, Function<Row, String> immunity, boolean pooling) {
        if (!sheet.has("age")) {
            return;
        }
        Map<String, Set<String>> cells = new LinkedHashMap<>();
        rows.forEach(row -> cells.computeIfAbsent(immunity.apply(row), key -> new HashSet<>())
                .add(row.cell("age")));
        Optional<String> fault;
        try {
            fault = firstFault(rows, immunity, Ages::of);
        } catch (IllegalArgumentException notABand) {
            fault = Optional.of(String.valueOf(notABand.getMessage()));
        }
        if (fault.isPresent()
                && !sheet.columns().isChosen("age")
                && (pooling || cells.values().stream().allMatch(labels -> labels.size() == 1))) {
            sheet.notice("ages are not used, and every row is taken to be for everybody, because " + fault.get()
                    + ". To calibrate by age, bands must cover every age once; --recode age:THEIRS=OURS can widen one");
            sheet.columns().release("age");
        }
    }
}
