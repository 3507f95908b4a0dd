package immunity.sheets;

import immunity.model.Require;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The faults in a table's rows, gathered by kind, so that one refusal can name them all and the way past each. */
final class Problems {
    private static final int MOST_KINDS = 10;
    private static final int MOST_ROWS = 1000;

    /** A fault in one cell, which the user can translate. */
    static final class InCell extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        private final String column;

        InCell(String column, IllegalArgumentException cause) {
            super(cause.getMessage());
            this.column = column;
            setStackTrace(cause.getStackTrace());
        }
    }

    /** The first fault of a kind, with its column if it has one, and the lines and the cells of them all. */
    private record Kind(String cause, String column, Set<Long> lines, Set<String> cells) {}

    private final Sheet sheet;
    private final Map<Object, Kind> kinds = new LinkedHashMap<>();
    private long rows;

    Problems(Sheet sheet) {
        this.sheet = sheet;
    }

    /** Records a row's fault, and any others that are attached to it as suppressed. */
    void add(Row row, IllegalArgumentException fault) {
        Stream.concat(Stream.of(fault), Stream.of(fault.getSuppressed())).forEach(one -> file(row, one));
        rows++;
    }

    /** Whether there are so many that reading on would only waste time. */
    boolean areEnough() {
        return rows >= MOST_ROWS;
    }

    /** The refusal, if there were faults. */
    Optional<UnreadableException> refusal(long goodRows) {
        UnreadableException all = null;

        for (Kind kind : kinds.values().stream().limit(MOST_KINDS).toList()) {
            long first = kind.lines.iterator().next();
            String text = describe(kind, 2L * kind.lines.size() > rows + goodRows);
            all = all == null
                    ? sheet.error(first, text)
                    : all.and(sheet.error(first, text).getMessage());
        }
        if (all != null && (areEnough() || kinds.size() > MOST_KINDS)) {
            all.and("There are more faults; mend these first.");
        }
        return Optional.ofNullable(all);
    }

    /** Two faults are of one kind if the same check found them, in the same column, and both or neither is a blank. */
    private void file(Row row, Throwable fault) {
        String column = fault instanceof InCell cell ? cell.column : "";
        String cell = row.cell(sheet.columns().position(column));
        Optional<StackTraceElement> check = Stream.of(fault.getStackTrace())
                .dropWhile(frame -> frame.getClassName().equals(Require.class.getName())
                        || frame.getMethodName().equals("fault"))
                .findFirst();
        Kind kind = kinds.computeIfAbsent(
                List.of(check, column, cell.isEmpty()),
                key -> new Kind(
                        String.valueOf(fault.getMessage()), column, new LinkedHashSet<>(), new LinkedHashSet<>()));
        kind.lines.add(row.line());
        kind.cells.add(cell);
    }

    private String describe(Kind kind, boolean inMostRows) {
        Layout layout = sheet.layout();
        Columns columns = sheet.columns();
        List<String> parts = new ArrayList<>(List.of(kind.cause));
        String cell = kind.cells.iterator().next();
        // If a column that we chose by a synonym fails in most rows, the choice may be the fault.
        boolean doubted = inMostRows && columns.isGuessed(kind.column);
        if (doubted) {
            parts.add("if another column holds " + kind.column + ", " + columns.advice(kind.column, "HEADING"));
        }
        // Labels repeat, or are few. Cells that differ in every row are more like ids, and numbers the sooner.
        boolean areLabels = kind.cells.size() < Math.max(Numbers.isNumber(cell) ? 4 : 6, kind.lines.size());
        if (!cell.isEmpty() && !layout.prefix().isEmpty() && (areLabels || !doubted)) {
            parts.add("to correct it, add "
                    + layout.option("recode", columns.inOption(kind.column) + ":" + cell + "=VALUE"));
        }
        List<Long> others = kind.lines.stream().skip(1).toList();
        if (!others.isEmpty()) {
            parts.add("likewise " + Names.lines(others)
                    + (kind.cells.size() > 1
                            ? ", with " + Names.list(kind.cells.stream().skip(1).toList())
                            : ""));
        }
        return String.join("; ", parts);
    }
}
