package immunity.plot;

import com.pngencoder.PngEncoder;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.StringWriter;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Element;

/** Turns a figure into PNG or SVG. Both come from the same {@link Painter}. */
final class Images {
    /** A PNG has two pixels for each of the SVG's, or fewer where that would make more than this many. */
    private static final double MOST_PIXELS = 4.5e6;

    static {
        // Nothing here opens a window, so a missing or stale DISPLAY must not matter.
        System.getProperties().putIfAbsent("java.awt.headless", "true");
    }

    private Images() {}

    static byte[] png(Figure figure) {
        Painter painter = new Painter(figure);
        double scale = Math.min(2, Math.sqrt(MOST_PIXELS / painter.width() / painter.height()));
        BufferedImage image = new BufferedImage(
                (int) (scale * painter.width()), (int) (scale * painter.height()), BufferedImage.TYPE_3BYTE_BGR);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(scale, scale);
        painter.paint(graphics);
        graphics.dispose();
        return new PngEncoder()
                .withBufferedImage(image)
                .withCompressionLevel(6)
                .withMultiThreadedCompressionEnabled(false)
                .toBytes();
    }

    static String svg(Figure figure) {
        Painter painter = new Painter(figure);
        StringWriter text = new StringWriter();
        try {
            SVGGeneratorContext context = SVGGeneratorContext.createDefault(
                    DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument());
            context.setPrecision(2);
            context.setComment(null);
            SVGGraphics2D graphics = new SVGGraphics2D(context, false);
            graphics.setSVGCanvasSize(new Dimension(painter.width(), painter.height()));
            painter.paint(graphics);
            Element root = graphics.getRoot();
            root.setAttribute("viewBox", "0 0 " + painter.width() + " " + painter.height());
            graphics.stream(root, text, false, false);
        } catch (IOException | ParserConfigurationException e) {
            throw new IllegalStateException("could not draw " + figure, e);
        }
        // Batik names a DTD on the web, which XML parsers would try to fetch. Its own escaping would split an emoji
        // into two references that XML forbids, so the text is left as Unicode, less what XML has no place for.
        return text.toString()
                .replaceFirst("<!DOCTYPE[^>]*>\\s*", "")
                .replaceAll("[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]", "\uFFFD");
    }
}
