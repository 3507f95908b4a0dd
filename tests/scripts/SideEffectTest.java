import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

/** f_T raises V_E, and onward-transmission judges that by the rows for acquisition in the user's own file. */
class SideEffectTest {
    private static final Path RISE = Path.of("tests/resources/cases/onward-rise.csv");

    @TempDir
    Path out;

    @Test
    void theLoweredTargetsMeetTheRows() {
        assertContains(followTheAdvice(RISE).out(), "For acquisition, with f_T,", "gives 0.500 where they show 0.536");
        // A target of 0.4641 is known to give 0.504, and the slope is near 1.
        assertEquals(0.4641 - 0.004, lowered().doubleColumn("protection").get(0), 0.001);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            day,ve/a,infection,0,0.7/a,infection,365,0.2/a,death,0,0.9/a,death,365,0.8/a,transmission,0,0.9 | 4
            day,ve,design/a,infection,0,0.5,Cox/b,infection,0,0.3,Cox/a,transmission,0,0.8,                 | 2
            day,ve/a,infection,0,0.5/a,infection,365,0.5/a,transmission,0,0.45/a,transmission,365,0.1       | 2
            day,ve,design/a,infection,0,0.5,Cox/b,infection,0,0.3,household/a,transmission,0,0.8,           | 2
            days,ve,ci/a,infection,14-99,.5,.48-.52/a,infection,100-300,.33,.3-.36/a,transmission,14-300,.5, | 2
            days,RR,ci/a,infection,14-99,.4,.39-.41/a,infection,100-300,.6,.59-.61/a,transmission,14-300,.1, | 2
            """)
    void theyDoSoForAnyKindOfRow(String rows, int kept) {
        followTheAdvice(write("immunity,outcome," + rows));
        assertEquals(kept, lowered().rowCount());
    }

    @Test
    void targetsThatWereLoweredTooFarAreNoPass() {
        calibrate(write("immunity,outcome,day,ve/jab,infection,0,0.4"));
        assertContains(onward(RISE).out(), "CAUTION");
    }

    @Test
    void aRowThatTransmissionAloneExceedsIsNotSentRoundAgain() {
        Path file = write("immunity,outcome,day,ve/a,infection,0,0.6/a,infection,365,0/a,transmission,0,0.4");
        calibrate(file, "--where=outcome!=transmission");
        assertContains(onward(file).err(), "no target can offset that", "give lowered-targets.csv");
        calibrate(out.resolve("lowered-targets.csv"));
        Run again = onward(file);
        assertContains(again.err(), "no target can offset that");
        assertFalse(again.err().contains("give lowered-targets.csv"), again::err);
    }

    @Test
    void withoutParametersItIsANote() {
        Run run = Run.ok(new OnwardTransmission(), out, RISE, "--hsar=0.427", "--quick");
        assertContains(run.out(), "PASS");
        assertContains(run.err(), "Note: the rise in V_E is not judged");
        assertFalse(Files.exists(out.resolve("lowered-targets.csv")));
    }

    @Test
    void otherRowsThatCannotBeReadAreRefused() {
        calibrate(RISE, "--where=outcome!=transmission");
        Path rows = write("immunity,outcome,day,ve/jab,infection,0,1.2/jab,transmission,0,0.3/jab,transmission,9,0.2");
        assertContains(
                Run.refused(
                        new OnwardTransmission(), out, rows, "--parameters", out.resolve("multipliers.csv"), "--quick"),
                "line 2",
                "above 1");
    }

    /** Returns the run that gave the advice. */
    private Run followTheAdvice(Path file) {
        calibrate(file, "--where=outcome!=transmission");
        Run first = onward(file);
        assertContains(first.out(), "CAUTION");
        assertContains(first.err(), "give lowered-targets.csv to calibrate");
        assertContains(
                calibrate(out.resolve("lowered-targets.csv"), "--measure=fraction")
                        .out(),
                "PASS");
        Run second = onward(file);
        assertTrue(second.out().contains("PASS"), second::toString);
        return first;
    }

    private Table lowered() {
        return Run.table(out, "lowered-targets");
    }

    private Run calibrate(Object... arguments) {
        Stream<Object> usual = Stream.of("--curve=table", "--draws=20", "--quick");
        return Run.calibrated(out, Stream.concat(Stream.of(arguments), usual).toArray());
    }

    private Run onward(Path file) {
        return Run.ok(new OnwardTransmission(), out, file, "--parameters", out.resolve("multipliers.csv"), "--quick");
    }

    private Path write(String text) {
        return Fixtures.write(out, "rows.csv", text.replace('/', '\n'));
    }
}
