package immunity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.engine.Verdict;
import immunity.model.Require;
import immunity.tables.TableBuilder;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Option;

class ScriptTest {
    @TempDir
    Path out;

    /** Adds a table, and then ends as told. */
    static final class Probe extends Script {
        @Option(names = "--then")
        private String then = "succeed";

        @Override
        protected void run() {
            results().add("result", new TableBuilder("", "new").row(1).build());
            Require.that(!then.equals("refuse"), "bad input");
            switch (then) {
                case "crash" -> throw new IllegalStateException("a bug");
                case "overflow" -> throw new StackOverflowError();
                case "mute" -> throw new IllegalArgumentException();
                case "format" -> say("%d", "text");
                case "solve" -> new BrentSolver().solve(10, x -> 1, 0, 1);
                default -> {}
            }
            require(Verdict.of(then.equals("fail") ? 9 : 0));
            while (then.equals("hang")) {
                LockSupport.park();
            }
        }

        public static void main(String[] args) {
            new Probe().exit(args);
        }
    }

    @BeforeEach
    void writeAnEarlierResult() {
        Fixtures.write(out, "result.csv", "old\n");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            succeed,  0, new, 3
            fail,     1, old, 3
            refuse,   2, old, 1
            crash,    3, old, 1
            overflow, 3, old, 1
            mute,     3, old, 1
            format,   3, old, 1
            solve,    3, old, 1
            """)
    void onlyASuccessfulRunReplacesResults(String then, int code, String header, int files) {
        assertEquals(code, new Probe().execute("--out", out.toString(), "--then", then));
        assertTrue(Fixtures.read(out.resolve("result.csv")).startsWith(header));
        assertEquals(files, Fixtures.files(out, "").size());
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptedRunLeavesEarlierFilesWhole(boolean killed) throws Exception {
        Process process = Fixtures.java(Probe.class.getName(), "--out", out.toString(), "--then", "hang")
                .start();
        try {
            assertTrue(process.inputReader().lines().anyMatch(line -> line.startsWith("PASS")));
        } finally {
            (killed ? (Runnable) process::destroyForcibly : (Runnable) process::destroy).run();
        }
        assertNotEquals(0, process.waitFor());
        assertEquals("old\n", Fixtures.read(out.resolve("result.csv")));
        assertEquals(killed ? 2 : 1, Fixtures.files(out, "").size());
    }

    @Test
    void aCrashHasItsOwnCodeAndKeepsItsStackTrace() throws Exception {
        Process process = Fixtures.java(Probe.class.getName(), "--out", out.toString(), "--then", "crash")
                .start();
        Fixtures.assertContains(
                new String(process.getInputStream().readAllBytes(), UTF_8),
                "IllegalStateException: a bug",
                "at immunity.cli.ScriptTest$Probe.run(");
        assertEquals(3, process.waitFor());
    }

    @Test
    void anOutputThatIsAFileIsRefused() {
        assertEquals(2, new Probe().execute("--out", out.resolve("result.csv").toString()));
    }
}
