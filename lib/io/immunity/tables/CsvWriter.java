package immunity.tables;

import com.opencsv.CSVWriterBuilder;
import com.opencsv.ICSVWriter;
import immunity.sheets.Row;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** Writes a table as CSV with full precision, a decimal point in every locale, and no cell that runs as a formula. */
public final class CsvWriter {

    private CsvWriter() {}

    /** The table as text. A missing number is an empty cell. */
    public static String text(Table table) {
        StringWriter text = new StringWriter();
        try (ICSVWriter writer = new CSVWriterBuilder(text).withLineEnd("\n").build()) {
            writer.writeNext(table.columnNames().toArray(String[]::new), false);
            String[] cells = new String[table.columnCount()];
            for (int row = 0; row < table.rowCount(); row++) {
                for (int column = 0; column < cells.length; column++) {
                    cells[column] = table.column(column) instanceof NumericColumn<?> numbers
                            ? number(numbers.getDouble(row))
                            : guard(table.column(column).getString(row));
                }
                // Quotes keep a name that starts with # from being read as a comment.
                writer.writeNext(cells, cells[0].startsWith("#"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** Spreadsheets take a leading apostrophe to mean that a cell is text. */
    private static String guard(String cell) {
        return Row.FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
    }

    private static String number(double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }
}
