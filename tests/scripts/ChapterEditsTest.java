import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.cli.Script;
import immunity.model.Outcome;
import immunity.tables.Tables;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** An edit to a chapter reaches the later ones. The edits that the pages offer are taken from the pages. */
class ChapterEditsTest {
    private static final String RULES = "target-construction";

    @TempDir
    Path directory;

    /** Without rule 3, the target is the baseline's 0.0864 shifted by 0.122 in log-odds. With it, it is 0.458. */
    @ParameterizedTest
    @ValueSource(classes = {Reproduce.class, ResultantProtection.class})
    void droppingRuleThreeChangesFigureFive(Class<? extends Script> script) {
        EditedChapters edited = EditedChapters.in(directory, RULES, text -> withoutRule(3, text));
        assertEquals(0, edited.run(script, "--quick").code());
        Table lastDay = Tables.at(curve(edited, "dose2", Outcome.HOSPITALISATION), "day", 365);
        double shifted = 1 / (1 + (1 - 0.0864) / 0.0864 * Math.exp(-0.122));
        assertEquals(shifted, lastDay.doubleColumn("target").get(0), 1e-3);
        assertEquals(shifted, lastDay.doubleColumn("realised").get(0), 0.05);
        assertContains(EditedChapters.source(RULES), "from 0.46 to 0.10");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 5, 6})
    void anyOtherRuleCanBeDropped(int rule) {
        Run run = EditedChapters.in(directory, RULES, text -> withoutRule(rule, text))
                .run(ResultantProtection.class, "--quick");
        assertEquals(0, run.code(), run::toString);
    }

    @Test
    void targetsThatAreOutOfOrderAreSaidToBeSoAndAreNotMended() {
        Path data = directory.resolve("data");
        Fixtures.write(data, "adjustments.csv", "immunity,outcome,log_odds_shift\ndose2,hospitalisation,-3\n");
        EditedChapters edited = EditedChapters.in(directory, RULES, text -> withoutRule(5, text));
        Run run = edited.run(ResultantProtection.class, "--quick", "--data", data);
        assertEquals(0, run.code(), run::toString);
        assertContains(run.err(), "targets are out of order");
        assertContains(Fixtures.read(edited.out().resolve("notebooks/resultant-protection.md")), "out of order");
        assertTrue(target(edited, "dose2", Outcome.HOSPITALISATION).get(0)
                < target(edited, "dose2", Outcome.SYMPTOMS).get(0) - 0.1);
    }

    @Test
    void aTenthClassReachesFigureFive() {
        String line = offered(RULES);
        String place = "watch.accept(\"rule 6\");";
        EditedChapters edited = EditedChapters.in(directory, RULES, text -> text.replace(place, place + line));
        assertEquals(0, edited.run(ResultantProtection.class, "--quick").code());
        for (Outcome outcome : Outcome.ALL) {
            DoubleColumn halved = target(edited, "dose4", outcome).map(v -> 1 - (1 - v) / 2);
            assertEquals(
                    0, target(edited, "dose5", outcome).subtract(halved).abs().max(), 1e-12);
            assertEquals(
                    0,
                    curve(edited, "dose5", outcome)
                            .doubleColumn("realised")
                            .subtract(halved)
                            .abs()
                            .max(),
                    0.06);
        }
        assertContains(Fixtures.read(edited.out().resolve("fig5-protection.svg")), "dose5");
    }

    @Test
    void anotherFamilyGoesThroughADailyTable() {
        String lines = Matcher.quoteReplacement(offered("fitting"));
        EditedChapters edited =
                EditedChapters.in(directory, "fitting", text -> text.replaceFirst(" Formula family.*\n.*\n", lines));
        Run run = edited.run(ResultantProtection.class);
        assertContains(EditedChapters.source("fitting"), "from 0.04 to " + worstGap(run));

        assertEquals(0, edited.run(Fitting.class, "--inversion", "exact").code());
        DoubleColumn f = Tables.curve(Run.table(edited.out(), "parameters"), "dose4+infection", Outcome.ACQUISITION)
                .doubleColumn("multiplier");
        assertEquals(366, f.size());
        assertEquals((f.get(100) + f.get(300)) / 2, f.get(200), 1e-12);
    }

    @Test
    void roundedParametersMissTheirTargets() {
        String chapter = "resultant-protection";
        String place = "// Turn their rows back";
        String line = offered(chapter);
        Run run = EditedChapters.in(directory, chapter, text -> text.replace(place, line + place))
                .run(ResultantProtection.class);
        assertContains(EditedChapters.source(chapter), "from 0.04 to " + worstGap(run));
    }

    @Test
    void theEngineIsTestedAgainstChapterThreesOwnFormula() {
        Run run = EditedChapters.in(directory, "hsize2-validation", text -> text.replace("(1 - pP) * pI", "pI"))
                .run(Hsize2Validation.class, "--quick");
        assertEquals(1, run.code());
        assertContains(run.out(), "FAIL");
    }

    /** If every attack rate is squared, a target of 0.75 needs the v that used to give 0.5, which is 0.584. */
    @Test
    void anEditToTheSweepReachesTheInversion() {
        String place = "results().add(\"household-sweep\"";
        String squared = "table.replaceColumn(\"hsar\", table.doubleColumn(\"hsar\").square().setName(\"hsar\"));";
        EditedChapters edited =
                EditedChapters.in(directory, "full-household-sweep", text -> text.replace(place, squared + place));
        Path targets = Fixtures.write(directory, "mine.csv", "immunity,outcome,day,ve\nmine,acquisition,0,0.75\n");
        assertEquals(0, edited.run(Fitting.class, "--targets", targets).code());
        assertEquals(
                0.584, Run.table(edited.out(), "inversion").doubleColumn("v").get(0), 0.01);
    }

    @Test
    void aFailedVerdictInAnEarlierChapterIsNotHidden() {
        Run run = EditedChapters.in(
                        directory,
                        "full-household-sweep",
                        text -> text.replace("withK(k)).hsar(v)", "withK(2 * k)).hsar(v)"))
                .run(Fitting.class, "--quick");
        assertEquals(1, run.code());
        assertContains(run.err(), "FAIL");
    }

    private static String withoutRule(int rule, String source) {
        return source.replaceFirst("(?s)// ### Rule " + rule + "\\..*?(?=// ##)", "");
    }

    /** The code that a chapter's page tells its reader to put in. */
    private static String offered(String chapter) {
        Matcher block = Pattern.compile("(?s)```java\n(.*?) *// *```").matcher(EditedChapters.source(chapter));
        assertTrue(block.find());
        return block.group(1).replaceAll("(?m)^ *//", "");
    }

    private static String worstGap(Run run) {
        assertEquals(0, run.code(), run::toString);
        return String.format(Locale.ROOT, "%.2f", new Student.Output(run.out()).after("its target, at k = 6.014:"));
    }

    private static Table curve(EditedChapters edited, String immunity, Outcome outcome) {
        return Tables.curve(Run.table(edited.out(), "resultant-protection"), immunity, outcome);
    }

    private static DoubleColumn target(EditedChapters edited, String immunity, Outcome outcome) {
        return curve(edited, immunity, outcome).doubleColumn("target");
    }
}
