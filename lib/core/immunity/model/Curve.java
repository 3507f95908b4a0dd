package immunity.model;

/** A value in [0, 1] that changes with the days since peak immunity. */
@FunctionalInterface
public interface Curve {
    /** Tables and figures run from day 0 to this day, unless the data or the user ask for another. */
    int LAST_DAY = 365;

    /** The value on a day, which is at least 0 and need not be whole. */
    double at(double day);

    /** A value that the curve never exceeds. The tighter it is, the fewer attempts the engine has to reject. */
    default double bound() {
        return 1;
    }

    /** A curve that does not change. */
    record Constant(double value) implements Curve {
        public Constant {
            Require.probability("a constant curve", value);
        }

        @Override
        public double at(double day) {
            return value;
        }

        @Override
        public double bound() {
            return value;
        }
    }
}
