package immunity.model;

import java.math.BigDecimal;
import java.math.MathContext;

/** Checks on arguments. Each rejects NaN, and its message names the quantity and the value. */
public final class Require {
    private Require() {}

    /** Throws {@link IllegalArgumentException} with the message unless the condition holds. */
    public static void that(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    /** Returns the value if it lies in [low, high]. */
    public static double between(String name, double value, double low, double high) {
        if (!(value >= low && value <= high)) {
            throw new IllegalArgumentException(
                    name + " must be between " + brief(low) + " and " + brief(high) + ", but is " + brief(value));
        }
        return value;
    }

    /** Returns the value if it lies in [0, 1]. */
    public static double probability(String name, double value) {
        return between(name, value, 0, 1);
    }

    /** Returns the value if it is finite and at least 0. */
    public static double notNegative(String name, double value) {
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(name + " must be finite and not negative, but is " + brief(value));
        }
        return value;
    }

    /** Returns the value if it is finite and above 0. */
    public static double positive(String name, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(name + " must be finite and above 0, but is " + brief(value));
        }
        return value;
    }

    /** A number for a message: at most seven significant digits, and the same in every locale. */
    public static String brief(double value) {
        if (!(Math.abs(value) < 1e15)) {
            return Double.toString(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(7)).stripTrailingZeros();
        return Math.abs(value) < 1e-9 ? rounded.toString() : rounded.toPlainString();
    }
}
