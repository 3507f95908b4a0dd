import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import immunity.Fixtures;
import immunity.tables.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** One script's result in the next: the {@code pass-} cases. */
class MadeForTest {
    private static final String CASES = "tests/resources/cases/";

    @TempDir
    Path out;

    @Test
    void calibratingAVaccineWithNoEffectSavesNobody() {
        epidemic(CASES + "pass-useless.csv");
        assertEquals(infections("calibrated"), infections("plug-in"));
    }

    @Test
    void thePlugInScenarioTakesTheResultsOwnDesign() {
        Path file = calibrate("--design=rate", "--coverage=0.7").resolve("multipliers.csv");
        Run run = epidemic(file, "--class=dose1=jab");
        assertContains(run.out(), "design rate (coverage 0.7) would report");
        assertFalse(run.err().contains("calibrated for"), run::err);
        List<Double> own = infections("plug-in");
        epidemic(file, "--class=dose1=jab", "--design=rate", "--coverage=0.7");
        assertEquals(own, infections("plug-in"));
        assertContains(
                epidemic(file, "--class=dose1=jab", "--design=household").err(), "use --design rate --coverage 0.7");
        assertNotEquals(own, infections("plug-in"));
    }

    @Test
    void theNextStepAdoptsTheDesignThePressureAndTheStructure() {
        String[] made = {"--design=risk", "--attack-rate=0.2", "--hsar=0.15", "--size-exponent=0.5"};
        Path file = calibrate(made).resolve("multipliers.csv");
        epidemic(
                file,
                Stream.concat(Stream.of(made), Stream.of("--class=dose1=jab")).toArray(String[]::new));
        String told = Fixtures.read(out.resolve("epidemic.csv"));
        epidemic(file, "--class=dose1=jab");
        assertEquals(told, Fixtures.read(out.resolve("epidemic.csv")));

        compare(file, "--targets=" + CASES + "one-curve.csv");
        Table shown = Tables.where(Run.table(out, "resultant-protection"), "outcome", "acquisition");
        assertEquals(
                shown.doubleColumn("target").get(0),
                shown.doubleColumn("realised").get(0),
                1e-4);

        assertContains(compare(file, "--hsar=0.3"), "but this run has 0.3; to match them, use --hsar 0.15");
        assertContains(compare(file, "--households=examples/households.csv"), "use the same --households");
    }

    @Test
    void rowsThatShareADesignGiveItToEveryTableOfMultipliers() {
        Path rows = Fixtures.write(
                out, "in.csv", "immunity,outcome,day,ve,lower,upper,design\njab,infection,0,0.6,0.5,0.7,Cox");
        assertContains(
                Run.ok(new Calibrate(), out, rows, "--hsar=0.3", "--draws=2", "--quick")
                        .out(),
                "Design: rate");
        for (String table : List.of("multipliers", "multiplier-draws")) {
            assertEquals(
                    List.of("rate"),
                    Run.table(out, table).stringColumn("for_design").unique().asList());
        }
    }

    @Test
    void rowsOfSeveralDesignsGiveNone() {
        Path rows = Fixtures.write(
                out, "in.csv", "immunity,outcome,day,ve,design\na,infection,0,0.6,Cox\nb,infection,0,0.6,contacts");
        Run.calibrated(out.resolve("made"), rows, "--draws=1", "--quick");
        assertContains(compare(out.resolve("made/multipliers.csv")), "several designs");
    }

    @Test
    void multipliersForAnotherSimulatorAreRefusedUntilTheUserInsists() {
        Path file = calibrate("--response=examples/covasim-runs.csv").resolve("multipliers.csv");
        assertContains(
                Run.refused(new ResultantProtection(), out, "--parameters=" + file),
                "another simulator",
                "add --other-model");
        assertContains(
                compare(file, "--other-model"), "Note: " + file + ": these were calibrated for another simulator");
    }

    @Test
    void aCautionTravelsWithTheTableAndNeverTurnsIntoPass() {
        Path made = out.resolve("made");
        assertContains(Run.calibrated(made, CASES + "shielded.csv", "--quick").out(), "CAUTION");
        Table table = Run.table(made, "multipliers");
        assertEquals(0, table.column("caution").countMissing());
        String reason = "dose1 0-17 acquisition (by up to";
        assertContains(table.getString(table.rowCount() - 1, "caution"), reason);
        assertContains(
                epidemic(made.resolve("multipliers.csv")).err(), "CAUTION, from the run that made it: " + reason);

        // Against what it does show, it has no gap.
        Fixtures.write(
                out,
                "shown.csv",
                "immunity,age,outcome,day,ve\ndose1,18+,infection,0,0.9\ndose1,0-17,infection,0,"
                        + Run.table(made, "data-check").doubleColumn("realised").get(0));
        Run again = Run.ok(
                new ResultantProtection(),
                out,
                "--parameters",
                made.resolve("multipliers.csv"),
                "--targets",
                out.resolve("shown.csv"),
                "--quick");
        assertContains(again.out(), "CAUTION: the largest gap from the targets is 0.000");
        assertFalse(again.out().contains("PASS"), again::out);
        assertEquals(
                table.getString(0, "caution"),
                Run.table(out, "resultant-protection").getString(0, "caution"));
    }

    @Test
    void aTableThatPassedHasNoCaution() {
        assertFalse(Run.table(calibrate(), "multipliers").containsColumn("caution"));
    }

    private Path calibrate(String... options) {
        Run.calibrated(out.resolve("made"), with(options, CASES + "one-curve.csv", "--quick"));
        return out.resolve("made");
    }

    private String compare(Path file, String... options) {
        return Run.ok(new ResultantProtection(), out, with(options, "--parameters=" + file, "--days=2", "--quick"))
                .err();
    }

    private Run epidemic(Object file, String... options) {
        return Run.ok(
                new NationalEpidemic(),
                out,
                with(options, "--parameters=" + file, "--runs=1", "--scenario=plug-in,calibrated", "--quick"));
    }

    private List<Double> infections(String scenario) {
        return Tables.where(Run.table(out, "epidemic"), "scenario", scenario)
                .doubleColumn("infections")
                .asList();
    }

    private static Object[] with(String[] options, String... more) {
        return Stream.concat(Stream.of(options), Stream.of(more)).toArray();
    }
}
