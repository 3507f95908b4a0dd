package immunity.tables.internal;

import immunity.model.AgeBand;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads the age bands of curves, estimates and parameters. A class's bands must give everybody exactly one. */
public final class Ages {
    public static final String COLUMN = "age|ages|age_band|age_group";

    private Ages() {}

    /** A row's band; everybody, if the file or the row gives none. */
    public static AgeBand of(Row row) {
        return isForAll(row) ? AgeBand.ALL : Labels.band(row, "age");
    }

    /** Whether a row says nothing of age, or says that it is for everybody. */
    public static boolean isForAll(Row row) {
        return row.lacks("age") || row.cell("age").matches("(?i)all( ages)?|any|overall|total|0\\+");
    }

    /** What is wrong with the bands of a class, if anything. */
    private static Optional<String> fault(String immunity, Collection<AgeBand> bands) {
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
            throw sheet.errorInHeader(fault + "; bands must cover every age once");
        });
    }

    /** Why the ages of some rows cannot be used as they stand, if they cannot. */
    public static Optional<String> fault(List<Row> rows, Function<Row, String> immunity) {
        try {
            return firstFault(rows, immunity, Ages::of).map(fault -> fault + ", but bands must cover every age once");
        } catch (IllegalArgumentException notABand) {
            return Optional.ofNullable(notABand.getMessage());
        }
    }
}
