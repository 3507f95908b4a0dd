package immunity.tables;

import static immunity.Fixtures.SETTING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.sheets.Layout;
import immunity.targets.Study;
import immunity.targets.Window;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

class ReaderPropertiesTest {
    /** A reader, with a name under which it finds its file in a data directory. */
    private record Format(String name, BiConsumer<Inputs, Path> reader) {}

    private static final List<Format> FORMATS = List.of(
            new Format("input.csv", Inputs::evidence),
            new Format("input.csv", Inputs::evidence),
            new Format("input.csv", Inputs::households),
            new Format(
                    "input.csv",
                    (inputs, file) -> inputs.network(
                            new PopulationFiles(file, Layout.PLAIN, null, List.of("household=id"), List.of(), null),
                            SETTING.households(),
                            LocalDate.EPOCH,
                            1)),
            new Format(
                    "vaccination.csv",
                    (inputs, file) -> inputs.syntheticPopulation(SETTING.households(), LocalDate.EPOCH, null)),
            new Format("severity.csv", (inputs, file) -> inputs.strata()),
            new Format("input.csv", (inputs, file) -> inputs.saved(file).parameters()));

    private static final Inputs QUIET = new Inputs(null, Charset.forName(Inputs.DEFAULT_CODE_PAGE), notice -> {});

    private static final List<String> SAMPLES = List.of(
            "immunity,outcome,day,protection\na,symptoms,0,0.5\na,death,10,60%\n",
            "immunity;outcome;days_from;days_to;ve;lower;upper\na;death;14;;0,5;0,1;0,7\n",
            "size,households,age_0-9,age_70+\n2,\"1,000\",0.5,0.5\n3,7,1,0\n",
            "id,age,ethnicity,dose1\n1,30,Asian,25/03/2021\n2,40,Asian,3 May 2021\n",
            "age,dose,coverage,date_10,date_50,date_90\n0+,1,0.5,2022-01-19,2022-01-28,2022-03-03\n",
            "age,ethnicity,share,symptoms,hospitalisation,critical,death\nall,x,1,0.5,0.1,0.1,0.1\n",
            "immunity,outcome,L,k,T\na,death,1,0.01,5\n");

    private Path directory;

    @BeforeProperty
    void makeADirectory() throws IOException {
        directory = Files.createTempDirectory("readers");
    }

    @AfterProperty
    void removeIt() throws IOException {
        Fixtures.files(directory, "").forEach(file -> file.toFile().delete());
        Files.delete(directory);
    }

    @Provide
    Arbitrary<String> names() {
        Arbitrary<String> awkward = Arbitraries.strings()
                .withChars("=+-@'\",;\\<>/&#%|āx1 ")
                .ofMinLength(1)
                .ofMaxLength(12);
        return Arbitraries.oneOf(awkward, Arbitraries.of("</script><b>x", "=1+1", "'=1", "NA", "NaN", "immunity"))
                .filter(name -> name.equals(name.strip()) && !name.contains("  "));
    }

    @Property(seed = "1", tries = 1000)
    void whatIsWrittenReadsBackTheSame(
            @ForAll("names") String name,
            @ForAll @DoubleRange(min = 0, max = 1) @Scale(17) double height,
            @ForAll @DoubleRange(min = -1e9, max = 1e9) double midpoint) {
        List<Waning> written =
                List.of(new Waning(name, Map.of(Outcome.SYMPTOMS, new Logistic(height, height / 7e5, midpoint))));
        String text = CsvWriter.text(Tables.parameters(written));
        assertEquals(written, QUIET.saved(file(text.getBytes(UTF_8))).parameters());
        assertTrue(text.lines().noneMatch(line -> line.matches("\"?[=+@-].*")), text);
    }

    @Tag("slow")
    @Property(seed = "2", tries = 300)
    void arbitraryBytesMeetACleanError(@ForAll byte[] bytes) {
        FORMATS.forEach(format ->
                assertFalse(cause(assertThrows(BadInputException.class, () -> read(format, bytes)), format.name)
                        .isEmpty()));
    }

