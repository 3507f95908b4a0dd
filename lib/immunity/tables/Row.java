package immunity.tables;

import immunity.model.Require;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** One row of a {@link CsvFile}. Its accessors throw {@link IllegalArgumentException} with the cause. */
final class Row {
    /** What other programs write for an absent value. NaN is not here: it is the trace of a failed calculation. */
    private static final Set<String> ABSENT = Set.of("", "na", "n/a", "#n/a", "null", "none", "-", "–", "—", ".");

    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\u2060\\u001A]");
    private static final Pattern FLOATED = Pattern.compile("\\d{1,20}\\.0|\\d(\\.\\d{1,20})?[eE]\\+\\d\\d");

    private final CsvFile file;
    private final long line;
    private final List<String> cells;

    Row(CsvFile file, long line, String[] cells) {
        this.file = file;
        this.line = line;
        Arrays.setAll(cells, i -> tidy(cells[i]));
        this.cells = Arrays.asList(cells);
    }

    long line() {
        return line;
    }

    List<String> cells() {
        return cells;
    }

    boolean isBlankOrComment() {
        return (cells.get(0).isEmpty()
                        || cells.get(0).startsWith("# ")
                        || cells.get(0).equals("#")
                        || (cells.size() == 1 && cells.get(0).startsWith("#")))
                && cells.stream().skip(1).allMatch(String::isEmpty);
    }

    void requireFits(int columns) {
        if (cells.size() > columns && !cells.stream().skip(columns).allMatch(String::isEmpty)) {
            throw new IllegalArgumentException("this row has " + cells.size() + " cells but the header has " + columns
                    + "; a value that holds the delimiter, such as a decimal comma, needs quotation marks");
        }
    }

    /** Whether the file lacks this column, or the cell is empty or says NA. */
    boolean lacks(String column) {
        return lacks(file.position(column));
    }

    boolean lacks(int position) {
        return ABSENT.contains(cell(position).toLowerCase(Locale.ROOT));
    }

    /** A cell as text, which must not be empty. */
    String text(String column) {
        String text = CsvWriter.unguard(cell(file.position(column)));
        if (text.isEmpty()) {
            throw new IllegalArgumentException(column + " is empty");
        }
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException(column + " " + Names.quoted(text) + " holds control characters");
        }
        return text;
    }

    /** An identifier. A program that has passed whole numbers through floating point writes 7.0, or 1e+05. */
    String id(String column) {
        String id = text(column);
        // A network has millions of ids, and few need the pattern.
        boolean floated =
                (id.endsWith(".0") || id.contains("+")) && FLOATED.matcher(id).matches();
        return floated ? new BigDecimal(id).stripTrailingZeros().toPlainString() : id;
    }

    /** A finite number, with a decimal point or comma. A percent sign in the cell or its heading divides by 100. */
    double number(String column) {
        int position = file.position(column);
        return Numbers.parse(
                column, cell(position), file.headings().get(position).contains("%"));
    }

    /** A number of things, in which a point or comma before three digits may separate thousands. */
    double count(String column) {
        return count(file.position(column));
    }

    double count(int position) {
        String name = file.headings().get(position);
        String cell = cell(position);
        return Require.notNegative(
                name,
                Numbers.parse(name, Numbers.isAmbiguous(cell) ? file.numbers().resolve(cell) : cell, false));
    }

    int whole(String column) {
        double value = number(column);
        Require.that(
                value == Math.rint(value) && Math.abs(value) < 1e9,
                column + " must be a whole number, but is " + Require.brief(value));
        return (int) value;
    }

    /** A number of at most 1, such as a protection. */
    double fraction(String column) {
        double value = number(column);
        if (value > 1) {
            String cell = cell(file.position(column));
            boolean percentage = value <= 100 && !cell.contains("%");
            throw new IllegalArgumentException(column + " is " + cell + ", which is above 1"
                    + (percentage ? "; if it is a percentage, it needs a percent sign: " + cell + "%" : ""));
        }
        return value;
    }

    String cell(int position) {
        return position >= 0 && position < cells.size() ? cells.get(position) : "";
    }

    private static String tidy(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) <= ' ' || cell.charAt(i) > '~') {
                String visible = INVISIBLE
                        .matcher(Normalizer.normalize(cell, Normalizer.Form.NFC))
                        .replaceAll("");
                return SPACES.matcher(visible).replaceAll(" ").strip();
            }
        }
        return cell;
    }
}
