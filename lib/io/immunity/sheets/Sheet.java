package immunity.sheets;

import immunity.model.Notice;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one reader behind every input. It finds the header, hands out rows that know their line, and then tells the user
 * what was read and what was not.
 */
public final class Sheet {
    private final Source source;
    private final Grid grid;
    private final long headerLine;
    private final Columns columns;
    private final Body body;
    private final Selection selection;
    private final Recodes recodes;
    private final Map<String, List<Long>> skipped = new LinkedHashMap<>();

    private final BitSet used = new BitSet();
    private Predicate<String> allowedErrors = cell -> false;
    private @Nullable Numbers numbers;

    /** Opens a table in a format that describes each of its columns as {@code "name|alias|alias"}. */
    public Sheet(Source source, String... format) {
        this(source, heading -> false, format);
    }

    /** For a format that also has columns whose names are not fixed. */
    public Sheet(Source source, Predicate<String> alsoKnown, String... format) {
        this.source = source;
        Header header = Header.find(source, List.of(format), alsoKnown);
        grid = header.grid();
        headerLine = header.line().number();
        List<Grid.Line> first = new ArrayList<>();
        grid.scan(headerLine, line -> !first.add(line));
        columns = new Columns(
                grid.headings(first.get(0), alsoKnown),
                List.of(format),
                alsoKnown,
                source.layout(),
                this::errorInHeader);
        body = new Body(this, grid, headerLine, first.get(0).cells());
        selection = new Selection(this, source.layout(), columns);
        recodes = new Recodes(source.layout(), columns);
    }

