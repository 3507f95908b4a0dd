package immunity.tables;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.engine.Population;
import immunity.estimation.Sampling;
import immunity.model.Households;
import immunity.model.Outcome;
import immunity.sheets.Layout;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.targets.Study;
import immunity.targets.Window;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A workbook is read as its author sees it. */
class WorkbooksTest {
    private static final Path CASES = Path.of("tests/resources/cases");
    private static final String SHEET = "sheet1.xml";

    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(null, notices);

    @Test
    void mergedCellsReachEveryRowThatTheyCover() {
        assertEquals(
                inputs.evidence(CASES.resolve("read-merged-filled.xlsx")).rows(),
                inputs.evidence(CASES.resolve("read-merged.xlsx")).rows());
        Evidence omicron = inputs.evidence(
                CASES.resolve("read-merged-where.xlsx"),
                Layout.of("--", null, List.of(), List.of("variant=Omicron")),
                DesignChoice.NONE);
        assertEquals(3, omicron.rows().size());
        assertEquals(0.2, omicron.curves().get(0).at(Outcome.ACQUISITION, 365));
    }

    @Test
    void aMergedTitleOrNoteStaysOneCellAndATallRowOneRow() {
        assertEquals(
                List.of("x|1|2", "y|3|"),
                rows(merged(
                        "My title\na,b,c\nx,1,2\n,,,,a note\ny,3\nNote: invented,,,,another",
                        "A1:C1",
                        "A3:A4",
                        "B3:B4",
                        "C3:C4",
                        "B5:C5",
                        "A6:C6")));
        assertContains(notices.toString(), "B5:C5 is read in its first column only");
    }

    @Test
    void aMergedCountIsNeverCountedTwice() {
        assertEquals(
                100,
                inputs.households(file(merged("1 person,2 people,3 people\n10,90", "B2:C2"))).sizes().stream()
                        .mapToDouble(Households.Size::count)
                        .sum());
        assertRefused(
                () -> inputs.households(file(merged("size,households\n2,90\n3", "B2:B3"))), "line 3", "counted twice");
    }

    @Test
    void aHeaderOfTwoRowsKeepsTheMeaningOfBoth() {
        Study study = inputs.evidence(file(merged(
                        "vaccine,outcome,Weeks,,Odds ratio\n,,from,to,estimate,lower,upper\nx,death,2,4,0.1,0.05,0.2",
                        "A1:A2",
                        "B1:B2",
                        "C1:D1",
                        "E1:G1")))
                .studies()
                .get(0);
        assertEquals(new Study("x", Outcome.DEATH, new Window(0, 14), 0.9, 0.8, 0.95), study);
    }

    @Test
    void oneHeadingOverTwoLimitsIsNotALevel() {
        Path book = file(merged("vaccine,outcome,days,ve,95% CI\nx,death,14-28,0.7,0.6,0.8", "E1:F1"));
        assertRefused(() -> inputs.evidence(book), "--column 'lower=column 5'", "--column 'upper=column 6'");
        assertEquals(
                0.8,
                inputs.evidence(
                                book,
                                Layout.of("--", null, List.of("lower=column 5", "upper=column 6"), List.of()),
                                DesignChoice.NONE)
                        .studies()
                        .get(0)
                        .upper());
    }

    @Test
    void aFormulaGivesItsSavedResultOrIsRefused() {
        assertEquals(
                new Window(47, 137),
                inputs.evidence(CASES.resolve("read-formula.xlsx"))
                        .studies()
                        .get(1)
                        .window());
        assertEquals(
                List.of("x|1|"),
                rows(withC2("<c r=\"C2\" t=\"str\"><f t=\"shared\" ref=\"C2\" si=\"0\">Z1</f><v/></c>")));
        assertEquals(List.of("x|1|7"), rows(withC2("<c r=\"C2\"><f>3+4</f><v>7</v></c>")));
        assertRefused(() -> rows(withC2("<c r=\"C2\"><f>3+4</f><v></v></c>")), "line 2", "no saved result");
        byte[] zero = withC2("<c r=\"C2\"><f>3-3</f><v>0</v></c>");
        assertEquals(List.of("x|1|0"), rows(zero));
        assertRefused(
                () -> rows(Books.edited(zero, "workbook.xml", "</workbook>", "<calcPr fullCalcOnLoad=\"1\"/>$0")),
                "no saved result");
    }

    @Test
    void anErrorIsRefusedOnlyWhereItWouldBeUsed() {
        assertRefused(
                () -> people("read-error-cells.xlsx", "household=home"), "home is \"#REF!\"", "spreadsheet's error");
        assertEquals(300, people("read-error-cells.xlsx", "school=school").size());
    }

    @Test
    void notesBesideTheTableAreReportedAndLeft() {
        assertEquals(
                3,
                inputs.evidence(CASES.resolve("read-scratch-cell.xlsx"))
                        .studies()
                        .size());
        assertContains(notices.toString(), "under no heading are not used: \"column 8\"");
        assertEquals(
                List.of("x|1|2", "y|3|4"),
                rows(Books.of("A title,,,and,its,many,cells\na,b,c,,2024\nx,1,2\n,,,,checked\ny,3,4,,,5")));
        assertContains(notices.toString(), "line 4 (a note beside the table)");
    }

    @Test
    void aTableNeedNotStartInTheFirstColumn() {
        assertEquals(
                30,
                inputs.households(file(Books.of(",,what,amount\n,,1 person,10\n,,2 people,20"))).sizes().stream()
                        .mapToDouble(Households.Size::count)
                        .sum());
    }

