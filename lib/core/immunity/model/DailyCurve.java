package immunity.model;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A value for each whole day from 0, joined by straight lines and held after the last day. */
public final class DailyCurve implements Curve {
    private final double[] values;
    private final double bound;

    /** Takes the values of days 0, 1, 2 and so on. */
    public DailyCurve(double... values) {
        this.values = DoubleStream.of(values)
                .map(value -> Require.probability("a curve's value", value))
                .toArray();
        Require.that(values.length > 0, "a curve needs a value for day 0");
        bound = DoubleStream.of(values).max().orElseThrow();
    }

    /** Samples a function on days 0 to {@link Curve#LAST_DAY}. */
    public static DailyCurve of(IntToDoubleFunction valueOnDay) {
        return of(LAST_DAY, valueOnDay);
    }

    /** Samples a function on days 0 to {@code lastDay}. */
    public static DailyCurve of(int lastDay, IntToDoubleFunction valueOnDay) {
        return new DailyCurve(
                IntStream.rangeClosed(0, lastDay).mapToDouble(valueOnDay).toArray());
    }

    /** The day after which the value is held. */
    public int lastDay() {
        return values.length - 1;
    }

    @Override
    public double at(double day) {
        if (day >= values.length - 1) {
            return values[values.length - 1];
        }
        int before = (int) day;
        return values[before] + (day - before) * (values[before + 1] - values[before]);
    }

    @Override
    public double bound() {
        return bound;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "DailyCurve[%.4f on day 0, %.4f on day %d]", at(0), at(LAST_DAY), LAST_DAY);
    }
}
