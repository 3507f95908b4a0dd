package immunity.calibration.internal.studies;

import static java.util.Objects.requireNonNull;

import immunity.calibration.Fit;
import immunity.calibration.Fit.Prediction;
import immunity.calibration.Fit.Sampling;
import immunity.calibration.Model;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/** Fits study estimates, draws from the fit, and predicts each estimate. */
public final class StudyFits {
    /** Gives each relative risk under another design over that under the model's, where that shows some protection. */
    public interface Conversion {
        Map<Outcome, Double> riskRatios(Map<Outcome, Double> protection, Design design);
    }

    private StudyFits() {}

    public static Fit fit(
            List<Report> reports, Model model, Conversion conversion, int lastDay, boolean pooled, Sampling sampling) {
        Map<String, Report> classes = new LinkedHashMap<>();
        reports.forEach(report -> classes.putIfAbsent(report.name(), report));
        Map<String, Target> targets = new HashMap<>();
        Map<String, List<DoubleFunction<Map<Outcome, Double>>>> draws = new HashMap<>();
        List<Prediction> predictions = new ArrayList<>();
        List<String> spreads = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        reports.stream()
                .collect(Collectors.groupingBy(
                        report -> pooled ? "" : report.name() + ": ", LinkedHashMap::new, Collectors.toList()))
                .forEach((label, part) -> {
                    PooledFit fit = new PooledFit(part, List.of(), model, conversion);
                    List<double[][]> drawn = draw(
                            fit,
                            new Sampling(
                                    sampling.draws(),
                                    Seeds.derive(sampling.seed(), label.hashCode()),
                                    sampling.threads()),
                            warnings::add);
                    for (Report report : part) {
                        targets.computeIfAbsent(report.name(), name -> fit.target(report, lastDay));
                        draws.computeIfAbsent(
                                report.name(),
                                name -> drawn.stream()
                                        .map(coefficients -> fit.curves(coefficients, report))
                                        .toList());
                    }
                    predictions.addAll(predict(fit, fit.rows(), drawn));
                    warnings.addAll(Misfit.warnings(fit));
                    spreads.add(label + describe(fit.spreads()));
                });
        predictions.sort(
                Comparator.comparingLong(prediction -> prediction.report().line()));
        return new Fit(
                classes.keySet().stream()
                        .map(name -> requireNonNull(targets.get(name)))
                        .toList(),
                classes.keySet().stream()
                        .map(name -> requireNonNull(draws.get(name)))
                        .toList(),
                predictions,
                String.join("\n", spreads),
                warnings);
    }

    public static List<Prediction> leavingOut(
            List<Report> reports, Model model, Conversion conversion, Sampling sampling) {
        List<String> sources = reports.stream().map(Report::source).distinct().toList();
        return sources.stream()
                .filter(source -> sources.size() > 1)
                .flatMap(source -> {
                    Map<Boolean, List<Report>> split = reports.stream()
                            .collect(Collectors.partitioningBy(
                                    report -> report.source().equals(source)));
                    PooledFit fit = new PooledFit(
                            requireNonNull(split.get(false)), requireNonNull(split.get(true)), model, conversion);
                    return predict(fit, fit.heldOut(), draw(fit, sampling, warning -> {
                                throw new IllegalArgumentException("without " + source + ", " + warning);
                            }))
                            .stream();
                })
                .toList();
    }

    private static List<double[][]> draw(PooledFit fit, Sampling sampling, Consumer<String> warnings) {
        if (!fit.converged()) {
            warnings.accept("the fit did not converge, so do not rely on it; look for rows that contradict each other");
        }
        List<Optional<double[][]>> drawn = Workers.map(
                sampling.threads(),
                IntStream.range(0, sampling.draws()).boxed().toList(),
                number -> Optional.ofNullable(fit.draw(sampling.seed(), number)));
        long failed = drawn.stream().filter(Optional::isEmpty).count();
        if (failed > 0) {
            warnings.accept(failed + " of " + sampling.draws()
                    + " draws did not converge; the best fit takes their place, so the bands may be too narrow");
        }
        return drawn.stream().map(one -> one.orElseGet(fit::best)).toList();
    }

    private static List<Prediction> predict(PooledFit fit, List<Observation> rows, List<double[][]> drawn) {
        double[][] best = fit.best();
        double spread = FastMath.hypot(fit.spreads().between(), fit.spreads().within());
        return rows.stream()
                .map(row -> {
                    double logRisk = row.logRisk(best[row.group], null);
                    double doubt = drawn.stream()
                            .mapToDouble(one -> FastMath.pow(row.logRisk(one[row.group], null) - logRisk, 2))
                            .average()
                            .orElse(0);
                    double half = Estimate.Z95 * Math.sqrt(doubt + row.variance(spread));
                    Estimate fitted = new Estimate(
                            -FastMath.expm1(logRisk),
                            -FastMath.expm1(logRisk + half),
                            row.hasNoEvents() ? 1 : -FastMath.expm1(logRisk - half));
                    return new Prediction(row.report, fitted, row.residual(logRisk, spread), row.residual(logRisk, 0));
                })
                .toList();
    }

    private static String describe(Posterior.Spreads spreads) {
        return spreads.between() == 0
                ? String.format(
                        Locale.ROOT,
                        "The rows are taken as one study, so the bands leave out differences between"
                                + " studies. They scatter by %.2f in logit protection.",
                        spreads.within())
                : String.format(
                        Locale.ROOT,
                        "In logit protection, the spread is %.2f between studies and %.2f within one.",
                        spreads.between(),
                        spreads.within());
    }
}
