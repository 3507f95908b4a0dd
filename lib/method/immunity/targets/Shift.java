package immunity.targets;

import immunity.model.Outcome;
import immunity.model.Require;
import java.util.List;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** A change to one baseline curve: a constant added to its log-odds. */
public record Shift(String immunity, Outcome outcome, double logOdds) {
    /** No shift may be larger than this either way. */
    public static final double LARGEST = 20;

    public Shift {
        Require.between("log_odds_shift", logOdds, -LARGEST, LARGEST);
    }

    /** The shift that brings window averages closest to the studies of that curve, by least squares in log-odds. */
    public static Shift fit(Target baseline, Outcome outcome, List<Study> studies) {
        List<Study> relevant = studies.stream()
                .filter(study -> study.isOf(baseline.immunity(), outcome))
                .toList();
        Require.that(!relevant.isEmpty(), "there are no studies of " + baseline.immunity() + " " + outcome + " to fit");
        UnivariateObjectiveFunction squaredError = new UnivariateObjectiveFunction(logOdds -> {
            double sum = 0;
            for (Study study : relevant) {
                double mean = study.window().mean(day -> shifted(baseline.at(outcome, day), logOdds));
                double error = logOdds(mean) - logOdds(study.estimate());
                sum += error * error;
            }
            return sum;
        });
        double best = new BrentOptimizer(1e-10, 1e-10)
                .optimize(squaredError, GoalType.MINIMIZE, new SearchInterval(-LARGEST, LARGEST, 0), new MaxEval(500))
                .getPoint();
        return new Shift(baseline.immunity(), outcome, best);
    }

    /** Shifts the curve if the target is of this class. */
    Target applyTo(Target target) {
        return target.immunity().equals(immunity)
                ? target.with(outcome, day -> shifted(target.at(outcome, day), logOdds))
                : target;
    }

    /** A study can report 1, or less than 0, so the ends are pulled in. */
    private static double logOdds(double protection) {
        double inside = Math.max(0.001, Math.min(0.999, protection));
        return StrictMath.log(inside / (1 - inside));
    }

    /** Written without logarithms, so that 0 and 1 stay as they are. */
    private static double shifted(double protection, double logOdds) {
        double scaled = protection * StrictMath.exp(logOdds);
        return scaled / (scaled + (1 - protection));
    }
}
