import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.calibration.ExactInversion;
import immunity.model.Design;
import immunity.model.Disease;
import immunity.model.Outcome;
import immunity.model.Structure;
import immunity.model.Waning;
import immunity.tables.Tables;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class CalibrateTest {
    private static final Path CASES = Path.of("tests/resources/cases");

    @TempDir
    Path out;

    @Test
    void anEmojiLeavesTheSvgWellFormed() throws Exception {
        Run.calibrated(out, CASES.resolve("ve-emoji.csv"), "--quick");
        assertContains(
                DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(out.resolve("calibration.svg").toFile())
                        .getDocumentElement()
                        .getTextContent(),
                "💉 jab");
    }

    @Tag("slow")
    @Test
    void replacingAnotherScriptsTablesIsAnnounced() {
        Path curves = CASES.resolve("ve-comment.csv");
        assertFalse(Run.calibrated(out, curves, "--quick").err().contains("this run replaced"));
        assertFalse(Run.calibrated(out, curves, "--quick").err().contains("this run replaced"));
        Run.ok(new Fitting(), out, "--inversion", "exact");
        assertContains(
                Run.calibrated(out, curves, "--curve=logistic", "--quick").err(), "parameters.csv, which fitting.java");
        Run.ok(new ResultantProtection(), out, "--parameters", out.resolve("parameters.csv"), "--quick");
        assertContains(
                Run.calibrated(out, curves, "--quick").err(),
                "resultant-protection.csv, which resultant-protection.java");
    }

    @Tag("slow")
    @Test
    void studiesAndItsOwnOutputServeAsTargets() {
        Path studies = CASES.resolve("fit-sparse-acquisition.csv");
        Run.calibrated(out, studies, "--quick");
        for (Path targets : List.of(studies, out.resolve("resultant-protection.csv"))) {
            Run.ok(
                    new ResultantProtection(),
                    out.resolve("again"),
                    "--parameters",
                    out.resolve("multipliers.csv"),
                    "--targets",
                    targets,
                    "--quick");
            for (String column : List.of("target", "realised")) {
                assertArrayEquals(
                        Run.table(out, "resultant-protection")
                                .doubleColumn(column)
                                .asDoubleArray(),
                        Run.table(out.resolve("again"), "resultant-protection")
                                .doubleColumn(column)
                                .asDoubleArray(),
                        1e-9);
            }
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"household", "contacts", "risk", "rate", "exposure"})
    void aTableRealisesItsTargetsUnderEachDesign(String name) {
        Path curves = write("immunity,outcome,day,protection/x,acquisition,0,0.8/x,acquisition,365,0.1/x,symptoms"
                + ",0,0.9/x,symptoms,365,0.3/x,death,0,0.97");
        Run run = Run.calibrated(
                out,
                curves,
                "--curve=table",
                "--design",
                name,
                "--attack-rate=0.2",
                "--size-exponent=0.2",
                "--infectious-shape=5",
                "--infectiousness-sd=1",
                "--k=5",
                "--quick");
        assertFalse(run.err().contains("no --design"));
        Design design = new Design(Design.Kind.valueOf(name.toUpperCase(Locale.ROOT)), 0.5, 0.2);
        HouseholdTheory theory = new HouseholdTheory(
                SETTING.withK(5).withDisease(SETTING.disease().with(new Structure(0.2, 5, 1))), design);
        Waning written =
                INPUTS.saved(out.resolve("multipliers.csv")).parameters().get(0);
        Target target = INPUTS.evidence(curves).curves().get(0);
        for (int day = 0; day <= 365; day += 5) {
            Map<Outcome, Double> realised = theory.protection(written.at(day));
            target.at(day).forEach((outcome, wanted) -> assertEquals(wanted, realised.get(outcome), 1e-6));
        }
    }

    @Test
    void curvesOfAnotherDesignAreShownUnderOurs() {
        Run.calibrated(
                out,
                write("immunity,outcome,day,protection,design/x,acquisition,0,0.44530167,Cox"),
                "--k=6",
                "--quick");
        assertEquals(
                0.5, Run.table(out, "multipliers").doubleColumn("multiplier").get(0), 1e-6);
        assertEquals(
                0.41484392,
                Run.table(out, "resultant-protection").doubleColumn("target").get(0),
                1e-6);
    }

    /** Each end of a band must be what the exact inversion gives at that end of the input. */
    @Test
    void intervalsOnCurvesAndOnTheAttackRateAreCarried() {
        Run.calibrated(
                out,
                write("immunity,outcome,day,ve,lower,upper/x,acquisition,0,0.5,0.4,0.7"),
                "--draws=7",
                "--curve=logistic",
                "--quick");
        assertEquals(
                0.7,
                Run.table(out, "resultant-protection")
                        .doubleColumn("target_high")
                        .get(9),
                0.002);
        assertEquals(
                1 - new ExactInversion(THEORY).perAttempt(0.4),
                Run.table(out, "multipliers").doubleColumn("multiplier_high").get(9),
                0.002);
        assertEquals(7 * 5, Run.table(out, "draws").rowCount());
        Run.calibrated(
                out,
                write("immunity,outcome,day,ve/x,acquisition,0,0.5"),
                "--hsar-interval=0.29,0.6",
                "--curve=logistic",
                "--quick");
        assertEquals(
                1 - new ExactInversion(HouseholdTheory.atHsar(SETTING, 0.6)).perAttempt(0.5),
                Run.table(out, "multipliers").doubleColumn("multiplier_low").get(9),
                0.002);
        assertEquals(0.427, Run.table(out, "draws").doubleColumn("hsar").median(), 0.002);
    }

    @Tag("slow")
    @Test
    void resultsRunToTheLastDayOfTheDataOrAsAsked() {
        Run.calibrated(out, CASES.resolve("fit-five-years.csv"), "--curve=table", "--quick");
        Table table = Tables.curve(Run.table(out, "resultant-protection"), "vax", Outcome.ACQUISITION);
        assertEquals(1826, table.rowCount());
        assertEquals(0.1, table.doubleColumn("realised").get(1825), 1e-9);
        assertEquals(1825, Run.table(out, "engine-check").doubleColumn("day").max());
        assertContains(Fixtures.read(out.resolve("calibration.svg")), "Years since peak");
        Run.calibrated(out, CASES.resolve("fit-five-years.csv"), "--days=30", "--quick");
        assertEquals(30, Run.table(out, "multipliers").doubleColumn("day").max());
    }

    @Test
    void misfitIsWarnedOf() {
        assertContains(
                Run.calibrated(out, CASES.resolve("fit-ramp.csv"), "--curve=logistic", "--quick")
                        .err(),
                "Warning",
                "--curve table");
        assertContains(
                Run.calibrated(out, CASES.resolve("fit-before-peak.csv"), "--quick")
                        .err(),
                "line 2 (most of the window is before immunity peaks");
        assertArrayEquals(
                new double[] {3, 4, 5},
                Run.table(out, "studies-fit").doubleColumn("line").asDoubleArray());
    }

    /** The attack rate stays the same, so the attempts per infection do, however long the illness is. */
    @ParameterizedTest
    @ValueSource(doubles = {0.001, 1000})
    void anyLengthOfIllnessGetsAVerdictAndImpossibleOutcomesAreNotMisses(double stretch) {
        Fixtures.write(
                out,
                "disease.csv",
                "parameter,value\n"
                        + Stream.of(Disease.Parameter.values())
                                .map(name -> name + ","
                                        + SETTING.disease().get(name)
                                                * (name.toString().contains("days") ? stretch : 1))
                                .collect(Collectors.joining("\n")));
        Fixtures.write(
                out,
                "severity.csv",
                "age,ethnicity,share,symptoms,hospitalisation,critical,death\nall,all,1,0.5,0,0,0");
        assertContains(
                Run.calibrated(out, CASES.resolve("ve-comment.csv"), "--data", out)
                        .out(),
                "PASS");
        assertContains(Fixtures.read(out.resolve("notebooks/calibrate.md")), "of 10 exact values");
    }

    @Test
    void largeHouseholdsAreRefusedUnderAMixedDesign() {
        Path homes = Fixtures.write(out, "homes.txt", "size,households\n2,5\n41,1");
        assertContains(
                Run.calibrate(out, CASES.resolve("ve-comment.csv"), "--households", homes, "--design=rate")
                        .err(),
                "up to 40");
    }

    @Test
    void anEstimateGivesParametersThatOtherScriptsAccept() {
        Run.ok(new EstimateFromHouseholds(), out, "examples/simulated-study.csv");
        Table v = Tables.where(Run.table(out, "estimates"), "parameter", "v:vaccinated");
        assertTrue(v.doubleColumn("lower").get(0) < 0.6
                && 0.6 < v.doubleColumn("upper").get(0));
        Run.ok(
                new ResultantProtection(),
                out,
                "--parameters",
                out.resolve("parameters.csv"),
                "--design=challenge",
                "--quick");
        assertEquals(
                v.doubleColumn("estimate").get(0),
                Tables.where(Run.table(out, "resultant-protection"), "immunity", "vaccinated")
                        .doubleColumn("realised")
                        .get(0),
                1e-6);
    }

    private Path write(String text) {
        return Fixtures.write(out, "mine.txt", text.replace('/', '\n'));
    }
}
