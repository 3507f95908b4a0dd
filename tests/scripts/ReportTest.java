import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.Quoted;
import immunity.calibration.Calibration;
import immunity.tables.Tables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

/** Repeats the default run, and fails if a committed table or a number quoted from one has gone stale. */
@Tag("slow")
class ReportTest {
    private static Path fresh;

    @BeforeAll
    static void repeatTheDefaultRun(@TempDir Path clone) {
        fresh = BookTest.figuresIn(clone);
        Run.ok(new WholeBook(), fresh);
        Run.ok(new Replication(), fresh);
    }

    @Test
    void theCommittedTablesAreCurrent() {
        List<Path> names =
                Fixtures.files(fresh, ".csv").stream().map(Path::getFileName).toList();
        assertEquals(16, names.size());
        for (Path name : names) {
            String[] committed = Fixtures.read(Path.of("figures").resolve(name)).split("[,\n]", -1);
            String[] current = Fixtures.read(fresh.resolve(name)).split("[,\n]", -1);
            String stale = "figures/" + name + " is stale; CONTRIBUTING.md says how to refresh it";
            assertEquals(current.length, committed.length, stale);
            for (int i = 0; i < current.length; i++) {
                if (!current[i].equals(committed[i])) {
                    double value = Double.parseDouble(current[i]);
                    assertEquals(value, Double.parseDouble(committed[i]), 1e-9 * Math.max(1, Math.abs(value)), stale);
                }
            }
        }
    }

    @Test
    void theCommittedNotebooksAreCurrent() {
        for (String name :
                Stream.concat(BookTest.SCRIPTS.stream(), Stream.of("README")).toList()) {
            Path page = Path.of("notebooks", name + ".md");
            assertEquals(
                    Fixtures.read(fresh.resolve(page)),
                    Fixtures.read(Path.of("figures").resolve(page)),
                    "figures/" + page + " is stale; CONTRIBUTING.md says how to refresh it");
        }
    }

    @Test
    void theBookHoldsNoPathOfThisMachine() {
        assertFalse(Files.exists(fresh.resolve("notebooks/jars.txt")));
        for (Path file : Fixtures.files(fresh, "")) {
            String text = file.toString().endsWith(".png") ? "" : Fixtures.read(file);
            for (Path place : List.of(fresh, Path.of("").toAbsolutePath(), Path.of(System.getProperty("java.home")))) {
                assertFalse(text.contains(place.toString()), file + " names " + place);
            }
        }
    }

