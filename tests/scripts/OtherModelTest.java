import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.tables.Tables;
import immunity.targets.Report;
import immunity.targets.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** {@code calibrate --response}, which may claim only what the runs show. */
class OtherModelTest {
    private static final String HALF = "immunity,outcome,day,protection/x,acquisition,0,0.5";
    private static final String COVASIM = "examples/covasim-runs.csv";

    @TempDir
    Path out;

    @Test
    void nothingIsReportedAsChecked() {
        Run run = calibrate(HALF, COVASIM);
        assertContains(
                run.out(), "did not check", "v_low", "is not known until you run", "no simulation has checked them");
        assertFalse(run.out().matches("(?s).*(\\d[eE]-\\d|worst_calibrated).*"), run.out());
        Table multipliers = Run.table(out, "multipliers");
        double f = multipliers.doubleColumn("multiplier").get(0);
        assertEquals(1 - 0.666, f, 0.01);
        assertTrue(multipliers.doubleColumn("multiplier_low").get(0) < f);
        assertFalse(Files.exists(out.resolve("engine-check.csv")) || Files.exists(out.resolve("data-check.csv")));
    }

    @Test
    void ourOptionsAreRefused() {
        assertContains(
                Run.calibrate(out, write("in", HALF), "--response", COVASIM, "--hsar=0.3", "--design=rate")
                        .err(),
                "--hsar and --design cannot go with");
    }

    @Test
    void aBandBeyondTheRunsIsWarnedOf() {
        Path cases = Path.of("tests/resources/cases");
        assertContains(
                Run.calibrated(
                                out,
                                cases.resolve("sim-wide-target.csv"),
                                "--response",
                                cases.resolve("sim-short-runs.csv"))
                        .err(),
                "Warning: a band goes beyond the runs",
                "v = 0.957",
                "end at 0.8");
    }

    /** Admissions are then a ratio of two certain targets, whatever the curve is. */
    @Test
    void anOutcomeThatSharesACurveHasNoBandOfNoWidth() {
        assertContains(calibrate(HALF + "/x,hospitalisation,0,0.8", COVASIM).err(), "no runs for hospitalisation");
        Table multipliers = Run.table(out, "multipliers");
        Table admissions = multipliers.where(multipliers.stringColumn("outcome").isEqualTo("hospitalisation"));
        assertEquals(0.4, admissions.doubleColumn("multiplier").get(0), 1e-6);
        assertEquals(admissions.rowCount(), admissions.column("multiplier_low").countMissing());
    }

    @Test
    void runsWithoutNoiseGiveNoBand() {
        Run run = calibrate(
                "immunity,outcome,day,ve,design/x,acquisition,0,0.5,rate",
                write("runs", "v,ve/0.2,0.15/0.4,0.3/0.6,0.45/0.8,0.6"));
        assertContains(run.err(), "say nothing of their noise", "the designs have no effect");
        Table multipliers = Run.table(out, "multipliers");
        assertEquals(
                multipliers.rowCount(), multipliers.column("multiplier_low").countMissing());
    }

    @Test
    void noisyOrSparseRunsAskForMore() {
        assertContains(
                calibrate(HALF, write("runs", "v,ve/0.2,0.22/0.4,0.25/0.6,0.55/0.8,0.6/1,0.99"))
                        .err(),
                "Warning: more runs would help");
        assertContains(
                calibrate(HALF, write("runs", "v,ve/0.1,0.05/0.2,0.11/0.3,0.17/1,1"))
                        .err(),
                "add runs near v = 0.65");
        assertFalse(calibrate(HALF, "tests/resources/reference/response-covasim-outcomes.csv")
                .err()
                .contains("more runs"));
    }

    @Test
    void anEffectAtZeroIsWarnedOf() {
        assertContains(
                calibrate(HALF, write("runs", "v,ve/0,0.3/0,0.31/0.25,0.47/0.5,0.65/0.75,0.82/1,1"))
                        .err(),
                "Warning: at v = 0 the runs show");
    }

    @Test
    void theRunsOutcomesMayHaveOtherNames() {
        Path runs =
                write("runs", "v,outcome,ve/0.2,caught it,0.2/0.4,caught it,0.4/0.6,caught it,0.6/0.8,caught it,0.8");
        assertContains(Run.calibrate(out, write("in", HALF), "--response", runs).err(), "line 2", "--response-recode");
        calibrate(HALF, runs, "--response-recode", "outcome:caught it=acquisition");
        assertEquals(
                0.5, Run.table(out, "multipliers").doubleColumn("multiplier").get(0), 1e-6);
    }

    private Run calibrate(String targets, Object... response) {
        return Run.calibrated(
                out,
                Stream.concat(Stream.of(write("in", targets), "--response"), Stream.of(response))
                        .toArray());
    }

    private Path write(String name, String text) {
        return Fixtures.write(out, name + ".txt", text.replace('/', '\n'));
    }

    /** A dose shows v itself. The recovered are 1.5 times as exposed, so they show 1 − 1.5(1 − v). */
    @Test
    void classesWithPastInfectionTakeTheRunsOfTheRecovered() {
        StringBuilder dosed = new StringBuilder("v,ve,immune_by");
        StringBuilder recovered = new StringBuilder();
        for (double v : new double[] {0.2, 0.4, 0.6, 0.8, 1}) {
            dosed.append("\n" + v + "," + v + ",dose");
            recovered.append("\n" + v + "," + (1 - 1.5 * (1 - v)) + ",infection");
        }
        Path targets = Fixtures.write(
                out,
                "in.csv",
                "immunity,outcome,day,ve\ndose1,infection,0,0.7"
                        + "\ninfection,infection,0,0.7\ndose1+infection wild,infection,0,0.1");
        Run both = Run.calibrated(
                out, targets, "--curve=table", "--response", Fixtures.write(out, "runs.csv", dosed + "" + recovered));
        assertContains(
                both.err(),
                "dose1 is calibrated to the runs of the dosed",
                "infection and dose1+infection wild is calibrated to the runs of the recovered");
        assertContains(both.out(), "PASS");
        Map.of("dose1", 0.3, "infection", 0.3 / 1.5, "dose1+infection wild", 0.9 / 1.5)
                .forEach((name, f) -> assertEquals(
                        f,
                        Tables.where(Run.table(out, "multipliers"), "immunity", name)
                                .doubleColumn("multiplier")
                                .get(0),
                        1e-6));

        Path alone = Fixtures.write(out, "runs.csv", dosed.toString());
        assertContains(
                Run.refused(new Calibrate(), out, targets, "--response", alone),
                "\"infection\", \"dose1+infection wild\" has past infection");
        assertContains(
                Run.calibrated(out, targets, "--response", alone, "--recovered-as-dosed")
                        .out(),
                "PASS");
        assertEquals(
                0.3,
                Tables.where(Run.table(out, "multipliers"), "immunity", "infection")
                        .doubleColumn("multiplier")
                        .get(0),
                1e-6);
    }

    @Test
    void theNineClassesForSimulatorsAreThePapersTargets() {
        List<Report> rows = Fixtures.inputs(null, new ArrayList<>())
                .evidence(Path.of("examples/simulators/nine-classes.csv"))
                .rows();
        assertEquals(9 * 5 * 5, rows.size());
        for (Target target : Fixtures.TARGETS) {
            rows.stream()
                    .map(Report::study)
                    .filter(row -> row.immunity().equals(target.immunity()))
                    .forEach(row ->
                            assertEquals(target.at(row.outcome(), row.window().from()), row.estimate(), 1e-5));
        }
    }
}
