package immunity.plot;

import immunity.model.Curve;
import immunity.model.Require;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import tech.tablesaw.api.Table;

/** One pair of axes in a {@link Figure}, and what is drawn on them. Later series lie on top of earlier ones. */
public final class Panel {
    /** An axis; one without a label is hidden. */
    record Axis(String label, double from, double to) {}

    /** Text centred on a point. */
    record Label(String text, double x, double y, int size) {}

    @SuppressWarnings("ArrayRecordComponent") // Private copies, which are never compared.
    record Series(Mark mark, Pen pen, double[] x, double[] y) {
        /** From a point to the nearest of its own, or of the lines between them. */
        double distance(Point2D to) {
            int step = mark == Mark.CIRCLES || mark == Mark.SQUARES ? 0 : 1;
            return IntStream.range(step, x.length)
                    .mapToDouble(i -> new Line2D.Double(x[i - step], y[i - step], x[i], y[i]).ptSegDist(to))
                    .filter(Double::isFinite)
                    .reduce(Double.POSITIVE_INFINITY, Math::min);
        }
    }

    /** Axis titles and labels may end in a symbol such as V_E, whose last letter is set as a subscript. */
    static final Pattern SUBSCRIPT = Pattern.compile("_([A-Z])$");

    private static final int POINTS_ON_A_CURVE = 100;
    private static final int MOST_POINTS_ON_A_LINE = 2000;
    private static final double DAYS_IN_A_YEAR = 365.25;

    /** The share of an axis's range that still shows past either end. */
    private static final double VISIBLE_MARGIN = 0.01;

    private final String title;
    private final List<Series> series = new ArrayList<>();
    private final List<Label> labels = new ArrayList<>();
    /** How many of the caller's units make one on the horizontal axis. */
    private double unit = 1;

    private List<String> categories = List.of();
    private Axis x = new Axis("x", Double.NaN, Double.NaN);
    private Axis y = new Axis("y", Double.NaN, Double.NaN);

    Panel(String title) {
        this.title = title;
    }

    /** Labels the horizontal axis and fixes its range. Two empty labels give a bare canvas. */
    public Panel x(String label, double from, double to) {
        x = new Axis(label, from, to);
        unit = 1;
        return this;
    }

    /** Labels the vertical axis and fixes its range. */
    public Panel y(String label, double from, double to) {
        y = new Axis(label, from, to);
        return this;
    }

    /** Labels the vertical axis, which runs from 0 to the highest value. */
    public Panel y(String label) {
        return y(label, 0, Double.NaN);
    }

    /** The axes of a waning curve: a year of days, and a value from 0 to 1. */
    public Panel overAYear(String label) {
        return overDays(label, Curve.LAST_DAY);
    }

    /** The same over any span. Series are given in days, but beyond two years the axis counts years. */
    public Panel overDays(String label, int lastDay) {
        double days = lastDay > 2 * DAYS_IN_A_YEAR ? DAYS_IN_A_YEAR : 1;
        x(
                        (days > 1 ? "Years" : "Days") + " since peak immunity",
                        0,
                        days > 1 ? Math.ceil(lastDay / days * 4) / 4 : lastDay)
                .y(label, 0, 1);
        unit = days;
        return this;
    }

    public Panel draw(Mark mark, Pen pen, double[] xs, double[] ys) {
        Require.that(xs.length == ys.length, "a series needs as many x values as y values");
        if (DoubleStream.of(ys).anyMatch(Double::isFinite)) {
            // A century of days is far more than a line needs.
            int step = mark == Mark.LINE || mark == Mark.DASHED || mark == Mark.SHADED
                    ? 1 + xs.length / MOST_POINTS_ON_A_LINE
                    : 1;
            int[] kept = IntStream.range(0, xs.length)
                    .filter(i -> i % step == 0 || i == xs.length - 1)
                    .toArray();
            series.add(new Series(
                    mark,
                    pen,
                    IntStream.of(kept).mapToDouble(i -> xs[i] / unit).toArray(),
                    IntStream.of(kept).mapToDouble(i -> ys[i]).toArray()));
        }
        return this;
    }

    /** Draws one column of a table against another. */
    public Panel draw(Mark mark, Pen pen, Table table, String xColumn, String yColumn) {
        return draw(mark, pen, values(table, xColumn), values(table, yColumn));
    }

    /** Draws a function across the horizontal axis, whose range must already be fixed. */
    public Panel draw(Mark mark, Pen pen, DoubleUnaryOperator function) {
        Require.that(x.from < x.to, "fix the range with x(label, from, to) before drawing a function");
        double[] xs = IntStream.rangeClosed(0, POINTS_ON_A_CURVE)
                .mapToDouble(i -> unit * (x.from + (x.to - x.from) * i / POINTS_ON_A_CURVE))
                .toArray();
        return draw(mark, pen, xs, DoubleStream.of(xs).map(function).toArray());
    }

