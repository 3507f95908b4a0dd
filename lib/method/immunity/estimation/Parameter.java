package immunity.estimation;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.apache.commons.math3.util.FastMath;

/**
 * Something that is fitted, and the coordinate in which it is searched.
 *
 * @param rate what it multiplies, for those kinds of people to whom it applies
 * @param reported the value that is reported, from that of the model
 */
record Parameter(
        String name, Rate rate, Predicate<HouseholdStudy.Kind> applies, Range range, DoubleUnaryOperator reported) {

    /** What sets a person's risk. Each is the product of the parameters that apply to them. */
    enum Rate {
        PRESSURE,
        SIZE_EXPONENT,
        OUTSIDE,
        SUSCEPTIBILITY,
        INFECTIOUSNESS
    }

    /** The coordinates that are searched, and the value that the model takes at each. */
    record Range(double lowest, double start, double highest, DoubleUnaryOperator model) {
        /** A quantity of 0 or more. Its coordinate is linear below the unit and logarithmic above, so 0 is in reach. */
        static Range positive(double unit, double start, double highest) {
            return new Range(
                    1e-6, FastMath.log1p(start / unit), FastMath.log1p(highest / unit), x -> unit * FastMath.expm1(x));
        }

        double nearest(double x) {
            return Math.max(lowest, Math.min(highest, x));
        }
    }

    /** Nobody may be more than this many times as susceptible, exposed or infectious as the baseline. */
    static final double MOST_RELATIVE = 20;

    /** A multiplier that is reported as it stands. */
    static Parameter relative(String name, Rate rate, Predicate<HouseholdStudy.Kind> applies) {
        return new Parameter(name, rate, applies, Range.positive(0.1, 1, MOST_RELATIVE), x -> x);
    }

    /** The value that is reported at a coordinate. */
    double at(double x) {
        return reported.applyAsDouble(range.model.applyAsDouble(x));
    }
}
