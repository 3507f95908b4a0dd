package immunity.sheets;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one reader behind every input. It finds the header, hands out rows that know their line, and then tells the user
 * what was read and what was not.
 */
public final class Sheet {
    private static final int LINES_NAMED = 5;

    /** A line of prose, or one that starts as notes under a table do. */
    private static final Pattern FOOTNOTE = Pattern.compile("(?i)(sources?|notes?)\\b.*|[*†‡©].*|\\S+ \\S+ \\S.*");

    /** A class or an id such as #1, or a spreadsheet's error such as #N/A. */
    private static final Pattern HASHED_VALUE = Pattern.compile("#\\d.*|#[A-Z/0]+[!?]|#N/A");

    private final Source source;
    private final Grid grid;
    private final long headerLine;
    private final List<String> headings;
    private final Columns columns;
    private final Selection selection;
    private final Map<String, List<Long>> skipped = new LinkedHashMap<>();
    private final Set<Integer> unnamed = new HashSet<>();
    private final int linesAbove;
    private Predicate<Row> hashedData = row -> false;
    private @Nullable Numbers numbers;
    private @Nullable Boolean startsWithNumbers;

    /** Opens a table in a format that describes each of its columns as {@code "name|alias|alias"}. */
    public Sheet(Source source, String... format) {
        this(source, heading -> false, format);
    }

    /** For a format that also has columns whose names are not fixed. */
    public Sheet(Source source, Predicate<String> alsoKnown, String... format) {
        this.source = source;
        Layout layout = source.layout();
        Set<String> keys = Stream.concat(
                        Stream.of(format).flatMap(column -> Stream.of(column.split("\\|"))),
                        layout.columns().stream()
                                .map(option -> layout.split("column", option).value()))
                .map(Names::key)
                .collect(Collectors.toSet());
        Header header = Header.find(
                source, cell -> cell.length() < 100 && (keys.contains(Names.key(cell)) || alsoKnown.test(cell)));
        grid = header.grid();
        headerLine = header.line().number();
        linesAbove = (int) grid.top((int) headerLine).stream()
                .filter(line -> line.number() < headerLine && line.filled() > 0)
                .count();
        List<String> cells = new ArrayList<>();
        grid.scan(headerLine, line -> !cells.addAll(line.cells()));
        headings = List.copyOf(cells);
        columns = new Columns(headings, List.of(format), alsoKnown, layout, this::errorInHeader);
        selection = new Selection(layout, columns);
    }

    /** Opens a file that must have every one of its format's columns. */
    public static Sheet withAll(Source source, String... format) {
        return new Sheet(source, format)
                .require(Stream.of(format)
                        .map(column -> column.split("\\|", -1)[0])
                        .toArray(String[]::new));
    }

    public Columns columns() {
        return columns;
    }

    public Layout layout() {
        return source.layout();
    }

    public boolean has(String column) {
        return columns.has(column);
    }

    /** Refuses the file unless it has all these columns. */
    public Sheet require(String... required) {
        columns.require(required);
        return this;
    }

    /** Lets a format claim lines that start with a #, which would otherwise be comments. */
    public void keepHashed(Predicate<Row> isData) {
        hashedData = isData;
    }

    /** Reads every row, and reports on the file. An {@link IllegalArgumentException} gains the file and line. */
    public void forEachRow(Consumer<Row> action) {
        long[] counts = new long[2];
        int[] withoutHeading =
                IntStream.range(0, headings.size()).filter(columns::isUnnamed).toArray();
        skipped.clear();
        scan(this::skip, row -> {
            if (!selection.keeps(row)) {
                counts[1]++;
                return;
            }
            row.requireFits(headings.size());
            for (int position : withoutHeading) {
                if (!row.cell(position).isEmpty()) {
                    unnamed.add(position);
                }
            }
            action.accept(row);
            counts[0] += row.isSkipped() ? 0 : 1;
        });
        build(() -> {
            selection.requireAllMatched();
            return counts;
        });
        String skips = skips(counts[1]);
        if (counts[0] == 0) {
            throw errorInHeader(skips.isEmpty() ? "there is a header but no rows" : "no row can be used." + skips);
        }
        if (source.isReported()) {
            notice("read " + counts[0] + (counts[0] == 1 ? " row" : " rows")
                    + (grid instanceof Worksheet sheet ? " of the sheet " + Names.quoted(sheet.title()) : "")
                    + (linesAbove > 0 ? " below the header on line " + headerLine : "") + "." + skips + " "
                    + columns.describe(selection.filtering(), unnamed));
        }
        selection.idleRecodes().forEach(option -> notice(option + " matches no cell that was read"));
    }

