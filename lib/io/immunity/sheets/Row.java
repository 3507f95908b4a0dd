package immunity.sheets;

import immunity.model.Require;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One row of a {@link Sheet}. Its accessors throw {@link IllegalArgumentException}, in the user's own headings. */
public final class Row {
    /** What other programs write for an absent value. NaN is not here: it is the trace of a failed calculation. */
    private static final Set<String> ABSENT =
            Set.of("", "na", "n/a", "#n/a", "<na>", "n.a.", "null", "none", "-", "–", "—", ".", "..");

    private static final Pattern FLOATED = Pattern.compile("\\d{1,20}\\.0|\\d(\\.\\d{1,20})?[eE]\\+\\d\\d");

    /** Such as #REF! or #DIV/0!. #N/A is only an absent value. */
    private static final Pattern ERROR = Pattern.compile("#[A-Z/0]{3,}[!?]");

    /** Text that starts as a formula does, after any apostrophes that guard it. */
    public static final Pattern FORMULA = Pattern.compile("'*[=+\\-@]");

    private final Sheet sheet;
    private final Grid.Line line;
    private boolean skipped;

    Row(Sheet sheet, Grid.Line line) {
        this.sheet = sheet;
        this.line = line;
    }

    /** Whether a cell is empty, or says NA or the like. */
    public static boolean isAbsent(String cell) {
        return ABSENT.contains(cell.toLowerCase(Locale.ROOT));
    }

    public long line() {
        return line.number();
    }

    public List<String> cells() {
        return line.cells();
    }

    /** Leaves out a row that holds nothing to use, such as a total, and has the report say why. */
    public void skip(String why) {
        if (!skipped) {
            sheet.skip(line(), why);
        }
        skipped = true;
    }

    /** Reads a column's cell in some way. If that is refused, the user is told how to translate the cell. */
    public <T> T reading(String column, Supplier<T> value) {
        try {
            return value.get();
        } catch (UnreadableException | Problems.InCell placed) {
            throw placed;
        } catch (IllegalArgumentException fault) {
            throw new Problems.InCell(column, fault);
        }
    }

    /** The refusal of a column's cell, to which is added how to translate it. */
    public IllegalArgumentException fault(String column, String cause) {
        return new Problems.InCell(column, new IllegalArgumentException(cause));
    }

    /** The user's heading for a column. */
    public String heading(String column) {
        return sheet.columns().heading(column);
    }

    /** Whether the file lacks this column, or the cell is absent. */
    public boolean lacks(String column) {
        return isAbsent(cell(column));
    }

