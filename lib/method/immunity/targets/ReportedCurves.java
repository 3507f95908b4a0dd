package immunity.targets;

import immunity.model.Design;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One class's curves, with what their table says about them.
 *
 * @param low the lower 95% limits, which equal the curves where none are given; likewise {@code high}
 * @param design the kind of study, or null for the kind that results are shown under
 */
public record ReportedCurves(
        Target target, Target low, Target high, @Nullable Design design) {
    /** Curves of which nothing more is known. */
    public static ReportedCurves of(Target target) {
        return new ReportedCurves(target, target, target, null);
    }

    /** The same change, made to the curves and to both limits. */
    public ReportedCurves map(UnaryOperator<Target> change) {
        Target changed = change.apply(target);
        return hasLimits()
                ? new ReportedCurves(changed, change.apply(low), change.apply(high), design)
                : new ReportedCurves(changed, changed, changed, design);
    }

    public boolean hasLimits() {
        return !low.equals(high);
    }
}
