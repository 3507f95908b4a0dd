package immunity.sheets;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** Lines of cells, before any of them has a meaning: text split at one delimiter, a workbook's sheet, or a table. */
interface Grid {
    /**
     * One line, with its cells tidied.
     *
     * @param hashed whether it starts with a # that is not in quotes
     */
    record Line(long number, List<String> cells, boolean hashed) {
        int filled() {
            return cells.size() - Collections.frequency(cells, "");
        }
    }

    /** What messages call it. */
    String name();

    default String place(long line) {
        return name() + ", line " + line;
    }

    /** The first lines, among which to look for the header. */
    List<Line> top(int count);

    /** Visits the header and the lines after it, for as long as the visitor returns true. */
    void scan(long headerLine, Predicate<Line> visitor);

    /** Whether a number such as 1.234 is expected to have a decimal point. */
    default boolean hasDecimalPoints() {
        return true;
    }

    /** Whether a cell is merged with the one above, and so only repeats it. */
    default boolean isCopy(long line, int position) {
        return false;
    }

    default List<String> headings(Line header, Predicate<String> isKnown) {
        return header.cells();
    }

    /** Refuses a line whose cells may not be under their own headings. Only text can slip in that way. */
    default void requireAligned(List<String> cells, int headings) {}
}
