package immunity.targets;

import immunity.model.Design;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One class's curves, with what their table says about them.
 *
 * @param low the lower 95% limits, which equal the curves where none are given; likewise {@code high}
 * @param design the kind of study, or null for the kind that results are shown under
 * @param rows the points as the table gives them, each as an estimate for one day; none if there was no table
 */
public record ReportedCurves(
        Target target, Target low, Target high, @Nullable Design design, List<Report> rows) {
    public ReportedCurves {
        rows = List.copyOf(rows);
    }

    /** Curves that come from no table. */
    public ReportedCurves(Target target, Target low, Target high, @Nullable Design design) {
        this(target, low, high, design, List.of());
    }

    /** Curves of which nothing more is known. */
    public static ReportedCurves of(Target target) {
        return new ReportedCurves(target, target, target, null);
    }

    /** The same change, made to the curves and to both limits. */
    public ReportedCurves map(UnaryOperator<Target> change) {
        Target changed = change.apply(target);
        return hasLimits()
                ? new ReportedCurves(changed, change.apply(low), change.apply(high), design, rows)
                : new ReportedCurves(changed, changed, changed, design, rows);
    }

    public boolean hasLimits() {
        return !low.equals(high);
    }
}
