package immunity.calibration.internal.studies;

import immunity.calibration.internal.Findings;
import immunity.engine.Estimate;
import immunity.targets.Report;
import immunity.targets.Study;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;

/** Finds the curves whose estimates scatter more than their intervals allow, and says what may lie behind that. */
public final class Misfit {
    private static final double SIGNIFICANT = 0.001;

    /** A large study can show a misfit that is too small to matter. Some interval must miss by this much. */
    private static final double MATTERS = 0.05;

    /**
     * A window is outlying if it ends this many times later than the others, and than its own start, and after this
     * day.
     */
    private static final double FAR = 3;

    private static final double EARLIEST_CODE = 600;
    private static final int FEWEST_OTHERS = 2;

    private Misfit() {}

    /** Warns of windows that end far beyond all the others, as one does whose end is a code for "open". */
    static void warnOfWindows(List<Report> reports, Findings findings) {
        double[] ends = reports.stream()
                .mapToDouble(report -> report.study().window().to())
                .sorted()
                .toArray();
        IntStream.range(FEWEST_OTHERS, ends.length)
                .filter(i -> ends[i] > Math.max(EARLIEST_CODE, FAR * ends[i - 1]))
                .findFirst()
                .ifPresent(i -> {
                    List<Report> far = reports.stream()
                            .filter(report -> report.study().window().to()
                                    >= Math.max(
                                            ends[i],
                                            FAR * report.study().window().from()))
                            .toList();
                    far.forEach(report ->
                            findings.mark(report.name(), report.study().outcome(), "outlying window"));
                    if (!far.isEmpty()) {
                        findings.warn(String.format(
                                Locale.ROOT,
                                "outlying windows, on %s: they run to day %.0f or later, and no other passes day %.0f."
                                        + " If their end is a code for an open window,"
                                        + " such as 99, leave that cell empty",
                                far.stream()
                                        .map(report -> "line " + report.line())
                                        .collect(Collectors.joining(", ")),
                                ends[i],
                                ends[i - 1]));
                    }
                });
    }

    static void warnOfScatter(PooledFit fit, Findings findings) {
        double[][] best = fit.best();
        ToDoubleFunction<Observation> common = row -> row.logRisk(best[row.group], null);

        fit.rows().stream()
                .collect(Collectors.groupingBy(
                        row -> row.report.name() + " " + row.report.study().outcome(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach((curve, rows) -> {
                    if (!scatter(rows, common)) {
                        return;
                    }
                    Observation worst = Collections.max(rows, Comparator.comparingDouble(row -> miss(row, common)));
                    boolean betweenStudies = !scatter(rows, row -> common.applyAsDouble(row) + fit.studyShift(row))
                            || rows.stream().anyMatch(row -> row.study != worst.study);
                    Optional<String> column = explanation(
                            rows.stream()
                                    .mapToDouble(row ->
                                            row.report.study().estimate() + FastMath.expm1(common.applyAsDouble(row)))
                                    .toArray(),
                            rows.stream().map(row -> row.report.further()).toList());
                    findings.mark(worst.report.name(), worst.report.study().outcome(), "misfit");
                    findings.warn(String.format(
                            Locale.ROOT,
                            "misfit in %s: %s; line %d reports %.2f where the fit has %.2f.%s",
                            curve,
                            betweenStudies
                                    ? "the studies disagree beyond their intervals"
                                    : "the curve cannot follow the estimates, as it may only wane, and"
                                            + " stays above 0 and above milder outcomes",
                            worst.report.line(),
                            worst.report.study().estimate(),
                            -FastMath.expm1(common.applyAsDouble(worst)),
                            column.map(name -> " The column \"" + name + "\" may explain it: try --by '" + name
                                            + (worst.report.source().isEmpty()
                                                    ? "', or --column 'study=" + name + "' if it names the studies."
                                                    : "'."))
                                    .orElse("")));
                });
    }

    /** The column whose labels explain over half of the residuals' variance, and more than chance would. */
    public static Optional<String> explanation(double[] residuals, List<Map<String, String>> labels) {
        Optional<String> best = Optional.empty();
        double least = 0.05;
        double total = StatUtils.variance(residuals) * (residuals.length - 1);
        for (String column : labels.get(0).keySet()) {
            Collection<double[]> groups = IntStream.range(0, residuals.length)
                    .boxed()
                    .collect(Collectors.groupingBy(
                            i -> labels.get(i).getOrDefault(column, ""), TreeMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .map(group -> group.stream().mapToDouble(i -> residuals[i]).toArray())
                    .toList();
            double within = groups.stream()
                    .mapToDouble(group -> StatUtils.variance(group) * (group.length - 1))
                    .sum();
            int k = groups.size();
            if (k > 1 && 2 * k <= residuals.length && within < total / 2 && total > 1e-12) {
                double ratio = (total - within) / (k - 1) / (Math.max(1e-15, within) / (residuals.length - k));
                double chance = 1 - new FDistribution(null, k - 1, residuals.length - k).cumulativeProbability(ratio);
                best = chance < least ? Optional.of(column) : best;
                least = Math.min(least, chance);
            }
        }
        return best;
    }

    /** A chi-squared test that uses the intervals alone. */
    private static boolean scatter(List<Observation> rows, ToDoubleFunction<Observation> logRisk) {
        double squares = rows.stream()
                .mapToDouble(row -> FastMath.pow(row.residual(logRisk.applyAsDouble(row), 0), 2))
                .sum();
        return new ChiSquaredDistribution(null, Math.max(1, rows.size() - 1)).cumulativeProbability(squares)
                        > 1 - SIGNIFICANT
                && rows.stream().anyMatch(row -> miss(row, logRisk) > MATTERS);
    }

    /** How far the fit lies outside an estimate's 95% interval, in protection. */
    private static double miss(Observation row, ToDoubleFunction<Observation> logRisk) {
        Study study = row.report.study();
        double fitted = -FastMath.expm1(logRisk.applyAsDouble(row));
        double factor = FastMath.exp(Estimate.Z95 * row.error);
        return study.hasInterval()
                ? Math.max(study.lower() - fitted, fitted - study.upper())
                : Math.max(1 - (1 - study.estimate()) * factor - fitted, fitted - 1 + (1 - study.estimate()) / factor);
    }
}
