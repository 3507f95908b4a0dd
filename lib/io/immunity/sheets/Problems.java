package immunity.sheets;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The faults in a table's rows, gathered by kind, so that one refusal can name them all and the way past each. */
final class Problems {
    private static final int MOST_KINDS = 10;
    private static final int MOST_ROWS = 1000;
    private static final int MOST_TO_SKIP = 30;

    /** What differs between two faults of one kind: the advice, the quoted cells and the numbers. */
    private static final Pattern PARTICULARS = Pattern.compile("\"[^\"]*\"|;.*|[-−]?\\d[\\d.,%]*");

    /** The first fault of a kind, with the lines and the cells of them all. */
    private record Kind(String cause, Optional<String> heading, Set<Long> lines, Set<String> cells) {}

    private final Sheet sheet;
    private final Map<String, Kind> kinds = new LinkedHashMap<>();
    private long rows;

    Problems(Sheet sheet) {
        this.sheet = sheet;
    }

    /** Records a row's fault, and any others that are attached to it as suppressed. */
    void add(Row row, IllegalArgumentException fault) {
        Stream.concat(Stream.of(fault), Stream.of(fault.getSuppressed()))
                .forEach(one -> add(row, String.valueOf(one.getMessage())));
        rows++;
    }

    /** Whether there are so many that reading on would only waste time. */
    boolean areEnough() {
        return rows >= MOST_ROWS;
    }

    /** The refusal, if there were faults. Skipping lines is offered only if it would leave some. */
    Optional<UnreadableException> refusal(long goodRows) {
        UnreadableException all = null;
        for (Kind kind : kinds.values().stream().limit(MOST_KINDS).toList()) {
            long first = kind.lines.iterator().next();
            String text = describe(kind, kind.lines.size() < rows + goodRows);
            all = all == null
                    ? sheet.error(first, text)
                    : all.and(sheet.error(first, text).getMessage());
        }
        if (all != null && (areEnough() || kinds.size() > MOST_KINDS)) {
            all.and("There are more faults; mend these first.");
        }
        return Optional.ofNullable(all);
    }

    private void add(Row row, String cause) {
        Columns columns = sheet.columns();
        // A cause that shows one of the row's cells is about that cell.
        Optional<String> column = columns.serving().stream()
                .filter(name -> !row.cell(name).isEmpty())
                .filter(name -> cause.startsWith(row.heading(name) + " is " + row.cell(name) + ",")
                        || (cause.contains(row.heading(name)) && cause.contains(Names.quoted(row.cell(name)))))
                .findFirst();
        Layout layout = sheet.layout();
        String mend = column.filter(name -> !layout.prefix().isEmpty() && !cause.contains("add " + layout.prefix()))
                .map(name -> "; to correct it, add "
                        + layout.option(
                                "recode", columns.inOption(name) + ":" + row.cell(columns.position(name)) + "=VALUE"))
                .orElse("");
        Kind kind = kinds.computeIfAbsent(
                PARTICULARS.matcher(cause).replaceAll(""),
                key -> new Kind(cause + mend, column.map(row::heading), new LinkedHashSet<>(), new LinkedHashSet<>()));
        kind.lines.add(row.line());
        column.ifPresent(name -> kind.cells.add(row.cell(name)));
    }

    private String describe(Kind kind, boolean leavesSome) {
        List<String> parts = new ArrayList<>(List.of(kind.cause));
        List<Long> others = kind.lines.stream().skip(1).toList();
        if (!others.isEmpty()) {
            parts.add("likewise " + Names.lines(others)
                    + (kind.cells.size() > 1
                            ? ", with " + Names.list(kind.cells.stream().skip(1).toList())
                            : ""));
        }
        Layout layout = sheet.layout();
        if (layout.prefix().isEmpty()) {
            return String.join("; ", parts);
        }
        if (leavesSome && kind.lines.size() <= MOST_TO_SKIP) {
            parts.add("to leave out " + (others.isEmpty() ? "the line" : "these lines") + ", add "
                    + layout.option(
                            "skip-line",
                            kind.lines.stream().map(Object::toString).collect(Collectors.joining(","))));
        } else if ((leavesSome || kind.cells.size() > 1) && !sheet.choosesWholes()) {
            parts.add("to choose rows, add " + layout.option("where", kind.heading.orElse("COLUMN") + "=VALUE")
                    + ", or != to leave some out");
        }
        return String.join("; ", parts);
    }
}
