import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.tables.Tables;
import immunity.theory.HouseholdTheory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The {@code cal-} cases: options that must be right together, and not only alone. */
class CombinedOptionsTest {
    private static final List<String> AGES = List.of("0-17", "18-64", "65+");

    @TempDir
    Path out;

    @Test
    void aChallengeStudyGivesItsOwnFigureInEveryBand() {
        Run run = table("age-exposure");
        column("multipliers", "acquisition", "multiplier").forEach(f -> assertEquals(0.5, f, 1e-4));
        assertContains(run.out(), "PASS: under each row's own design, the multipliers miss your 3 rows by 0.0000");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"age-rate", "age-studies"})
    void aDesignInTheRowsGivesWhatTheOptionGives(String name) {
        table(name, "--design=rate");
        double[] byOption = column("multipliers", "acquisition", "multiplier").asDoubleArray();
        table(name);
        assertArrayEquals(
                byOption, column("multipliers", "acquisition", "multiplier").asDoubleArray(), 1e-9);
        if (name.equals("age-rate")) {
            assertArrayEquals(
                    new double[] {0.444, 0.445, 0.453},
                    new double[] {byOption[0], byOption[366], byOption[732]},
                    0.001);
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "band-wide, 365, 150, 0.25, 0.75",
        "band-wide, 3650, 150, 0.25, 0.75",
        "band-narrow, 1825, 60, 0.87, 0.91"
    })
    void aBandIsTheFilesOwnWhateverTheLastDay(String name, int days, int day, double low, double high) {
        table(name, "--days", days);
        assertEquals(
                low, column("resultant-protection", "acquisition", "target_low").get(day), 1e-12);
        assertEquals(
                high,
                column("resultant-protection", "acquisition", "target_high").get(day),
                1e-12);
        assertEquals(
                low,
                THEORY.effectiveness(1
                        - column("multipliers", "acquisition", "multiplier_high")
                                .get(day)),
                0.01);
        assertEquals(
                high,
                THEORY.effectiveness(1
                        - column("multipliers", "acquisition", "multiplier_low").get(day)),
                0.01);
    }

    @Tag("slow")
    @Test
    void doubtAboutAdultsDoesNotMoveWhatChildrenShow() {
        calibrate("age-intervals", "--curve=logistic");
        double[] children = INPUTS.saved(out.resolve("draws.csv")).draws().stream()
                .mapToDouble(draw -> {
                    Map<AgeBand, Multipliers> f = new LinkedHashMap<>();
                    draw.subList(0, AGES.size()).forEach(band -> f.put(band.ages(), band.at(0)));
                    return THEORY.compare(f)
                            .get(new AgeBand(0, 17))
                            .protection()
                            .get(Outcome.ACQUISITION);
                })
                .toArray();
        assertEquals(0.49, StatUtils.percentile(children, 2.5), 0.003);
        assertEquals(0.51, StatUtils.percentile(children, 97.5), 0.003);
    }

    @Test
    void eachDrawRealisesItsTargetAtItsOwnAttackRate() {
        calibrate("half", "--hsar-interval=0.1,0.8", "--curve=logistic");
        Table draws = Tables.where(Run.table(out, "draws"), "outcome", "acquisition");
        draws.forEach(row -> assertEquals(
                0.5,
                HouseholdTheory.atHsar(SETTING, row.getDouble("hsar")).effectiveness(1 - row.getDouble("L")),
                0.001));
        assertEquals(0.1, draws.doubleColumn("hsar").percentile(2.5), 1e-9);
        assertEquals(0.8, draws.doubleColumn("hsar").percentile(97.5), 1e-9);
    }

    @Test
    void aCurveWithoutAnIntervalHasNoBand() {
        table("one-interval");
        assertEquals(
                366, column("resultant-protection", "acquisition", "target_low").countMissing());
        assertEquals(366, column("multipliers", "acquisition", "multiplier_low").countMissing());
        assertEquals(
                0.8,
                column("resultant-protection", "hospitalisation", "target_low").get(0),
                1e-12);
    }

    @Tag("slow")
    @Test
    void anOutcomeThatAClassLacksIsBorrowedAndMarked() {
        assertContains(table("severe-only").err(), "booster has no rows for [acquisition]", "borrowed");
        Table booster = Tables.curve(Run.table(out, "resultant-protection"), "booster", Outcome.ACQUISITION);
        double twoDoses =
                column("resultant-protection", "acquisition", "target").get(0);
        assertTrue(twoDoses < booster.doubleColumn("target").get(0)
                && booster.doubleColumn("target").get(0) < 0.75);
        assertTrue(booster.doubleColumn("target_high").get(0)
                        - booster.doubleColumn("target_low").get(0)
                > 0.4);
        for (String name : List.of("multipliers", "multiplier-draws", "resultant-protection")) {
            assertEquals(
                    Set.of("borrowed"),
                    Tables.curve(Run.table(out, name), "booster", Outcome.ACQUISITION)
                            .stringColumn("basis")
                            .asSet());
        }
        assertContains(svg(), "borrowed from other classes");

        assertContains(
                Run.calibrate(out, file("severe-only"), "--no-pooling").err(),
                "Error: ",
                "in \"booster\"",
                "--infection-share");
        table("severe-only", "--no-pooling", "--infection-share=1");
        assertEquals(
                column("resultant-protection", "hospitalisation", "target").get(366),
                column("resultant-protection", "acquisition", "target").get(366));
        assertContains(svg(), "assumed");
    }

    /** A challenge study sees the multipliers themselves, so they are 0.16 to the powers S and 1 − S. */
    @ParameterizedTest
    @CsvSource({"day, 0, 0.5", "day, 0, 0", "day, 0, 1", "'days_from,days_to', '14,14', 0.25"})
    void aStatedShareSplitsTheProtection(String time, String when, double share) {
        Path file = Fixtures.write(
                out,
                "in.txt",
                "immunity,outcome," + time + ",ve,lower,upper\nx,hospitalisation," + when + ",0.84,0.838,0.842");
        Run run =
                Run.calibrated(out, file, "--curve=table", "--design=challenge", "--infection-share", share, "--quick");
        assertFalse(run.err().contains("Warning"), run::err);
        Multipliers f =
                INPUTS.saved(out.resolve("multipliers.csv")).parameters().get(0).at(0);
        assertEquals(Math.pow(0.16, share), f.acquisition(), 0.002);
        assertEquals(1, f.symptoms());
        assertEquals(Math.pow(0.16, 1 - share), f.hospitalisation(), 0.002);
    }

    @Tag("slow")
    @Test
    void aWindowThatMayBeACodeIsAskedAbout() {
        assertContains(
                Run.calibrate(out, file("window-code"), "--infection-share=1").err(),
                "Error: ",
                "Is \"99\"",
                "add --recode days_to:99=99",
                "add --recode days_to:99=\n");
        assertContains(
                calibrate("window-code", "--infection-share=1", "--recode=days_to:99=99")
                        .out(),
                "CAUTION");
        assertContains(
                calibrate("window-code", "--infection-share=1", "--recode=days_to:99=")
                        .out(),
                "PASS");
        assertEquals(
                0.74, column("resultant-protection", "symptoms", "realised").get(0), 0.01);
    }

    @Test
    void aFitThatDoesNotConvergeFails() {
        Run run = Run.calibrate(out, file("contradictory"), "--quick");
        assertEquals(1, run.code(), run::toString);
        assertContains(run.out(), "FAIL: the fit to the study estimates did not converge");
        assertFalse(run.out().contains("PASS") || Files.exists(out.resolve("multipliers.csv")));
        assertContains(Fixtures.read(out.resolve("failed/calibration.svg")), "Warning: did not converge");
        assertContains(Run.table(out, "failed/multipliers").getString(0, "caution"), "FAIL");
        assertEquals(
                1,
                Run.of(
                                new ResultantProtection(),
                                out,
                                "--targets",
                                file("contradictory"),
                                "--inversion=exact",
                                "--quick")
                        .code());
    }

    @Test
    void logisticCurvesThatDoWorseThanPluggingInAreWarnedOf() {
        Run run = calibrate("logistic-worse", "--design=exposure", "--curve=logistic");
        assertContains(run.err(), "Warning", "than plugging in would", "--curve table");
        assertContains(run.out(), "CAUTION");
        assertContains(svg(), "Warning: worse than plugging in");
    }

    @Test
    void aRowThatCannotBeMetIsNamedAndDoesNotPass() {
        Path file =
                Fixtures.write(out, "in.txt", "immunity,outcome,day,ve\nx,acquisition,0,0.6\nx,acquisition,99,-0.2");
        assertContains(
                Run.calibrated(out, file, "--curve=table", "--quick").out(),
                "line 3 gives -0.200 where they show 0.000",
                "CAUTION");
    }

    @Tag("slow")
    @Test
    void eachClassOfASplitHasItsOwnBands() {
        table("bands-by-variant", "--by=variant", "--days=30");
        assertEquals(
                List.of("vax Delta 0-59", "vax Delta 60+", "vax Omicron 0-64", "vax Omicron 65+"),
                INPUTS.saved(out.resolve("multipliers.csv")).parameters().stream()
                        .map(waning -> waning.ages().label(waning.immunity()))
                        .toList());
    }

    @Test
    void theRiskDesignTakesItsAttackRateFromTheRows() {
        table("risk-column", "--design=risk");
        assertEquals(
                0.5,
                THEORY.under(new Design(Design.Kind.RISK, 0.5, 0.4))
                        .effectiveness(1
                                - column("multipliers", "acquisition", "multiplier")
                                        .get(0)),
                1e-6);
    }

    @Test
    void aColumnThatTheDesignDoesNotUseIsReported() {
        assertContains(table("idle-column", "--design=contacts").err(), "\"attack_rate\" has no effect");
    }

    @Test
    void aCurveThatThePriorPullsFromItsOnlyRowDoesNotPass() {
        Path file = Fixtures.write(
                out,
                "in.txt",
                "immunity,outcome,days_from,days_to,ve\nvax,acquisition,14,90,1\nplacebo,acquisition,14,90,0");
        assertContains(Run.calibrated(out, file, "--curve=table", "--quick").err(), "vax acquisition (", "is a misfit");
    }

    private Run calibrate(String name, Object... options) {
        return Run.calibrated(
                out,
                Stream.concat(Stream.of(file(name), "--quick"), Stream.of(options))
                        .toArray());
    }

    private Run table(String name, Object... options) {
        return calibrate(
                name,
                Stream.concat(Stream.of("--curve=table"), Stream.of(options)).toArray());
    }

    private DoubleColumn column(String table, String outcome, String column) {
        return Tables.where(Run.table(out, table), "outcome", outcome).doubleColumn(column);
    }

    private String svg() {
        return Fixtures.read(out.resolve("calibration.svg"));
    }

    private static Path file(String name) {
        return Path.of("tests/resources/cases/cal-" + name + ".csv");
    }
}