    /** The page's prose gives these for the default run. */
    @Test
    void theEpidemicIsReadRightly() {
        assertContains(
                Fixtures.read(fresh.resolve("notebooks/epidemic.md")),
                "one infection in twelve and a quarter of the peak",
                "too low by only 0.09 or less");
        Table daily = Run.table(fresh, "epidemic");
        ToDoubleFunction<String> infections = name ->
                Tables.where(daily, "scenario", name).doubleColumn("infections").sum();
        assertEquals(12, 1 / (1 - infections.applyAsDouble("calibrated") / infections.applyAsDouble("plug-in")), 0.5);
        assertEquals(0.09, largestGap(Run.table(fresh, "inversion"), "v", "target"), 0.005);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            targets              | immunity,outcome,day,baseline,target
            hsize2               | k,v,outbreaks,hsar,hsar_low,hsar_high,ve,ve_low,ve_high,hsar_theory,ve_theory
            household-sweep      | k,v,outbreaks,hsar,hsar_low,hsar_high,ve,ve_low,ve_high,hsar_theory,ve_theory
            parameters           | immunity,outcome,L,k,T
            inversion            | immunity,day,target,v
            resultant-protection | immunity,outcome,day,target,realised
            transmission         | immunity,day,target,multiplier,realised
            epidemic             | scenario,day,S,E,A,P,I,H,C,D,R,infections,reinfections
            """)
    void tablesKeepTheirColumns(String table, String columns) {
        assertTrue(Fixtures.read(fresh.resolve(table + ".csv")).startsWith(columns));
    }

    @Test
    void theQuotedNumbersAreCurrent() {
        Map<String, Double> values = new HashMap<>();
        Run.table(fresh, "replication").forEach(row -> values.put(row.getString("finding"), row.getDouble("value")));
        Run.table(fresh, "sensitivity").forEach(row -> {
            values.put("v_default", row.getDouble("v_default"));
            values.put(row.getString("input") + "_low", row.getDouble("v_at_low"));
            values.put(row.getString("input") + "_high", row.getDouble("v_at_high"));
        });
        values.putAll(PastInfection.shown(0.4));
        values.putAll(PastInfection.shown(0.7));
        values.put("pairs_gap", largestGap(Run.table(fresh, "hsize2"), "hsar", "hsar_theory"));
        values.put("households_gap", largestGap(Run.table(fresh, "household-sweep"), "hsar", "hsar_theory"));
        values.put("inversion_gap", largestGap(Run.table(fresh, "inversion"), "ve_exact", "target"));
        values.put("figure5_gap", largestGap(Run.table(fresh, "resultant-protection"), "realised", "target"));
        Fixtures.TARGETS.forEach(target -> values.put(
                "alone_" + target.immunity(),
                Fixtures.THEORY.transmission(
                        Calibration.table(target, Fixtures.THEORY).at(0))));
        Table onward = Run.table(fresh, "onward-epidemic");
        onward.forEach(row -> values.put("onward_" + row.getString("total"), -row.getDouble("percent") / 100));
        values.put(
                "onward_error",
                onward.doubleColumn("standard_error").get(0)
                        / Tables.where(Run.table(fresh, "epidemic"), "scenario", "calibrated")
                                .doubleColumn("infections")
                                .sum());
        Run.table(fresh, "study-designs")
                .forEach(row ->
                        values.put(row.getString("design") + "_" + row.getDouble("v"), row.getDouble("ve_theory")));
        Table pairs = Run.table(fresh, "take");
        values.put("leaky_blocks", pairs.doubleColumn("blocks").get(0));
        values.put("leaky_k32", pairs.doubleColumn("shows_k32").get(0));
        values.put("whole_take", pairs.doubleColumn("take").min());
        values.put("whole_k32", pairs.last(1).doubleColumn("shows_k32").get(0));
        Table cohorts = Run.table(fresh, "network-study");
        values.put("risk_gap", largestGap(cohorts, "ve_risk_ratio", "risk_predicts"));
        values.put("rate_gap", largestGap(cohorts, "ve_hazard_ratio", "rate_predicts"));
        assertTrue(values.get("risk_gap") < 0.025 && values.get("rate_gap") < 0.025);
        assertTrue(values.get("left_out_rmse_written") <= 0.14);
        assertTrue(values.get("left_out_held_shared") >= 0.85);
        for (String page : List.of("README.md", "paper/README.md")) {
            assertFalse(Quoted.check(Path.of(page), values).isEmpty(), page);
        }
        assertTrue(values.get("inversion_gap") < 0.008 && values.get("figure5_gap") < 0.05);
    }

    /** The bound was set for these nine studies. The report quotes the figure with Baum's rows too. */
    @Test
    void aStudyThatIsLeftOutIsPredictedWell(@TempDir Path data) {
        Fixtures.write(
                data,
                "ve-studies.csv",
                Fixtures.read(Path.of("data/ve-studies.csv")).replaceAll("(?m)^Baum2022,.*\\R", ""));
        Run.ok(new Replication(), data.resolve("out"), "--data", data);
        Table error = Tables.where(Run.table(data.resolve("out"), "replication"), "finding", "left_out_rmse_shared");
        assertTrue(error.doubleColumn("value").get(0) <= 0.135);
    }

    private static double largestGap(Table table, String first, String second) {
        return table.doubleColumn(first)
                .subtract(table.doubleColumn(second))
                .abs()
                .max();
    }
}
