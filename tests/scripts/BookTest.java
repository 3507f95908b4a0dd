import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.cli.Book;
import immunity.cli.Script;
import immunity.engine.Verdict;
import immunity.plot.Page;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The pages' links, without a browser. ReportTest makes the whole book, and BookPagesTest walks it. */
class BookTest {
    /** The scripts that have a page, in the book's order. */
    static final List<String> SCRIPTS = Stream.of(
                    Student.LESSONS.stream()
                            .map(file -> file.getFileName().toString().replace(".java", "")),
                    NotebooksTest.CHAPTERS.stream(),
                    Stream.of("study-designs", "epidemic", "onward-transmission", "unequal-protection"))
            .flatMap(names -> names)
            .toList();

    @TempDir
    Path out;

    /** An output directory that lies as {@code figures} does, beside the pages that are written in Markdown. */
    static Path figuresIn(Path clone) {
        Stream.of("docs/summary.md", "docs/glossary.md", "paper/README.md")
                .forEach(text -> Fixtures.write(clone, text, ""));
        return clone.resolve("figures");
    }

    @Test
    void aPageMadeAloneSaysWhereItIsAndHasNoDeadLink() {
        Run.ok(new MethodLesson(), out, "--quick");
        assertEquals(List.of("7-method.java", "7-method.ipynb"), links("notebooks/7-method.html"));
        assertEquals(List.of(), links("notebooks/7-method.md"));
        for (String page : List.of("notebooks/7-method.html", "notebooks/7-method.md")) {
            assertContains(
                    Fixtures.read(out.resolve(page)).replaceAll("</?span[^>]*>", ""),
                    "Lesson 7 of 8",
                    "Previous: Lesson 6",
                    "the trial of lesson 1 in homes",
                    "./jbang scripts/lessons/7-method.java --out results/class");
        }
        assertEquals(Fixtures.read(Student.LESSONS.get(6)), Fixtures.read(out.resolve("notebooks/7-method.java")));
        assertFalse(Fixtures.read(out.resolve("notebooks/7-method.ipynb")).contains(".html"));
    }

    @Test
    void aLinkIsLiveIfItsPageIsThereOrComesWithIt() {
        Run.ok(partsOf(new LeakyLesson(), new PairLesson()), out, "--quick");
        assertFalse(Files.exists(out.resolve("notebooks/jars.txt")));
        assertEquals(List.of("2-one-pair.md"), links("notebooks/1-leaky.md"));
        List<String> before = links("notebooks/1-leaky.html");
        assertEquals(List.of("../glossary.html", "2-one-pair.html", "1-leaky.java", "1-leaky.ipynb"), before);

        Run rerun = Run.ok(new LeakyLesson(), out, "--quick", "--with", "v=0.9");
        assertEquals(before, links("notebooks/1-leaky.html"));
        assertTrue(Files.exists(out.resolve("notebooks/jars.txt")));
        assertFalse(rerun.err().contains("Note"), rerun::err);
    }

    @Test
    void theTextsAreRenderedWithTheirOwnFigures() {
        Run.ok(partsOf(), out);
        String report = Fixtures.read(out.resolve("report.html"));
        assertContains(report, "<h2 id=\"the-two-dose-shift\">", "href=\"#the-two-dose-shift\"", "math display");
        assertFalse(report.contains("&lt;!--") || report.contains("language-math"));
        assertTrue(links("report.html").contains("report/sensitivity.png"));
        for (String page : List.of("summary.html", "report.html", "glossary.html")) {
            links(page).forEach(link -> assertTrue(!link.contains("..") && Files.exists(out.resolve(link)), link));
        }
    }

    @Test
    void aLaterRunDoesNotOutdateTheTexts() {
        Run.ok(partsOf(new Hsize2Validation()), out, "--quick");
        assertFalse(Run.ok(new Hsize2Validation(), out, "--quick", "--seed", 2)
                .err()
                .contains("glossary"));
    }

    @Test
    void anyAddressOfAMissingFileIsUndone() {
        Fixtures.write(out, "my notes+.html", "");
        String prose = "[a](<my notes+.html>) [b](<is gone.html>) [c](gone.html?x=1) [d](https://example.org) [e](#f)";
        Script own = new Script() {
            @Override
            protected void run() {
                results().addPage("own", new Page("").prose(prose).html());
            }
        };
        Run.ok(own, out);
        assertEquals(List.of("a", "d", "e"), matches("(\\w)</a>", Fixtures.read(out.resolve("own.html"))));
    }

    @Test
    void aStudentsEditToTheOfferedScriptStays() {
        Run.ok(new HouseholdLesson(), out);
        Path mine = Fixtures.write(out, "notebooks/4-households.java", "mine");
        assertContains(Run.ok(new HouseholdLesson(), out).err(), "may hold your work");
        assertEquals("mine", Fixtures.read(mine));
    }

    @Test
    void aWarningInOnePartDoesNotReachTheVerdictOfAnother() {
        Script doubtful = new Script() {
            @Override
            protected void run() {
                warn("a doubt");
            }
        };
        Script sound = new Script() {
            @Override
            protected void run() {
                require(Verdict.of(new double[] {0.1}));
            }
        };
        assertContains(Run.ok(partsOf(doubtful, sound), out).out(), "PASS");
    }

    @ParameterizedTest
    @FieldSource("SCRIPTS")
    void theContentsGiveEachPagesOwnTitle(String name) {
        String page = Fixtures.read(Path.of("figures/notebooks", name + ".md"));
        String title = matches("(?m)^# (?:Lesson )?(?:\\d\\. )?(.+)", page).get(0);
        assertContains(Fixtures.read(Path.of("figures/notebooks/README.md")), "[" + title + "](" + name + ".md)");
    }

    @Test
    void aLessonIsShortAndLinksEachLessonThatItMentions() {
        for (Path lesson : Student.LESSONS) {
            String source = Fixtures.read(lesson);
            assertTrue(source.lines().count() <= 120, lesson::toString);
            assertEquals(
                    List.of(),
                    matches("(?<![\\[\"]|# )([Ll]esson \\d)", source.replaceAll("\\n *// ", " ")),
                    lesson::toString);
        }
    }

    private static Script partsOf(Script... parts) {
        return new Script() {
            @Override
            protected void run() {
                Book.make(this, List.of(parts));
            }
        };
    }

    private List<String> links(String page) {
        String link = page.endsWith(".md") ? "]\\(([\\w./-]+)[#)]" : "<a href=\"([\\w./-]+)[#\"]";
        return matches(link, Fixtures.read(out.resolve(page))).stream()
                .distinct()
                .toList();
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map((MatchResult found) -> found.group(1))
                .toList();
    }
}
