import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.tables.Tables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

/** onward-transmission, and the epidemic that takes its file. Exact values are from reference/onward.csv. */
class OnwardTest {
    private static final String CURVE = "immunity,outcome,day,protection/";
    private static final String STUDY = "immunity,outcome,days_from,days_to,ve,lower,upper/";
    private static final String DAILY = "immunity,outcome,day,multiplier/";

    @TempDir
    Path out;

    @Test
    void knownMultipliersComeBackDayByDay() {
        Path parameters = write(
                "given.csv",
                DAILY + "Jab,acquisition,0,0.2/Jab,symptoms,0,0.5/Jab,hospitalisation,0,0.3"
                        + "/Jab,acquisition,100,0.42/Jab,symptoms,100,0.72");
        Run run =
                run(CURVE + "jab,transmission,0,0.5345820/jab,transmission,100,0.2536131", "--parameters", parameters);
        Table table = Run.table(out, "transmission");
        assertEquals(
                List.of("immunity", "day", "target", "multiplier", "realised"),
                table.columnNames().subList(0, 5));
        assertEquals(List.of("Jab"), table.stringColumn("immunity").unique().asList());
        assertArrayEquals(
                new double[] {0.4, 0.7, 0.7},
                Tables.at(table, "day", 0, 100, 365).doubleColumn("multiplier").asDoubleArray(),
                1e-5);
        assertArrayEquals(
                table.doubleColumn("target").asDoubleArray(),
                table.doubleColumn("realised").asDoubleArray(),
                1e-9);
        assertContains(run.out(), "the engine agrees with theory");
    }

    @Test
    void theOptionsChooseThePressureAndTheStructure() {
        run(
                CURVE + "a,transmission,0,0.1876071",
                "--k=4",
                "--size-exponent=0.5",
                "--infectious-shape=4",
                "--infectiousness-sd=0.8");
        assertEquals(
                0.7, Run.table(out, "transmission").doubleColumn("multiplier").get(0), 1e-5);
    }

    /** V_E goes from 0.5017670 to 0.5177062 in households, and from 0.5290009 to 0.5346291 under rate. */
    @ParameterizedTest
    @CsvSource({"household, 0.0159", "rate, 0.0056"})
    void theRiseInEffectivenessIsUnderTheStudysDesign(String design, String rise) {
        Path parameters = write(
                "given.csv",
                "immunity,outcome,day,multiplier,for_design/"
                        + String.join(
                                "," + design + "/",
                                "a,acquisition,0,0.42",
                                "a,symptoms,0,0.72",
                                "a,hospitalisation,0,0.3",
                                ""));
        Run run = run(CURVE + "a,transmission,0,0.2536131", "--parameters", parameters);
        assertContains(run.out(), rise, "PASS:", "a transmission is held constant");
        assertContains(run.err(), "Note: the rise in V_E is not judged", "ends on day 0; each curve is held");
    }

    @Test
    void symptomsAloneMayExceedTheTarget() {
        Path parameters = write("given.csv", DAILY + "a,symptoms,0,0.72/a,hospitalisation,0,0.3");
        Run run = run(CURVE + "a,transmission,0,0.03", "--parameters", parameters);
        Table table = Run.table(out, "transmission");
        assertEquals(1, table.doubleColumn("multiplier").min());
        assertEquals(0.0722633, table.doubleColumn("realised").get(0), 1e-6);
        assertContains(run.err(), "Warning: a (on 366 days, by up to 0.042)", "symptoms alone, so f_T is 1");
        assertContains(run.out(), "CAUTION", "See the warning.");
    }

