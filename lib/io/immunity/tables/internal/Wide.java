package immunity.tables.internal;

import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Recognises a table that has sizes as its columns. We leave reshaping those to Tablesaw. */
public final class Wide {
    private static final Pattern NUMBER = Pattern.compile("\\d+|one|two|three|four|five|six|seven|eight|nine|ten");

    private Wide() {}

    /** Refuses a table if several unused columns of numbers pass a test, and their headings differ in one thing. */
    public static void refuse(Sheet sheet, List<Row> rows, Predicate<String> isSuspect, String otherwise) {
        Columns columns = sheet.columns();

        columns.others().stream()
                .filter(i -> isSuspect.test(columns.heading(i)) && holdsNumbers(rows, i))
                .collect(Collectors.groupingBy(
                        i -> pattern(columns.heading(i)), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(alike -> alike.size() > 1)
                .findFirst()
                .ifPresent(alike -> {
                    throw sheet.errorInHeader("this table looks wide: " + columns.listed(alike)
                            + " are columns, but each needs rows of its own."
                            + " Copy examples/own-table.java, which reshapes such a table. " + otherwise);
                });
    }

    /** Whether any cell of a column starts with a number. */
    public static boolean holdsNumbers(List<Row> rows, int position) {
        return rows.stream().anyMatch(row -> row.cell(position).matches("[-−]?[.,]?\\d.*"));
    }

    private static List<String> pattern(String heading) {
        return Names.words(heading).stream()
                .map(word -> NUMBER.matcher(word).matches() ? "" : word)
                .toList();
    }
}
