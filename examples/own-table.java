//SOURCES ../lib/Setup.java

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
    public static void main(String[] args) throws java.io.IOException {
        // Load, filter and reshape. If each outcome has its limits beside it, call stack in place of melt.
        Table wide = load("examples/wide.csv");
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

    /** Every cell stays text, for the library to read: 0.85, 85% and "85% (80 to 90)" are all estimates. */
    static Table load(String file) {
        return Table.read()
                .csv(CsvReadOptions.builder(file)
                        .columnTypes(heading -> ColumnType.STRING)
                        .missingValueIndicator(""));
    }

    /** A row for each cell outside the labels. Under the key "month", the heading "month 3" or month.3 becomes 3. */
    static Table melt(Table wide, String key, String value, String... labels) {
        return wide.rejectColumns(labels).columns().stream()
                .map(column -> with(
                                wide.copy().selectColumns(labels),
                                key,
                                column.name().replaceAll("(?i)[ ._]*" + key + "s?[ ._]*", ""))
                        .addColumns(column.copy().setName(value)))
                .reduce(Table::append)
                .orElseThrow();
    }

    /** Puts each outcome's columns, such as DeathVE and DeathLower, under those of the one before. All must exist. */
    static Table stack(Table wide, List<String> outcomes, List<String> endings, String... labels) {
        return outcomes.stream()
                .map(outcome -> {
                    Table part = with(wide.copy().selectColumns(labels), "outcome", outcome);
                    endings.forEach(ending ->
                            part.addColumns(wide.column(outcome + ending).copy().setName(ending)));
                    return part;
                })
                .reduce(Table::append)
                .orElseThrow();
    }

    private static Table with(Table table, String column, String label) {
        return table.addColumns(StringColumn.create(column, Collections.nCopies(table.rowCount(), label)));
    }
}
