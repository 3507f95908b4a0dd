import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.model.ImmunityClass;
import immunity.model.Multipliers;
import immunity.model.Waning;
import immunity.tables.Tables;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What other scripts make of a user's own parameters. */
class UsingResultsTest {
    @TempDir
    Path out;

    @Test
    void calibrationChangesNothingInAnEpidemicIfTheStudyWasAChallenge() {
        Run.ok(new Calibrate(), out, file("challenge"), "--curve=table", "--design=challenge", "--quick");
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
                Run.of(new NationalEpidemic(), out, "--parameters", parameters).err(), "--class dose1=vaccinated");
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
        List<Waning> nine = INPUTS.draws(parameters, List.of("dose1=Vaccinated"), () -> standIn)
                .get(0);
        assertEquals(
                INPUTS.parameters(parameters).get(1).curves(),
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

    private double infections(String scenario) {
        return Tables.where(Run.table(out, "epidemic"), "scenario", scenario)
                .doubleColumn("infections")
                .sum();
    }

    private static Path file(String name) {
        return Path.of("tests/resources/cases/cal-" + name + ".csv");
    }
}
