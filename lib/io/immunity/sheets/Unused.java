package immunity.sheets;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The columns that serve as nothing and yet tell some rows apart. What they mean, only the user knows. */
final class Unused {
    private static final int VALUES_SHOWN = 3;

    private final Sheet sheet;
    private final Columns columns;

    /** For each column's position, its first few different cells, by their labels. */
    private final Map<Integer, Map<String, String>> seen = new TreeMap<>();

    private final Set<Integer> named;
    private final Set<String> numbers = new HashSet<>();

    /** R and pandas number the rows in a first column that has no heading. Such numbers never repeat. */
    private boolean numbersRows;

    private int rows;
    private int width;

    Unused(Sheet sheet) {
        this.sheet = sheet;
        columns = sheet.columns();
        named = new HashSet<>(columns.others());
        numbersRows = columns.isUnnamed(0);
    }

    void see(Row row) {
        width = Math.max(width, row.cells().size());
        String first = row.cell(0);
        numbersRows &= first.matches("\\d+") && numbers.add(first);
        IntStream.range(0, width)
                .filter(position -> columns.isUnnamed(position) || named.contains(position))
                .forEach(position -> {
                    // The column was blank on any earlier row that stopped short of it.
                    Map<String, String> values = seen.computeIfAbsent(
                            position, key -> new LinkedHashMap<>(rows > 0 ? Map.of("", "") : Map.of()));
                    if (values.size() <= VALUES_SHOWN) {
                        values.putIfAbsent(
                                Row.isAbsent(row.cell(position)) ? "" : Names.label(row.cell(position)),
                                row.cell(position));
                    }
                });
        rows++;
    }

    /** Forgets the columns with these headings. */
    void excuse(List<String> headings) {
        named.removeIf(position -> headings.contains(columns.heading(position)));
    }

    boolean isEmpty() {
        return varying().isEmpty();
    }

    /** What an option should call the column, if there is only one, or else a blank. */
    String inOption() {
        return varying().size() == 1 ? columns.inOption(varying().get(0)) : "COLUMN";
    }

    String choosingRows() {
        return "to use one part of the file, "
                + sheet.layout().advice("where", inOption() + "=VALUE", "save that part alone");
    }

    /** Each column, with a few of its values. */
    @Override
    public String toString() {
        return Names.first(Names.MOST_LISTED, varying(), this::describe);
    }

    private String describe(int position) {
        List<String> values = List.copyOf(seen.getOrDefault(position, Map.of()).values());
        return Names.quoted(columns.heading(position)) + " ("
                + Names.list(values.subList(0, Math.min(VALUES_SHOWN, values.size())))
                + (values.size() > VALUES_SHOWN ? " and more)" : ")");
    }

    private List<Integer> varying() {
        return seen.entrySet().stream()
                .filter(column -> column.getValue().size() > 1 && !(column.getKey() == 0 && numbersRows))
                .map(Map.Entry::getKey)
                .toList();
    }
}
