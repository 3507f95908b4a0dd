package immunity.tables.internal.results;

import immunity.calibration.Plan;
import immunity.calibration.internal.Calibrator;
import immunity.calibration.internal.Doubt;
import immunity.calibration.internal.Goals;
import immunity.calibration.internal.Solution;
import immunity.calibration.internal.studies.Predicted;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;

/** Says what the fit to studies, the draws and the engine each showed in a calibration. */
public final class CalibrationChecks {
    private final List<String> checks = new ArrayList<>();

    private CalibrationChecks() {}

    public static List<String> of(Calibrator calibration, Plan plan) {
        CalibrationChecks all = new CalibrationChecks();
        all.describeFit(calibration.goals());
        if (calibration.solutions().stream()
                .allMatch(solution -> solution.doubt().isEmpty())) {
            all.checks.add("Nothing says how uncertain the multipliers are,"
                    + " so their bands are empty and any draws are all alike.");
        } else if (!plan.table()) {
            all.describeDraws(
                    calibration.solutions(),
                    plan.sampling().draws(),
                    calibration.models().best().isOurs());
        }
        calibration
                .engine()
                .filter(check -> check.verdict().comparisons() > 0)
                .ifPresent(check -> all.checks.add(
                        check.coverage() + " In all, " + check.verdict().reason()));
        return List.copyOf(all.checks);
    }

    private void describeFit(Goals goals) {
        List<Predicted> all = goals.predictions();
        all.stream()
                .max(Comparator.comparingDouble(one -> Math.abs(one.residual())))
                .ifPresent(worst -> checks.add(String.format(
                        Locale.ROOT,
                        "Of the %d estimates, %d lie within their 95%% prediction intervals."
                                + " The largest standardised residual is %.2f, on line %d.%n%s",
                        all.size(),
                        all.stream()
                                .filter(one ->
                                        one.fitted().covers(one.report().study().estimate()))
                                .count(),
                        worst.residual(),
                        worst.report().line(),
                        goals.summary())));
    }

    private void describeDraws(List<Solution> solutions, int written, boolean ours) {
        double[] gaps = solutions.stream()
                .flatMap(solution -> solution.doubt().stream())
                .flatMap(doubt -> doubt.draws().stream().limit(written))
                .mapToDouble(Doubt.Draw::gap)
                .toArray();
        checks.add(String.format(
                Locale.ROOT,
                "%s logistic curves in draws.csv follow their own targets"
                        + " to within %.3f in half of the draws, and %.3f in all; --curve table gives exact ones.",
                ours ? "The" : "As far as your runs show, the",
                StatUtils.percentile(gaps, 50),
                StatUtils.max(gaps)));
    }
}
