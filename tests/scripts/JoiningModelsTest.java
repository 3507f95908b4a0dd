import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import immunity.Fixtures;
import immunity.tables.CsvWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** A table that was made for one model or pressure, given to a run of another. */
class JoiningModelsTest {
    private static final String RELEASED = "tests/resources/format-4/";

    @TempDir
    Path out;

    @Test
    void aSweepOfPairsIsRefused() {
        Run.ok(new Hsize2Validation(), out, "--quick");
        assertContains(
                Run.refused(new ResultantProtection(), out, "--sweep", out.resolve("hsize2.csv"), "--quick"),
                "This sweep is for one set of households",
                "leave out --sweep");
    }

    @Test
    void chapterSixPassesOnlyNearItsTargets() {
        Object[] options = {"--parameters=figures/parameters.csv", "--days=2", "--quick"};
        assertContains(verdict(Run.ok(new ResultantProtection(), out, options)), "PASS", "targets");
        Run asked = Run.ok(new ResultantProtection(), out, with("--k=32", options));
        assertFalse(asked.err().contains("Warning"), asked::err);
        assertContains(verdict(asked), "CAUTION", "targets");
    }

    @Test
    void aSweepOfAnotherDiseaseIsRefusedUntilTheRunHasThatDisease() throws IOException {
        String data = disease("asymptomatic_days,5.16", "asymptomatic_days,9");
        Run.ok(new FullHouseholdSweep(), out, "--quick", data);
        assertContains(refusal(out.resolve("household-sweep.csv")), "one disease", "severity.csv under --data");
        assertFalse(fit(out.resolve("household-sweep.csv"), data).contains("Warning"));
    }

    @Test
    void aReleasedSweepIsKnownByItsTheory() throws IOException {
        String sweep = RELEASED + "household-sweep.csv";
        assertContains(refusal(RELEASED + "hsize2.csv"), "the model that gave its hsar_theory");
        assertContains(refusal(sweep, "--size-exponent=0"), "the model that gave its hsar_theory");
        assertContains(refusal(sweep, disease("beta0,0.05", "beta0,0.06")), "the model that gave its hsar_theory");
        assertFalse(fit(sweep).contains("Warning"));
        assertFalse(fit("tests/resources/format-1/household-sweep.csv").contains("Warning"));
    }

