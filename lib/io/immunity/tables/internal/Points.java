package immunity.tables.internal;

import static java.util.Objects.requireNonNull;

import immunity.model.DailyCurve;
import immunity.sheets.Row;
import immunity.sheets.Unique;
import immunity.targets.Window;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The values that a file gives for one curve, at any days, with the line of each. */
public final class Points {
    private final Unique<Double, Double> rows = new Unique<>();
    private final NavigableMap<Double, Double> byDay = new TreeMap<>();

    public void add(Row row, double day, double value) {
        rows.put(row, day, value);
        byDay.put(day, value);
    }

    public Set<Double> days() {
        return byDay.keySet();
    }

    public Window span() {
        return new Window(byDay.firstKey(), byDay.lastKey());
    }

    /** The line of the first point on or after a day within the span. */
    public long line(double day) {
        return rows.line(requireNonNull(byDay.ceilingKey(day)));
    }

    /** The value on a day: linear between points, and held before the first and after the last. */
    public double at(double day) {
        double within = Math.max(byDay.firstKey(), Math.min(byDay.lastKey(), day));
        Map.Entry<Double, Double> before = requireNonNull(byDay.floorEntry(within));
        Map.Entry<Double, Double> after = byDay.higherEntry(within);
        if (after == null) {
            return before.getValue();
        }
        double along = (within - before.getKey()) / (after.getKey() - before.getKey());
        return before.getValue() + along * (after.getValue() - before.getValue());
    }

    /** Every whole day up to the last point. */
    public DailyCurve daily() {
        return new DailyCurve(IntStream.rangeClosed(0, (int) Math.ceil(byDay.lastKey()))
                .mapToDouble(day -> Math.max(0, Math.min(1, at(day))))
                .toArray());
    }
}
