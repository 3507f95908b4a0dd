package immunity.tables.internal.results;

import immunity.calibration.internal.Solution;
import immunity.model.AgeBand;
import immunity.model.Outcome;
import immunity.tables.TableBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** Builds a table whose rows start with the class, the ages if any class has bands, and the outcome. */
final class ClassRows {
    private final TableBuilder table;
    private boolean banded;

    ClassRows(String name, String... columns) {
        table = new TableBuilder(
                name,
                Stream.concat(Stream.of("immunity", "age", "outcome"), Stream.of(columns))
                        .toArray(String[]::new));
    }

    void add(Solution.Entry entry, Object... cells) {
        add(entry.target().immunity(), entry.target().ages(), entry.outcome(), cells);
    }

    void add(String immunity, AgeBand ages, Outcome outcome, Object... cells) {
        banded |= !ages.equals(AgeBand.ALL);
        List<Object> row = new ArrayList<>(List.of(immunity, ages, outcome));
        Collections.addAll(row, cells);
        table.row(row.toArray());
    }

    Table build() {
        return banded || !table.build().containsColumn("age")
                ? table.build()
                : table.build().removeColumns("age");
    }
}
