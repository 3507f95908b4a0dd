import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.cli.Script;
import immunity.engine.Verdict;
import immunity.tables.TableBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Option;

/** What a run does to the files that are already in its output directory. */
class KeepingWorkTest {
    private static final String CURVE = "tests/resources/cases/one-curve.csv";

    @TempDir
    Path out;

    /** A reader's own script, which does not say beforehand what it writes. */
    private static final class Own extends Script {
        @Option(names = "--value")
        private int value;

        @Option(names = "--then")
        private String then = "";

        @Option(names = "--from")
        private Path from;

        @Override
        protected void run() {
            results().add("result", new TableBuilder("", "value").row(value).build());
            if (then.equals("crash")) {
                throw new IllegalStateException("part-way");
            }
            require(Verdict.of(then.equals("fail") ? 9 : 0));
        }
    }

    static Stream<Arguments> inputsInTheWay() {
        return Stream.of(
                inTheWay(OnwardTransmission::new, "transmission", ""),
                inTheWay(Calibrate::new, "parameters", ""),
                inTheWay(Calibrate::new, "studies-fit", ""),
                inTheWay(EstimateFromHouseholds::new, "classes", ""),
                inTheWay(Fitting::new, "parameters", "--targets="),
                inTheWay(ResultantProtection::new, "resultant-protection", "--targets="),
                inTheWay(TargetConstruction::new, "targets", "--baseline="),
                inTheWay(Reproduce::new, "targets", "--baseline="),
                inTheWay(Hsize2Validation::new, "hsize2", "--households="),
                inTheWay(NationalEpidemic::new, "epidemic", "--population="));
    }

    /** The file cannot be read as a table, so any work on it would end in another refusal. */
    @ParameterizedTest
    @MethodSource("inputsInTheWay")
    void anInputIsRefusedAsAnOutputBeforeAnyWork(Supplier<Script> script, String table, String option) {
        Path input = Fixtures.write(out, table + ".csv", "mine");
        Run run = Run.of(script.get(), out, option + input);
        assertEquals(2, run.code());
        assertContains(run.err(), input + " is an input", "another --out");
        assertEquals("", run.out());
        assertEquals(Map.of(table + ".csv", "mine"), contents());
    }

    @Test
    void linksAndRelativePathsAreFollowed(@TempDir Path elsewhere) throws IOException {
        Path input = Fixtures.write(out, "transmission.csv", "mine");
        Path link = Files.createSymbolicLink(elsewhere.resolve("studies.csv"), input);
        Path folder = Files.createSymbolicLink(elsewhere.resolve("folder"), out);
        Path relative = Path.of("").toAbsolutePath().relativize(input);
        for (List<Path> pair : List.of(List.of(out, link), List.of(folder, input), List.of(out, relative))) {
            assertContains(
                    Run.of(new OnwardTransmission(), pair.get(0), pair.get(1)).err(), "is an input");
        }
    }

    @Test
    void anInputIsSafeFromAScriptThatGivesNoWarning() {
        Path input = Fixtures.write(out, "result.csv", "mine");
        assertEquals(2, Run.of(new Own(), out, "--from", input).code());
        assertEquals(Map.of("result.csv", "mine"), contents());
    }

    @Test
    void aChangedNotebookStaysAndOursGoesBesideIt() throws IOException {
        Path notebook = out.resolve("notebooks/1-leaky.ipynb");
        lesson();
        String ours = Fixtures.read(notebook);
        Files.writeString(notebook, "my answers");
        for (int rerun = 0; rerun < 2; rerun++) {
            List<String> said =
                    lesson().lines().filter(line -> line.contains(".ipynb")).toList();
            assertEquals(1, said.size(), said::toString);
            assertContains(said.get(0), "1-leaky.ipynb", "1-leaky.2.ipynb");
            assertEquals(List.of(ours, "my answers"), notebooks());
        }
        Files.writeString(out.resolve("notebooks/1-leaky.2.ipynb"), "more answers");
        lesson();
        assertEquals(List.of("more answers", ours, "my answers"), notebooks());
        assertFalse(Files.exists(out.resolve("kept")));
    }

