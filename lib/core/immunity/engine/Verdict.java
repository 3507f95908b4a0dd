package immunity.engine;

import java.util.Locale;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Erf;

/**
 * Whether simulation agrees with theory in a family of comparisons.
 *
 * @param worst the largest gap, in standard errors
 * @param limit the gap that a correct engine exceeds anywhere in at most one run in a thousand (Bonferroni)
 */
public record Verdict(int comparisons, double worst, double limit) {
    private static final double FALSE_ALARM_RATE = 0.001;

    /** Judges gaps that are each standard normal if the engine is right. */
    public static Verdict of(double... standardErrors) {
        double worst = DoubleStream.of(standardErrors).map(Math::abs).max().orElse(0);
        double limit = Math.sqrt(2) * Erf.erfcInv(FALSE_ALARM_RATE / Math.max(1, standardErrors.length));
        return new Verdict(standardErrors.length, worst, limit);
    }

    public boolean passed() {
        return worst <= limit;
    }

    /** What it rests on, in a sentence that can follow a colon. */
    public String reason() {
        return String.format(
                Locale.ROOT,
                "the engine %s with theory. Over %d comparisons the worst gap is %.2f standard errors,"
                        + " and chance allows %.2f.",
                passed() ? "agrees" : "disagrees",
                comparisons,
                worst,
                limit);
    }

    @Override
    public String toString() {
        if (comparisons == 0) {
            return "NO VERDICT: too few events to compare the engine with theory.";
        }
        return (passed() ? "PASS: " : "FAIL: ") + reason();
    }
}
