package immunity.tables.internal.protection;

import immunity.model.Outcome;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Labels;
import java.util.List;
import java.util.function.Function;

/** Which of a table's rows are read, and as what. Unless a subclass says otherwise, it is the five outcomes. */
class Topic {
    boolean includes(Row row) {
        return !Labels.isTransmission(row.cell("outcome"));
    }

    /** Settles how its own rows are read, given the class of each. */
    void settle(Sheet sheet, List<Row> rows, Function<Row, String> immunity, boolean windows) {
        Ages.settle(sheet, rows, immunity, windows);
    }

    /** Passes over a row that it does not include. */
    void leave(Sheet sheet, Row row) {
        String others = row.heading("outcome") + "!=" + row.cell(sheet.columns().position("outcome"));
        row.drop("protection from transmission has a script of its own, onward-transmission.java; to leave it to that, "
                + sheet.layout().advice("where", others, "remove it"));
    }

    Outcome outcome(Row row) {
        return Labels.outcome(row);
    }
}
