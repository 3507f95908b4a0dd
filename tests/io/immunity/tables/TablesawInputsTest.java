package immunity.tables;

import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.sheets.Layout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A Tablesaw table gives what its CSV gives, as Tablesaw itself writes that. */
class TablesawInputsTest {
    private static final Layout OPTIONS = Layout.of("--", null, List.of(), List.of());

    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(null, notices);

    @Test
    void estimatesAgree() {
        Random random = new Random(1);
        for (int trial = 0; trial < 100; trial++) {
            int rows = 1 + random.nextInt(12);
            double[] ve = random.doubles(rows, -0.2, 0.9).toArray();
            Table table = Table.create(
                    "mine",
                    StringColumn.create(
                            "Vaccine",
                            random.ints(rows, 0, 4).mapToObj(List.of("jab", " Jab ", "a, \"b\"", "Māori")::get)),
                    StringColumn.create(
                            "outcome", random.ints(rows, 0, 2).mapToObj(List.of("death", "Infection")::get)),
                    IntColumn.create("weeks_from", random.ints(rows, 2, 20)),
                    DoubleColumn.create("weeks_to", random.doubles(rows, 20, 40).map(to -> to < 24 ? Double.NaN : to)),
                    DoubleColumn.create("ve", ve),
                    DoubleColumn.create("lower", DoubleStream.of(ve).map(v -> v - 0.1)),
                    FloatColumn.create("upper", DoubleStream.of(ve).mapToObj(v -> (float) v + 0.05f)));
            Layout fractions = new Layout(
                    "--", null, List.of(), List.of(), List.of(), List.of(), List.of(), Layout.Measure.FRACTION, null);
            assertAgree(
                    table,
                    own -> inputs.evidence(own, fractions, DesignChoice.NONE),
                    file -> inputs.evidence(file, fractions, DesignChoice.NONE));
        }
    }

    @Test
    void householdsAndOutbreaksAgree() {
        Random random = new Random(2);
        for (int trial = 0; trial < 30; trial++) {
            assertAgree(
                    Table.create(
                            "sizes",
                            DoubleColumn.create("size", 1, 2, 3, 4),
                            DoubleColumn.create("households", random.doubles(4, 1, 2e7))),
                    table -> CsvWriter.text(Tables.households(inputs.households(table))),
                    file -> CsvWriter.text(Tables.households(inputs.households(file))));
            BooleanColumn infected = BooleanColumn.create("infected");
            IntStream.range(0, 60).forEach(i -> infected.append(i % 3 == 0 || random.nextBoolean()));
            infected.setMissing(1);
            assertAgree(
                    Table.create(
                            "people",
                            IntColumn.create("household", IntStream.range(0, 60).map(i -> i / 3)),
                            infected,
                            IntColumn.create("index", IntStream.range(0, 60).map(i -> i % 3 == 0 ? 1 : 0)),
                            IntColumn.create("immunity", random.ints(60, 0, 2))),
                    table -> inputs.householdStudy(table, OPTIONS, null),
                    file -> inputs.householdStudy(file, OPTIONS, null));
        }
    }

    @Test
    void anErrorNamesTheTableAndTheRow() {
        Table table = Table.create("census", IntColumn.create("size", 1, 2), IntColumn.create("households", 5, -1));
        assertRefused(() -> inputs.households(table), "the table \"census\", row 1 (line 3): households");
        assertRefused(() -> inputs.evidence(table), "the table \"census\": we know no column");
        assertRefused(() -> inputs.evidence(Table.create()), "no columns");
    }

    /** The results and the notices must both match. */
    private void assertAgree(Table table, Function<Table, Object> direct, Function<Path, Object> saved) {
        Path file = Fixtures.write(directory, "saved.csv", table.write().toString("csv"));
        notices.clear();
        Object expected = saved.apply(file);
        String said = notices.toString().replace(file.toString(), "the table \"" + table.name() + "\"");
        notices.clear();
        assertEquals(unplaced(expected), unplaced(direct.apply(table)));
        assertEquals(said, notices.toString());
    }

    /** Evidence names its table. */
    private static Object unplaced(Object result) {
        return result instanceof Evidence read ? new Evidence(read.reportedCurves(), read.reports()) : result;
    }
}
