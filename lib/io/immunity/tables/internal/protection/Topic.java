package immunity.tables.internal.protection;

import immunity.model.Outcome;
import immunity.sheets.Row;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Labels;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Which of a table's rows are read, and as what. Unless a subclass says otherwise, it is the five outcomes. */
class Topic {
    boolean includes(Row row) {
        return !Labels.isTransmission(row.cell("outcome"));
    }

    /** What is wrong with the ages of its own rows, if anything, given the class of each. */
    Optional<String> faultInAges(List<Row> rows, Function<Row, String> immunity) {
        return Ages.fault(rows, immunity);
    }

    /** Passes over a row that it does not include. */
    void leave(Row row) {
        row.skip("for transmission, which onward-transmission.java takes");
    }

    Outcome outcome(Row row) {
        return Labels.outcome(row);
    }
}
