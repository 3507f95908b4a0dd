import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.model.ImmunityClass;
import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Waning;
import immunity.tables.Saved;
import immunity.tables.Tables;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** What other scripts make of a user's own parameters. */
class UsingResultsTest {
    @TempDir
    Path out;

    @Test
    void calibrationChangesNothingInAnEpidemicIfTheStudyWasAChallenge() {
        Run.calibrated(out, file("challenge"), "--curve=table", "--design=challenge", "--quick");
        Run run = Run.ok(
                new NationalEpidemic(),
                out,
                "--parameters",
                out.resolve("multipliers.csv"),
                "--design=challenge",
                "--quick",
                "--days=150");
        assertContains(run.out(), "design exposure");
        assertTrue(infections("calibrated") > 100);
        assertEquals(infections("calibrated"), infections("plug-in"));
    }

    @Test
    void anEpidemicRunsTheClassesOfAHouseholdStudy() {
        Run.ok(new EstimateFromHouseholds(), out, "examples/simulated-study.csv");
        Path parameters = out.resolve("parameters.csv");
        assertContains(
                Run.of(new NationalEpidemic(), out, "--parameters", parameters).err(),
                "\"vaccinated\"",
                "--class dose1=NAME");
        assertContains(
                Run.of(new NationalEpidemic(), out, "--parameters", parameters, "--class=dose1=jab")
                        .err(),
                "\"jab\", but the classes are");
        assertContains(
                Run.ok(
                                new NationalEpidemic(),
                                out,
                                "--parameters",
                                parameters,
                                "--class=dose1=vaccinated",
                                "--quick",
                                "--days=30")
                        .err(),
                "takes the bundled curves");

        Waning standIn = Waning.constant("any", Multipliers.leaky(0.9));
        Saved saved = INPUTS.saved(parameters);
        List<Waning> nine =
                saved.nineClasses(List.of("dose1=Vaccinated"), () -> standIn).apply(saved.parameters());
        assertEquals(
                INPUTS.saved(parameters).parameters().get(1).curves(),
                nine.get(ImmunityClass.DOSE4.ordinal()).curves());
        assertEquals(
                standIn.curves(), nine.get(ImmunityClass.INFECTION.ordinal()).curves());
    }

    @Test
    void parametersForAllAgesAreComparedWithEachBandsTarget() {
        Run run = Run.ok(
                new ResultantProtection(),
                out,
                "--parameters",
                file("no-age-multipliers"),
                "--targets",
                file("age-targets"),
                "--quick");
        assertContains(run.out(), "at k = 6.014: 0.7", "line 2 gives 0.800");
        assertContains(
                Run.of(new ResultantProtection(), out, "--baseline", file("half"), "--targets", file("half"))
                        .err(),
                "Error",
                "--baseline");
    }

    @Test
    void aShareThatWasCalibratedToCanBeCheckedAgainst() {
        Path targets = Fixtures.write(out, "in.txt", "immunity,outcome,day,ve\nx,hospitalisation,0,0.9");
        Run.calibrated(out, targets, "--infection-share=0.4", "--curve=table", "--quick");
        assertContains(
                Run.ok(
                                new ResultantProtection(),
                                out,
                                "--parameters",
                                out.resolve("multipliers.csv"),
                                "--targets",
                                targets,
                                "--infection-share=0.4",
                                "--quick")
                        .out(),
                "at k = 6.014: 0.0000");
    }

    /** At high pressure a small error in f_E is a large one in protection, so the curves must be fitted in that. */
    @Test
    void logisticDrawsFollowTheirTargetsAtHighPressureAndSayHowClosely() {
        Path targets = Fixtures.write(
                out,
                "in.txt",
                "immunity,outcome,day,ve,lower,upper\nx,acquisition,0,0.7,0.6,0.8\nx,acquisition,365,0.1,0,0.2");
        Run.calibrated(out, targets, "--hsar=0.9", "--quick");
        HouseholdTheory theory = HouseholdTheory.atHsar(SETTING, 0.9);
        Table exact = Tables.at(Tables.where(Run.table(out, "multiplier-draws"), "outcome", "acquisition"), "day", 0);
        Run.calibrated(out, targets, "--hsar=0.9", "--curve=logistic", "--quick");
        Tables.where(Run.table(out, "draws"), "outcome", "acquisition").forEach(row -> {
            double f = new Logistic(row.getDouble("L"), row.getDouble("k"), row.getDouble("T")).at(0);
            assertTrue(row.getDouble("gap") < 0.1);
            assertEquals(
                    exact.doubleColumn("target").get(row.getRowNumber()),
                    theory.effectiveness(1 - f),
                    row.getDouble("gap") + 0.003);
        });
    }

    @Test
    void logisticDrawsSayHowFarTheyMissTheirTargets() {
        Path targets = Fixtures.write(
                out,
                "in.txt",
                "immunity,outcome,day,ve,lower,upper\nx,acquisition,0,0.5,0.5,0.5\n"
                        + "x,acquisition,180,0.5,0.1,0.9\nx,acquisition,365,0.5,0.5,0.5");
        assertContains(
                Run.calibrated(out, targets, "--curve=logistic", "--quick").out(), "PASS");
        assertTrue(Run.table(out, "draws").doubleColumn("gap").max() > 0.1);
        assertContains(
                Fixtures.read(out.resolve("notebooks/calibrate.md")),
                "follow their own targets to within",
                "gives exact ones");
    }

    private double infections(String scenario) {
        return Tables.where(Run.table(out, "epidemic"), "scenario", scenario)
                .doubleColumn("infections")
                .sum();
    }

    private static Path file(String name) {
        return Path.of("tests/resources/cases/cal-" + name + ".csv");
    }
}
