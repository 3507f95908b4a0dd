package immunity.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import tech.tablesaw.plotly.components.Axis;
import tech.tablesaw.plotly.components.Config;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.components.Line;
import tech.tablesaw.plotly.components.Margin;
import tech.tablesaw.plotly.components.Marker;
import tech.tablesaw.plotly.components.Symbol;
import tech.tablesaw.plotly.traces.ScatterTrace;
import tech.tablesaw.plotly.traces.Trace;

/** Turns one panel into a Tablesaw-plotly script. */
final class Plotly {
    /** Private-use characters that carry subscript tags past Tablesaw's escaping. */
    private static final String OPEN = "\uE000";

    private static final String CLOSE = "\uE001";

    private Plotly() {}

    /** The script element that draws a panel in the element with this id. */
    static String script(Panel panel, String id) {
        List<Trace> traces = new ArrayList<>();
        panel.series().forEach(series -> traces.add(trace(series)));
        if (!panel.labels().isEmpty()) {
            traces.add(labels(panel.labels()));
        }
        int edge = panel.isBare() ? 0 : 52;
        Layout layout = Layout.builder()
                .autosize(true)
                .showLegend(false)
                .hoverMode(panel.isBare() ? Layout.HoverMode.FALSE : Layout.HoverMode.CLOSEST)
                .margin(Margin.builder()
                        .left(edge + 8)
                        .bottom(edge)
                        .top(6)
                        .right(10)
                        .build())
                .xAxis(axis(panel.xAxis()))
                .yAxis(axis(panel.yAxis()))
                .build();
        Config config = Config.builder()
                .responsive(true)
                .displayLogo(false)
                .displayModeBar(false)
                .build();
        return new tech.tablesaw.plotly.components.Figure(layout, config, traces.toArray(Trace[]::new))
                .asJavascript(id)
                .replace(OPEN, "<sub>")
                .replace(CLOSE, "</sub>");
    }

    private static Axis axis(Panel.Axis axis) {
        double padding = (axis.to() - axis.from()) * (1 / PanelPainter.CONTENT - 1) / 2;
        return Axis.builder()
                .title(subscripted(literal(axis.label())))
                .visible(!axis.label().isEmpty())
                .range(axis.from() - padding, axis.to() + padding)
                .showZeroLine(false)
                .showLine(true)
                .lineColor("#888888")
                .gridColor("#e8e8e8")
                .build();
    }

    private static Trace trace(Panel.Series series) {
        Mark mark = series.mark();
        String colour = series.pen().colour() + Integer.toHexString(mark.alpha());
        ScatterTrace.ScatterBuilder trace = ScatterTrace.builder(rounded(series.x()), rounded(series.y()))
                .name(literal(series.pen().name()));
        Line.LineBuilder line = Line.builder().color(colour).width(mark.width());
        return (switch (mark) {
                    case LINE, THIN -> trace.mode(ScatterTrace.Mode.LINE).line(line.build());
                    case DASHED ->
                        trace.mode(ScatterTrace.Mode.LINE)
                                .line(line.dash(Line.Dash.DASH).build());
                    case DOTTED ->
                        trace.mode(ScatterTrace.Mode.LINE)
                                .line(line.dash(Line.Dash.DOT).build());
                    case CIRCLES ->
                        trace.mode(ScatterTrace.Mode.MARKERS)
                                .marker(Marker.builder()
                                        .size(7)
                                        .color("rgba(0,0,0,0)")
                                        .line(line.build())
                                        .build());
                    case SQUARES ->
                        trace.mode(ScatterTrace.Mode.MARKERS)
                                .marker(Marker.builder()
                                        .size(6)
                                        .color(colour)
                                        .symbol(Symbol.SQUARE)
                                        .build());
                    case SHADED, FILLED ->
                        trace.mode(ScatterTrace.Mode.LINE)
                                .line(line.build())
                                .fill(ScatterTrace.Fill.TO_SELF)
                                .fillColor(colour);
                })
                .build();
    }

    private static Trace labels(List<Panel.Label> labels) {
        // Tablesaw puts this text into the script as it is, and plotly reads it as HTML.
        String[] texts = labels.stream()
                .map(label -> "<span style='font-size:" + label.size() + "px'>" + subscripted(Page.escape(label.text()))
                        + "</span>")
                .toArray(String[]::new);
        return ScatterTrace.builder(
                        labels.stream().mapToDouble(Panel.Label::x).toArray(),
                        labels.stream().mapToDouble(Panel.Label::y).toArray())
                .mode(ScatterTrace.Mode.TEXT)
                .text(texts)
                .build();
    }

    /** Tablesaw escapes a name for HTML and puts it in a JavaScript string, where backslashes and breaks still act. */
    private static String literal(String text) {
        return text.replace("\\", "\\\\").replaceAll("\\R", " ");
    }

    private static String subscripted(String text) {
        return Panel.SUBSCRIPT.matcher(text).replaceAll(OPEN + "$1" + CLOSE);
    }

    /** Six decimals are more than a screen shows, and halve the size of a page. */
    static double[] rounded(double[] values) {
        return DoubleStream.of(values)
                .map(value -> Math.rint(value * 1e6) / 1e6)
                .toArray();
    }
}
