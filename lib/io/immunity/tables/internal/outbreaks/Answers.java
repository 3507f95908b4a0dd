package immunity.tables.internal.outbreaks;

import immunity.sheets.Layout;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Wholes;
import java.util.Optional;
import java.util.regex.Pattern;

/** Yes and no, as people write them. */
final class Answers {
    private static final Pattern YES =
            Pattern.compile("(?i)1|1[.,]0|y|yes|t|true|pos|positive|\\+|x|✓|infected|case|index|primary");
    private static final Pattern NO =
            Pattern.compile("(?i)0|0[.,]0|n|no|f|false|neg|negative|(un|not )infected|non-?case|contact|secondary");

    private Answers() {}

    /** Empty if the cell is neither. */
    static Optional<Boolean> of(String cell) {
        return YES.matcher(cell).matches()
                ? Optional.of(true)
                : Optional.of(false).filter(no -> NO.matcher(cell).matches());
    }

    /** Empty if the answer is missing. Anything else is refused. */
    static Optional<Boolean> of(Row row, String column, Layout layout) {
        String cell = row.cell(column);
        boolean dash = cell.equals("-") && column.equals("infected");
        Optional<Boolean> answer = of(cell);
        if (answer.isEmpty() && (dash || !(row.lacks(column) || Wholes.isUnknown(cell)))) {
            String recode = column + ":" + cell;
            throw new IllegalArgumentException(row.heading(column) + " is " + Names.quoted(cell)
                    + (dash ? ", which may mean negative or missing; " : ", which is neither yes nor no; ")
                    + layout.advice("recode", recode + "=NA", "write NA") + " if it is a missing value, or else "
                    + layout.advice("recode", recode + "=no", "write no") + (dash ? "" : " (or yes)")
                    + (column.equals("index")
                            ? "; if the column does not mark index cases, "
                                    + layout.advice("column", "ignore=" + row.heading(column), "remove it")
                            : ""));
        }
        return answer;
    }
}
