package immunity.sheets;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The columns that serve as nothing and yet tell some rows apart. What they mean, only the user knows. */
final class Unused {
    /** A column with more values than this holds numbers or ids, and a few are enough to show that. */
    private static final int MOST_LABELS = 12;

    private static final int EXAMPLES = 3;

    private final Columns columns;
    private final Set<Integer> named;

    /** For each column's position, its first few different cells, by their labels. */
    private final Map<Integer, Map<String, String>> seen = new HashMap<>();

    private final Map<Object, Row> firstOfGroup = new HashMap<>();
    private final Set<Integer> varying = new TreeSet<>();
    private final Set<String> numbers = new HashSet<>();
    private final Map<Integer, Integer> filled = new HashMap<>();
    private int rows;

    /** R and pandas number the rows in a first column that has no heading. Such numbers never repeat. */
    private boolean numbersRows;

    Unused(Sheet sheet) {
        columns = sheet.columns();
        named = new HashSet<>(columns.others());
        numbersRows = columns.isUnnamed(0);
    }

    /** Compares a row with the first of its group. */
    void see(Row row, Object group) {
        numbersRows &= row.cell(0).matches("\\d+") && numbers.add(row.cell(0));
        rows++;
        Row first = firstOfGroup.computeIfAbsent(group, key -> row);
        for (int i = 0; i < Math.max(first.cells().size(), row.cells().size()); i++) {
            if (columns.isUnnamed(i) || named.contains(i)) {
                filled.merge(i, row.cell(i).isEmpty() ? 0 : 1, Integer::sum);
                Map<String, String> values = seen.computeIfAbsent(i, key -> new LinkedHashMap<>());
                if (values.size() <= MOST_LABELS) {
                    values.putIfAbsent(label(first, i), first.cell(i));
                    values.putIfAbsent(label(row, i), row.cell(i));
                }
                if (!label(first, i).equals(label(row, i))) {
                    varying.add(i);
                }
            }
        }
    }

    /** Forgets the columns with these headings. */
    void excuse(List<String> headings) {
        named.removeIf(position -> headings.contains(columns.heading(position)));
    }

    boolean isEmpty() {
        return lines().isEmpty();
    }

    /** Each column, with its values. */
    List<String> lines() {
        return varying.stream()
                .filter(position -> position > 0 || !numbersRows)
                .filter(position -> !areNotes(position))
                .map(position -> describe(
                        Names.quoted(columns.heading(position)),
                        List.copyOf(seen.getOrDefault(position, Map.of()).values())))
                .toList();
    }

    /** The same for every column that has a heading, whether or not it has a use. */
    static List<String> all(Columns columns, List<Row> rows) {
        Map<Integer, String> uses = new HashMap<>();
        columns.serving().forEach(ours -> uses.put(columns.position(ours), " (our " + ours + ")"));
        return IntStream.range(0, columns.size())
                .filter(i -> !columns.isUnnamed(i))
                .mapToObj(i -> describe(
                        Names.quoted(columns.heading(i)) + uses.getOrDefault(i, ""),
                        rows.stream().map(row -> row.cell(i)).distinct().toList()))
                .toList();
    }

    /** Cells under no heading are notes beside the table, unless every row has one. */
    private boolean areNotes(int position) {
        return columns.isUnnamed(position) && filled.getOrDefault(position, 0) < rows;
    }

    private static String describe(String column, List<String> values) {
        return column + " has "
                + (values.size() > MOST_LABELS
                        ? Names.list(values.subList(0, EXAMPLES)) + " and many more"
                        : Names.list(values));
    }

    private static String label(Row row, int position) {
        return Row.isAbsent(row.cell(position)) ? "" : Names.label(row.cell(position));
    }
}
