import static immunity.Fixtures.assertContains;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.calibration.Model;
import immunity.calibration.Plan;
import immunity.model.Design;
import immunity.tables.Evidence;
import immunity.tables.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** A run with no more options than it asks for gives the right answer. The values come with the cases. */
class DefaultsTest {
    private static final String CASES = "tests/resources/cases/";

    @TempDir
    Path out;

    @Test
    void theDesignAndThePressureAreAskedForTogether() {
        assertContains(
                Run.refused(new Calibrate(), out, CASES + "plain.csv"),
                "these 2 questions",
                "add --design NAME",
                "add --hsar SHARE",
                "the share of a case's housemates",
                "0.427 is Omicron's");
        assertEquals(List.of(), Fixtures.files(out, ""));
    }

    @Test
    void everyOpenQuestionComesInOneRefusal() {
        Path file = Fixtures.write(out, "in.csv", """
                immunity,age,outcome,time,estimate,site
                jab-1,65+,symptoms,1,0.2,north
                jab-1,65+,symptoms,9,0.3,south
                jab 1,65+,symptoms,1,0.2,north
                """);
        assertContains(Run.refused(new Calibrate(), out, file), "these 8 questions");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        unnamed-measure.csv                 | add --measure MEASURE
        odds.csv --design=contacts          | is a protection of 0.572
        symptoms-only.csv                   | add --infection-share S
        children.csv                        | "age" has "5-11"; "dose1" has no rows for ages 0-4
        adults.csv                          | "age" has "18-64", "65+"
        weeks.csv --column=day=Follow-up    | add --time-unit UNIT
        no-hospital.csv --data=@no-hospital | hospitalisation is on lines 4, 5
        windows-unused.csv                  | add --column days_from=HEADING --column days_to=HEADING
        windows-unused.csv                  | add --column study=HEADING
        time-twice.csv                      | add --by COLUMN
        bad-limits.csv                      | mend the limits, or to use none of them, add --column ignore=lower
        plain.csv --design=cohort           | may compare risks or rates
        plain.csv --design=trial            | may compare risks or rates
        """)
    void whatOnlyTheUserKnowsIsAskedAndNothingElse(String command, String question) {
        String refusal = Run.refused(new Calibrate(), out, words(command));
        assertContains(refusal, question);
        assertFalse(refusal.matches("(?s).*(--skip-line|--by weeks|questions).*"), refusal);
        assertEquals(List.of(), Fixtures.files(out, ""));
    }

    /** The last three are a class, a column of the results on day 0, and its value. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        plain.csv --hsar=0.2                                          | dose1       | v      | 0.513 | 0.0005
        unnamed-measure.csv --measure=ratio                           | dose1       | v      | 0.87  | 0.02
        symptoms-only.csv --infection-share=0.5                       | dose1       | v      | 0.50  | 0.01
        children.csv --column=ignore=age                              | dose1       | target | 0.3   | 1e-9
        adults.csv --recode=age:18-64=0-64                            | dose1       | target | 0.8   | 0.07
        by-blank.csv --by=top_up                                      | jab         | target | 0.6   | 1e-9
        by-blank.csv --by=top_up                                      | jab brand X | target | 0.8   | 1e-9
        bad-limits.csv --column=ignore=lower --column=ignore=upper    | booster     | target | 0.75  | 1e-9
        time-twice.csv --column=ignore=weeks                          | jab         | target | 0.8   | 1e-9
        windows-unused.csv --column=days_from=min_day --column=days_to=max_day --column=study=trial \
                                                                      | jab         | target | 0.585 | 0.04
        """)
    void eachAnswerLeadsToTheRightResult(String command, String immunity, String column, double value, double within) {
        assertContains(Run.ok(new Calibrate(), out, words(command)).out(), "PASS");
        Table rows = Run.table(out, column.equals("v") ? "multipliers" : "resultant-protection");
        Table own = Tables.where(rows, "immunity", immunity);
        assertEquals(
                value,
                column.equals("v")
                        ? 1 - own.doubleColumn("multiplier").get(0)
                        : own.doubleColumn(column).get(0),
                within);
    }

    @Test
    void weeksAreWeeksOnceTheUserSaysSo() {
        Run.ok(new Calibrate(), out, words("weeks.csv --column=day=Follow-up --time-unit=weeks"));
        assertEquals(
                List.of(0.0, 182.0, 364.0),
                Run.table(out, "data-check").doubleColumn("from").asList());
    }

    @Test
    void pointsSinceTheDoseAreNotTakenToStartAtThePeak() {
        Path file = Fixtures.write(
                out, "in.csv", "immunity,outcome,days since dose,ve\njab,infection,14,0.8\njab,infection,104,0.5");
        assertContains(
                Run.calibrate(out, file).err(),
                "Error: ",
                "count from the dose",
                "add --column 'days_from=days since dose'");
        Run.calibrated(
                out,
                file,
                "--column=days_from=days since dose",
                "--column=days_to=days since dose",
                "--draws=2",
                "--quick");
        assertEquals(
                List.of(0.0, 90.0),
                Run.table(out, "data-check").doubleColumn("from").asList());
        Run.calibrated(out, file, "--column=day=days since dose", "--quick");
        assertEquals(
                List.of(14.0, 104.0),
                Run.table(out, "data-check").doubleColumn("from").asList());
    }

