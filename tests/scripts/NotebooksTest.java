import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.cli.Script;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class NotebooksTest {
    static final List<String> CHAPTERS = List.of(
            "state-diagram",
            "target-construction",
            "hsize2-validation",
            "full-household-sweep",
            "fitting",
            "resultant-protection");

    @TempDir
    Path out;

    @Test
    void whatACellShowsLiesBetweenItsCodeAndTheNextProse() {
        Run run = Run.ok(new StateDiagram(), out);
        String page = Fixtures.read(out.resolve("notebooks/state-diagram.html"));
        assertInOrder(
                page,
                "<h1>1. Where does immunity act?</h1>",
                "Tables.disease(disease)",
                "<td>latent_days</td>",
                "<em>attempts</em>",
                "results().add(",
                "<figure>",
                "<h2>What we found</h2>",
                "32 * attempts",
                run.out().lines().reduce((earlier, later) -> later).orElseThrow());
        for (String absent :
                List.of("import immunity", "@Command", "main(", "//SOURCES", out.toString(), "<script src")) {
            assertFalse(page.contains(absent), absent);
        }
        assertContains(run.err(), "Open " + out.resolve("notebooks/state-diagram.html"));
    }

    @Test
    void aFileInThePlaceOfTheNotebooksIsNamedAndNothingIsReplaced() {
        Fixtures.write(out, "notebooks", "mine");
        Fixtures.write(out, "fig1-states.svg", "old");
        Run run = Run.of(new StateDiagram(), out);
        assertEquals(2, run.code());
        assertContains(run.err(), out.resolve("notebooks") + " is not a directory");
        assertEquals(
                List.of("old", "mine"),
                Fixtures.files(out, "").stream().map(Fixtures::read).toList());
    }

    @Test
    void usersWordsStayTextInBothForms() {
        String name = "<b>*x*|$y$[z](w)";
        Path file = Fixtures.write(out, "_a_&.csv", "immunity,outcome,day,ve,<i>\n" + name + ",acquisition,0,0.5,1\n");
        Run.calibrated(out, file, "--quick");
        var tables = List.of(TablesExtension.create());
        String markdown = HtmlRenderer.builder()
                .extensions(tables)
                .build()
                .render(Parser.builder()
                        .extensions(tables)
                        .build()
                        .parse(Fixtures.read(out.resolve("notebooks/calibrate.md"))));
        for (String page : List.of(markdown, Fixtures.read(out.resolve("notebooks/calibrate.html")))) {
            assertContains(page, "<td>&lt;b&gt;*x*|$y$[z](w)</td>", "_a_&amp;.csv", "&lt;i&gt;");
            assertFalse(page.contains("<b>") || page.contains("<i>"));
        }
    }

    @Test
    void aScriptWhoseSourceIsNotFoundWritesOnlyItsResults() {
        Script old = new Script() {
            @Override
            protected void run() {
                say("an answer");
            }
        };
        Run run = Run.ok(old, out);
        assertEquals("an answer", run.out().strip());
        assertFalse(run.err().contains("notebook"), run::err);
        assertEquals(List.of(), Fixtures.files(out, ""));
    }

    @Test
    void everyScriptBringsItsSourceAndItsExampleSparesTheCommittedFigures() {
        for (Path script : Fixtures.files(Path.of("scripts"), ".java")) {
            String source = Fixtures.read(script);
            assertContains(source, "\n//FILES " + script.getFileName() + "\n");
            assertTrue(
                    Pattern.compile("footer =\\s+\"[^\"]+ --out (?!figures)\\w")
                            .matcher(source)
                            .find(),
                    script::toString);
        }
    }

    /** This sees a change to a script's prose or code at once. ReportTest sees a change to what it shows. */
    @ParameterizedTest
    @FieldSource("CHAPTERS")
    void theCommittedChapterHasEveryLineOfItsScript(String name) {
        String source = Fixtures.read(Path.of("scripts", name + ".java"));
        String page = Fixtures.read(Path.of("figures/notebooks", name + ".md"));
        String body = source.split("void run\\(\\) \\{\n")[1].split("\n    }\n")[0];
        assertInOrder(
                page,
                body.lines()
                        .map(line -> line.strip().replaceFirst("^// ?", "").replace(".html)", ".md)"))
                        .toArray(String[]::new));
    }

    @Test
    void theReadmeLinksTheChaptersInOrder() {
        assertInOrder(
                Fixtures.read(Path.of("README.md")),
                CHAPTERS.stream()
                        .map(name -> "(figures/notebooks/" + name + ".md)")
                        .toArray(String[]::new));
    }

    private static void assertInOrder(String text, String... parts) {
        int from = 0;
        for (String part : parts) {
            from = text.indexOf(part, from);
            assertTrue(
                    from >= 0, "missing or out of order (CONTRIBUTING.md says how to refresh a stale page): " + part);
        }
    }
}
