package immunity.tables;

import static immunity.Fixtures.SETTING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;

class ReaderPropertiesTest {
    private static final List<Consumer<Source>> READERS = List.of(
            source -> new ProtectionFile(source).curves(Set.of()),
            source -> new ProtectionFile(source).studies(14, 90),
            source -> new HouseholdFile(source, SETTING.households().strata()).read(SETTING::households),
            source -> new NetworkFiles(source, SETTING.households().strata(), LocalDate::toEpochDay, null),
            source -> ModelFiles.rollouts(source, LocalDate::toEpochDay, null),
            ModelFiles::strata,
            ResultFiles::parameters);

    private static final List<String> SAMPLES = List.of(
            "immunity,outcome,day,protection\na,symptoms,0,0.5\na,death,10,60%\n",
            "immunity;outcome;days_from;days_to;ve;lower;upper\na;death;14;;0,5;0,1;0,7\n",
            "size,households,age_0-9,age_70+\n2,\"1,000\",0.5,0.5\n3,7,1,0\n",
            "id,age,ethnicity,dose1\n1,30,Asian,25/03/2021\n2,40,Asian,3 May 2021\n",
            "age,dose,coverage,date_10,date_50,date_90\n0+,1,0.5,2022-01-19,2022-01-28,2022-03-03\n",
            "age,ethnicity,share,symptoms,hospitalisation,critical,death\nall,x,1,0.5,0.1,0.1,0.1\n",
            "immunity,outcome,L,k,T\na,death,1,0.01,5\n");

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
        assertEquals(written, ResultFiles.parameters(source(text.getBytes(UTF_8))));
        assertTrue(text.lines().noneMatch(line -> line.matches("\"?[=+@-].*")), text);
    }

    @Property(seed = "2", tries = 300)
    void arbitraryBytesMeetACleanError(@ForAll byte[] bytes) {
        READERS.forEach(reader -> assertTrue(assertThrows(BadInputException.class, () -> reader.accept(source(bytes)))
                .getMessage()
                .startsWith("input.csv")));
    }

    @Property(seed = "3", tries = 5000)
    void damagedFilesAreReadOrRefusedWithALine(@ForAll @IntRange(max = 6) int format, @ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = SAMPLES.get(format).getBytes(UTF_8);
        READERS.get(format).accept(source(bytes));
        byte[] likely = "\",;\n\r\t%-.e90 \\".getBytes(UTF_8);
        for (int damage = random.nextInt(4); damage >= 0; damage--) {
            bytes[random.nextInt(bytes.length)] =
                    random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
        }
        try {
            READERS.get(format).accept(source(bytes));
        } catch (BadInputException e) {
            assertTrue(e.getMessage().matches("input.csv, line \\d+: \\P{Cc}+"), e::getMessage);
        }
    }

    private static Source source(byte[] bytes) {
        return new Source("input.csv", bytes, Charset.forName(Inputs.DEFAULT_CODE_PAGE), notice -> {});
    }
}
