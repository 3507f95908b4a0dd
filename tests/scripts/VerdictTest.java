import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.calibration.Plan;
import immunity.engine.Seeds;
import immunity.tables.BadInputException;
import immunity.tables.Calibrated;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

/** PASS is a statement about the user's table: the {@code judge-} cases, and their kinds. */
class VerdictTest {
    private static final String CASES = "tests/resources/cases/";

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rising --measure=fraction --infection-share=1 | can rise                           | by 0.23 at most
        harm --infection-share=1        | cannot show harm                   | by 0.93 at most
        negative                        | cannot show harm                   | by 0.20 at most
        """)
    void aDoubtfulTableGetsCaution(String arguments, String warning, String verdict) {
        Run run = calibrate(("judge-" + arguments).split(" "));
        assertContains(warnings(run).toString(), warning);
        assertTrue(last(run).startsWith("CAUTION: the multipliers miss your"), run::toString);
        assertContains(last(run), verdict);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        doses                           | "dose" has "1", "2"
        doses --where=dose<3            | "dose" has "1", "2"
        comparator                      | "comparator" has "unvaccinated", "dose2"
        lookalikes                      | one class, or two?
        """)
    void whatOnlyTheUserKnowsIsAsked(String arguments, String question) {
        assertContains(
                Run.refused(new Calibrate(), out, Run.answered(arguments(("judge-" + arguments).split(" ")))),
                question);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        doses --by=dose
            doses --where=dose=2
            comparator --infection-share=1 --column=ignore=*
            one-window
            sound --infection-share=0 --curve=table --draws=20
            """)
    void aSoundTablePassesAndSoDoesOneThatTheUserHasSettled(String arguments) {
        Run run = calibrate(("judge-" + arguments).split(" "));
        assertEquals(List.of(), warnings(run));
        assertTrue(last(run).startsWith("PASS: the multipliers miss your"), run::toString);
    }

    @Test
    void theReadmesExamplePassesOnOneScreen() {
        Run run = Run.calibrated(out, "examples/estimates.csv", "--design=test-negative", "--hsar=0.35", "--quick");
        assertTrue(last(run).startsWith("PASS"), run::toString);
        assertFalse(last(run).contains("waning"));
        int lines = (run.out() + run.err().replace(out.toString(), "results"))
                .lines()
                .mapToInt(line -> 1 + line.length() / 100)
                .sum();
        assertTrue(lines <= 24, run::toString);
        assertContains(
                Fixtures.read(out.resolve("notebooks/calibrate.md")),
                "Of the 13 estimates",
                "The worst gap from the target");
    }

    @Test
    void sharesOfHouseholdsAreNotTakenForHouseholdsInSilence() {
        String households = "--households=" + CASES + "judge-household-shares.csv";
        assertContains(Run.calibrate(out, CASES + "one-curve.csv", households).err(), "Error: ", "\"OBS_VALUE\" has");
        Run settled = Run.calibrated(
                out,
                CASES + "one-curve.csv",
                households,
                "--households-where=area=region0",
                "--households-where=TIME_PERIOD=2019",
                "--households-column=households=OBS_VALUE",
                "--quick");
        assertTrue(last(settled).startsWith("PASS"));
        assertEquals(
                0.306, Run.table(out, "multipliers").doubleColumn("multiplier").get(0), 0.0005);
    }

    @Test
    void estimateAsksWhetherPeopleRepeat() {
        assertContains(
                Run.refused(new EstimateFromHouseholds(), out, CASES + "judge-visits.csv", "--set=index_immunity=none"),
                "\"visit\" has",
                "--column person=HEADING");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            immunity,outcome,day,ve,note/x,infection,0,0.5,/x,infection,90,0.4,boosted    | "note" has "", "boosted"
            ,immunity,outcome,day,ve/one,x,infection,0,0.5/two,x,infection,90,0.4         | "column 1" has "one", "two"
            ,immunity,outcome,day,ve/1,x,death,0,0.5/1,x,death,9,0.5/2,x,death,90,0.4     | "column 1" has "1", "2"
            immunity,outcome,day,ve,/x,death,0,0.5,dose 1/x,death,90,0.4,dose 2           | "column 5" has "dose 1"
            immunity,outcome,days_from,days_to,ve/x,death,14,60,100%/x,death,61,200,60% | a share of the peak
            ,immunity,outcome,day,ve/1,x,infection,0,0.5/2,x,infection,90,0.4             |
            immunity,outcome,day,ve,note/x,infection,0,0.5,NA/x,infection,90,0.4,         |
            immunity,outcome,day,ve,place/x,infection,0,0.5,UK/x,infection,90,0.4,uk      |
            immunity,outcome,day,ve,note/x,infection,0,0.5,a/x,infection,90,,not yet known|
        immunity,outcome,day,ve,maker/x,infection,0,0.5,a/x,infection,9,0.4,a/y,infection,0,0.6,b |
        study,immunity,outcome,days,ve/Li 2020,x,death,14-90,0.5/Li_2020,x,death,91-180,0.4 | one study, or two?
        study,immunity,outcome,days,ve/Li 2020,x,death,14-90,0.5/LI 2020,x,death,91-180,0.4 |
            """)
    void theLibraryAsksOnlyWhatCanChangeTheAnswer(String table, String question) {
        Runnable read = () -> Fixtures.inputs(null, new ArrayList<>())
                .evidence(Fixtures.write(out, "in.csv", table.replace('/', '\n')));
        if (question == null) {
            assertDoesNotThrow(read::run);
        } else {
            Fixtures.assertRefused(read, question);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'0.3/x,infection,90,-0.004', PASS",
        "'0.3/x,infection,90,-0.02', CAUTION",
        "'0.5/x,death,0,0.495', PASS",
        "'0.5/x,death,0,0.47', CAUTION"
    })
    void aClippedPointIsAMissLikeAnyOther(String rows, String grade) {
        Path file = Fixtures.write(out, "in.csv", ("immunity,outcome,day,ve/x,infection,0," + rows).replace('/', '\n'));
        assertTrue(
                last(Run.calibrated(out, file, "--design=exposure", "--quick")).startsWith(grade));
        Run chapter =
                Run.ok(new Fitting(), out.resolve("chapter"), "--targets", file, "--design=exposure", "--days=90");
        assertEquals(grade.equals("CAUTION"), chapter.err().contains("misses a row"), chapter::err);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            14,60,0.7,0.66,0.74/y,death,14,400,-0.5,-0.7,-0.32                       | is a misfit
            14,60,0.49,0.48,0.5/x,death,61,180,0.61,0.6,0.62                         | can rise
            14,120,0.42,0.41,0.43/x,death,14,120,0.58,0.57,0.59                      | is a misfit
            14,60,0.3,0.1,0.45/x,death,61,180,0.1,-0.1,0.27/x,death,181,300,-0.3,-0.62,-0.04 | cannot show harm
            """)
    void rowsThatAreLatePreciseOrHarmfulAreJudgedToo(String rows, String warning) {
        String table = ("immunity,outcome,days_from,days_to,ve,lower,upper/x,death," + rows).replace('/', '\n');
        Run run = Run.calibrated(
                out,
                Fixtures.write(out, "in.csv", table),
                "--design=exposure",
                "--infection-share=1",
                "--measure=fraction",
                "--days=365",
                "--draws=1",
                "--quick");
        assertContains(warnings(run).toString(), warning);
        assertTrue(last(run).startsWith("CAUTION"));
    }

    @Test
    void ourOwnResultsAreReadBackWithoutAWarning() {
        calibrate("judge-doses", "--by=dose");
        for (Path file : List.of(out.resolve("resultant-protection.csv"), Path.of("figures/targets.csv"))) {

            assertEquals(
                    List.of(),
                    Fixtures.inputs(null, new ArrayList<>()).evidence(file).warnings());
        }
    }

    @Test
    void aThingIsSaidOnceHoweverManyClassesThereAre() {
        StringBuilder table = new StringBuilder("immunity,outcome,day,ve");
        for (int i = 1; i <= 12; i++) {
            table.append("\na long name for the vaccine that comes in place " + i + ",symptoms," + i + ",0.5");
        }
        Run run = Run.calibrated(
                out,
                Fixtures.write(out, "in.csv", table.toString()),
                "--design=exposure",
                "--infection-share=1",
                "--draws=1",
                "--quick");
        assertTrue(run.err().lines().filter(line -> line.startsWith("Note")).count() <= 5, run::err);
        assertTrue(
                run.out().lines().filter(line -> line.contains("  ")).allMatch(line -> line.length() <= 100), run::out);
        assertContains(run.out(), "plug_in_shows");
    }

    /** Each table has some of: an unused column, a row for transmission, a lookalike, a rise, and a negative row. */
    @Test
    void theLibraryAndTheScriptAgree() {
        Set<String> grades = new TreeSet<>();
        for (int seed = 0; seed < 16; seed++) {
            Random random = new Random(Seeds.derive(1, seed));
            Path file = Fixtures.write(out, "in.csv", table(random));
            Run run = Run.calibrate(out, file, "--draws=1", "--quick");
            try {
                Calibrated result = Fixtures.inputs(null, new ArrayList<>())
                        .evidence(file)
                        .calibrate(
                                Model.of(Fixtures.THEORY),
                                new Plan(true, null, true, null, new Fit.Sampling(1, 1, 2), 1000));
                assertEquals(result.verdict().toString(), last(run));
                assertEquals(Set.copyOf(result.warnings()), Set.copyOf(warnings(run)));
                grades.add(result.verdict().grade().toString());
            } catch (BadInputException asked) {
                assertContains(run.err(), "Error: " + asked.getMessage());
                grades.add("asked");
            }
        }
        assertEquals(Set.of("CAUTION", "PASS", "asked"), grades);
    }

    /** The expected values are worked by hand: 1 − (60/5000)/(200/5000), and 1 − 0.42 × (135/4900)/(240/4800). */
    @Test
    void theExampleTurnsCountsAndRelativeEffectsIntoATableThatPasses() {
        Run.ok(new CountsAndBoosters(), out);
        Table table = Run.table(out, "protection");
        assertEquals(0.7, table.doubleColumn("ve").get(0), 1e-9);
        assertEquals(
                1 - 0.3 * Math.exp(1.96 * Math.sqrt(1 / 60.0 + 1 / 200.0 - 2 / 5000.0)),
                table.doubleColumn("lower").get(0),
                1e-9);
        double risk = 0.42 * (135 / 4900.0) / (240 / 4800.0);
        double variance = Math.pow(Math.log(0.5 / 0.35) / 3.92, 2) + 1 / 135.0 - 1 / 4900.0 + 1 / 240.0 - 1 / 4800.0;
        assertEquals(1 - risk, table.doubleColumn("ve").get(2), 1e-9);
        assertEquals(
                1 - risk / Math.exp(1.96 * Math.sqrt(variance)),
                table.doubleColumn("upper").get(2),
                1e-9);
        assertTrue(last(Run.calibrated(
                        out, out.resolve("protection.csv"), "--design=rate", "--infection-share=1", "--quick"))
                .startsWith("PASS"));
    }

    private static String table(Random random) {
        boolean windows = random.nextBoolean();
        double step = List.of(0.2, -0.4, -0.1, -0.1).get(random.nextInt(4));
        StringBuilder table = new StringBuilder("immunity,outcome,ve,site," + (windows ? "days_from,days_to" : "day"));
        for (int i = 0; i < 3; i++) {
            table.append(String.format(
                    Locale.ROOT,
                    "\n%s,%s,%.2f,%s,%d%s",
                    random.nextInt(15) == 0 ? "jab." : "jab",
                    i > 0 && random.nextInt(10) == 0 ? "transmission" : "infection",
                    0.45 + step * i,
                    random.nextInt(15) == 0 ? "north" : "south",
                    14 + 90 * i,
                    windows ? "," + (103 + 90 * i) : ""));
        }
        return table.toString();
    }

    /** The first argument names a case. */
    private Run calibrate(String... arguments) {
        return Run.calibrated(out, arguments(arguments));
    }

    private static Object[] arguments(String... words) {
        return Stream.concat(
                        Stream.of(CASES + words[0] + ".csv", "--design=rate", "--quick"),
                        Stream.of(words).skip(1))
                .toArray();
    }

    private static List<String> warnings(Run run) {
        return run.err()
                .lines()
                .filter(line -> line.startsWith("Warning: "))
                .map(line -> line.substring("Warning: ".length()))
                .toList();
    }

    private static String last(Run run) {
        return run.out().lines().reduce((earlier, later) -> later).orElseThrow();
    }
}
