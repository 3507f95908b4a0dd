package immunity.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Encodes an image as PNG. ImageIO tries five filters on every row, which took a quarter of a quick run, and line art
 * on white compresses as well with none.
 */
final class Png {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    /** Eight bits for each of red, green and blue; deflate; no interlacing. */
    private static final byte[] FORMAT = {8, 2, 0, 0, 0};

    private Png() {}

    /** Encodes an image of type {@link BufferedImage#TYPE_3BYTE_BGR}. */
    static byte[] encode(BufferedImage image) {
        byte[] pixels = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
        int width = 3 * image.getWidth();
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(3);
        try (OutputStream rows = new DeflaterOutputStream(compressed, deflater)) {
            byte[] row = new byte[1 + width]; // The leading 0 means no filter.
            for (int start = 0; start < pixels.length; start += width) {
                for (int i = 0; i < width; i += 3) {
                    row[i + 1] = pixels[start + i + 2];
                    row[i + 2] = pixels[start + i + 1];
                    row[i + 3] = pixels[start + i];
                }
                rows.write(row);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(SIGNATURE);
        file.writeBytes(chunk(
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(image.getWidth())
                        .putInt(image.getHeight())
                        .put(FORMAT)
                        .array()));
        file.writeBytes(chunk("IDAT", compressed.toByteArray()));
        file.writeBytes(chunk("IEND", new byte[0]));
        return file.toByteArray();
    }

    private static byte[] chunk(String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 12)
                .putInt(data.length)
                .put(type.getBytes(UTF_8))
                .put(data);
        CRC32 checksum = new CRC32();
        checksum.update(chunk.array(), 4, data.length + 4);
        return chunk.putInt((int) checksum.getValue()).array();
    }
}
