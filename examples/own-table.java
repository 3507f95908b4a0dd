//DEPS ../lib/Immunity.java

// A notebook to copy for a wide table, with months or outcomes as its columns: Tablesaw reshapes, and we calibrate.

import immunity.calibration.*;
import immunity.cli.Results;
import immunity.model.*;
import immunity.tables.*;
import java.nio.file.*;
import java.util.*;
import tech.tablesaw.api.*;
import tech.tablesaw.io.csv.CsvReadOptions;

class OwnTable {
    /** Tablesaw joins columns of one type only, so every number is read as a double. */
    static final List<ColumnType> TYPES = List.of(ColumnType.DOUBLE, ColumnType.STRING);

    public static void main(String[] args) throws java.io.IOException {
        // Load, filter and reshape. For outcomes as columns, call stack in place of melt.
        Table wide =
                Table.read().csv(CsvReadOptions.builder("examples/wide.csv").columnTypesToDetect(TYPES));
        Table chosen = wide.where(wide.stringColumn("strain").isEqualTo("new"));
        Table tall = melt(chosen, "month", "protection", "vaccine", "strain", "outcome");
        System.out.println(tall.print());

        // The table gets the checks and notices that a file would. Say which kind of study it is from.
        Inputs inputs = Inputs.bundled();
        Model model = Model.of(inputs.theory().under(Design.of(Design.Kind.RATE)));
        Calibrated result = inputs.evidence(tall).calibrate(model, Plan.TABLE);
        System.out.println(result + "\nSee " + Results.save(result.figure(), "results/own-table/calibration"));
        for (Map.Entry<String, Table> table : result.tables().entrySet()) {
            Files.writeString(Path.of("results/own-table", table.getKey() + ".csv"), CsvWriter.text(table.getValue()));
        }
    }

    /** A row for each cell outside the label columns. With the key "month", the heading "month 3" becomes 3. */
    static Table melt(Table wide, String key, String value, String... labels) {
        List<NumericColumn<?>> numbers = wide.rejectColumns(labels).numericColumns();
        Require.that(labels.length + numbers.size() == wide.columnCount(), "a column that is not a label holds text");
        Table tall = wide.melt(List.of(labels), numbers, true);
        tall.column("value").setName(value);
        return tall.replaceColumn(
                "variable",
                tall.stringColumn("variable").replaceAll("(?i)" + key, "").setName(key));
    }

    /** Puts each outcome's columns, such as DeathVE and DeathLower, under those of the one before. */
    static Table stack(Table wide, List<String> outcomes, String... labels) {
        List<Table> parts = new ArrayList<>();
        for (String outcome : outcomes) {
            Table part = wide.copy().selectColumns(labels);
            wide.columns().stream()
                    .filter(column -> column.name().startsWith(outcome))
                    .forEach(column ->
                            part.addColumns(column.copy().setName(column.name().replace(outcome, ""))));
            parts.add(part.addColumns(StringColumn.create("outcome", Collections.nCopies(part.rowCount(), outcome))));
        }
        return parts.stream().reduce(Table::append).orElseThrow();
    }
}
