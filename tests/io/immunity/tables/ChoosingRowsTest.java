package immunity.tables;

import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.sheets.Layout;
import immunity.targets.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChoosingRowsTest {
    private static final String CURVE = "immunity,outcome,day,protection";

    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(null, notices);

    /** Random conditions on a label and two numbers, against the same conditions applied by hand. */
    @Tag("slow")
    @Test
    void whereAgreesWithFilteringBeforehand() {
        Random random = new Random(1);
        String header = "immunity,outcome,days_from,days_to,ve,strain,n";
        int compared = 0;
        for (int trial = 0; trial < 300; trial++) {
            List<String[]> rows = IntStream.range(0, 30)
                    .mapToObj(i -> new String[] {
                        "jab",
                        "death",
                        "" + (20 + 10 * random.nextInt(9)),
                        "200",
                        "0." + (10 + i),
                        List.of("old", "new", "<b", "BA.1").get(random.nextInt(4)),
                        "" + (random.nextInt(21) - 5)
                    })
                    .toList();
            List<String> options = new ArrayList<>();
            Map<Object, Predicate<String[]>> tests = new HashMap<>();
            for (int i = random.nextInt(4); i >= 0; i--) {
                int column = List.of(2, 5, 6).get(random.nextInt(3));
                String operator = List.of("=", "!=", "<", "<=", ">", ">=").get(random.nextInt(column == 5 ? 2 : 6));
                String value = rows.get(random.nextInt(30))[column];
                options.add(header.split(",")[column] + (i % 2 == 0 ? operator : " " + operator + " ") + value);
                tests.merge(
                        operator.equals("=") ? column : "number " + i,
                        row -> holds(row[column], operator, value),
                        Predicate::or);
            }
            List<String[]> kept = rows.stream()
                    .filter(row -> tests.values().stream().allMatch(test -> test.test(row)))
                    .toList();
            Function<List<String[]>, String> text = some -> header
                    + some.stream().map(row -> "/" + String.join(",", row)).collect(Collectors.joining());
            String[] where = options.toArray(String[]::new);
            if (kept.isEmpty()) {
                assertRefused(() -> read(text.apply(rows), where), "no row can be used");
            } else {
                assertEquals(
                        read(text.apply(kept)).studies(),
                        read(text.apply(rows), where).studies(),
                        options::toString);
                compared++;
            }
        }
        assertTrue(compared > 200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        age<5,x | yes,1   | no,1    | age<5=yes
        age<5,age | yes,all | no,all     | age<5=yes
        band,x  | >=65,1  | <65,1   | band=>=65
        n,x     | "1,200",0.5 | 900,0.5 | n>1000
        n,x     | 1,1     | "1,000",1 | n=1
        n,x     | 85%,1   | 40%,1   | n>50%
            n (%),x | 0.5,1   | 0.2,1   | n (%)>0.4%
        n,x     | 7,1     | NA,1    | n>=0
        id,x    | 12345678901234567,1 | 12345678901234568,1 | id=12345678901234567
        """)
    void keepsOnlyTheFirstRow(String headings, String first, String second, String where) {
        assertEquals(
                List.of(2L),
                read(CURVE + "," + headings + "/a,death,0,0.5," + first + "/a,death,9,0.4," + second, where)
                        .rows()
                        .stream()
                        .map(Report::line)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        strain>3    | line 2: strain is "old", which is not a number
        strain>old  | only numbers can be ordered
        strain<>old | only numbers can be ordered
        strain!=odl | rules out no row
        strain~=old | there is no column "strain~"
        !strain=old | there is no column "!strain"
        -strain=old | there is no column "-strain"
        strain      | with quotes around it all
        share<1     | different scales
        age 14=1    | there is no column "age 14"
        """)
    void aConditionThatCouldMisleadIsRefused(String where, String message) {
        assertRefused(() -> read(CURVE + ",strain,share,age 1-4/a,death,0,0.5,old,85%,1", where), message);
    }

    @Test
    void noOtherOptionLosesASign() {
        Path file = write("immunity,day,protection,strain,outcome/a,0,0.5,old,death");
        for (Layout layout : List.of(
                Layout.of("--", null, List.of("immunity!=strain"), List.of()),
                Layout.of("--", null, List.of("immunity=!strain"), List.of()),
                Layout.of("--", null, List.of(), List.of()).mended(List.of("outcome!:death=symptoms"), List.of()),
                Layout.of("--", null, List.of(), List.of()).mended(List.of("outcome:death=!symptoms"), List.of()),
                Layout.of("--", null, List.of(), List.of())
                        .mended(List.of("outcome:death=symptoms", "outcome:Death=critical"), List.of()),
                new Layout(
                        "--",
                        null,
                        List.of(),
                        List.of("outcome!=symptoms"),
                        List.of(),
                        List.of(),
                        List.of(),
                        null,
                        null),
                new Layout("--", null, List.of(), List.of(), List.of(), List.of(), List.of("strain>"), null, null))) {
            assertThrows(
                    IllegalArgumentException.class,
                    () -> inputs.evidence(file, layout, DesignChoice.NONE),
                    layout::toString);
        }
        for (String design : List.of("!rate", "not test-negative", "non-household contacts")) {
            assertRefused(() -> new DesignChoice(design, Double.NaN, Double.NaN).design(), "what a study was not");
        }
    }

    @Test
    void anEmptyCellThatDecidesIsReported() {
        read(CURVE + ",variant/a,death,0,0.5,Delta/a,death,9,0.4,", "variant=Delta");
        assertContains(notices.toString(), "\"variant\" is empty on line 3");
    }

    @Test
    void anyLineCanBeSkipped() {
        Path file = write(CURVE + "/,,days,fraction/a,death,0,0.5/\"a,death,5,0.9/a,death,9,0.4");
        assertRefused(() -> inputs.evidence(file), "line 4: a quotation mark");
        Evidence read = inputs.evidence(
                file,
                Layout.of("--", null, List.of(), List.of()).mended(List.of(), List.of(2L, 4L, 9L)),
                DesignChoice.NONE);
        assertEquals(List.of(3L, 5L), read.rows().stream().map(Report::line).toList());
        assertContains(notices.toString(), "lines 2, 4 (--skip-line)", "--skip-line 9 has no effect");
    }

    @Test
    void oneRefusalNamesEveryKindOfFault() {
        assertRefused(
                () -> read(CURVE + "/a,death,0,0.5/a,cough,soon,high/a,fever,3,0.4/a,death,0,0.6/a,death,7,#REF!"),
                "line 3: day is \"soon\"",
                "line 3: protection is \"high\"",
                "line 3: unknown outcome \"cough\"",
                "likewise line 4, with \"fever\"",
                "line 5: this row conflicts",
                "line 6: protection is \"#REF!\"");
        assertRefused(() -> read(CURVE + "/a,death,x,0.5".repeat(5000)), "and 994 more", "There are more faults");
    }

    @ParameterizedTest
    @ValueSource(strings = {"my vaccine.", "my-vaccine", "ｍｙ ｖａｃｃｉｎｅ"})
    void classesThatLookAlikeAreAskedAbout(String other) {
        assertRefused(
                () -> read(CURVE + "/my vaccine,death,0,0.5/" + other + ",death,0,0.4"),
                "Are \"my vaccine\" and",
                "--recode");
    }

    @Test
    void twoColumnsThatStartAtOneSizeClash() {
        assertRefused(() -> inputs.households(write("1 person,2 people,3 people,3+/10,20,30,5")), "conflicts");
    }

    @Test
    void aSignIsNotMerePunctuation() {
        read(CURVE + "/HIV+,death,0,0.5/HIV-,death,0,0.4");
        assertFalse(notices.toString().contains("look alike"));
    }

    private static boolean holds(String cell, String operator, String value) {
        return switch (operator) {
            case "=" -> cell.equals(value);
            case "!=" -> !cell.equals(value);
            case "<" -> Integer.parseInt(cell) < Integer.parseInt(value);
            case "<=" -> Integer.parseInt(cell) <= Integer.parseInt(value);
            case ">" -> Integer.parseInt(cell) > Integer.parseInt(value);
            default -> Integer.parseInt(cell) >= Integer.parseInt(value);
        };
    }

    private Evidence read(String text, String... where) {
        return inputs.evidence(
                write(text),
                new Layout(
                        "--",
                        null,
                        List.of("ignore=*"),
                        List.of(),
                        List.of(where),
                        List.of(),
                        List.of(),
                        Layout.Measure.FRACTION,
                        null),
                DesignChoice.NONE);
    }

    private Path write(String text) {
        return Fixtures.write(directory, "input.csv", text.replace('/', '\n'));
    }
}
