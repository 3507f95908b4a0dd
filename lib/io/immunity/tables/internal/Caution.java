package immunity.tables.internal;

import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The column in which a table says that the run which made it did not pass. It stands on every row. */
public final class Caution {
    public static final String COLUMN = "caution";

    /** The tables that later steps take, by the names of their files. */
    public static final Set<String> HANDED_ON = Set.of(
            "parameters",
            "multipliers",
            "draws",
            "multiplier-draws",
            "transmission",
            "resultant-protection",
            "household-sweep");

    /** A table of draws has many rows, so the reason is kept short. The run's page has all of it. */
    private static final int LONGEST = 140;

    private static final String REPEATED = "CAUTION, from the run that made it: ";

    private Caution() {}

    /** The table with the first of these reasons on each row, or as it is if there are none. */
    public static Table recordIn(Table table, List<String> reasons) {
        if (reasons.isEmpty()) {
            return table;
        }
        String first = reasons.get(0).replaceFirst(".*" + REPEATED, "");
        String text = StringUtils.abbreviate(first, LONGEST)
                + (reasons.size() > 1 ? " (and " + (reasons.size() - 1) + " more)" : "");
        return table.rejectColumns(
                        table.columnNames().stream().filter(COLUMN::equals).toArray(String[]::new))
                .addColumns(StringColumn.create(COLUMN, Collections.nCopies(table.rowCount(), text)));
    }

    /** Warns of what a row records, if anything. */
    public static void repeat(Sheet sheet, Row row) {
        if (!row.lacks(COLUMN)) {
            sheet.warn(REPEATED + row.text(COLUMN), "");
        }
    }
}