    /** Opens a file that must have every one of its format's columns. */
    public static Sheet withAll(Source source, String... format) {
        return new Sheet(source, format)
                .require(Stream.of(format)
                        .map(column -> Columns.aliases(column).get(0))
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
        return require(List.of(required), "");
    }

    /** The same, with more help at the end of a refusal. */
    public Sheet require(List<String> required, String help) {
        if (!required.stream().allMatch(this::has)) {
            requireHeader();
        }
        columns.require(required, help);
        return this;
    }

    /** Refuses a file whose header looks like one of its rows. */
    public void requireHeader() {
        if (body.isHeadedByData()) {
            throw errorInHeader("there seems to be no header, since this line looks like the rows below it; add a line"
                    + " of headings above it");
        }
    }

    /** Lets a format claim lines that start with a #, which would otherwise be comments. */
    public void keepHashed(Predicate<Row> isData) {
        body.keepHashed(isData);
    }

    /**
     * Has the user's conditions choose whole groups of rows, in which a value on any row stands for the blanks.
     *
     * @param group a row's group, if it has one
     * @param member who in the group a row is about; they may lose some of their rows, if they keep one
     * @return a group that would be split, which the format should refuse
     */
    public Optional<Wholes.Split> chooseWholes(Function<Row, Optional<?>> group, Function<Row, Object> member) {
        return selection.chooseWholes(body, new Wholes(group), member);
    }

    /** The positions of the columns that the user's conditions test. */
    public Set<Integer> filtering() {
        return selection.filtering();
    }

    /** Whether every row passes a test, chosen or not. Nothing is reported. */
    public boolean all(Predicate<Row> test) {
        boolean[] passed = {true};
        body.scan(row -> {
            passed[0] &= test.test(row);
            return passed[0];
        });
        return passed[0];
    }

    /** Lets cells such as #REF! through, where the user has said what they mean. */
    public void allowErrors(Predicate<String> isAllowed) {
        allowedErrors = isAllowed;
    }

    /**
     * Reads every row, and reports on the file. A row that throws {@link IllegalArgumentException} does not stop the
     * others: the refusal comes at the end, and names every line.
     */
    public void forEachRow(Consumer<Row> action) {
        long[] counts = new long[2];

        Problems problems = new Problems(this);
        Map<Integer, List<Long>> blanks = new TreeMap<>();
        skipped.clear();

        try {
            body.scan(this::skip, row -> {
                try {
                    if (selection.keeps(
                            row,
                            column -> blanks.computeIfAbsent(column, key -> new ArrayList<>())
                                    .add(row.line()))) {

                        grid.requireAligned(row.cells(), columns.size());
                        row.requireNoError(allowedErrors);
                        action.accept(row);
                        counts[0] += row.isSkipped() ? 0 : 1;
                        used.set(Math.toIntExact(row.line()), !row.isSkipped());
                    } else {
                        counts[1]++;
                    }
                } catch (UnreadableException e) {
                    throw e;
                } catch (IllegalArgumentException e) {
                    problems.add(row, e);
                    used.set(Math.toIntExact(row.line()));
                }
                return !problems.areEnough();
            });
        } catch (UnreadableException last) {
            throw problems.refusal(counts[0])
                    .map(earlier -> earlier.and(last.getMessage()))
                    .orElse(last);
        }
        problems.refusal(counts[0]).ifPresent(refusal -> {
            throw refusal;
        });
        report(counts[0], counts[1]);
        blanks.forEach((position, lines) -> notice(Names.quoted(columns.heading(position)) + " is empty on "
                + Names.lines(lines) + ", and " + layout().prefix()
                + "where takes that as it stands; if it means the same as above, fill it in"));
    }

    /**
     * Asks about the columns that serve as nothing, if they tell apart rows of one group that {@link #forEachRow} used.
     *
     * @param group which rows would be taken together
     * @param harmless headings that are known not to matter
     * @param uses the format's own ways to answer, each as a line
     */
    public void askOfUnused(Function<Row, ?> group, List<String> harmless, List<String> uses) {
        Unused unused = new Unused(this);
        unused.excuse(harmless);
        all(row -> {
            if (used.get(Math.toIntExact(row.line()))) {
                unused.see(row, group.apply(row));
            }
            return true;
        });
        if (!unused.isEmpty() && !columns.ignoresRest()) {
            List<String> lines = new ArrayList<>(unused.lines());
            lines.addAll(uses);
            lines.add("if none of the rest matters, " + layout().advice("column", "ignore=*", "remove those columns"));
            ask("What do these columns mean? They differ among rows that would be taken together.", lines);
        }
    }

    /** Keeps a question among its source's {@link Questions}. */
    public void ask(String question, List<String> lines) {
        source.questions().ask(question, lines);
    }

    /** Each column that has a heading, with what it serves as and its values in the chosen rows. */
    public List<String> contents() {
        return Unused.all(columns, rows());
    }

    /** Looks over the rows, to settle how to read them. Nothing is reported. */
    public void survey(Consumer<Row> action) {
        body.scan(row -> !isChosen(row)
                || at(row.line(), () -> {
                    action.accept(row);
                    return true;
                }));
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
        return source.error(grid.place(line), cause);
    }

    public UnreadableException errorInHeader(String cause) {
        return error(headerLine, cause);
    }

    public void notice(String text) {
        source.notice(text);
    }

    /** Gives a reason to doubt what is made of this file, and the way to settle it. */
    public void warn(String text, String advice) {
        source.tell(Notice.Kind.WARNING, text, advice);
    }

    /** A label of one of our columns, translated if the user asked for that. */
    public String recode(String column, String label) {
        return Objects.requireNonNullElse(recodes.of(column, label), label);
    }

    /** Whether the user gave a translation for a label, if only into itself. */
    public boolean isRecoded(String column, String label) {
        return recodes.of(column, label) != null;
    }

    boolean isCopy(long line, int position) {
        return grid.isCopy(line, position);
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

    /** A row that cannot be judged is left for {@link #forEachRow} to refuse. */
    private boolean isChosen(Row row) {
        try {
            return selection.keeps(row, column -> {});
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private void report(long read, long unselected) {
        build(() -> {
            selection.requireAllMatched();
            return read;
        });
        List<String> parts = new ArrayList<>();
        if (unselected > 0) {
            parts.add(unselected + " by " + layout().prefix() + "where");
        }
        skipped.forEach((why, lines) -> parts.add(Names.lines(lines) + " (" + why + ")"));
        String skips = parts.isEmpty() ? "" : " Skipped: " + String.join("; ", parts) + ".";
        if (read == 0) {
            throw errorInHeader(skips.isEmpty() ? "there is a header but no rows" : "no row can be used." + skips);
        }
        if (source.isReported()) {
            boolean titled = grid.top((int) headerLine).stream()
                    .anyMatch(line -> line.number() < headerLine && line.filled() > 0);
            notice("read " + read + (read == 1 ? " row" : " rows")
                    + (grid instanceof Worksheet sheet ? " of the sheet " + Names.quoted(sheet.title()) : "")
                    + (titled ? " below the header on line " + headerLine : "") + "." + skips + " "
                    + columns.describe(selection.filtering()) + body.describeUnheaded(selection.filtering()));
        }

        recodes.idle().forEach(option -> notice(option + " matches no cell that was read"));
        body.idleSkips()
                .forEach(line -> notice(
                        layout().option("skip-line", line.toString()) + " has no effect, because no row starts there"));
    }
}