    @Test
    void aNotebookWithNoRecordStays() throws IOException {
        String there = Fixtures.read(Path.of("tests/resources/format-4/1-leaky.ipynb"));
        Fixtures.write(Files.createDirectory(out.resolve("notebooks")), "1-leaky.ipynb", there);
        lesson();
        assertEquals(2, notebooks().size());
        assertTrue(notebooks().contains(there));
    }

    @Test
    void everyChangedVersionOfATableIsKeptAndNamed() {
        Run.ok(new Own(), out);
        Fixtures.write(out, "result.csv", "first");
        assertContains(Run.ok(new Own(), out).err(), "kept/result.csv");
        Fixtures.write(out, "result.csv", "second");
        assertContains(Run.ok(new Own(), out).err(), "kept/result.2.csv");
        assertEquals("first", contents().get("kept/result.csv"));
        assertEquals("second", contents().get("kept/result.2.csv"));
        assertEquals("value\n0\n", contents().get("result.csv"));
    }

    @Test
    void soIsAFigureThatWasEditedAndAPageThatWasNeverOurs() {
        Fixtures.write(out, "fig1-states.html", "my page");
        Run.ok(new StateDiagram(), out);
        Fixtures.write(out, "fig1-states.svg", "my drawing");
        Run.ok(new StateDiagram(), out);
        assertEquals("my page", contents().get("kept/fig1-states.html"));
        assertEquals("my drawing", contents().get("kept/fig1-states.svg"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "[1]", "{}", "{\"script\": {}}", "{\"runs\": 3", "{\"outputs\": [null]}"})
    void aDamagedRecordVouchesForNothing(String text) {
        Run.ok(new Own(), out);
        Fixtures.write(out, "runs/KeepingWorkTest.json", text);
        Run.ok(new Own(), out, "--value=1");
        assertEquals("value\n0\n", contents().get("kept/result.csv"));
        assertEquals(text, contents().get("kept/runs/KeepingWorkTest.json"));
    }

    @Test
    void anOrdinaryRerunMakesNoLitterAndSaysNothing() {
        Run.ok(new Own(), out);
        assertEquals(
                "Wrote 2 files to " + out + ".",
                Run.ok(new Own(), out, "--value=1").err().strip());
        assertEquals(2, contents().size());
    }

    @Test
    void whatGitHoldsNeedsNoCopy() throws Exception {
        Fixtures.write(out, "result.csv", "committed");
        for (String words : List.of("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m a")) {
            assertEquals(
                    0,
                    new ProcessBuilder(("git " + words).split(" "))
                            .directory(out.toFile())
                            .start()
                            .waitFor());
        }
        assertContains(Run.ok(new Own(), out).err(), "replaced result.csv, which git still has");
        assertFalse(Files.exists(out.resolve("kept")));
        Fixtures.write(out, "result.csv", "not committed");
        // Git then reports no change, as it does for a file that it cannot see.
        ProcessBuilder hide = new ProcessBuilder("git", "update-index", "--assume-unchanged", "result.csv");
        assertEquals(0, hide.directory(out.toFile()).start().waitFor());
        Run.ok(new Own(), out);
        assertEquals("not committed", Fixtures.read(out.resolve("kept/result.csv")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"crash", "fail", "blocked"})
    void aRunThatFailsPartWayLeavesTheFilesAndTheirRecordAsTheyWere(String then) {
        Run.ok(new Own(), out);
        Fixtures.write(out, "result.csv", "mine");
        if (then.equals("blocked")) {
            Fixtures.write(out, "kept", "a file, where the copy should go");
        }
        Map<String, String> before = contents();
        assertTrue(Run.of(new Own(), out, "--value=1", "--then", then).code() > 0);
        Map<String, String> after = contents();
        assertEquals(then.equals("fail"), after.containsKey("failed/runs/KeepingWorkTest.json"));
        after.keySet().removeIf(name -> name.startsWith("failed/"));
        assertEquals(before, after);
    }

    @Test
    void replacingAnotherScriptsTableIsSaidWithWhatItLeavesBehind() {
        Run.calibrated(out, CURVE, "--curve=logistic", "--quick");
        assertContains(
                fitting(),
                "replaced parameters.csv, which calibrate.java wrote",
                "multipliers.csv",
                "notebooks/calibrate.html, from calibrate.java");
        assertFalse(fitting().contains("replaced"));
    }

    @Test
    void soIsReplacingTheTransmissionOfAnEstimate() {
        Run.ok(new EstimateFromHouseholds(), out, "examples/simulated-study.csv", "--fit=infectiousness");
        assertContains(
                Run.ok(new OnwardTransmission(), out, "examples/onward.csv", "--hsar=0.427", "--quick")
                        .err(),
                "replaced transmission.csv, which estimate.java wrote");
    }

    @Test
    void aResultOfAReplacedTableIsNamedHoweverIndirectly() {
        Run.ok(new FullHouseholdSweep(), out, "--quick");
        Run.ok(new Fitting(), out, "--sweep", out.resolve("household-sweep.csv"), "--days=2");
        Run.ok(new ResultantProtection(), out, "--parameters", out.resolve("parameters.csv"), "--days=2", "--quick");
        assertFalse(Run.ok(new FullHouseholdSweep(), out, "--quick").err().contains("earlier runs"));
        Fixtures.write(
                out,
                "household-sweep.csv",
                contents().get("household-sweep.csv").replace("\n", "\r\n"));
        assertContains(
                Run.ok(new FullHouseholdSweep(), out, "--quick", "--seed=2").err(),
                "parameters.csv",
                "from fitting.java",
                "fig5-protection.png",
                "from resultant-protection.java");
    }

    @Test
    void withNoRecordsThePagesThatMayBeOutOfDateAreNamed() throws IOException {
        Fixtures.write(out, "result.csv", "from the release");
        Fixtures.write(out, "index.html", "");
        Fixtures.write(Files.createDirectory(out.resolve("notebooks")), "resultant-protection.md", "");
        assertContains(Run.ok(new Own(), out).err(), "index.html; notebooks/resultant-protection.md");
    }

    @Tag("slow")
    @Test
    void oneChapterRerunIntoThePaperNamesTheIndexAndTheLaterChapterAlone() {
        Run.ok(new Reproduce(), out, "--quick", "--print=85");
        assertFalse(Run.ok(new StateDiagram(), out).err().contains("index.html"));
        assertFalse(
                Fixtures.read(out.resolve("fig2-targets.html")).matches("(?s).*(twentieth|beta0|seed|were: \\.).*"));
        assertContains(Fixtures.read(out.resolve("fig5-protection.html")), "--inversion paper", "antibody-model.csv");
        String said = Run.ok(new Fitting(), out, "--quick", "--hsar=0.7").err();
        assertContains(said, "index.html", "notebooks/resultant-protection.html", "fig5-protection.png");
        assertFalse(said.matches("(?s).*(fig[1-4]|targets\\.csv|replaced).*"), said);
        assertFalse(Run.ok(new Reproduce(), out, "--quick", "--print=85").err().contains("Note:"));
        assertFalse(Files.exists(out.resolve("kept")));
    }

    private static Arguments inTheWay(Supplier<Script> script, String table, String option) {
        return Arguments.of(script, table, option);
    }

    private String lesson() {
        return Run.ok(new LeakyLesson(), out, "--quick").err();
    }

    private String fitting() {
        return Run.ok(new Fitting(), out, "--inversion=exact", "--days=2").err();
    }

    private List<String> notebooks() {
        return Fixtures.files(out, ".ipynb").stream()
                .sorted()
                .map(Fixtures::read)
                .toList();
    }

    private Map<String, String> contents() {
        return Fixtures.files(out, "").stream()
                .filter(file -> !file.toString().endsWith(".png"))
                .collect(Collectors.toMap(file -> out.relativize(file).toString(), Fixtures::read));
    }
}
