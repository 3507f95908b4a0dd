import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import immunity.Fixtures;
import immunity.cli.Script;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An option or a file that is accepted either does something, or is said not to. */
class IdleOptionsTest {
    private static final String CURVES = "tests/resources/cases/cal-half.csv ";

    @TempDir
    Path out;

    static Stream<Arguments> idle() {
        return Stream.of(
                Arguments.of(new StateDiagram(), "--seed 2 --threads 1 --encoding latin1 --quick", 4),
                Arguments.of(new Hsize2Validation(), "--size-exponent 0 --seed 2 --threads 1 --quick", 1),
                Arguments.of(
                        new Calibrate(),
                        CURVES
                                + "--design household --hsar 0.3 --no-pooling --infection-share 0.5 --by immunity"
                                + " --coverage 0.3 --attack-rate 0.2 --quick",
                        5),
                Arguments.of(
                        new Calibrate(), CURVES + "--design challenge --hsar 0.3 --hsar-interval 0.2,0.4 --quick", 2),
                Arguments.of(
                        new NationalEpidemic(), "--scenario none --design rate --date-order dmy --days 5 --quick", 2),
                Arguments.of(
                        new EstimateFromHouseholds(),
                        "examples/simulated-study.csv --fit size-exponent --size-exponent 0",
                        1),
                Arguments.of(
                        new ResultantProtection(),
                        "--targets tests/resources/cases/cal-band-wide.csv --inversion exact --quick",
                        1));
    }

    @ParameterizedTest
    @MethodSource("idle")
    void eachGetsOneNotice(Script script, String options, int notices) {
        Run run = Run.ok(script, out, (Object[]) options.split(" "));
        assertEquals(
                notices,
                run.err().lines().filter(line -> line.contains("no effect")).count(),
                run::err);
    }

    @Test
    void aDataFileThatNothingReadsIsNamed() {
        Stream.of("disease.csv", "vaccination.csv")
                .forEach(name -> Fixtures.write(out, name, Fixtures.read(Path.of("data", name))));
        String said = Run.ok(new StateDiagram(), out, "--data", out).err();
        assertContains(said, "vaccination.csv has no effect");
        assertFalse(said.contains("disease.csv has no effect"));
    }

    @Test
    void aCodeThatMatchesNoCellIsNamed() {
        Path people = Fixtures.write(out, "people.txt", "age,home\n30,1\n31,1\n40,0");
        String said = Run.ok(
                        new NationalEpidemic(),
                        out,
                        "--population",
                        people,
                        "--group=household=home",
                        "--missing=0",
                        "--missing=-9",
                        "--days=2")
                .err();
        assertContains(said, "--missing -9 has no effect");
        assertFalse(said.contains("--missing 0 has no effect"));
    }

    @Test
    void aTableThatAnEarlierRunLeftIsRemovedAndNamed() {
        Run.calibrated(out, "examples/estimates.csv", "--quick");
        assertContains(Run.calibrated(out, CURVES.strip(), "--quick").err(), "removed, since", "studies-fit.csv");
    }
}
