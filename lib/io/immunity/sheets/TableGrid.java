package immunity.sheets;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A Tablesaw table, with the line numbers that its CSV would have. */
record TableGrid(Table table) implements Grid {
    @Override
    public String name() {
        return "the table " + (table.name() == null ? "without a name" : Names.printable(Names.quoted(table.name())));
    }

    /** Tablesaw counts rows from 0. */
    @Override
    public String place(long line) {
        return line < 2 ? name() : name() + ", row " + (line - 2) + " (line " + line + ")";
    }

    @Override
    public List<Line> top(int count) {
        return List.of(new Line(1, table.columnNames().stream().map(Names::tidy).toList(), false));
    }

    @Override
    public void scan(long headerLine, Predicate<Line> visitor) {
        boolean more = visitor.test(top(1).get(0));
        for (int row = 0; more && row < table.rowCount(); row++) {
            List<String> cells = new ArrayList<>();
            for (Column<?> column : table.columns()) {
                cells.add(column.isMissing(row) ? "" : text(column.get(row)));
            }
            more = visitor.test(new Line(row + 2L, cells, false));
        }
    }

    /** The value itself, since a column's print format may round it. */
    private static String text(Object value) {
        return value instanceof Number number && Double.isFinite(number.doubleValue())
                ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
                : Names.tidy(value.toString());
    }
}