    @Tag("slow")
    @Property(seed = "3", tries = 5000)
    void damagedFilesAreReadOrRefusedWithALine(@ForAll @IntRange(max = 6) int format, @ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = SAMPLES.get(format).getBytes(UTF_8);
        read(FORMATS.get(format), bytes);
        byte[] likely = "\",;\n\r\t%-.e90 \\".getBytes(UTF_8);
        for (int damage = random.nextInt(4); damage >= 0; damage--) {
            bytes[random.nextInt(bytes.length)] =
                    random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
        }
        try {
            read(FORMATS.get(format), bytes);
        } catch (BadInputException e) {
            assertTrue(
                    cause(e, FORMATS.get(format).name)
                            .matches("(, line \\d+: |: only you can answer )\\P{Cc}+(\n+  \\P{Cc}+)*"),
                    e::getMessage);
        }
    }

    private Path file(byte[] bytes) {
        return Fixtures.write(directory, "input.csv", bytes);
    }

    private void read(Format format, byte[] bytes) {
        Path file = Fixtures.write(directory, format.name, bytes);
        try {
            format.reader.accept(Fixtures.inputs(directory, new ArrayList<>()), file);
        } finally {
            file.toFile().delete();
        }
    }

    /** What a refusal says after the name of the file, with which it must start. */
    private String cause(BadInputException refusal, String name) {
        String file = directory.resolve(name).toString();
        assertTrue(refusal.getMessage().startsWith(file), refusal::getMessage);
        return refusal.getMessage().substring(file.length());
    }

    @Property(seed = "4", tries = 400)
    void damagedWorkbooksAndArchivesAreReadWholeOrRefused(@ForAll boolean workbook, @ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes =
                workbook ? Books.of(SAMPLES.get(6)) : Books.gzip(SAMPLES.get(6).getBytes(UTF_8));
        List<Waning> whole = QUIET.saved(file(bytes.clone())).parameters();
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 + random.nextInt(255));
        byte[] damaged = random.nextBoolean() ? bytes : Arrays.copyOf(bytes, random.nextInt(bytes.length));
        try {
            assertEquals(whole, QUIET.saved(file(damaged)).parameters());
        } catch (BadInputException e) {
            assertTrue(cause(e, "input.csv").matches("\\P{Cc}+"), e::getMessage);
        }
    }

    @Property(seed = "5", tries = 500)
    void anEstimateInOneCellEqualsItsThreeNumbers(@ForAll long seed) {
        Random random = new Random(seed);
        int[] percents = random.ints(-150, 101).distinct().limit(3).sorted().toArray();
        String dash = List.of("-", "–", "—", " to ", ", ", "; ", " − ").get(random.nextInt(7));
        String sign = random.nextBoolean() ? "%" : "";
        String cell = percents[1] + sign + " (" + percents[0] + dash + percents[2] + sign + ")";
        String text = "class\toutcome\tweeks\tVE (%)\nx\tdeath\t2-4\t"
                + cell.replace(" (", random.nextBoolean() ? "(" : " (95% CI ");
        assertEquals(
                List.of(new Study(
                        "x",
                        Outcome.DEATH,
                        new Window(0, 14),
                        percents[1] / 100.0,
                        percents[0] / 100.0,
                        percents[2] / 100.0)),
                QUIET.evidence(file(text.getBytes(UTF_8))).studies(),
                text);
    }

    @Property(seed = "6", tries = 100)
    void longWideAndWorkbookHouseholdsAgree(@ForAll long seed) {
        List<String> counts =
                new Random(seed).ints(6, 1, 5000).mapToObj(Integer::toString).toList();
        String wide = "area,1,2,3,4,5,6+\nhere," + String.join(",", counts);
        String labelled = "what,amount\n"
                + IntStream.range(0, 6)
                        .mapToObj(i -> (i + 1) + " people," + counts.get(i))
                        .collect(Collectors.joining("\n"));
        for (byte[] bytes : List.of(
                wide.getBytes(UTF_8), Books.of(wide), Books.of(labelled), Books.gzip(labelled.getBytes(UTF_8)))) {
            assertEquals(
                    counts,
                    QUIET.households(file(bytes)).sizes().stream()
                            .map(size -> Require.brief(size.count()))
                            .toList());
        }
    }
}
