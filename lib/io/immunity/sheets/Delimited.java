package immunity.sheets;

import com.opencsv.CSVParserBuilder;
import com.opencsv.ICSVParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Text split at a delimiter. OpenCSV parses each record, but it would let any quotation mark open a cell, even that in
 * {@code 1" needle}, and run on through the next rows. So marks that are only text are hidden from it first.
 */
final class Delimited implements Grid {
    private static final int MOST_LINES_IN_A_CELL = 50;
    /** OpenCSV needs an escape character, and CSV has none. Unicode reserves this and the next as never being text. */
    private static final char NO_ESCAPE = '\uFFFF';

    private static final char HIDDEN_QUOTE = '\uFFFE';

    private final Source source;
    private final char delimiter;
    private final ICSVParser parser;

    Delimited(Source source, char delimiter) {
        this.source = source;
        this.delimiter = delimiter;
        parser = new CSVParserBuilder()
                .withSeparator(delimiter)
                .withEscapeChar(NO_ESCAPE)
                .build();
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public boolean hasDecimalPoints() {
        return delimiter == ',' || delimiter == ' ';
    }

    @Override
    public void requireAligned(List<String> cells, int headings) {
        if (delimiter == ' '
                ? cells.size() != headings
                : cells.size() > headings && !cells.stream().skip(headings).allMatch(String::isEmpty)) {
            throw new IllegalArgumentException("this row has " + cells.size() + " cells but the header has " + headings
                    + (delimiter == ' '
                            ? "; between spaces, an empty cell needs NA, and a value that holds a space"
                            : "; a value that holds the delimiter, such as a decimal comma,")
                    + " needs quotation marks");
        }
    }

    @Override
    public List<Line> top(int count) {
        try (BufferedReader text = source.open()) {
            List<Line> lines = new ArrayList<>();
            for (String line : text.lines().limit(count).map(this::squeezed).toList()) {
                lines.add(new Line(lines.size() + 1L, alone(line), line.startsWith("#")));
            }
            return lines;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void scan(long headerLine, Predicate<Line> visitor) {
        try (BufferedReader text = source.open()) {
            long number = 1;
            int width = 0;
            for (String line = text.readLine(); line != null; line = text.readLine()) {
                long first = number++;
                if (first < headerLine) {
                    continue;
                }
                boolean hashed = line.stripLeading().startsWith("#");
                List<String> lines = new ArrayList<>(List.of(squeezed(line)));
                List<String> cells =
                        hashed || line.indexOf('"') < 0 ? alone(lines.get(0)) : quoted(lines, text, first, width);
                number += lines.size() - 1;
                width = first == headerLine ? cells.size() : width;
                if (!visitor.test(new Line(first, cells, hashed))) {
                    return;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The cells of a record that may run on. If it is broken and the user skips it, it ends with its first line. */
    private List<String> quoted(List<String> lines, BufferedReader text, long first, int width) throws IOException {
        boolean skipped = source.layout().skippedLines().contains(first);
        if (skipped) {
            text.mark(Source.LONGEST_LINE);
        }
        try {
            List<String> cells = parse(gather(lines, text, first));
            requireOneRow(lines, width, first);
            return cells;
        } catch (UnreadableException broken) {
            if (!skipped) {
                throw broken;
            }
            text.reset();
            lines.subList(1, lines.size()).clear();
            return alone(lines.get(0));
        }
    }

    /** Columns that are lined up with spaces have one between each pair. */
    private String squeezed(String line) {
        return delimiter == ' ' ? Names.tidy(line) : line;
    }

    private UnreadableException unclosed(long line, String cause) {
        return source.error(place(line), cause + "; close it");
    }

    /** Adds lines until no quoted cell is open, and returns the record. */
    private String gather(List<String> lines, BufferedReader text, long first) throws IOException {
        StringBuilder record = new StringBuilder();
        boolean open = hideStrayQuotes(lines.get(0), false, record);
        while (open) {
            String next = text.readLine();
            if (next == null || lines.size() == MOST_LINES_IN_A_CELL) {
                throw unclosed(first, "a quotation mark is opened and never closed");
            }
            lines.add(next);
            open = hideStrayQuotes(next, true, record.append(' '));
        }
        return record.toString();
    }

    /** A quoted cell may span lines, unless they look like rows of their own. */
    private void requireOneRow(List<String> lines, int width, long first) {
        if (lines.size() == 1 || width == 0) {
            return;
        }
        List<String> opening = parse(lines.get(0).replace('"', HIDDEN_QUOTE));
        int[] numeric = IntStream.range(0, opening.size())
                .filter(i -> Numbers.isNumber(opening.get(i)))
                .toArray();
        for (int i = 1; i < lines.size() && opening.size() >= width; i++) {
            List<String> later = parse(lines.get(i).replace('"', HIDDEN_QUOTE));
            if (later.size() >= width
                    && (numeric.length == 0
                            || IntStream.of(numeric)
                                    .anyMatch(j -> j < later.size() && Numbers.isNumber(later.get(j))))) {
                throw unclosed(
                        first,
                        "a quotation mark opens a cell that swallows line " + (first + i) + ", which looks like a row");
            }
        }
        source.notice("lines " + first + " to " + (first + lines.size() - 1) + " are one row, joined by a quoted cell");
    }

    /** The cells of a line that cannot run on. */
    private List<String> alone(String line) {
        if (line.indexOf('"') < 0) {
            return parse(line);
        }
        StringBuilder record = new StringBuilder();
        return parse(hideStrayQuotes(line, false, record) ? line.replace('"', HIDDEN_QUOTE) : record.toString());
    }

    /** Copies a line, keeping only the quotation marks that open or close a cell. Returns whether one is left open. */
    private boolean hideStrayQuotes(String line, boolean startsOpen, StringBuilder record) {
        boolean open = startsOpen;
        boolean atStart = !open;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c != '"') {
                boolean padding = atStart && c != delimiter && Character.isSpaceChar(c);
                atStart = padding || (c == delimiter && !open);
                if (!padding) {
                    record.append(c == NO_ESCAPE ? ' ' : c);
                }
            } else if (open && line.startsWith("\"\"", i)) {
                record.append(HIDDEN_QUOTE);
                i++;
            } else if (open) {
                // The mark moves to the end of the cell, past any spaces or text, as a spreadsheet would have it.
                int next = line.indexOf(delimiter, i);
                int end = next < 0 ? line.length() : next;
                record.append(line.substring(i + 1, end)
                                .replace('"', HIDDEN_QUOTE)
                                .replace(NO_ESCAPE, ' '))
                        .append('"');
                i = end - 1;
                open = false;
            } else {
                record.append(atStart ? '"' : HIDDEN_QUOTE);
                open = atStart;
                atStart = false;
            }
        }
        return open;
    }

    private List<String> parse(String record) {
        try {
            String[] cells = parser.parseLine(record);
            Arrays.setAll(cells, i -> Names.tidy(cells[i].replace(HIDDEN_QUOTE, '"')));
            return Arrays.asList(cells);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
