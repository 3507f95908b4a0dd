package immunity.tables;

import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.model.Structure;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad input is refused with its file, line and cause. In the tables below, a slash ends a line. */
class RefusalsTest {
    @TempDir
    Path directory;

    private final Inputs inputs = Fixtures.inputs(null, new ArrayList<>());

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x,death,0,1.2                           | 2 | above 1
            x,death,0,85/x,death,1,0.5              | 2 | needs a percent sign
            x,death,0,120%                          | 2 | above 100%
            x,death,0,0.5//x,death,1,NaN            | 4 | not a number
            x,death,0,Infinity                      | 2 | not a number
            x,death,0,0.5d                          | 2 | not a number
            x,death,0,                              | 1 | line 2 (no estimate)
            x,death,0,0,85                          | 2 | decimal comma
            x,death,-1,0.5                          | 2 | not negative
            x,death,1e9,0.5                         | 2 | between 0 and 36525
            x,deth,0,0.5                            | 2 | ours are [acquisition
            x,symptoms,0,0.6/x,hospitalisation,0,0.5 | 3 | below that from symptoms
            x,symptoms,5,0.6/x,death,0,0.9/x,death,9,0.1 | 4 | below that from symptoms
            x,death,0,0.5/X,death,0,0.6             | 3 | conflicts with line 2
            x,death,0,0.5/"x,death,1,0.5            | 3 | quotation mark
            ``                                      | 1 | a header but no rows
            """)
    void curves(String rows, int line, String cause) {
        check(inputs::evidence, "immunity,outcome,day,protection/" + rows, line, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,x,death,60,30,0.5,,                       | 2 | before days_from
            a,x,death,0,30,0.5,0.6,0.7                  | 2 | must hold the estimate
            a,x,death,0,30,0.5,0.6,                     | 2 | must hold the estimate
            a,x,death,0,30,0.5,40,60                    | 2 | percent sign
            a,x,death,0,30,0.5,,/a,x,death,0,30,0.6,,   | 3 | conflicts with line 2
            """)
    void studies(String rows, int line, String cause) {
        check(inputs::evidence, "study,immunity,outcome,days_from,days_to,ve,lower,upper/" + rows, line, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size,households/1,50            | 1 | only households of one
            size,households/2,0             | 1 | is 0
            size,households/2,-5            | 2 | not negative
            size,households/2.5,5           | 2 | whole number
            size,households/2,5/101,1       | 3 | between 1 and 100
            size,households/2,5/2,6         | 3 | conflicts with line 2
            size,a,b/2,5,6/3,7,9            | 1 | which column counts households
            id,size/7,2/7,3                 | 3 | conflicts with line 2
            size,households,age_0-9/2,5,0   | 2 | all 0
            size,size/2,3                   | 1 | appears twice
            size,n,0-69,age_75/2,5,1,1      | 1 | "age_75" are unclear
            apples,pears/1,2                | 1 | the file has "apples", "pears"
            /                               | 1 | empty
            """)
    void households(String text, int line, String cause) {
        check(inputs::households, text, line, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            disease.csv     | latent_days,  | latnet_days,  | 5 | did you mean "latent_days"
            disease.csv     | beta0,0.05    | beta0,-0.05   | 2 | above 0
            disease.csv     | days,10.7     | days,-1       | 12 | not negative
            disease.csv     | recovered_days,21 | beta0,0.05 | 1 | no row for [recovered_days]
            severity.csv    | 10-19,Asian   | Oct-19,Asian  | 9 | turned it into a date
            severity.csv    | 10-19,Asian   | 10-24,Asian   | 9 | overlap
            adjustments.csv | dose2         | dose4         | 2 | no studies
            vaccination.csv | 2,0.153       | 2,0.5         | 3 | more people than the dose before
            groups.csv      | school,0.8    | school,-1     | 2 | weight
            """)
    void replacedData(String name, String good, String bad, int line, String cause) {
        Fixtures.write(directory, name, Fixtures.read(Path.of("data", name)).replace(good, bad));
        Inputs replaced = Fixtures.inputs(directory, new ArrayList<>());
        assertRefused(
                () -> List.of(
                        replaced.targets(),
                        replaced.syntheticPopulation(replaced.setting(1).households(), LocalDate.EPOCH, null)),
                name + ", line " + line + ":",
                cause);
    }

    @Test
    void parametersMustStayWithinZeroAndOne() {
        check(
                file -> inputs.saved(file).parameters(),
                "immunity,outcome,L,k,T/x,death,1.5,0.01,0",
                2,
                "highest multiplier");
        check(
                file -> inputs.saved(file).parameters(),
                "immunity,outcome,day,multiplier/x,death,0,-0.1",
                2,
                "between 0 and 1");
    }

    @Test
    void limitsAreStated() throws IOException {
        String classes = IntStream.rangeClosed(0, 500)
                .mapToObj(i -> "/c" + i + ",death,0,0.5")
                .collect(Collectors.joining());
        check(inputs::evidence, "immunity,outcome,day,protection" + classes, 502, "limit of 500");
        try (RandomAccessFile huge =
                new RandomAccessFile(directory.resolve("huge.csv").toFile(), "rw")) {
            huge.setLength(200_000_001);
        }
        assertRefused(() -> inputs.evidence(directory.resolve("huge.csv")), "huge.csv", "limit of 200 MB");
    }

    @Test
    void filesThatAreNotTablesAreNamed() {
        assertRefused(() -> inputs.evidence(directory.resolve("absent.csv")), "absent.csv", "no such file");
        assertRefused(() -> inputs.evidence(directory), "cannot be read");
        assertRefused(
                () -> inputs.evidence(Fixtures.write(directory, "book.xlsx", "PK\3\4")),
                "book.xlsx",
                "damaged workbook");
    }

    private void check(Consumer<Path> reader, String text, int line, String cause) {
        Path file = Fixtures.write(directory, "input.csv", text.replace('/', '\n'));
        assertRefused(() -> reader.accept(file), "input.csv, line " + line + ":", cause);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSmallFileThatUnpacksHugelyIsRefusedInLittleMemory(boolean workbook) throws Exception {
        Path file = directory.resolve("huge");
        try (OutputStream out = workbook
                ? new ZipOutputStream(Files.newOutputStream(file))
                : new GZIPOutputStream(Files.newOutputStream(file))) {
            if (out instanceof ZipOutputStream zip) {
                zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            }
            byte[] megabyte = "x,1\n".repeat(250_000).getBytes(UTF_8);
            for (int i = 0; i < 201; i++) {
                out.write(megabyte);
            }
        }
        Process process =
                Fixtures.java("-Xmx64m", "Main", "calibrate", file.toString()).start();
        assertContains(new String(process.getInputStream().readAllBytes(), UTF_8), "unpacked", "limit of 200 MB");
        assertEquals(2, process.waitFor());
    }

    @Test
    void theRowsOfStructureAreOptionalAndChecked() {
        String disease = Fixtures.read(Path.of("data/disease.csv"));
        Fixtures.write(directory, "disease.csv", disease + "infectious_shape,2.5\n");
        assertEquals(
                new Structure(1, 2.5, 0),
                Fixtures.inputs(directory, new ArrayList<>()).disease().structure());
        Fixtures.write(directory, "disease.csv", disease + "infectiousness_sd,-1\n");
        assertRefused(
                () -> Fixtures.inputs(directory, new ArrayList<>()).disease(), "line 14", "infectiousness_sd must be");
    }
}