    @Test
    void estimatesGoThroughTheStudyModelAndOtherOutcomesAreLeft() {
        Run run = run(
                STUDY + "a,death,14,90,0.9,0.8,0.95"
                        + "/a,transmission,14,114,0.4,0.39,0.41/a,Transmission,115,300,0.2,0.19,0.21",
                "--design=exposure");
        assertEquals(
                0.4,
                Run.table(out, "transmission")
                        .first(101)
                        .doubleColumn("realised")
                        .mean(),
                0.01);
        assertContains(run.out(), "PASS", "your 2 rows");
        assertContains(run.err(), "line 2 (for death, not transmission)");
        assertFalse(run.err().contains("a missing outcome"), run::err);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CURVE a,transmission,0,-0.2                                  | the model cannot show harm
            STUDY a,transmission,14,90,0.1,0.08,0.12/a,transmission,91,200,0.5,0.48,0.52 | a transmission (0.
        STUDY a,transmission,14,90,0,,/a,transmission,91,180,0,,     | owes most of its protection to the prior
            STUDY a,transmission,14,90,.08,-.6,.47/a,transmission,91,180,0,-.7,.4 | owes most of its protection
            """)
    void aDoubtfulTableIsNoPass(String text, String warning) {
        Run run = run(expand(text), "--design=exposure", "--measure=fraction");
        assertContains(run.out(), "CAUTION");
        assertContains(run.err(), warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age,CURVE 0-64,a,transmission,0,0.2/65+,a,transmission,0,0.1 | f_T has no age bands
            design,CURVE test-negative,a,transmission,0,0.2              | line 2: the design is "test-negative"
            CURVE a,death,0,0.9                                          | no row can be used
            CURVE a,infectiousness,0,0.2                                 | --recode outcome:infectiousness=VALUE
        age,CURVE 18+,a,transmission,0,0.2                           | add --column ignore=age
        variant,CURVE x,a,transmission,0,0.2/y,a,transmission,90,0.1 | "variant" has "x", "y"
        immunity,outcome,day,OR/a,transmission,0,0.5                 | OR/(1 - p + p OR)
        immunity,outcome,day,VE (1-aOR)/a,transmission,0,0.5         | OR/(1 - p + p OR)
            """)
    void whatItDoesNotSupportIsRefused(String text, String cause) {
        assertRefused(attempt(expand(text)), cause);
        assertFalse(Files.exists(out.resolve("transmission.csv")));
    }

    @Test
    void theOtherMultipliersMustFit() {
        Path banded = write("given.csv", "age," + DAILY + "0-64,a,symptoms,0,0.5/65+,a,symptoms,0,0.6");
        assertRefused(attempt(CURVE + "a,transmission,0,0.2", "--parameters", banded), "a has age bands");
        assertRefused(Run.of(new OnwardTransmission(), out, "--parameters", banded), "need a FILE");
        assertRefused(attempt(CURVE + "b,transmission,0,0.2", "--parameters", banded), banded + " has no class b");
    }

    @Test
    void aRiskRatioForOneAgeGroupPassesOnceItIsSaidToHoldForAll() {
        Run run = run(
                "immunity,outcome,day,RR,age/a,transmission,0,0.8104724,18+",
                "--design=challenge",
                "--column=ignore=age");
        assertEquals(
                0.7, Run.table(out, "transmission").doubleColumn("multiplier").get(0), 1e-5);
        assertContains(run.out(), "PASS");
        assertContains(run.err(), "serves only for the rise in V_E");
    }

    @Test
    void theUsersAnswerComesFirstAndItsDaysAreMarked() {
        assertTrue(run(CURVE + "a,transmission,10,0.3/a,transmission,100,0.2")
                .out()
                .strip()
                .startsWith("Day 0."));
        Table days = Tables.at(Run.table(out, "transmission"), "day", 9, 10, 100, 101);
        assertEquals(
                List.of("true", "false", "false", "true"),
                days.stringColumn("extrapolated").asList());
        assertEquals("", Run.of(new OnwardTransmission(), out, "absent.csv").out());
    }

    @Test
    void withNoFileTheVerdictIsOnTheEngineAlone() {
        Run run = Run.ok(new OnwardTransmission(), out, "--quick");
        assertContains(run.out(), "A reported 0.22", "PASS: the engine agrees");
        assertFalse(run.toString().matches("(?s).*(CAUTION|Warning|your \\d+ rows|line \\d).*"), run::toString);
    }

    @Test
    void theScriptIsShort() {
        assertTrue(Fixtures.read(Path.of("scripts/onward-transmission.java"))
                        .lines()
                        .count()
                < 250);
    }

    @Test
    void calibratePointsHere() {
        Path rows = write("rows.csv", CURVE + "a,acquisition,0,0.5/a,transmission,0,0.2");
        assertContains(Run.calibrated(out, rows, "--quick").err(), "line 3", "onward-transmission.java");
    }

    @Test
    void theEpidemicAppliesIt() {
        double without = infections();
        String ones = "immunity,day,multiplier/dose1,0,1";
        assertEquals(without, infections("--transmission", write("ones.csv", ones)));
        String none = "immunity,day,multiplier/dose1,0,0/dose2,0,0/dose3,0,0/dose4,0,0";
        assertTrue(infections("--transmission", write("none.csv", none)) < without / 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            immunity,day,multiplier,realised/dose1,0,0.7,0.1895276 | 2 | will differ by over 0.01
            immunity,day,multiplier/dose1,0,0.7/dose9,0,0.7        | 2 | have no class "dose9"
            immunity,day,multiplier/dose1,0,0.7/dose1,90,0.8       | 0 | ends on day 90; each curve is held
            immunity,day,multiplier/jab,0,0.7                      | 2 | Give the --parameters
            immunity,day,multiplier/dose1,0,1.3                    | 2 | line 2
            immunity,outcome,day,multiplier/dose1,acquisition,0,1  | 2 | line 2: this row is not for transmission
            immunity,age,day,multiplier/dose1,65+,0,1              | 2 | line 2: f_T has no age bands
            """)
    void theEpidemicChecksTheFile(String text, int code, String said) {
        Run run = Run.of(
                new NationalEpidemic(),
                out,
                "--transmission",
                write("t.csv", text),
                "--people=500",
                "--days=5",
                "--runs=1");
        assertEquals(code, run.code(), run::toString);
        assertContains(run.err(), said);
    }

    private double infections(Object... options) {
        Stream<Object> small = Stream.of("--people=10000", "--runs=1", "--days=200", "--scenario=calibrated");
        Run.ok(
                new NationalEpidemic(),
                out,
                Stream.concat(small, Stream.of(options)).toArray());
        return Run.table(out, "epidemic").doubleColumn("infections").sum();
    }

    private Run run(String rows, Object... options) {
        Run run = attempt(rows, options);
        assertEquals(0, run.code(), run::toString);
        return run;
    }

    private Run attempt(String rows, Object... options) {
        boolean hasK = Stream.of(options).anyMatch(option -> option.toString().startsWith("--k"));
        Stream<Object> usual = Stream.of(write("rows.csv", rows), hasK ? "--seed=1" : "--hsar=0.427", "--quick");
        return Run.of(
                new OnwardTransmission(),
                out,
                Stream.concat(usual, Stream.of(options)).toArray());
    }

    private Path write(String name, String text) {
        return Fixtures.write(out, name, text.replace('/', '\n'));
    }

    private static String expand(String text) {
        return text.replace("CURVE ", CURVE).replace("STUDY ", STUDY);
    }

    private static void assertRefused(Run run, String cause) {
        assertEquals(2, run.code(), run::toString);
        assertContains(run.err(), cause);
    }
}