    /** A cell as text, which must not be empty. An apostrophe that guards it from a spreadsheet is taken off. */
    public String text(String column) {
        String cell = cell(column);
        String text = cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
        if (text.isEmpty()) {
            throw new IllegalArgumentException(heading(column) + " is empty");
        }
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException(
                    heading(column) + " " + Names.quoted(text) + " holds control characters");
        }
        return text;
    }

    /** An identifier. A program that has passed whole numbers through floating point writes 7.0, or 1e+05. */
    public String id(String column) {
        return asId(text(column));
    }

    /** The same, for any text. */
    public static String asId(String text) {
        // Full-width digits are digits.
        String id = text.isEmpty() || text.charAt(0) < 0xFF00 ? text : Normalizer.normalize(text, Normalizer.Form.NFKC);
        // A network has millions of ids, and few need the pattern.
        boolean floated =
                (id.endsWith(".0") || id.contains("+")) && FLOATED.matcher(id).matches();
        return floated ? new BigDecimal(id).stripTrailingZeros().toPlainString() : id;
    }

    /** A finite number, with a decimal point or comma. A percent sign in the cell or its heading divides by 100. */
    public double number(String column) {
        return reading(
                column,
                () -> Numbers.parse(
                        heading(column), cell(column), heading(column).contains("%")));
    }

    /** A number of things, in which a point or comma before three digits may separate thousands. */
    public double count(String column) {
        if (sheet.isCopy(line(), sheet.columns().position(column))) {
            throw new IllegalArgumentException(heading(column)
                    + " is merged with the cell above, and would be counted twice; give each row its own");
        }
        return reading(column, () -> count(heading(column), cell(column)));
    }

    /** The same, for part of a cell. */
    public double count(String name, String text) {
        return Require.notNegative(
                name,
                Numbers.parse(name, Numbers.isAmbiguous(text) ? sheet.numbers().resolve(text) : text, false));
    }

    public int whole(String column) {
        double value = number(column);
        if (value != Math.rint(value) || Math.abs(value) >= 1e9) {
            throw fault(column, heading(column) + " must be a whole number, but is " + Require.brief(value));
        }
        return (int) value;
    }

    /** A number of at most 1, such as a probability. */
    public double fraction(String column) {
        double value = number(column);
        if (value > 1) {
            String cell = cell(column);
            boolean percent = cell.contains("%") || heading(column).contains("%");
            throw fault(
                    column,
                    heading(column) + " is " + cell + ", which is above " + (percent ? "100%" : "1")
                            + (!percent && value <= 100
                                    ? "; if it is a percentage, it needs a percent sign: " + cell + "%"
                                    : ""));
        }
        return value;
    }

    /** The cell of one of our columns, after the user's options; empty if the file lacks it. */
    public String cell(String column) {
        int position = sheet.columns().position(column);
        return sheet.recode(
                column, position == Columns.CONSTANT ? sheet.columns().constant(column) : cell(position));
    }

    /** A cell as the file has it. */
    public String cell(int position) {
        return position >= 0 && position < cells().size() ? cells().get(position) : "";
    }

    /** The cells that no column of ours holds, even if the user has said to ignore them. They tell rows apart. */
    public List<String> unread() {
        List<Integer> read = sheet.columns().serving().stream()
                .map(sheet.columns()::position)
                .toList();
        return IntStream.range(0, sheet.columns().size())
                .filter(i -> !read.contains(i) && !sheet.columns().isUnnamed(i))
                .mapToObj(this::cell)
                .toList();
    }

    boolean isSkipped() {
        return skipped;
    }

    /** Refuses a stray line of text, in a format where a row with one cell could otherwise pass. */
    public void requireSeveralCells() {
        Require.that(cells().size() > 1 || sheet.columns().edge() == 1, "this line has only one cell");
    }

    /** Refuses the trace of a failed formula in a column that is used, where it could pass for a name. */
    void requireNoError(Predicate<String> isAllowed) {
        for (String cell : cells()) {
            if (isError(cell) && !isAllowed.test(cell)) {
                for (String column : sheet.columns().serving()) {
                    if (cell(column).equals(cell)) {
                        throw new Problems.InCell(column, error(heading(column), cell));
                    }
                }
            }
        }
    }

    static boolean isError(String cell) {
        return cell.startsWith("#") && ERROR.matcher(cell).matches();
    }

    static IllegalArgumentException error(String heading, String cell) {
        return new IllegalArgumentException(heading + " is " + Names.quoted(cell)
                + (cell.equals(Worksheet.UNSAVED)
                        ? ", a formula with no saved result; open the workbook in a spreadsheet and save it"
                        : ", which is a spreadsheet's error"));
    }

    /** The end of a sentence on how this row differs from an earlier one that it clashes with, and what to do. */
    String differenceFrom(long earlier) {
        Unused differing = new Unused(sheet);
        sheet.survey(row -> {
            if (row.line() == earlier) {
                differing.see(row, "");
            }
        });
        differing.see(this, "");
        if (differing.isEmpty()) {
            return ", which is a duplicate with a different value";
        }
        Layout layout = sheet.layout();
        return ", and " + String.join(", and ", differing.lines()) + " in the two; " + layout.choosingRows()
                + (sheet.has("outcome") && layout.prefix().equals("--")
                        ? "; to keep the parts apart, add " + layout.option("by", "COLUMN")
                        : "");
    }
}
