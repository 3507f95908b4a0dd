package immunity.calibration.internal.studies;

import immunity.calibration.internal.Findings;
import immunity.calibration.internal.Goal;
import immunity.engine.Estimate;
import immunity.targets.Report;
import immunity.targets.Study;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.apache.commons.math3.util.FastMath;

/** Finds the curves that miss their estimates by more than the intervals allow, and says what may lie behind that. */
public final class Misfit {
    /** What to do about a row that is below 0. */
    public static final String NO_HARM =
            "the model cannot show harm, so check that such rows are not logarithms, or ratios with"
                    + " the groups swapped, and then check them for bias";

    /** The chance that a sound table gets a warning from one kind of test, however many curves it has. */
    private static final double LEVEL = 0.02;

    /** The same for harm, which is tested by the intervals alone. */
    private static final double HARM_LEVEL = 0.025;

    /** Intervals allow only for chance. Even one study's rows may differ by this much more, in logit protection. */
    private static final double SPREAD = 0.2;

    /** A large study can show a misfit that is too small to matter. Some row must be missed by this much. */
    private static final double MATTERS = 0.03;

    /** Rows so precise that the spread would swamp them are also tested by their intervals alone, at this level. */
    private static final double STRICT_LEVEL = 0.001;

    /** For that, some interval must be missed by this much. */
    private static final double OUTSIDE = 0.05;

    /** Less protection than this is not worth tracing to the prior. */
    private static final double FROM_PRIOR = 0.01;

    /** A row with no interval allows this much. */
    private static final double UNSTATED = 0.1;

    private Misfit() {}

    /** Judges each curve by the protection that is shown over the windows of some estimates. */
    public static void warnOfRows(
            List<Predicted> rows, ToDoubleFunction<Predicted> shown, String otherwise, Findings findings) {
        List<List<Predicted>> curves = Goal.grouped(
                rows, row -> row.report().name() + " " + row.report().study().outcome());
        double level = LEVEL / curves.size();
        for (List<Predicted> curve : curves) {
            boolean harm = showsHarm(curve, HARM_LEVEL / curves.size());
            if (harm || misses(curve, shown, level)) {
                Predicted worst = Collections.max(
                        harm ? negative(curve) : curve,
                        Comparator.comparingDouble(row -> Math.abs(row.residualAt(shown.applyAsDouble(row), SPREAD))));
                Report report = worst.report();
                findings.mark(report.name(), report.study().outcome(), "misfit");
                findings.warn(
                        String.format(
                                Locale.ROOT,
                                "%s (%.2f for %.2f on line %d)",
                                findings.curve(report.name(), report.study().outcome()),
                                shown.applyAsDouble(worst),
                                report.study().estimate(),
                                report.line()),
                        "is a misfit: it misses its rows by more than their intervals allow",
                        harm
                                        || otherwise.isEmpty()
                                        || misses(curve, row -> row.fitted().value(), level)
                                ? cause(curve, worst)
                                : otherwise);
            } else if (isMostlyPrior(curve)) {
                Report report = curve.get(0).report();
                findings.mark(report.name(), report.study().outcome(), "from the prior");
                findings.warn(
                        findings.curve(report.name(), report.study().outcome()),
                        "owes most of its protection to the prior and any other curves, and not to its own rows",
                        "a fit to estimates cannot reach 0; a curve, with one day in each row, can");
            }
        }
    }

    /** Whether one estimate, or all from its window on, are below 0 by more than chance. */
    private static boolean showsHarm(List<Predicted> curve, double level) {
        for (Predicted first : curve) {
            List<Predicted> tail =
                    curve.stream().filter(row -> middle(row) >= middle(first)).toList();
            double sum = tail.stream().mapToDouble(row -> -row.residualAt(0, 0)).sum();
            if (Math.max(sum / Math.sqrt(tail.size()), -first.residualAt(0, 0)) > limit(level)
                    && first.report().study().estimate() < -MATTERS) {
                return true;
            }
        }
        return false;
    }

    private static boolean isMostlyPrior(List<Predicted> curve) {
        ToDoubleFunction<Predicted> excess = row ->
                row.fitted().value() - 2 * Math.max(0, row.report().study().estimate());
        return curve.stream().mapToDouble(excess).sum() > FROM_PRIOR * curve.size();
    }

    private static double middle(Predicted row) {
        return row.report().study().window().middle();
    }

    private static List<Predicted> negative(List<Predicted> curve) {
        return curve.stream().filter(row -> row.report().study().estimate() < 0).toList();
    }

    private static String cause(List<Predicted> curve, Predicted worst) {
        boolean several = curve.stream()
                .anyMatch(row -> !row.report().source().equals(worst.report().source()));
        if (several
                ? 2 * negative(curve).size() > curve.size()
                : worst.report().study().estimate() < 0) {
            return NO_HARM;
        }
        if (several) {
            return "the studies disagree, and the curve is their average; choose among them with --where";
        }
        double mean = curve.stream()
                .mapToDouble(row -> row.fitted().value())
                .average()
                .orElseThrow();
        return trend(curve, row -> mean, 0) > Estimate.Z95
                ? "a fit to estimates may only wane; a curve, with one day in each row," + " can rise"
                : "a fit to estimates wanes smoothly, is drawn towards the other classes, and stays above milder"
                        + " outcomes; a curve, with one day in each row, is followed as it stands";
    }

    /** Whether the residuals are too large or follow time, by any of the tests in docs/study-model.md. */
    private static boolean misses(List<Predicted> curve, ToDoubleFunction<Predicted> shown, double level) {
        boolean loosely = scatters(curve, shown, SPREAD, level) || Math.abs(trend(curve, shown, SPREAD)) > limit(level);
        boolean strictly = scatters(curve, shown, 0, STRICT_LEVEL);
        for (Predicted row : curve) {
            Study study = row.report().study();
            double value = shown.applyAsDouble(row);
            double gap = Math.abs(value - study.estimate());
            boolean far = study.hasInterval()
                    ? strictly && Math.max(study.lower() - value, value - study.upper()) > OUTSIDE
                    : gap > UNSTATED;
            if (far || (loosely && gap > MATTERS)) {
                return true;
            }
        }
        return false;
    }

    private static boolean scatters(
            List<Predicted> curve, ToDoubleFunction<Predicted> shown, double spread, double level) {
        double squares = curve.stream()
                .mapToDouble(row -> FastMath.pow(row.residualAt(shown.applyAsDouble(row), spread), 2))
                .sum();
        return new ChiSquaredDistribution(null, Math.max(1, curve.size() - 1)).cumulativeProbability(squares)
                > 1 - level;
    }

    /** The weighted slope of the residuals on the order of their windows, in standard errors. */
    private static double trend(List<Predicted> curve, ToDoubleFunction<Predicted> shown, double spread) {
        double[] ranks = new NaturalRanking()
                .rank(curve.stream().mapToDouble(Misfit::middle).toArray());
        double[] weights = curve.stream()
                .mapToDouble(row -> 1 / (row.error() * row.error() + spread * spread))
                .toArray();
        double centre = new Mean().evaluate(ranks, weights);
        double sum = 0;
        double variance = 0;
        for (int i = 0; i < ranks.length; i++) {
            double contrast = Math.sqrt(weights[i]) * (ranks[i] - centre);
            sum += contrast * curve.get(i).residualAt(shown.applyAsDouble(curve.get(i)), spread);
            variance += contrast * contrast;
        }
        return variance < 1e-9 ? 0 : sum / Math.sqrt(variance);
    }

    private static double limit(double level) {
        return new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - level / 2);
    }
}
