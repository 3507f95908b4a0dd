import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import immunity.Fixtures;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The measure of a number is never guessed: the {@code measure-} cases, and others of their kinds. */
class MeasureTest {
    private static final String CASES = "tests/resources/cases/measure-";

    private static final String ASKED = "What do the estimates measure?";

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        hazard.csv                                  | "estimate" has
        multiplier.csv --column=protection=rel_sus  | "rel_sus" has
        log-harm.csv --column=ignore=*              | Logarithms must be converted first
        """)
    void aHeadingThatDoesNotSayIsAQuestion(String arguments, String shown) {
        assertContains(
                attempt((Object[]) (CASES + arguments).split(" ")).err(), "Error: ", ASKED, shown, "--measure MEASURE");
    }

    @ParameterizedTest
    @CsvSource({"log.csv", "reversed.csv"})
    void harmIsAMissThatNamesItsLikelyCauses(String file) {
        Run run = calibrate(CASES + file, "--measure=" + (file.equals("log.csv") ? "fraction" : "ratio"));
        assertContains(run.out(), "CAUTION");
        assertContains(run.err(), "not logarithms, or ratios with the groups swapped");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        OR          |                      | contacts | is a protection of 0.572, and not 0.700
        aOR         | --measure=risk-ratio | household | is a protection of 0.572
        adjusted HR |                      | household | is a protection of 0.640
        IRR         |                      | contacts | is a protection of 0.640
        VE (1-aOR)  | --measure=fraction   | contacts | OR/(1 - p + p OR)
        OR          |                      | exposure | OR/(1 - p + p OR)
        estimate    | --measure=ratio      | contacts | use --measure risk-ratio
        estimate    | --measure=risk-ratio | contacts | PASS
        RR          |                      | contacts | PASS
        HR          |                      | exposure | PASS
        OR          |                      | rate     | PASS
        estimate    | --measure=ratio      | rate     | PASS
        """)
    void onlyARatioOfRisksSuitsADesignThatComparesRisks(String heading, String measure, String design, String said) {
        Path file = write("immunity,outcome,day," + heading + "/jab,infection,0,0.3");
        Run run = Run.calibrate(
                out,
                file,
                "--column=protection=" + heading,
                "--design=" + design,
                "--quick",
                Objects.toString(measure, "--seed=1"));
        assertContains(run.out() + run.err(), said);
        assertEquals(said.equals("PASS") ? 0 : 2, run.code());
    }

    @Test
    void sayingTheMeasureSettlesIt() {
        assertContains(
                calibrate(CASES + "hazard.csv", "--measure=ratio", "--infection-share=1")
                        .out(),
                "PASS");
        assertEquals(0.83, onDay0(), 0.02);
        assertContains(
                calibrate(CASES + "multiplier.csv", "--column=protection=rel_sus", "--measure=ratio")
                        .out(),
                "PASS");
        assertEquals(1 - 0.15, onDay0(), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({
        "estimate, false",
        "mean, false",
        "1-HR, false",
        "1 - VE, false",
        "log HR, false",
        "ln(OR), false",
        "logRR, false",
        "VE, true",
        "VE (1-HR), true",
        "adjusted HR, true",
        "Vaccine efficacy estimate, true",
        "aOR, true",
        "adjusted 1-HR, false",
        "RR (1-RR), false",
        "RR-1, false",
        "ARR, false",
        "HR (95% CI), true",
        "OR estimate, false",
        "HR (1-VE), false",
        "Relative risk reduction, false",
        "one_minus_HR, false",
        "Protection (OR), false",
        "relative VE, false",
        "VE_SE, false",
        "loss of protection, false"
    })
    void aHeadingMustNameTheMeasureItself(String heading, boolean named) {
        Path file = write("immunity,outcome,day," + heading + "/jab,infection,0,0.5");
        Run run = attempt(file, "--column=protection=" + heading);
        assertContains(run.out() + run.err(), named ? "PASS" : ASKED);
    }

    @Test
    void theClassesOfAWideTableNameNone() {
        Path file = write("day,jab,booster/0,0.2,0.1");
        assertContains(attempt(file, "--set=outcome=infection").err(), ASKED);
        assertContains(
                calibrate(file, "--set=outcome=infection", "--measure=ratio").out(), "PASS");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            day,ve/a,0,0.2/a,90,0.3/b,0,0.9/b,90,0.8                 | true
            day,HR/a,0,0.8/a,90,0.6                                  | true
            day,ve/a,0,0/a,30,0.8/a,365,0.5                          | false
            day,ve/a,0,0.5/a,365,0.5                                 | false
            days,ve/a,14-90,0.2/a,91-180,0.3                         | true
            days,ve/a,14-90,0.85/a,91-180,0.87                       | false
            days,ve/a,14-90,0.2/a,14-90,0.3                          | false
            days,ve/a,14-90,0.5/a,91-180,0.6/b,14-90,0.7/b,91-180,0.5 | false
            """)
    void protectionThatOnlyRisesIsAskedAboutUntilTheMeasureIsGiven(String rows, boolean doubted) {
        Path file = write("immunity," + rows);
        assertEquals(doubted, attempt(file, "--set=outcome=infection").err().contains("only ever rises"));
        assertFalse(calibrate(file, "--set=outcome=infection", "--measure=fraction")
                .err()
                .contains("only ever rises"));
    }

    @Test
    void skippingIsNeverAdvised() {
        String logs = "immunity,outcome,days,HR/a,infection,14-30,-2/a,infection,31-60,0.2/a,infection,61-90,0.1";
        String refused = attempt(write(logs)).err();
        assertContains(refused, "if these are logarithms");
        assertFalse(refused.contains("--skip-line"), refused);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "0.01, true", "0.4, false"})
    void protectionThatComesFromThePriorIsNoPass(String value, boolean doubted) {
        Run run = calibrate(
                write("immunity,outcome,days,ve/a,infection,14-90,@/a,infection,91-180,@".replace("@", value)));
        assertEquals(doubted, run.err().contains("owes most of its protection to the prior"), run::err);
        assertContains(run.out(), doubted ? "CAUTION" : "PASS");
    }

    private double onDay0() {
        return Run.table(out, "resultant-protection").doubleColumn("target").get(0);
    }

    private Run calibrate(Object... arguments) {
        Run run = attempt(arguments);
        assertEquals(0, run.code(), run::toString);
        return run;
    }

    private Run attempt(Object... arguments) {
        Stream<Object> usual = Stream.of("--design=rate", "--draws=20", "--quick");
        return Run.calibrate(out, Stream.concat(Stream.of(arguments), usual).toArray());
    }

    private Path write(String text) {
        return Fixtures.write(out, "rows.csv", text.replace('/', '\n'));
    }
}
