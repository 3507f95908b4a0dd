package immunity.sheets;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Strict parsing of numbers as people write them. An instance knows the decimal mark of one file. */
public final class Numbers {
    private static final int LONGEST = 400;
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");

    /** 1,234 and 1.234 can each be a thousand and more, or a little over one. */
    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

    /** Thousands and decimals in a number that is not ambiguous: 1 234, 1'234.5, 1.234,5 or 1,234,567. */
    private static final Pattern GROUPED =
            Pattern.compile("([+-]?[1-9]\\d{0,2}([., '’])\\d{3}(?:\\2\\d{3})*)((?!\\2)[.,]\\d+)?");

    private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d*([.,])\\d+ ?%?");

    private final Consumer<String> notices;
    private char decimalMark;

    /** Until a cell shows otherwise, a workbook or a file separated by commas is taken to have decimal points. */
    Numbers(boolean decimalPoints, Consumer<String> notices) {
        this.notices = notices;
        decimalMark = decimalPoints ? '.' : '?';
    }

    /** Parses a cell. A lone point or comma is a decimal mark. A percent sign, or the flag, divides by 100. */
    public static double parse(String name, String cell, boolean percent) {
        double value = value(cell, percent);
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(
                    name + (cell.isEmpty() ? " is empty" : " is " + Names.quoted(cell) + ", which is not a number"));
        }
        return value;
    }

    public static boolean isNumber(String cell) {
        return Double.isFinite(value(cell, false));
    }

    private static double value(String cell, boolean percent) {
        if (cell.isEmpty() || cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
            return Double.NaN;
        }
        String text = (cell.endsWith("%") ? cell.substring(0, cell.length() - 1) : cell)
                .strip()
                .replace('−', '-')
                .replace('–', '-')
                .replace('·', '.');
        Matcher grouped = GROUPED.matcher(text);
        if (grouped.matches() && !isAmbiguous(text.replaceFirst("^[+-]", ""))) {
            text = grouped.group(1).replace(grouped.group(2), "") + Objects.toString(grouped.group(3), "");
        }
        text = text.replace(',', '.');
        if (!PLAIN.matcher(text).matches()) {
            return Double.NaN;
        }
        // Moving the point in decimal makes 8.5% the very same double as 0.085, and adding 0 turns −0 into 0.
        return 0.0
                + (percent || cell.endsWith("%")
                        ? new BigDecimal(text).movePointLeft(2).doubleValue()
                        : Double.parseDouble(text));
    }

    static boolean isAmbiguous(String cell) {
        return AMBIGUOUS.matcher(cell).matches();
    }

    /** Learns the file's decimal mark from a cell, if the cell can only be read one way. */
    boolean learnFrom(String cell) {
        Matcher decimal = DECIMAL.matcher(cell);
        if (decimal.matches() && !isAmbiguous(cell)) {
            decimalMark = decimal.group(1).charAt(0);
            return true;
        }
        return false;
    }

    /** An ambiguous number that need not be a count, so that its mark is decimal unless the file shows otherwise. */
    String resolveAnyNumber(String cell) {
        if (decimalMark == '?') {
            notices.accept("in ordering rows, a mark before three digits is taken as decimal, and not as thousands");
            return cell;
        }
        return resolve(cell);
    }

    /** An ambiguous count, without its mark if that separates thousands. */
    String resolve(String cell) {
        char mark = cell.charAt(cell.length() - 4);
        String whole = cell.replace(String.valueOf(mark), "");
        if (decimalMark == '?') {
            notices.accept("counts such as " + cell + " are read as " + whole);
            decimalMark = mark == '.' ? ',' : '.';
        }
        return mark == decimalMark ? cell : whole;
    }
}
