package immunity.calibration;

import immunity.engine.Estimate;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * One class's logistic curves, fitted so that the protection they realise, averaged over each study's window, matches
 * the study's estimate.
 *
 * <p>Errors are measured in log relative risk. Each estimate is weighted by 1/(its variance + τ²), where τ is the
 * spread between the studies of its outcome: the value at which the weighted squared errors equal their degrees of
 * freedom. No multiplier may fall with time, or scatter between studies would be extrapolated as growing protection.
 *
 * @param target the protection that the curves realise, with the days that the studies cover
 * @param notices the simplifications that sparse data forced
 */
public record StudyFit(Waning waning, Target target, List<String> notices) {
    /** Added to a relative risk before taking logs, so that an estimate of exactly 1 is usable. */
    private static final double CONTINUITY = 0.002;

    /** Studies differ in more than sampling error, even when too few are at hand to show it. */
    private static final double LEAST_SPREAD = 0.05;

    /** A faint pull towards the starting curve, which settles the directions that the data leave open. */
    private static final double PULL = 0.03;

    private static final Logistic START = new Logistic(0.8, 0.008, -30);
    private static final int REWEIGHTINGS = 4;

    public StudyFit {
        notices = List.copyOf(notices);
    }

    /** Fits the estimates of one class. */
    public static StudyFit of(List<Study> studies, HouseholdTheory theory) {
        String immunity = studies.get(0).immunity();
        Require.that(studies.stream().allMatch(study -> study.immunity().equals(immunity)), "fit one class at a time");
        List<String> notices = new ArrayList<>();
        List<Shape> shapes = shapes(studies, notices);
        Map<Outcome, Window> observed = new EnumMap<>(Outcome.class);
        studies.forEach(study -> observed.merge(study.outcome(), study.window(), Window::spanning));
        observed.putIfAbsent(Outcome.ACQUISITION, observed.get(earliest(studies)));

        double[] days = RecursiveFit.days(
                observed.values().stream().mapToDouble(Window::to).max().orElseThrow() + 1);
        JointFit fit = new JointFit(theory, shapes, days);
        double[] start = fit.coordinates(Collections.nCopies(shapes.size(), START));
        double[] variances = samplingVariances(studies);
        double[] x = start;
        double[] spreads = new double[shapes.size()];
        Arrays.fill(spreads, LEAST_SPREAD);
        for (int round = 0; round < REWEIGHTINGS; round++) {
            x = fit.minimise(
                    (at, realised) -> {
                        double[] errors = errors(studies, days, realised);
                        double[] residuals = new double[errors.length + at.length];
                        for (int i = 0; i < errors.length; i++) {
                            double spread = spreads[studies.get(i).outcome().ordinal()];
                            residuals[i] = errors[i] / Math.sqrt(variances[i] + spread * spread);
                        }
                        for (int j = 0; j < at.length; j++) {
                            residuals[errors.length + j] = PULL * (at[j] - start[j]);
                        }
                        return residuals;
                    },
                    x,
                    1e-6);
            double[] errors = errors(studies, days, fit.realised(fit.curves(x)));
            Arrays.setAll(spreads, y -> spread(studies, Outcome.ALL.get(y), errors, variances));
        }
        Waning waning = Calibration.waning(immunity, fit.curves(x));
        return new StudyFit(waning, new Realised(waning, theory).asTarget(observed::containsKey, observed), notices);
    }

    /**
     * An outcome gets a parameter for each distinct window, up to three. Every outcome inherits the waning of f_E, so
     * if acquisition has fewer windows than a later outcome, that outcome shapes f_E.
     */
    private static List<Shape> shapes(List<Study> studies, List<String> notices) {
        String immunity = studies.get(0).immunity();
        List<Shape> shapes = new ArrayList<>();
        Outcome.ALL.forEach(outcome -> shapes.add(Shape.forPoints(windows(studies, outcome))));
        if (shapes.get(0) == Shape.NONE) {
            Collections.swap(shapes, 0, earliest(studies).ordinal());
        }
        int richest = shapes.indexOf(Collections.max(shapes));
        if (richest > 0) {
            Collections.swap(shapes, 0, richest);
            notices.add(immunity + ": acquisition has too few time windows, so it wanes as " + Outcome.ALL.get(richest)
                    + " does");
        }
        for (Outcome outcome : Outcome.ALL) {
            Shape shape = shapes.get(outcome.ordinal());
            if (shape == Shape.FLAT || shape == Shape.WANING_AWAY) {
                notices.add(immunity + ": too few time windows for three parameters, so the " + outcome
                        + " multiplier is " + (shape == Shape.FLAT ? "a constant" : "a logistic with L = 1"));
            }
        }
        return shapes;
    }

    private static Outcome earliest(List<Study> studies) {
        return Collections.min(studies, Comparator.comparing(Study::outcome)).outcome();
    }

    private static long windows(List<Study> studies, Outcome outcome) {
        return studies.stream()
                .filter(study -> study.outcome() == outcome)
                .map(Study::window)
                .distinct()
                .count();
    }

    /** An estimate without an interval counts as much as the least precise one that has an interval. */
    private static double[] samplingVariances(List<Study> studies) {
        ToDoubleFunction<Study> error = study -> (logRisk(study.lower()) - logRisk(study.upper())) / (2 * Estimate.Z95);
        double largest = studies.stream()
                .filter(Study::hasInterval)
                .mapToDouble(error)
                .max()
                .orElse(0);
        return studies.stream()
                .mapToDouble(study -> study.hasInterval() ? error.applyAsDouble(study) : largest)
                .map(standardError -> standardError * standardError)
                .toArray();
    }

    private static double[] errors(List<Study> studies, double[] days, double[][] realised) {
        return studies.stream()
                .mapToDouble(study -> {
                    int y = study.outcome().ordinal();
                    double mean = study.window().mean(day -> {
                        int d = (int) (day / days[1]);
                        return realised[d][y] + (day - days[d]) / days[1] * (realised[d + 1][y] - realised[d][y]);
                    });
                    return logRisk(mean) - logRisk(study.estimate());
                })
                .toArray();
    }

    private static double spread(List<Study> studies, Outcome outcome, double[] errors, double[] variances) {
        int[] rows = IntStream.range(0, errors.length)
                .filter(i -> studies.get(i).outcome() == outcome)
                .toArray();
        int freedom = Math.max(
                1, rows.length - Shape.forPoints(windows(studies, outcome)).parameters());
        DoubleUnaryOperator excess = spread -> IntStream.of(rows)
                        .mapToDouble(i -> errors[i] * errors[i] / (variances[i] + spread * spread))
                        .sum()
                - freedom;
        return excess.applyAsDouble(LEAST_SPREAD) <= 0
                ? LEAST_SPREAD
                : new BrentSolver(1e-9).solve(1000, excess::applyAsDouble, LEAST_SPREAD, 1e4);
    }

    private static double logRisk(double protection) {
        return StrictMath.log(1 - protection + CONTINUITY);
    }
}