    @Test
    void aSweepFromAnotherSimulatorIsWelcome() {
        String own =
                CsvWriter.text(Run.table(Path.of(RELEASED), "household-sweep").selectColumns("k", "v", "hsar"));
        assertFalse(fit(Fixtures.write(out, "own.csv", own)).contains("Warning"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--hsar=0.8", "--k=3", "--size-exponent=0", "--infectiousness-sd=1"})
    void whatCanBeAdoptedNeedsNoOption(String option) {
        calibrate(option);
        onward(option);
        double told = Run.table(out, "transmission").doubleColumn("multiplier").get(0);
        assertContains(verdict(onward()), "PASS");
        assertEquals(
                told, Run.table(out, "transmission").doubleColumn("multiplier").get(0), 1e-9);
    }

    @Test
    void otherHouseholdsAreRefusedUntilTheirOptionIsGiven() {
        calibrate("--households=examples/households.csv");
        assertContains(tryOnward().err(), "Error: ", "use the same --households");
        assertContains(verdict(onward("--households=examples/households.csv")), "PASS");
    }

    @Test
    void aDifferenceThatWasAskedForIsANote() {
        calibrate("--k=6");
        Run run = onward("--k=6", "--size-exponent=0.9");
        assertContains(
                run.err(), "Note: " + out.resolve("multipliers.csv") + ": these were calibrated for the structure");
        assertFalse(run.err().contains("Warning"), run::err);
    }

    @Test
    void oneOptionDoesNotExcuseAnotherThatWasForgotten() throws IOException {
        Path data = Files.createDirectories(out.resolve("data"));
        Fixtures.write(
                data,
                "severity.csv",
                Fixtures.read(Path.of("data/severity.csv")).replace("0.5497", "0.15"));
        calibrate("--data=" + data, "--households=examples/households.csv");
        assertContains(tryOnward("--households=examples/households.csv").err(), "Error: ", "for one disease");
        calibrate("--design=rate", "--coverage=0.9");
        assertContains(onward("--design=rate").out(), "under the design rate (coverage 0.9)");
        assertContains(onward("--coverage=0.5").out(), "under the design rate (coverage 0.5)");
    }

    @Test
    void aTableMayLoseAColumnButNotMixTwoPressures() {
        calibrate("--hsar=0.8");
        Table other = Run.table(out, "multipliers");
        other.stringColumn("immunity").set(other.stringColumn("immunity").isNotMissing(), "other");
        calibrate("--hsar=0.427");
        Table own = Run.table(out, "multipliers");
        Fixtures.write(
                out, "multipliers.csv", CsvWriter.text(own.rejectColumns("for_households", "for_size_exponent")));
        assertContains(verdict(onward()), "PASS");
        Fixtures.write(out, "multipliers.csv", CsvWriter.text(own.append(other)));
        assertContains(tryOnward().err(), "Error: ", "attack rate of 0.8, but this run has 0.427");
    }

    @Test
    void aStayThatInfectsNobodyMakesNoOtherModel() throws IOException {
        calibrate("--hsar=0.427");
        assertContains(verdict(onward(disease("recovered_days,21", "recovered_days,90"))), "PASS");
    }

    @Test
    void transmissionCarriesItsPressureToo() {
        Path rows = Fixtures.write(out, "rows.csv", "immunity,outcome,day,protection\ndose1,transmission,0,0.3");
        assertContains(Run.refused(new OnwardTransmission(), out, rows), "add --hsar SHARE");
        Run.ok(new OnwardTransmission(), out, rows, "--k=3", "--quick");
        Path plain = Fixtures.write(out, "plain.csv", "immunity,outcome,day,multiplier\ndose1,acquisition,0,0.5");
        Object[] options = {"--transmission=" + out.resolve("transmission.csv"), "--days=2", "--quick"};
        assertContains(
                Run.ok(new NationalEpidemic(), out, with("--parameters=" + plain, options))
                        .out(),
                "at k = 3.000");
        // The bundled multipliers prevent symptoms, which that f_T did not allow for.
        assertContains(Run.refused(new NationalEpidemic(), out, options), "the same --parameters");
    }

    private String disease(String row, String changed) throws IOException {
        Path data = Files.createDirectories(out.resolve("data"));
        Fixtures.write(
                data, "disease.csv", Fixtures.read(Path.of("data/disease.csv")).replace(row, changed));
        return "--data=" + data;
    }

    private String fit(Object sweep, Object... options) {
        return Run.ok(new Fitting(), out, with("--days=2", with("--sweep=" + sweep, options)))
                .err();
    }

    private String refusal(Object sweep, Object... options) {
        return Run.refused(new Fitting(), out, with("--sweep=" + sweep, options));
    }

    private void calibrate(Object... options) {
        Object[] brief = with("--curve=table", with("--days=2", with("--quick", options)));
        Run.calibrated(out, with("tests/resources/cases/one-curve.csv", brief));
    }

    /** A small effect, which raises V_E too little for a warning of its own. */
    private Run onward(Object... options) {
        Run run = tryOnward(options);
        assertEquals(0, run.code(), run::toString);
        return run;
    }

    private Run tryOnward(Object... options) {
        Path rows = Fixtures.write(out, "rows.csv", "immunity,outcome,day,protection\njab,transmission,0,0.01");
        Object[] all = with(rows, with("--parameters=" + out.resolve("multipliers.csv"), with("--quick", options)));
        return Run.of(new OnwardTransmission(), out, all);
    }

    private static String verdict(Run run) {
        return run.out().lines().reduce((earlier, later) -> later).orElseThrow();
    }

    private static Object[] with(Object first, Object... others) {
        return Stream.concat(Stream.of(first), Stream.of(others)).toArray();
    }
}