    /** Looks over the rows, to settle how to read them. Nothing is reported. */
    public void survey(Consumer<Row> action) {
        scan((line, why) -> {}, row -> {
            if (selection.keeps(row)) {
                action.accept(row);
            }
        });
    }

    /** All the chosen rows at once, for a table that is known to be small. Nothing is reported. */
    public List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        survey(rows::add);
        return rows;
    }

    /** Builds a value from the file as a whole. An {@link IllegalArgumentException} points to the header. */
    public <T> T build(Supplier<T> value) {
        return at(headerLine, value);
    }

    /** Computes a value, and blames a line for an {@link IllegalArgumentException}. */
    public <T> T at(long line, Supplier<T> value) {
        try {
            return value.get();
        } catch (UnreadableException e) {
            throw e;
        } catch (IllegalArgumentException e) {
            throw error(line, String.valueOf(e.getMessage()));
        }
    }

    public UnreadableException error(long line, String cause) {
        return source.error(grid.name() + ", line " + line, cause);
    }

    public UnreadableException errorInHeader(String cause) {
        return error(headerLine, cause);
    }

    public void notice(String text) {
        source.notice(text);
    }

    /** A label of one of our columns, translated if the user asked for that. */
    public String recode(String column, String label) {
        return selection.recode(column, label);
    }

    void skip(long line, String why) {
        skipped.computeIfAbsent(why, key -> new ArrayList<>()).add(line);
    }

    /** How this file writes numbers. Finding out takes a pass over it, so it waits until a cell is ambiguous. */
    Numbers numbers() {
        if (numbers == null) {
            Numbers seen = new Numbers(grid.hasDecimalPoints(), this::notice);
            grid.scan(
                    headerLine,
                    line -> !(grid instanceof Worksheet)
                            && line.cells().stream().noneMatch(seen::learnFrom));
            numbers = seen;
        }
        return numbers;
    }

    /** Visits the lines that are rows of data, and says why the others are not. */
    private void scan(BiConsumer<Long, String> skip, Consumer<Row> action) {
        List<Row> notes = new ArrayList<>();
        Consumer<Row> visit = row -> at(row.line(), () -> {
            action.accept(row);
            return row;
        });
        grid.scan(headerLine, line -> {
            int filled = line.filled();
            if (line.number() == headerLine || filled == 0) {
                return true;
            }
            Row row = new Row(this, line);
            if (line.cells().equals(headings)) {
                skip.accept(line.number(), "the header again");
            } else if (isComment(line, row)) {
                skip.accept(line.number(), "commented out with #");
            } else if (filled == 1
                    && headings.size() > 1
                    && FOOTNOTE.matcher(row.cell(0)).matches()) {
                notes.add(row);
            } else {
                // Prose between rows may be a subheading that changes their meaning, so it has to pass as a row.
                notes.forEach(visit);
                notes.clear();
                visit.accept(row);
            }
            return true;
        });
        notes.forEach(note -> skip.accept(note.line(), "a note under the table"));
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

    private String skips(long unselected) {
        List<String> parts = new ArrayList<>();
        if (unselected > 0) {
            parts.add(unselected + " by " + layout().prefix() + "where");
        }
        skipped.forEach((why, lines) -> parts.add((lines.size() == 1 ? "line " : "lines ")
                + lines.stream().limit(LINES_NAMED).map(Object::toString).collect(Collectors.joining(", "))
                + (lines.size() > LINES_NAMED ? " and " + (lines.size() - LINES_NAMED) + " more" : "") + " (" + why
                + ")"));
        return parts.isEmpty() ? "" : " Skipped: " + String.join("; ", parts) + ".";
    }
}