    @Test
    void aHiddenSheetIsReadOnlyByName() {
        Path book = CASES.resolve("read-hidden-sheet.xlsx");
        assertRefused(() -> inputs.evidence(book), "sheet Results", "\"Product\"", "--column OURS=HEADING");
        assertEquals(
                0.9, inputs.evidence(Path.of(book + "#old")).curves().get(0).at(Outcome.ACQUISITION, 0));
    }

    @Test
    void aKeyToTheColumnsIsNotTakenForTheData() {
        inputs.householdStudy(
                CASES.resolve("read-two-sheets.xlsx"),
                Layout.of("--", null, List.of("household=home"), List.of()).mended(List.of("infected:9=NA"), List.of()),
                null,
                Sampling.ASCERTAINED,
                List.of());
        assertContains(notices.toString(), "read 7 rows of the sheet \"data\"");
    }

    @Test
    void isoDatesAreDates() {
        assertEquals(
                1, inputs.evidence(CASES.resolve("read-iso-date.xlsx")).rows().size());
        assertEquals(List.of("x|1|2022-06-01"), rows(withC2("<c r=\"C2\" t=\"d\"><v>2022-06-01T00:00:00Z</v></c>")));
    }

    /** The ids are those of ECMA-376, 18.8.30. Day 44713 from 1900 and day 43251 from 1904 are both 1 June 2022. */
    @ParameterizedTest
    @ValueSource(
            ints = {
                14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74,
                77, 81
            })
    void everyBuiltInDateFormatIsReadInBothSystems(int id) {
        assertEquals(List.of("x|1|2022-06-01"), rows(formatted(id, 44713)));
        assertEquals(
                List.of("x|1|2022-06-01"),
                rows(Books.edited(formatted(id, 43251), "workbook.xml", "date1904=\"false\"", "date1904=\"1\"")));
    }

    @Test
    void thePeopleOfA1904WorkbookHaveTheirOwnDates() {
        assertRefused(() -> people("read-1904.xlsx", "household=town"), "cannot come after --start, 2022-05-31");
        assertEquals(
                50,
                inputs.network(
                                new PopulationFiles(
                                        CASES.resolve("read-1904.xlsx"),
                                        Layout.PLAIN,
                                        null,
                                        List.of("household=town"),
                                        List.of(),
                                        null),
                                SETTING.households(),
                                LocalDate.of(2022, 6, 1),
                                1)
                        .network()
                        .people()
                        .size());
    }

    @Test
    void otherFormatsAndPhoneticsChangeNoValue() {
        assertEquals(List.of("x|1|44713"), rows(formatted(3, 44713)));
        assertEquals(
                List.of("x|1|50%"),
                rows(Books.edited(
                        Books.of("a,b,c\nx,1,50%"),
                        "styles.xml",
                        "</styleSheet>",
                        "<dxfs><dxf><numFmt numFmtId=\"165\" formatCode=\"d\"/></dxf></dxfs>$0")));
        assertEquals(
                List.of("x|1|東"),
                rows(withC2("<c r=\"C2\" t=\"inlineStr\"><is><t>東</t><rPh sb=\"0\" eb=\"1\"><t>ヒ</t></rPh></is></c>")));
    }

    /** Formatting alone can make a small sheet declare billions of cells. Only the large one is refused, unread. */
    @Test
    void aSheetThatDeclaresTooManyCellsIsRefusedIfItCouldHoldThem() {
        byte[] small = Books.edited(
                Books.of("a,b,c" + "\nx,1,2".repeat(200)),
                SHEET,
                "<dimension ref=\"[^\"]*\"",
                "<dimension ref=\"A1:XFD1048576\"");
        assertEquals(200, rows(small).size());
        assertRefused(
                () -> rows(Books.edited(small, SHEET, "</sheetData>", " ".repeat(41_000_000) + "<row <unreadable$0")),
                "limit of 10000000");
    }

    private static byte[] merged(String text, String... ranges) {
        return Books.edited(
                Books.of(text),
                SHEET,
                "</sheetData>",
                Stream.of(ranges)
                        .map(range -> "<mergeCell ref=\"" + range + "\"/>")
                        .collect(Collectors.joining("", "$0<mergeCells>", "</mergeCells>")));
    }

    private Path file(byte[] book) {
        return Fixtures.write(directory, "book.xlsx", book);
    }

    private static byte[] withC2(String xml) {
        return Books.edited(Books.of("a,b,c\nx,1,2"), SHEET, "<c r=\"C2\".*?</c>", xml);
    }

    private static byte[] formatted(int id, int value) {
        return Books.edited(
                withC2("<c r=\"C2\" s=\"1\"><v>" + value + "</v></c>"),
                "styles.xml",
                "</cellXfs>",
                "<xf numFmtId=\"" + id + "\"/>$0");
    }

    private List<String> rows(byte[] book) {
        List<String> rows = new ArrayList<>();
        Source source = Source.of(
                file(book),
                Layout.PLAIN,
                200,
                new Source.Reading(UTF_8, BadInputException::new, notice -> notices.add(notice.toString())));
        Sheet.withAll(source, "a", "b", "c")
                .forEachRow(row -> rows.add(String.join("|", row.cell("a"), row.cell("b"), row.cell("c"))));
        return rows;
    }

    private Population people(String file, String group) {
        return inputs.network(
                        new PopulationFiles(CASES.resolve(file), Layout.PLAIN, null, List.of(group), List.of(), null),
                        SETTING.households(),
                        LocalDate.of(2022, 5, 31),
                        1)
                .network()
                .people();
    }
}