    /** Draws points with vertical intervals, from the columns {@code y}, {@code y_low} and {@code y_high}. */
    public Panel estimates(Mark mark, Pen pen, Table table, String xColumn, String yColumn) {
        return segments(pen, table, xColumn, yColumn + "_low", xColumn, yColumn + "_high")
                .draw(mark, pen, table, xColumn, yColumn);
    }

    /** Draws a table of studies: a square for each, with its interval upright and its time window across. */
    public Panel studies(Pen pen, Table studies) {
        return segments(pen, studies, "from", "ve", "to", "ve").estimates(Mark.SQUARES, pen, studies, "day", "ve");
    }

    /** Draws a line in a band, from the columns {@code y}, {@code y_low} and {@code y_high}. */
    public Panel band(Pen pen, Table table, String xColumn, String yColumn) {
        return shade(pen, table, xColumn, yColumn).draw(Mark.LINE, pen, table, xColumn, yColumn);
    }

    /** Draws the band alone. */
    public Panel shade(Pen pen, Table table, String xColumn, String yColumn) {
        Table back = table.sortDescendingOn(xColumn);
        return draw(
                Mark.SHADED,
                pen,
                ArrayUtils.addAll(values(table, xColumn), values(back, xColumn)),
                ArrayUtils.addAll(values(table, yColumn + "_low"), values(back, yColumn + "_high")));
    }

    /** Draws a rectangle. */
    public Panel box(Mark mark, Pen pen, double left, double bottom, double right, double top) {
        return draw(
                mark, pen, new double[] {left, right, right, left, left}, new double[] {bottom, bottom, top, top, bottom
                });
    }

    /** Writes text, centred on a point, at a size in pixels. */
    public Panel label(String text, double atX, double atY, int size) {
        labels.add(new Label(text, atX / unit, atY, size));
        return this;
    }

    /** Names the places 0, 1, 2 and so on of the horizontal axis, which then shows no numbers. */
    Panel categories(List<String> names) {
        categories = names;
        return this;
    }

    List<String> categories() {
        return categories;
    }

    String title() {
        return title;
    }

    List<Series> series() {
        return series;
    }

    List<Label> labels() {
        return labels;
    }

    boolean isBare() {
        return x.label.isEmpty() && y.label.isEmpty();
    }

    Axis xAxis() {
        return fitted(x, Series::x);
    }

    Axis yAxis() {
        return fitted(y, Series::y);
    }

    /** For somebody who cannot see it. */
    String description() {
        return isBare() ? "A diagram" : (title.isEmpty() ? "" : title + ": ") + y.label + " against " + x.label;
    }

    /** A few words for each side on which the data go further than can be seen. */
    Stream<String> beyondAxes() {
        return Stream.concat(beyond(xAxis(), Series::x), beyond(yAxis(), Series::y))
                .map(words -> title.isEmpty() ? words : "in \"" + title + "\", " + words);
    }

    @Override
    public String toString() {
        return "Panel[" + y.label + " against " + x.label + ", " + series.size() + " series]";
    }

    private Stream<String> beyond(Axis axis, Function<Series, double[]> coordinate) {
        DoubleSummaryStatistics data = range(coordinate, value -> !Double.isNaN(value));
        double margin = VISIBLE_MARGIN * (axis.to - axis.from);
        return DoubleStream.of(data.getMin(), data.getMax())
                .filter(end -> data.getCount() > 0 && !axis.label.isEmpty())
                .filter(end -> end < axis.from - margin || end > axis.to + margin)
                .distinct()
                .mapToObj(end -> "\"" + axis.label + "\" reaches "
                        + (Double.isFinite(end)
                                ? Require.brief(new BigDecimal(end, new MathContext(3)).doubleValue())
                                : end));
    }

    private DoubleSummaryStatistics range(Function<Series, double[]> coordinate, DoublePredicate counted) {
        return series.stream()
                .flatMapToDouble(one -> DoubleStream.of(coordinate.apply(one)))
                .filter(counted)
                .summaryStatistics();
    }

    /** The axis with its open ends set by the data. */
    private Axis fitted(Axis axis, Function<Series, double[]> coordinate) {
        DoubleSummaryStatistics data = range(coordinate, Double::isFinite);
        double from = Double.isNaN(axis.from) ? Math.min(0, data.getMin()) : axis.from;
        double to = Double.isNaN(axis.to) ? data.getMax() : axis.to;
        return new Axis(axis.label, from, to > from ? to : from + 1);
    }

    /** A hairline for each row, from (x0, y0) to (x1, y1). */
    private Panel segments(Pen pen, Table table, String x0, String y0, String x1, String y1) {
        return draw(Mark.THIN, pen, pairs(table, x0, x1), pairs(table, y0, y1));
    }

    private static double[] pairs(Table table, String first, String second) {
        return IntStream.range(0, table.rowCount())
                .boxed()
                .flatMapToDouble(row -> DoubleStream.of(
                        table.numberColumn(first).getDouble(row),
                        table.numberColumn(second).getDouble(row),
                        Double.NaN))
                .toArray();
    }

    private static double[] values(Table table, String column) {
        return table.numberColumn(column).asDoubleArray();
    }
}
