package immunity.sheets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import immunity.model.Notice;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** One input: text in any encoding, gzipped or not, a workbook, or a table in memory. */
public final class Source {
    /** The size limit for every input but a network. Limits apply after unpacking. */
    public static final int TABLE_MEGABYTES = 200;

    public static final int NETWORK_MEGABYTES = 1000;

    static final int LONGEST_LINE = 5_000_000;

    /**
     * What all of a program's sources share.
     *
     * @param codePage the encoding of text that is not Unicode
     * @param refusal makes the exception for a place and a cause
     * @param listener hears of each choice made in reading, and of each reason for doubt
     */
    public record Reading(
            Charset codePage, BiFunction<String, String, UnreadableException> refusal, Consumer<Notice> listener) {

        /** Gives the listener a note that is about no one source. */
        public Consumer<String> notices() {
            return text -> listener.accept(new Notice(Notice.Kind.NOTE, "", text, ""));
        }
    }

    private final String name;
    private final byte[] bytes;
    private final int megabytes;
    private final Reading reading;
    private final Set<Notice> said = new LinkedHashSet<>();
    private final Questions questions;
    private Layout layout = Layout.PLAIN;
    private @Nullable String sheet;
    private boolean reported = true;
    private @Nullable Charset charset;
    private @Nullable Grid table;

    /** Takes the bytes, which must not change afterwards. */
    public Source(String name, byte[] bytes, int megabytes, Reading reading) {
        this.name = name;
        this.bytes = bytes;
        this.megabytes = megabytes;
        this.reading = reading;
        questions = new Questions(cause -> reading.refusal.apply(name, cause));
    }

    /** A user's file. A path such as {@code book.xlsx#Sheet2} names one sheet of a workbook. */
    public static Source of(Path file, Layout layout, int megabytes, Reading reading) {
        String name = file.toString();
        int hash = name.toLowerCase(Locale.ROOT).lastIndexOf(".xlsx#") + ".xlsx".length();
        boolean namesSheet = hash >= ".xlsx".length() && !Files.exists(file);
        Path path = namesSheet ? Path.of(name.substring(0, hash)) : file;
        Source source = new Source(path.toString(), load(path, megabytes, reading), megabytes, reading);
        source.layout = layout;
        source.sheet = namesSheet ? name.substring(hash + 1) : layout.sheet();
        return source;
    }

    /** A Tablesaw table, read as its CSV would be. */
    public static Source of(Table table, Layout layout, Reading reading) {
        TableGrid grid = new TableGrid(table);
        Source source = new Source(grid.name(), new byte[0], TABLE_MEGABYTES, reading);
        source.table = grid;
        source.layout = layout;
        source.sheet = layout.sheet();
        return source;
    }

