package immunity.sheets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * The parts of an .xlsx file, for what fastexcel leaves out or misreads. In XML a "&lt;" always opens a tag, so these
 * few can be found without a second parse.
 */
final class Archive {
    private static final int HEAD = 4096;
    private static final String PREFIX = "(?:\\w+:)?";

    /** A change to the parts that hold a sign, which is quicker to look for than the pattern. */
    private record Mend(String sign, Pattern pattern, String replacement) {
        Mend(String sign, String pattern, String replacement) {
            this(
                    sign,
                    Pattern.compile(pattern.replace("</", "</" + PREFIX)
                            .replaceAll("<(?=\\w)", Matcher.quoteReplacement("<" + PREFIX))),
                    replacement);
        }
    }

    private static final List<Mend> MENDS = List.of(
            // A date in ISO 8601, which fastexcel refuses, becomes text.
            new Mend("t=\"d\"", "(<c\\s[^>]*\\bt=)\"d\"", "$1\"str\""),
            // A formula's empty result gets a space, to tell it from a result that was never saved.
            new Mend(
                    "t=\"str\"",
                    "(t=\"str\"[^>]*>\\s*<f\\b[^>]*(?:/>|>[^<]*</f>)\\s*)<v\\s*(?:/>|></v>)",
                    "$1<v> </v>"),
            // A conditional format would replace the cell format that has the same number.
            new Mend("dxf>", "(?s)<dxf>.*?</dxf>", ""),
            // The reading of Japanese text would be joined to it.
            new Mend("rPh>", "(?s)<rPh\\s.*?</rPh>", ""));

    /** What a sheet says of itself besides its cells. */
    record Facts(List<CellRangeAddress> merged, boolean hidesColumns) {}

    private final Map<String, String> parts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private byte[] bytes;

    /**
     * First reports the cells that each part declares. Then unpacks them all, because an archive's own list of sizes
     * can be wrong, and its checksums show damage.
     */
    Archive(Source source, LongConsumer declaredCells) throws IOException {
        bytes = source.bytes();
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            for (ZipArchiveEntry entry : entries) {
                try (InputStream part = zip.getInputStream(entry)) {
                    declaredCells.accept(declared(new String(part.readNBytes(HEAD), ISO_8859_1), entry.getSize()));
                }
            }
            long size = 0;
            for (ZipArchiveEntry entry : entries) {
                try (CheckedInputStream part = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    size = source.measure(part, size, false);
                    if (part.getChecksum().getValue() != entry.getCrc()) {
                        throw new IOException("wrong checksum");
                    }
                }
            }
            for (ZipArchiveEntry entry : entries) {
                try (InputStream part = zip.getInputStream(entry)) {
                    parts.put(entry.getName(), new String(part.readAllBytes(), ISO_8859_1));
                }
            }
        }
        mend();
    }

    /** The file for fastexcel. */
    byte[] bytes() {
        return bytes;
    }

    /** Whether a program wrote it, and left its formulas for a spreadsheet to work out. */
    boolean awaitsCalculation() {
        return tags(parts.getOrDefault("xl/workbook.xml", ""), "calcPr")
                .anyMatch(tag -> attribute(tag, "fullCalcOnLoad").matches("1|true"));
    }

    boolean hasStyles() {
        return parts.getOrDefault("[Content_Types].xml", "").contains("spreadsheetml.styles+xml");
    }

    /** Those of the sheet with this relationship id. */
    Facts facts(String id) {
        String book = parts.keySet().stream()
                .filter(name -> name.matches("[^/]+/_rels/[^/]+\\.rels")
                        && parts.getOrDefault(name, "").contains("/worksheet"))
                .findFirst()
                .orElseThrow();
        String target = tags(parts.getOrDefault(book, ""), "Relationship")
                .filter(tag -> attribute(tag, "Id").equals(id))
                .map(tag -> attribute(tag, "Target"))
                .findFirst()
                .orElseThrow();
        String sheet = requireNonNull(parts.get(
                target.startsWith("/") ? target.substring(1) : book.substring(0, book.indexOf("_rels")) + target));
        String head = sheet.substring(0, Math.max(0, sheet.indexOf("sheetData")));
        return new Facts(
                tags(sheet.substring(Math.max(0, sheet.lastIndexOf("sheetData>"))), "mergeCell")
                        .map(tag -> CellRangeAddress.valueOf(attribute(tag, "ref")))
                        .toList(),
                tags(head, "col").anyMatch(tag -> attribute(tag, "hidden").matches("1|true")));
    }

    /** The cells that a part declares, but no more than its size could hold, since formatting inflates the number. */
    private static long declared(String head, long bytes) {
        return tags(head, "dimension")
                .map(tag -> attribute(tag, "ref"))
                .filter(ref -> ref.matches("[A-Z]+\\d+:[A-Z]+\\d+"))
                .map(ref -> new CellAddress(ref.substring(ref.indexOf(':') + 1)))
                .mapToLong(last -> Math.min(bytes / "<c/>".length(), (last.getRow() + 1L) * (last.getColumn() + 1)))
                .sum();
    }

    private void mend() throws IOException {
        Map<String, String> before = new HashMap<>(parts);
        MENDS.forEach(mend -> parts.replaceAll((name, xml) ->
                xml.contains(mend.sign) ? mend.pattern.matcher(xml).replaceAll(mend.replacement) : xml));
        if (!before.equals(parts)) {
            ByteArrayOutputStream mended = new ByteArrayOutputStream();
            try (ZipOutputStream zip = new ZipOutputStream(mended)) {
                zip.setLevel(Deflater.BEST_SPEED);
                for (Map.Entry<String, String> part : parts.entrySet()) {
                    zip.putNextEntry(new ZipEntry(part.getKey()));
                    zip.write(part.getValue().getBytes(ISO_8859_1));
                }
            }
            bytes = mended.toByteArray();
        }
    }

    private static Stream<String> tags(String xml, String name) {
        return Pattern.compile("<" + PREFIX + name + "\\s[^>]*")
                .matcher(xml)
                .results()
                .map(MatchResult::group);
    }

    private static String attribute(String tag, String name) {
        Matcher value =
                Pattern.compile("\\s" + name + "\\s*=\\s*[\"']([^\"']*)").matcher(tag);
        return value.find() ? value.group(1) : "";
    }
}
