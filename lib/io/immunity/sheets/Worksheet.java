package immunity.sheets;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/**
 * One sheet of an .xlsx workbook. A cell becomes the text that it stands for: a percentage gets its sign, a date is
 * year-month-day, and a formula gives its saved value.
 *
 * @param hidden the number of rows that the spreadsheet does not show
 */
record Worksheet(String name, String title, List<Line> lines, long hidden) implements Grid {
    /** A cell far out in a row costs the memory of those before it, so a small file could hold billions. */
    private static final int MOST_CELLS = 10_000_000;

    /** Quoted text, escapes and colours in a number format, none of which says what kind of number it is. */
    private static final Pattern DECORATION = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]|(?i)general");

    /** A spreadsheet shows 15 digits, and the rest is noise from binary fractions. */
    private static final MathContext SHOWN = new MathContext(15);

    /** Reads every sheet that holds anything. */
    static List<Worksheet> of(Source source) {
        try {
            requireWithinLimit(source);
            List<Worksheet> sheets = new ArrayList<>();
            long[] cells = {0};
            try (ReadableWorkbook book =
                    new ReadableWorkbook(new ByteArrayInputStream(source.bytes()), new ReadingOptions(true, true))) {
                for (org.dhatim.fastexcel.reader.Sheet sheet : book.getSheets().toList()) {
                    sheets.add(read(source, sheet, cells));
                }
            }
            return sheets.stream().filter(sheet -> !sheet.lines.isEmpty()).toList();
        } catch (UnreadableException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw source.error(
                    source.name(),
                    "this is a damaged workbook, or an archive that is not one; save it as .xlsx or CSV");
        }
    }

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
    public boolean hasDecimalPoints() {
        return true;
    }

    /** Unpacks every part, because an archive's own list of sizes can be wrong, and its checksums show damage. */
    private static void requireWithinLimit(Source source) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(source.bytes()).get()) {
            long size = 0;
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                try (CheckedInputStream part = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    size = source.measure(part, size, false);
                    if (part.getChecksum().getValue() != entry.getCrc()) {
                        throw new IOException("wrong checksum");
                    }
                }
            }
        }
    }

    private static Worksheet read(Source source, org.dhatim.fastexcel.reader.Sheet sheet, long[] cellsSoFar)
            throws IOException {
        List<Line> lines = new ArrayList<>();
        long[] hidden = {0};
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
            rows.forEach(row -> {
                cellsSoFar[0] += row.getCellCount() + 1;
                if (cellsSoFar[0] > MOST_CELLS) {
                    throw source.error(source.name(), "the workbook has more cells than the limit of " + MOST_CELLS);
                }
                List<String> cells = row.stream()
                        .map(cell -> cell == null ? "" : Names.tidy(text(cell)))
                        .toList();
                Line line = new Line(
                        row.getRowNum(), cells, !cells.isEmpty() && cells.get(0).startsWith("#"));
                if (line.filled() > 0) {
                    lines.add(line);
                    hidden[0] += row.isHidden() ? 1 : 0;
                }
            });
        }
        return new Worksheet(
                source.name() + ", sheet " + Names.printable(sheet.getName()), sheet.getName(), lines, hidden[0]);
    }

    private static String text(Cell cell) {
        if (!(cell.getValue() instanceof BigDecimal exact)) {
            Object value = cell.getValue();
            boolean unsaved = cell.getFormula() != null && value == null;
            return unsaved
                    ? "=" + cell.getFormula()
                    : Objects.toString(value, Objects.toString(cell.getRawValue(), ""));
        }
        if (Math.abs(exact.scale()) > 400) {
            return exact.toString();
        }
        BigDecimal number = exact.scale() > 0 ? exact.round(SHOWN) : exact;
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = Objects.toString(cell.getDataFormatString(), "");
        String kind = DECORATION.matcher(format).replaceAll("");
        if (id == 9 || id == 10 || kind.contains("%")) {
            return number.movePointRight(2).stripTrailingZeros().toPlainString() + "%";
        }
        if (((id >= 14 && id <= 17) || id == 22 || kind.matches("(?i).*[dy].*"))
                && Math.abs(number.doubleValue()) < 3e6) {
            return cell.asDate().toLocalDate().toString();
        }
        return number.stripTrailingZeros().toPlainString() + (format.contains("%") ? "%" : "");
    }
}