    @Test
    void anEarlyLastDayHidesNoRowFromTheVerdict() {
        assertContains(
                Run.ok(new Calibrate(), out, words("hump.csv --curve=logistic --days=1"))
                        .out(),
                "CAUTION: the multipliers miss your 4 rows by 0.1");
        assertContains(
                Run.ok(new Calibrate(), out, words("two-points.csv --days=30")).out(),
                "PASS: the multipliers miss your 2 rows by 0.0000");
        assertEquals(30, Run.table(out, "multipliers").doubleColumn("day").max());
    }

    @Test
    void ourOwnTargetsKeepTheirDesignInAChapter() {
        Run.ok(new Calibrate(), out, words("plain.csv --design=risk --attack-rate=0.2"));
        double v = 1 - Run.table(out, "multipliers").doubleColumn("multiplier").get(0);
        Path chapter = out.resolve("chapter");
        Run.ok(new Fitting(), chapter, "--targets", out.resolve("resultant-protection.csv"), "--days=2");
        assertEquals(v, Run.table(chapter, "inversion").doubleColumn("v").get(0), 1e-5);
    }

    @Test
    void nothingIsAskedThatCannotChangeTheAnswer() {
        Path file = Fixtures.write(out, "in.csv", """
                immunity,outcome,days_from,days_to,ve,lower,upper,phase
                jab,infection,0,13,0.1,0,0.2,early
                jab,infection,14,90,0.6,0.5,0.7,late
                jab,transmission,14,90,0.3,0.2,0.4,other
                """);
        Run run = Run.ok(new Calibrate(), out, file, "--design=exposure", "--draws=2", "--quick");
        assertContains(run.err(), "line 2 (most of the window is before", "line 4 (for transmission");
        assertContains(run.out(), "PASS");
    }

    @Test
    void theLibraryAsksWhatTheScriptAsks() {
        Model contacts = Model.of(Fixtures.THEORY.under(Design.of(Design.Kind.CONTACTS)));
        Evidence symptoms = Fixtures.INPUTS.evidence(Path.of(CASES + "symptoms-only.csv"));
        Fixtures.assertRefused(() -> symptoms.calibrate(contacts, Plan.TABLE), "--infection-share");
        assertEquals(
                1,
                symptoms.calibrate(contacts, Plan.TABLE.withInfectionShare(0))
                        .multipliers()
                        .get(0)
                        .at(0)
                        .acquisition(),
                1e-6);
        Fixtures.assertRefused(
                () -> Fixtures.INPUTS.evidence(Path.of(CASES + "odds.csv")).calibrate(contacts, Plan.TABLE), "0.572");
    }

    @ParameterizedTest
    @ValueSource(strings = {"table", "logistic"})
    void twoPointsAreMet(String curve) {
        Run.ok(new Calibrate(), out, words("two-points.csv --curve=" + curve));
        Table shown = Run.table(out, "data-check");
        assertEquals(0.66, shown.doubleColumn("realised").get(0), 0.001);
        assertEquals(0.50, shown.doubleColumn("realised").get(1), 0.001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"two-points.csv", "hump.csv", "fit-pooled.csv --by=variant"})
    void theLastDayCannotMoveALogistic(String command) {
        List<String> written = Stream.of(100, 365, 1000)
                .map(days -> {
                    Run.ok(new Calibrate(), out, words(command + " --curve=logistic --days=" + days));
                    return Run.table(out, "parameters")
                            .selectColumns("L", "k", "T")
                            .printAll();
                })
                .distinct()
                .toList();
        assertEquals(1, written.size(), written::toString);
    }

    @Test
    void logisticCurvesDoNotStayBesideAnExactTable() throws IOException {
        Run.ok(new Calibrate(), out, words("hump.csv --curve=logistic"));
        String edited = Fixtures.read(out.resolve("draws.csv")) + "# mine\n";
        Files.writeString(out.resolve("draws.csv"), edited);
        Run run = Run.ok(new Calibrate(), out, words("hump.csv"));
        assertContains(run.out(), "PASS", "  v  ");
        assertFalse(Files.exists(out.resolve("parameters.csv")));
        assertEquals(edited, Fixtures.read(out.resolve("draws.csv")));
        assertContains(run.err(), "no part of this result: draws.csv");
    }

    @Test
    void anotherScriptsParametersAreNotOursToRemove() {
        Run.ok(new Fitting(), out, "--days=2", "--inversion=exact");
        Run.ok(new Calibrate(), out, words("plain.csv"));
        assertTrue(Files.exists(out.resolve("parameters.csv")));
    }

    @Test
    void onlyThePaperIsWrittenToFiguresByDefault() throws Exception {
        String file = Path.of(CASES + "plain.csv").toAbsolutePath().toString();
        for (String[] command :
                new String[][] {{"Calibrate", file, "--design=exposure", "--quick"}, {"StateDiagram"}}) {
            Process run = Fixtures.java(command).directory(out.toFile()).start();
            String said = new String(run.getInputStream().readAllBytes(), UTF_8);
            assertEquals(0, run.waitFor(), said);
        }
        assertTrue(Files.exists(out.resolve("results/multipliers.csv"))
                && Files.exists(out.resolve("figures/fig1-states.png")));
        assertEquals(List.of(), Fixtures.files(out.resolve("figures"), ".csv"));
    }

    /** A case with its options, and then those of a test-negative study of Omicron, unless it has others. */
    private static Object[] words(String command) {
        String all = CASES + command.replace("@", CASES) + " --draws=2 --quick"
                + (command.contains("--design") ? "" : " --design=rate");
        return Run.answered((Object[]) all.split(" +"));
    }
}
