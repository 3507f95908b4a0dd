import static immunity.Fixtures.assertContains;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import immunity.Fixtures;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every result says how it was made. */
class RecordsTest {
    @TempDir
    Path out;

    @Test
    void theRecordHasTheDigestOfTheScriptAndOfEachInputAndOutput() throws Exception {
        Run.calibrated(out, "examples/estimates.csv", "--quick", "--draws=2");
        JsonNode record = record("calibrate");
        assertEquals(
                sha256(Path.of("scripts/calibrate.java")),
                record.at("/script/sha256").asText());
        Map<String, String> inputs = files(record.get("inputs"));
        assertEquals(sha256(Path.of("examples/estimates.csv")), inputs.get("examples/estimates.csv"));
        assertEquals(sha256(Path.of("data/disease.csv")), inputs.get("bundled disease.csv"));
        Map<String, String> written = new HashMap<>();
        for (Path file : Fixtures.files(out, "")) {
            written.put(out.relativize(file).toString(), sha256(file));
        }
        written.remove("runs/calibrate.json");
        assertEquals(written, files(record.get("outputs")));
    }

    @Test
    void theOptionsAreThoseInForce(@TempDir Path data) throws IOException {
        Fixtures.write(data, "disease.csv", Fixtures.read(Path.of("data/disease.csv")) + "size_exponent,0.5,Mine\n");
        Run.ok(new ResultantProtection(), out, "--data", data, "--k=3", "--design=Cox", "--days=2", "--quick");
        JsonNode options = record("resultant-protection").get("options");
        Map.of(
                        "seed",
                        "1",
                        "size-exponent",
                        "0.5",
                        "k",
                        "3.0",
                        "design",
                        "rate",
                        "coverage",
                        "0.5",
                        "inversion",
                        "exact")
                .forEach((name, value) ->
                        assertEquals(value, options.get("--" + name).asText(), name));
        assertFalse(options.get("--hsar").asText().equals("0.427"));
        assertTrue(files(record("resultant-protection").get("inputs"))
                .keySet()
                .containsAll(Set.of("fitting.java", "target-construction.java", "fitting.java: parameters.csv")));
        assertContains(Fixtures.read(out.resolve("fig5-protection.html")), "k = 3.000", "size_exponent", "Mine");
    }

    @Test
    void anOptionThatWasOfNoUseIsNotSaidToBeInForce() throws IOException {
        Run.ok(new EstimateFromHouseholds(), out, "examples/simulated-study.csv", "--fit=size-exponent", "--quick");
        assertTrue(record("estimate").at("/options/--size-exponent").isNull());
        assertFalse(Fixtures.read(out.resolve("estimate.html")).contains("twentieth"));
    }

    @Test
    void aLessonRecordsEveryParameterAndItsEvidence() throws IOException {
        Run.ok(new PolioLesson(), out);
        assertContains(record("8-polio").at("/options/--with").toString(), "cut=");
        assertTrue(files(record("8-polio").get("inputs")).containsKey("bundled polio-challenge.csv"));
        assertContains(Fixtures.read(out.resolve("notebooks/8-polio.html")), "Henry et al. 1966");
    }

    @Test
    void everyWebPageEndsWithItAndNothingHasAnAbsolutePath(@TempDir Path mine) throws IOException {
        Path rows = Files.copy(Path.of("examples/estimates.csv"), mine.resolve("my <b>rows.csv"));
        Path data = Files.createDirectory(mine.resolve("my_data"));
        Files.copy(Path.of("data/disease.csv"), data.resolve("disease.csv"));
        Run.calibrated(out, rows, "--data", data + "/", "--quick", "--seed=7", "--draws=2");
        assertEquals(2, Fixtures.files(out, ".html").size());
        for (Path page : Fixtures.files(out, ".html")) {
            String html = Fixtures.read(page);
            String end = html.substring(html.indexOf("<summary>How this was made"));
            assertContains(end, "immunity 0.1.0", "seed 7", "42.7%", "my &lt;b&gt;rows.csv", "my_data/disease.csv");
            assertContains(end, "Jiang et al. 2023", "Stats NZ", "</details>\n</body>");
        }
        for (Path file : Fixtures.files(out, "")) {
            String text = new String(Files.readAllBytes(file), UTF_8);
            assertFalse(text.contains(mine.getFileName() + "/") || text.contains(out.toString()), file::toString);
        }
        assertFalse(Fixtures.read(out.resolve("notebooks/calibrate.md")).contains("commit"));
    }

    @Test
    void everyBundledTableHasASource() {
        assertEquals(
                Fixtures.files(Path.of("data"), ".csv").stream()
                        .map(file -> file.getFileName().toString())
                        .collect(Collectors.toSet()),
                ResourceBundle.getBundle("immunity.cli.sources").keySet());
    }

    @Test
    void theVersionNeedsNoInputAndIsThatOfThePackage() {
        String version = Run.calibrated(out, "--version").out().split(" ")[1];
        assertContains(Fixtures.read(Path.of("pom.xml")), "immunity</artifactId>\n  <version>" + version + "<");
        assertContains(Fixtures.read(Path.of("CITATION.cff")), "\nversion: " + version + "\n");
        assertEquals(List.of(), Fixtures.files(out, ""));
    }

    /** A stand-in for JBang prints what the launcher passes on. */
    @Test
    void theLauncherNamesTheCommitOfTheScriptsLibraryAndNoOther() throws Exception {
        Path clone = Files.createDirectories(out.resolve("a clone/lib")).getParent();
        Fixtures.write(clone, "lib/Setup.java", "");
        Fixtures.write(out, "jbang", "#!/bin/sh\necho $IMMUNITY_COMMIT")
                .toFile()
                .setExecutable(true);
        String script = Fixtures.write(out, "mine.java", "//SOURCES \"a clone/lib/Setup.java\" other.java\n")
                .toString();
        assertEquals("", printed(Path.of("."), "./jbang", script));
        printed(clone, "git", "init");
        printed(clone, "git", "add", ".");
        printed(clone, "git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "a");
        String commit = "git.commit.id=" + printed(clone, "git", "rev-parse", "HEAD");
        Fixtures.write(clone, "notes.txt", "not code");
        assertEquals(commit + " git.dirty=false", printed(Path.of("."), "./jbang", script));
        Fixtures.write(clone, "lib/Setup.java", "an edit");
        assertEquals(commit + " git.dirty=true", printed(Path.of("."), "./jbang", script));
    }

    private String printed(Path folder, String... command) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().merge("PATH", out + File.pathSeparator, (path, first) -> first + path);
        Process process = builder.start();
        String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        assertEquals(0, process.waitFor());
        return text;
    }

    private JsonNode record(String script) throws IOException {
        return new ObjectMapper()
                .readTree(out.resolve("runs/" + script + ".json").toFile());
    }

    private static Map<String, String> files(JsonNode list) {
        Map<String, String> files = new HashMap<>();
        list.forEach(entry ->
                files.put(entry.get("file").asText(), entry.get("sha256").asText()));
        return files;
    }

    private static String sha256(Path file) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
    }
}