    /** A table on the class path. What is read from it is not reported. */
    public static Source bundled(String resource, Reading reading) {
        try (InputStream in = requireNonNull(Source.class.getResourceAsStream(resource), resource)) {
            String name = "bundled " + resource.substring(resource.lastIndexOf('/') + 1);
            Source source = new Source(name, in.readAllBytes(), TABLE_MEGABYTES, reading);
            source.reported = false;
            return source;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String name() {
        return name;
    }

    /** The SHA-256 of its bytes as they were given, in hexadecimal. */
    public String sha256() {
        return DigestUtils.sha256Hex(bytes);
    }

    /** Tells the user, once, about a choice made in reading this input. */
    public void notice(String text) {
        tell(Notice.Kind.NOTE, text, "");
    }

    /** Tells the user, once, something about this input, and what they can do about it. */
    public void tell(Notice.Kind kind, String text, String advice) {
        Notice notice = new Notice(kind, Names.printable(name), Names.printable(text), Names.printable(advice));
        if (said.add(notice)) {
            reading.listener.accept(notice);
        }
    }

    /** The warnings that reading it has given so far. */
    public List<Notice> warnings() {
        return said.stream().filter(Notice::isWarning).toList();
    }

    /** What has come up in reading it that only the user can answer. The format decides when to put that. */
    public Questions questions() {
        return questions;
    }

    UnreadableException error(String place, String cause) {
        return reading.refusal.apply(place, cause);
    }

    Layout layout() {
        return layout;
    }

    Optional<Grid> table() {
        return Optional.ofNullable(table);
    }

    @Nullable
    String sheet() {
        return sheet;
    }

    boolean isReported() {
        return reported;
    }

    byte[] bytes() {
        return bytes;
    }

    boolean isWorkbook() {
        if (startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw error(name, "this is an .xls workbook, or one with a password; save it as .xlsx or CSV");
        }
        return startsWith(bytes, 'P', 'K', 3, 4);
    }

    /** The text from its start, without a byte-order mark. */
    BufferedReader open() throws IOException {
        if (charset == null) {
            charset = inspect();
        }
        BufferedReader text = new BufferedReader(new InputStreamReader(unpacked(), charset));
        text.mark(1);
        if (text.read() != '\uFEFF') {
            text.reset();
        }
        return text;
    }

    /** Adds a stream's length to a total without keeping any of it, and stops as soon as that passes the limit. */
    long measure(InputStream in, long before, boolean text) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long total = before;
        long line = 0;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            total += count;
            if (total > megabytes * 1_000_000L) {
                throw error(name, "unpacked, it is larger than the limit of " + megabytes + " MB");
            }
            for (int i = 0; text && i < count && line <= LONGEST_LINE; i++) {
                line = buffer[i] == '\n' || buffer[i] == '\r' ? 0 : line + 1;
            }
        }
        if (line > LONGEST_LINE) {
            throw error(name, "a line is longer than the limit of " + LONGEST_LINE / 1_000_000 + " MB");
        }
        return total;
    }

    private static byte[] load(Path file, int megabytes, Reading reading) {
        int limit = megabytes * 1_000_000;
        String cause = "the file is larger than the limit of " + megabytes + " MB";
        try (InputStream in = Files.newInputStream(file)) {
            // A pipe has no size to look up, so it is read to one byte past the limit.
            if (Files.size(file) <= limit) {
                byte[] bytes = Files.isRegularFile(file) ? Files.readAllBytes(file) : in.readNBytes(limit + 1);
                if (bytes.length <= limit) {
                    return bytes;
                }
            }
        } catch (NoSuchFileException e) {
            cause = "there is no such file";
        } catch (AccessDeniedException e) {
            cause = "permission to read it is denied";
        } catch (IOException e) {
            cause = "it cannot be read (" + e.getMessage() + ")";
        }
        throw reading.refusal.apply(file.toString(), cause);
    }

    private InputStream unpacked() throws IOException {
        InputStream packed = new ByteArrayInputStream(bytes);
        return startsWith(bytes, 0x1F, 0x8B) ? new GZIPInputStream(packed, 1 << 16) : packed;
    }

    /** Checks that the text is whole and within the limits, and finds its encoding. */
    private Charset inspect() {
        byte[] start;
        try (InputStream all = unpacked();
                InputStream first = unpacked()) {
            measure(all, 0, true);
            start = first.readNBytes(4);
        } catch (IOException e) {
            throw error(name, "this gzip archive is damaged or cut short");
        }
        if (startsWith(start, 'P', 'K', 3, 4) || startsWith(start, 0x1F, 0x8B)) {
            throw error(name, "this archive holds a workbook or another archive; unpack it first");
        }
        if (startsWith(start, 0xFF, 0xFE, 0, 0) || startsWith(start, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(start, 0xFF, 0xFE) || startsWith(start, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_16;
        }
        // Without a byte-order mark, UTF-16 shows in the zero half of each Latin letter.
        if (start.length == 4 && (start[0] == 0) != (start[1] == 0) && (start[2] == 0) != (start[3] == 0)) {
            return start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        try (InputStreamReader strict = new InputStreamReader(unpacked(), UTF_8.newDecoder())) {
            strict.transferTo(Writer.nullWriter());
            return UTF_8;
        } catch (IOException malformed) {
            notice("it is not Unicode, so it is read as " + reading.codePage + "; if names look wrong, set --encoding");
            return reading.codePage;
        }
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }
}
