import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No PASS for a number whose measure was guessed: the {@code measure-} cases, and others of their kinds. */
class MeasureTest {
    private static final String CASES = "tests/resources/cases/measure-";

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hazard.csv                                  | "estimate" does not plainly name | --measure MEASURE
            multiplier.csv --column=protection=rel_sus  | only ever rises, so a ratio        | --measure MEASURE
            log-harm.csv --column=ignore=*              | logarithm must be converted first  | --measure MEASURE
            log.csv                                     | logarithms of ratios, it is 0.80, 0.65, 0.45 | convert
            reversed.csv                                | swapped, protection is 0.62, 0.47; if so     | convert
            """)
    void aGuessIsNoPass(String arguments, String doubt, String advice) {
        Run run = calibrate((Object[]) (CASES + arguments).split(" "));
        assertContains(run.out(), "CAUTION");
        assertTrue(
                run.err()
                        .lines()
                        .anyMatch(line -> line.startsWith("Warning") && line.contains(doubt) && line.contains(advice)),
                run::err);
        assertFalse(run.err().matches("(?s).*(--skip-line|leave).*"), run::err);
    }

    @Test
    void sayingTheMeasureSettlesIt() {
        assertContains(calibrate(CASES + "hazard.csv", "--measure=ratio").out(), "PASS");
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
        assertContains(calibrate(file, "--column=protection=" + heading).out(), named ? "PASS" : "CAUTION");
    }

    @Test
    void theClassesOfAWideTableNameNone() {
        Path file = write("day,jab,booster/0,0.2,0.1");
        assertContains(
                calibrate(file, "--set=outcome=infection").err(), "Warning", "a class's heading does not plainly name");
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
    void protectionThatOnlyRisesIsDoubtedUntilTheMeasureIsGiven(String rows, boolean doubted) {
        Path file = write("immunity," + rows);
        assertEquals(doubted, calibrate(file, "--set=outcome=infection").err().contains("only ever rises"));
        assertFalse(calibrate(file, "--set=outcome=infection", "--measure=fraction")
                .err()
                .contains("only ever rises"));
    }

    @Test
    void skippingMostOfATableIsNeverAdvised() {
        String logs = "immunity,outcome,days,HR/a,death,14-30,-2/a,death,31-60,-1.5/a,death,61-90,0.1";
        Run refused = Run.of(new Calibrate(), out, write(logs));
        assertEquals(2, refused.code());
        assertContains(refused.err(), "if these are logarithms");
        assertFalse(refused.err().contains("--skip-line"), refused::err);
        // Each kind of fault is in a third of the rows.
        String two =
                Run.of(new Calibrate(), out, write(logs.replace("-1.5", "x"))).err();
        assertEquals(1, two.split("--skip-line", -1).length - 1, two);
        String early = "immunity,outcome,days,ve/a,infection,0-2,0.9/a,infection,3-12,0.8/a,infection,13-24,0.6";
        Run dropped = calibrate(write(early));
        assertContains(dropped.err(), "that is most of the table");
        assertFalse(dropped.err().contains("--skip-line"), dropped::err);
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
        Stream<Object> usual = Stream.of("--design=rate", "--curve=table", "--draws=20", "--quick");
        return Run.ok(
                new Calibrate(), out, Stream.concat(Stream.of(arguments), usual).toArray());
    }

    private Path write(String text) {
        return Fixtures.write(out, "rows.csv", text.replace('/', '\n'));
    }
}
