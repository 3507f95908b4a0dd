package immunity.sheets;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Where a table starts: the sheet or delimiter that it has, and the line of its headings.
 *
 * @param known how many of the line's cells the format knows
 */
record Header(Grid grid, Grid.Line line, long known) {
    private static final int LINES_SEARCHED = 100;

    static Header find(Source source, Predicate<String> isKnown) {
        if (source.isWorkbook()) {
            return inWorkbook(source, isKnown);
        }
        if (source.sheet() != null) {
            throw source.error(
                    source.name(), "this is not a workbook, so it has no sheet " + Names.quoted(source.sheet()));
        }
        return Stream.of(',', ';', '\t', '|')
                .flatMap(delimiter -> in(new Delimited(source, delimiter), isKnown).stream())
                .max(Comparator.comparing((Header header) -> header.line.filled() > 1)
                        .thenComparingLong(Header::known)
                        .thenComparingInt(header -> header.line.cells().size()))
                .orElseThrow(() -> source.error(source.name() + ", line 1", "the file is empty"));
    }

    /** Takes the sheet that was asked for, or the only one that could be meant. */
    private static Header inWorkbook(Source source, Predicate<String> isKnown) {
        List<Worksheet> sheets = Worksheet.of(source);
        List<String> titles = sheets.stream().map(Worksheet::title).toList();
        String wanted = source.sheet();
        List<Worksheet> fitting = sheets.stream()
                .filter(sheet -> wanted != null
                        ? Names.tidy(sheet.title()).equalsIgnoreCase(Names.tidy(wanted))
                        : sheets.size() == 1 || in(sheet, isKnown).orElseThrow().known >= 2)
                .toList();
        if (fitting.size() != 1) {
            throw source.error(
                    source.name(),
                    sheets.isEmpty()
                            ? "the workbook is empty"
                            : (wanted == null
                                            ? "it is unclear which sheet to read"
                                            : "there is nothing in a sheet " + Names.quoted(wanted))
                                    + "; the sheets are " + Names.list(titles) + "; "
                                    + source.layout()
                                            .advice("sheet", "NAME", "name one, as in " + source.name() + "#NAME"));
        }
        Worksheet sheet = fitting.get(0);
        if (wanted == null && sheets.size() > 1) {
            source.notice("of the sheets " + Names.list(titles) + ", only " + Names.quoted(sheet.title()) + " is read");
        }
        if (sheet.hidden() > 0) {
            source.notice(
                    sheet.hidden() + " rows are hidden or filtered out in the workbook, and are read all the same");
        }
        return in(sheet, isKnown).orElseThrow();
    }

    /**
     * The header is the line of words with the most known ones. Words in a row of data must not outvote it, so a line
     * that holds a number is chosen only if there is no other, and then it is the first that is as wide as the table.
     */
    private static Optional<Header> in(Grid grid, Predicate<String> isKnown) {
        List<Header> lines = grid.top(LINES_SEARCHED).stream()
                .filter(line -> line.filled() > 0)
                .map(line -> new Header(
                        grid,
                        line,
                        line.cells().stream().distinct().filter(isKnown).count()))
                .toList();
        int[] widths = lines.stream()
                .filter(header -> !header.line.hashed())
                .mapToInt(header -> header.line.filled())
                .sorted()
                .toArray();
        int usual = widths.length == 0 ? 1 : widths[widths.length * 3 / 4];
        return lines.stream()
                .filter(header -> header.known > 1 || (header.known == 1 && 2 * header.line.filled() > usual))
                .filter(header -> header.line.cells().stream().noneMatch(Numbers::isNumber))
                .max(Comparator.comparingLong(Header::known)
                        .thenComparing(header -> !header.line.hashed())
                        .thenComparing(header -> header.line.filled() >= usual))
                .or(() -> lines.stream()
                        .filter(header -> !header.line.hashed()
                                && header.line.filled() >= Math.min(usual, Math.max(3, usual - 1)))
                        .findFirst())
                .or(() -> lines.stream().findFirst());
    }
}
