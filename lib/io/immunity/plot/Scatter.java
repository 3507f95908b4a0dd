package immunity.plot;

import java.math.BigDecimal;
import java.util.StringJoiner;
import org.apache.commons.text.StringEscapeUtils;
import tech.tablesaw.plotly.components.HoverLabel;
import tech.tablesaw.plotly.traces.Trace;

/**
 * A trace for a Tablesaw-plotly figure. Tablesaw's own does not escape backslashes, so a user's name could break out of
 * its string; this one writes the object directly.
 *
 * @param style the rest of the trace's JavaScript properties
 */
record Scatter(String name, String x, String y, String style) implements Trace {

    static Scatter of(Panel.Series series) {
        Mark mark = series.mark();
        String colour = quote(series.pen().colour() + Integer.toHexString(mark.alpha()));
        String line = "color: " + colour + ", width: " + mark.width();
        String style =
                switch (mark) {
                    case LINE, THIN -> "mode: 'lines', line: {" + line + "}";
                    case DASHED -> "mode: 'lines', line: {" + line + ", dash: '6px,4px'}";
                    case CIRCLES -> "mode: 'markers', marker: {size: 7, symbol: 'circle-open', color: " + colour + "}";
                    case SQUARES -> "mode: 'markers', marker: {size: 6, symbol: 'square', color: " + colour + "}";
                    case SHADED, FILLED ->
                        "mode: 'lines', line: {" + line + "}, fill: 'toself', hoverinfo: 'skip', fillcolor: " + colour;
                };
        return new Scatter(series.pen().name(), array(series.x()), array(series.y()), style);
    }

    static Scatter of(Panel.Label label) {
        String text = Panel.SUBSCRIPT.matcher(markup(label.text())).replaceAll("<sub>$1</sub>");
        return new Scatter(
                "",
                array(label.x()),
                array(label.y()),
                "mode: 'text', text: [" + quote(text) + "], textfont: {size: " + label.size() + "}");
    }

    @Override
    public String asJavascript(int i) {
        return "var trace" + i + " = {type: 'scatter', name: " + quote(markup(name)) + ", " + style + ",\nx: " + x
                + ",\ny: " + y + "};\n";
    }

    @Override
    public HoverLabel hoverLabel() {
        return HoverLabel.builder().build();
    }

    @Override
    public boolean showLegend() {
        return false;
    }

    /** A JavaScript string that cannot end the script element that it is in. */
    static String quote(String text) {
        return '"' + StringEscapeUtils.escapeEcmaScript(text).replace("<", "\\x3c") + '"';
    }

    /** A JavaScript array. Six decimals are more than a screen shows. */
    static String array(double... values) {
        StringJoiner array = new StringJoiner(",", "[", "]");
        for (double value : values) {
            array.add(
                    Double.isFinite(value)
                            ? BigDecimal.valueOf(Math.round(value * 1e6), 6)
                                    .stripTrailingZeros()
                                    .toPlainString()
                            : "null");
        }
        return array.toString();
    }

    /** Plotly reads tags in names and labels. */
    private static String markup(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
