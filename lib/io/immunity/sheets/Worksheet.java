package immunity.sheets;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/**
 * One sheet of an .xlsx workbook. A cell becomes the text that it stands for: a percentage gets its sign, a date is
 * year-month-day, and a formula gives its saved value.
 */
record Worksheet(String name, String title, List<Line> lines, Merges merges) implements Grid {
    /** Stands for a formula that no spreadsheet has calculated. It is refused as an error would be. */
    static final String UNSAVED = "#UNSAVED!";

    /**
     * The built-in formats of ECMA-376, 18.8.30, which a file gives by number alone. From 27 they are East Asian,
     * and from 67 Thai. Some of those show a time in one language, but a time alone is less than 1.
     */
    private static final Pattern DATE_IDS = Pattern.compile("1[4-7]|22|2[7-9]|3[01456]|5[0-8]|7[1-47]|81");

    private static final Set<Integer> PERCENT_IDS = Set.of(9, 10, 67, 68);
    private static final Pattern ISO_TIME = Pattern.compile("(?<=^\\d{4}-\\d\\d-\\d\\d)T[\\d:.]+Z?$");

    /** Quoted text, escapes and colours in a number format, none of which says what kind of number it is. */
    private static final Pattern DECORATION = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]|(?i)general");

    /** A spreadsheet shows 15 digits, and the rest is noise from binary fractions. */
    private static final MathContext SHOWN = new MathContext(15);

    @Override
    public List<Line> top(int count) {
        return lines.subList(0, Math.min(count, lines.size()));
    }

    @Override
    public void scan(long headerLine, Predicate<Line> visitor) {
        for (Line line : lines) {
            if (line.number() >= headerLine && !visitor.test(line)) {
                return;
            }
        }
    }

    @Override
    public boolean isCopy(long line, int position) {
        return merges.isCopy(line, position);
    }

    /** They run as far as any line does, so that an option can name a column that has no heading. */
    @Override
    public List<String> headings(Line header, Predicate<String> isKnown) {
        List<String> headings = new ArrayList<>(merges.headings(header, isKnown));
        for (Line line : lines) {
            for (int i = headings.size(); i < line.cells().size(); i++) {
                if (!line.cells().get(i).isEmpty()) {
                    headings.addAll(Collections.nCopies(i + 1 - headings.size(), ""));
                }
            }
        }
        return headings;
    }

    /** In a workbook that awaits calculation, a formula's 0 only holds its place. */
    static String text(@Nullable Cell cell, boolean awaitsCalculation) {
        if (cell == null) {
            return "";
        }
        if (cell.getFormula() != null
                && (cell.getValue() == null || (awaitsCalculation && "0".equals(cell.getRawValue())))) {
            return UNSAVED;
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return text(number, cell);
        }

        String text = Names.tidy(Objects.toString(cell.getValue(), Objects.toString(cell.getRawValue(), "")));
        return text.indexOf('T') == "yyyy-mm-dd".length()
                ? ISO_TIME.matcher(text).replaceFirst("")
                : text;
    }

    private static String text(BigDecimal exact, Cell cell) {
        if (Math.abs(exact.scale()) > 400) {
            return exact.toString();
        }
        BigDecimal number = exact.scale() > 0 ? exact.round(SHOWN) : exact;
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = Objects.toString(cell.getDataFormatString(), "");
        String kind = format.isEmpty()
                ? ""
                : DECORATION.matcher(format).replaceAll("").toLowerCase(Locale.ROOT);
        if (format.isEmpty() ? PERCENT_IDS.contains(id) : kind.contains("%")) {
            return number.movePointRight(2).stripTrailingZeros().toPlainString() + "%";
        }
        boolean date = format.isEmpty()
                ? id > 0 && DATE_IDS.matcher(Integer.toString(id)).matches()
                : kind.contains("d") || kind.contains("y") || kind.contains("mmm");
        if (date && number.doubleValue() >= 1 && number.doubleValue() < 3e6) {
            return cell.asDate().toLocalDate().toString();
        }
        return number.stripTrailingZeros().toPlainString() + (format.contains("%") ? "%" : "");
    }
}
