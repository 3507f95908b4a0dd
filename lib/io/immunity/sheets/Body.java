package immunity.sheets;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells the rows of a table from the other lines under its header: comments, notes, and what the user skips. */
final class Body {
    /** A line of prose, or one that starts as notes under a table do. */
    private static final Pattern FOOTNOTE = Pattern.compile("(?i)(sources?|notes?)\\b.*|[*†‡©].*|\\S+ \\S+ \\S.*");

    /** A class or an id such as #1, or a spreadsheet's error such as #N/A. */
    private static final Pattern HASHED_VALUE = Pattern.compile("#\\d.*|#[A-Z/0]+[!?]|#N/A");

    private final Sheet sheet;
    private final Grid grid;
    private final long headerLine;
    private final List<String> headings;
    private final Set<Long> skipsMet = new HashSet<>();
    private final Set<Integer> unheaded = new TreeSet<>();
    private Predicate<Row> hashedData = row -> false;
    private @Nullable Boolean startsWithNumbers;

    Body(Sheet sheet, Grid grid, long headerLine, List<String> headings) {
        this.sheet = sheet;
        this.grid = grid;
        this.headerLine = headerLine;
        this.headings = headings;
    }

    void keepHashed(Predicate<Row> isData) {
        hashedData = isData;
    }

    /** Visits the rows for as long as the visitor returns true, and says why the other lines are not rows. */
    void scan(BiConsumer<Long, String> skip, Predicate<Row> visitor) {
        List<Row> notes = new ArrayList<>();
        Set<Long> unwanted = Set.copyOf(sheet.layout().skippedLines());
        int edge = sheet.columns().edge();
        grid.scan(headerLine, line -> {
            int filled = line.filled();
            if (line.number() == headerLine || filled == 0) {
                return true;
            }
            Row row = new Row(sheet, line);
            int within = ownCells(line, edge);
            if (unwanted.contains(line.number())) {
                skipsMet.add(line.number());
                skip.accept(line.number(), sheet.layout().prefix() + "skip-line");
            } else if (line.cells().equals(headings)) {
                skip.accept(line.number(), "the header again");
            } else if (within == 0) {
                skip.accept(line.number(), "a note beside the table");
            } else if (isComment(line, row)) {
                skip.accept(line.number(), "commented out with #");
            } else if (within == 1
                    && !grid.isCopy(line.number(), 0)
                    && headings.size() > 1
                    && FOOTNOTE.matcher(row.cell(0)).matches()) {
                notes.add(row);
            } else {
                // Prose between rows may be a subheading that changes their meaning, so it has to pass as a row.
                boolean more = notes.stream().allMatch(visitor);
                notes.clear();
                return more && visitor.test(row);
            }
            return true;
        });
        notes.forEach(note -> skip.accept(note.line(), "a note under the table"));
    }

    /** The same, for a look that reports nothing. */
    void scan(Predicate<Row> visitor) {
        scan((line, why) -> {}, visitor);
    }

    /** Whether the headings are all numbers, or are nearly all values that come again in their own columns. */
    boolean isHeadedByData() {
        List<Grid.Line> below = grid.top(Header.LINES_SEARCHED).stream()
                .filter(line -> line.number() > headerLine && !line.cells().equals(headings))
                .toList();
        List<Integer> named = IntStream.range(0, headings.size())
                .filter(i -> !headings.get(i).isEmpty())
                .boxed()
                .toList();
        Predicate<Integer> isNumber = i -> Numbers.isNumber(headings.get(i));
        Predicate<Integer> recurs = i ->
                below.stream().anyMatch(line -> new Row(sheet, line).cell(i).equals(headings.get(i)));
        return named.stream().allMatch(isNumber)
                || (named.stream().anyMatch(recurs)
                        && named.stream().filter(recurs.or(isNumber).negate()).count() <= named.size() / 3);
    }

    /** A sentence on the cells that have no heading and no use, if there were any. */
    String describeUnheaded(Set<Integer> filtering) {
        List<String> places = unheaded.stream()
                .filter(i -> sheet.columns().isUnnamed(i) && !filtering.contains(i))
                .map(i -> "column " + (i + 1))
                .toList();
        return places.isEmpty() ? "" : " Cells under no heading are not used: " + Names.list(places) + ".";
    }

    /** The lines that the user skips though there is nothing to skip. One above the header may have hidden it. */
    List<Long> idleSkips() {
        return sheet.layout().skippedLines().stream()
                .filter(line -> (line > headerLine || line < 1) && !skipsMet.contains(line))
                .toList();
    }

    /** Counts the cells that a line has of its own before the edge, and notes any that are under no heading. */
    private int ownCells(Grid.Line line, int edge) {
        int own = 0;
        for (int i = 0; i < line.cells().size(); i++) {
            if (!line.cells().get(i).isEmpty()) {
                own += i < edge && !grid.isCopy(line.number(), i) ? 1 : 0;
                if (i >= headings.size() || headings.get(i).isEmpty()) {
                    unheaded.add(i);
                }
            }
        }
        return own;
    }

    private boolean isComment(Grid.Line line, Row row) {
        String first = row.cell(0);
        if (!first.startsWith("#")) {
            return false;
        }
        if (line.filled() == 1) {
            return line.hashed() || first.startsWith("# ");
        }
        boolean isValue =
                HASHED_VALUE.matcher(first).matches() && !(Character.isDigit(first.charAt(1)) && startsWithNumbers());
        return line.hashed() && !isValue && !hashedData.test(row);
    }

    /** In a column of numbers, #2 is a row that has been commented out; elsewhere it is a name. */
    private boolean startsWithNumbers() {
        if (startsWithNumbers == null) {
            boolean[] found = {false};
            grid.scan(headerLine, line -> {
                found[0] = line.filled() > 0 && line.cells().get(0).matches("\\d.*");
                return !found[0];
            });
            startsWithNumbers = found[0];
        }
        return startsWithNumbers;
    }
}
