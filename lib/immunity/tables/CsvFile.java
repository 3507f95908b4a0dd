package immunity.tables;

import com.opencsv.CSVParserBuilder;
import com.opencsv.CSVReader;
import com.opencsv.CSVReaderBuilder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one reader behind every input. It finds the header and the delimiter, and hands out rows that know their line.
 *
 * <p>A format describes each of its columns as {@code "name|alias|alias"}. The header is the early line, split by
 * commas, semicolons or tabs, that has the most of them.
 */
final class CsvFile {
    private static final int LINES_SEARCHED = 100;
    private static final int LONGEST_HEADER = 100_000;
    private static final int MOST_LINES_IN_A_CELL = 50;
    /** OpenCSV needs an escape character, and CSV has none. Unicode reserves this one as never being text. */
    private static final char NO_ESCAPE = '\uFFFF';

    private final Source source;
    private final List<String> known;
    private final Map<String, Integer> columns = new HashMap<>();
    private final List<String> headings;
    private char delimiter;
    private int headerLine;
    private @Nullable Numbers numbers;

    CsvFile(Source source, String... columns) {
        this(source, heading -> false, columns);
    }

    /** For a format that also has columns whose names are not fixed. */
    CsvFile(Source source, Predicate<String> alsoKnown, String... columns) {
        this.source = source;
        known = Stream.of(columns).map(column -> column.split("\\|", -1)[0]).toList();
        Set<String> keys = Stream.of(columns)
                .flatMap(column -> Stream.of(column.split("\\|")))
                .map(Names::key)
                .collect(Collectors.toSet());
        findHeader(heading -> keys.contains(Names.key(heading)) || alsoKnown.test(heading));
        List<String> header = new ArrayList<>();
        read(first -> {
            header.addAll(first.cells());
            return false;
        });
        headings = List.copyOf(header);
        Stream.of(columns).forEach(column -> locate(List.of(column.split("\\|"))));
    }

    /** Opens a file that must have every one of its format's columns. */
    static CsvFile withAll(Source source, String... columns) {
        CsvFile file = new CsvFile(source, columns);
        return file.require(file.known.toArray(String[]::new));
    }

    boolean has(String column) {
        return columns.containsKey(column);
    }

    /** Refuses the file unless it has all these columns. */
    CsvFile require(String... required) {
        for (String column : required) {
            if (!has(column)) {
                String hint = Names.nearest(column, otherHeadings())
                        .map(heading -> "; is " + Names.quoted(heading) + " meant to be it?")
                        .orElse("; this file needs " + String.join(", ", required));
                throw errorInHeader("there is no column " + Names.quoted(column) + hint);
            }
        }
        return this;
    }

    List<String> headings() {
        return headings;
    }

    /** The headings that are none of the format's fixed columns. */
    List<String> otherHeadings() {
        return IntStream.range(0, headings.size())
                .filter(i -> !columns.containsValue(i) && !headings.get(i).isEmpty())
                .mapToObj(headings::get)
                .toList();
    }

    /** The position of a column, or −1. */
    int position(String column) {
        return columns.getOrDefault(column, -1);
    }

    /** Visits every row of data. An {@link IllegalArgumentException} from the action gains the file and line. */
    void forEachRow(Consumer<Row> action) {
        long[] rows = {0};
        read(row -> {
            if (row.line() > headerLine
                    && !row.isBlankOrComment()
                    && !row.cells().equals(headings)) {
                rows[0]++;
                at(row.line(), () -> {
                    row.requireFits(headings.size());
                    action.accept(row);
                    return row;
                });
            }
            return true;
        });
        if (rows[0] == 0) {
            throw errorInHeader("there is a header but no rows");
        }
    }

    /** Builds a value from the file as a whole. An {@link IllegalArgumentException} points to the header. */
    <T> T build(Supplier<T> value) {
        return at(headerLine, value);
    }

    /** Computes a value, and blames a line for an {@link IllegalArgumentException}. */
    <T> T at(long line, Supplier<T> value) {
        try {
            return value.get();
        } catch (BadInputException e) {
            throw e;
        } catch (IllegalArgumentException e) {
            throw error(line, String.valueOf(e.getMessage()));
        }
    }

    BadInputException error(long line, String cause) {
        return new BadInputException(source.name(), line, cause);
    }

    BadInputException errorInHeader(String cause) {
        return error(headerLine, cause);
    }

    void notice(String text) {
        source.notice(text);
    }

    /** How this file writes numbers. Finding out takes a pass over it, so it waits until a cell is ambiguous. */
    Numbers numbers() {
        if (numbers == null) {
            Numbers seen = new Numbers(delimiter, this::notice);
            read(row -> row.cells().stream().noneMatch(seen::learnFrom));
            numbers = seen;
        }
        return numbers;
    }

    private void findHeader(Predicate<String> isKnown) {
        long most = 0;
        boolean empty = true;
        try (BufferedReader text = source.open()) {
            List<String> lines = text.lines().limit(LINES_SEARCHED).toList();
            for (int i = 0; i < lines.size() && lines.get(i).length() <= LONGEST_HEADER; i++) {
                empty &= lines.get(i).isBlank();
                for (char candidate : ",;\t|".toCharArray()) {
                    long found = Stream.of(lines.get(i).split(Pattern.quote(String.valueOf(candidate))))
                            .filter(isKnown)
                            .count();
                    if (found > most) {
                        most = found;
                        delimiter = candidate;
                        headerLine = i + 1;
                    }
                }
            }
            if (most == 0) {
                throw error(
                        1,
                        empty && lines.stream().allMatch(String::isBlank)
                                ? "the file is empty"
                                : "no header found; expected columns from " + String.join(", ", known)
                                        + ", separated by commas, semicolons or tabs");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Files a column under its first name, using the earliest of its names that the header has. */
    private void locate(List<String> names) {
        List<String> keys = headings.stream().map(Names::key).toList();
        names.stream().map(Names::key).filter(keys::contains).findFirst().ifPresent(key -> {
            if (keys.indexOf(key) != keys.lastIndexOf(key)) {
                throw errorInHeader("the column " + Names.quoted(headings.get(keys.indexOf(key))) + " appears twice");
            }
            columns.put(names.get(0), keys.indexOf(key));
        });
    }

    /** Visits the header and the rows after it for as long as the visitor returns true. */
    private void read(Predicate<Row> visitor) {
        long line = headerLine;
        try (CSVReader reader = new CSVReaderBuilder(source.open())
                .withSkipLines(headerLine - 1)
                .withMultilineLimit(MOST_LINES_IN_A_CELL)
                .withCSVParser(new CSVParserBuilder()
                        .withSeparator(delimiter)
                        .withEscapeChar(NO_ESCAPE)
                        .build())
                .build()) {
            String[] cells = reader.readNextSilently();
            while (cells != null && visitor.test(new Row(this, line, cells))) {
                line = reader.getLinesRead() + 1;
                cells = reader.readNextSilently();
            }
        } catch (IOException | IndexOutOfBoundsException unclosed) {
            throw error(line, "a quotation mark is opened and never closed");
        }
    }
}
