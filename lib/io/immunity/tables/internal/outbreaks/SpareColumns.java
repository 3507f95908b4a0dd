package immunity.tables.internal.outbreaks;

import immunity.estimation.Factor;
import immunity.sheets.Columns;
import immunity.sheets.Layout;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Wholes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The columns that a study has no use for yet, and the options that would take each of them. */
final class SpareColumns {
    private final Sheet sheet;
    private final Columns columns;
    private final Collection<List<Row>> households;

    SpareColumns(Sheet sheet) {
        this.sheet = sheet;
        columns = sheet.columns();
        households = sheet.rows().stream()
                .collect(
                        Collectors.groupingBy(row -> sheet.has("household") ? OutbreakFile.id(sheet, row) : row.line()))
                .values();
    }

    /** Asks about those that differ. Conditions have chosen the households by the columns at some positions. */
    void ask(boolean ofPeople, Set<Integer> filtering) {
        List<String> ways = new ArrayList<>();
        if (ofPeople) {
            offer(ways, "immunity", "holds the immunity classes");
            offer(ways, "person", "names the people, who may each have one row");
            ways.add("if one counts people, repeat each row that many times");
        } else {
            offer(ways, "households", "counts the households of each row");
        }
        offer(ways, "index", ofPeople ? "marks the index cases" : "counts the index cases");
        offer(ways, "size", "holds each household's size");
        if (sheet.has("household")) {
            ways.add(SharedIds.advice(sheet));
        }
        Layout layout = sheet.layout();
        List<Integer> categories =
                columns.others().stream().filter(this::hasCategories).toList();
        if (!categories.isEmpty()) {
            ways.add("to allow for the categories of " + columns.listed(categories) + ", "
                    + layout.advice("adjust", "COLUMN", "adjust for them"));
        }
        List<Integer> shared = categories.stream()
                .filter(position -> known(position).stream().allMatch(values -> values.size() < 2))
                .toList();
        if (!shared.isEmpty()) {
            ways.add("by " + columns.listed(shared) + ", " + layout.choosingRows());
        }
        // A condition reads a blank as the value that a housemate has.
        List<String> settled = filtering.stream()
                .filter(position ->
                        known(position).size() == 1 && known(position).stream().allMatch(values -> values.size() < 2))
                .map(columns::heading)
                .toList();
        sheet.askOfUnused(row -> "", settled, ways);
    }

    /** Whether a column has enough values to adjust for, and not too many. */
    private boolean hasCategories(int position) {
        Set<Set<String>> known = known(position);
        long count = known.stream().flatMap(Set::stream).distinct().count();
        return count > 1 && count + (known.contains(Set.of()) ? 1 : 0) <= Factor.MOST_CATEGORIES;
    }

    private void offer(List<String> ways, String column, String meaning) {
        if (columns.position(column) < 0) {
            ways.add("if one " + meaning + ", " + columns.advice(column, "HEADING")
                    + (sheet.has(column) ? " and do not set " + column : ""));
        }
    }

    /** The different sets of values that households have in a column. */
    private Set<Set<String>> known(int position) {
        return households.stream()
                .map(rows -> rows.stream()
                        .map(row -> Row.asId(row.cell(position)).toLowerCase(Locale.ROOT))
                        .filter(cell -> !Wholes.isUnknown(cell))
                        .collect(Collectors.toSet()))
                .collect(Collectors.toSet());
    }
}
