package immunity.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The text of one input, whatever encoding it was saved in. */
final class Source {
    /** The size limit for every input but a network. */
    static final int TABLE_MEGABYTES = 200;

    static final int NETWORK_MEGABYTES = 1000;

    private final String name;
    private final byte[] bytes;
    private final Consumer<String> notices;
    private final Charset charset;

    /** Text that is not Unicode is read in the given code page. */
    Source(String name, byte[] bytes, Charset codePage, Consumer<String> notices) {
        this.name = name;
        this.bytes = bytes;
        this.notices = notices;
        if (startsWith('P', 'K', 3, 4) || startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
            throw new BadInputException(name, "this is a workbook or an archive; save the sheet as CSV");
        }
        charset = detectCharset(codePage);
    }

    static Source of(Path file, int megabytes, Charset codePage, Consumer<String> notices) {
        int limit = megabytes * 1_000_000;
        try (InputStream in = Files.newInputStream(file)) {
            // A pipe has no size to look up, so it is read to one byte past the limit.
            if (Files.size(file) <= limit) {
                byte[] bytes = Files.isRegularFile(file) ? Files.readAllBytes(file) : in.readNBytes(limit + 1);
                if (bytes.length <= limit) {
                    return new Source(file.toString(), bytes, codePage, notices);
                }
            }
            throw new BadInputException(file.toString(), "the file is larger than the limit of " + megabytes + " MB");
        } catch (NoSuchFileException e) {
            throw new BadInputException(file.toString(), "there is no such file");
        } catch (AccessDeniedException e) {
            throw new BadInputException(file.toString(), "permission to read it is denied");
        } catch (IOException e) {
            throw new BadInputException(file.toString(), "it cannot be read (" + e.getMessage() + ")");
        }
    }

    static Source bundled(String file, Consumer<String> notices) {
        try (InputStream in = requireNonNull(Source.class.getResourceAsStream("/immunity/data/" + file), file)) {
            return new Source("bundled " + file, in.readAllBytes(), UTF_8, notices);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String name() {
        return name;
    }

    /** Tells the user about a choice made in reading this input. */
    void notice(String text) {
        notices.accept(name + ": " + text);
    }

    /** The text from its start, without a byte-order mark. */
    BufferedReader open() throws IOException {
        BufferedReader text = new BufferedReader(new InputStreamReader(new ByteArrayInputStream(bytes), charset));
        text.mark(1);
        if (text.read() != '\uFEFF') {
            text.reset();
        }
        return text;
    }

    private Charset detectCharset(Charset codePage) {
        if (startsWith(0xFF, 0xFE, 0, 0) || startsWith(0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(0xFF, 0xFE) || startsWith(0xFE, 0xFF)) {
            return StandardCharsets.UTF_16;
        }
        // Without a byte-order mark, UTF-16 shows in the zero half of each Latin letter.
        if (bytes.length >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[2] == 0) != (bytes[3] == 0)) {
            return bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        if (isUtf8()) {
            return UTF_8;
        }
        notice("it is not Unicode, so it is read as " + codePage + "; if names look wrong, set --encoding");
        return codePage;
    }

    private boolean isUtf8() {
        try (Reader strict = new InputStreamReader(new ByteArrayInputStream(bytes), UTF_8.newDecoder())) {
            strict.transferTo(Writer.nullWriter());
            return true;
        } catch (IOException malformed) {
            return false;
        }
    }

    private boolean startsWith(int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }
}
