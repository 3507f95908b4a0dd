package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The targets that evidence implies, under the design that a model's results are shown in, and the doubt about them.
 *
 * @param draws for each target, curves that are as plausible as it is; none if nothing says how uncertain it is
 * @param predictions what the fit makes of each study estimate
 * @param summary the spreads that were estimated, in words
 * @param warnings misfit, and any failure to converge
 */
public record Fit(
        List<Target> targets,
        List<List<DoubleFunction<Map<Outcome, Double>>>> draws,
        List<Prediction> predictions,
        String summary,
        List<String> warnings) {

    /**
     * An estimate beside the fit.
     *
     * @param fitted the curve's mean over the window under the estimate's own design, with the 95% interval in which a
     *     new study of the same precision should fall
     * @param residual how far the estimate lies above the curve, in standard deviations of such a study
     * @param ownResidual the same in standard errors of the estimate alone, as if studies did not differ
     */
    public record Prediction(Report report, Estimate fitted, double residual, double ownResidual) {}

    /** How much to draw, and with what. */
    public record Sampling(int draws, long seed, int threads) {
        /** The best fit alone. */
        public static final Sampling NONE = new Sampling(0, 0, 1);
    }

    public Fit {
        targets = List.copyOf(targets);
        draws = List.copyOf(draws);
        predictions = List.copyOf(predictions);
        warnings = List.copyOf(warnings);
    }

    /**
     * Curves are targets as they stand, once they are under the right design. A draw moves all of a class's together.
     */
    public static Fit ofCurves(List<ReportedCurves> given, Model model, int lastDay, Sampling sampling) {
        List<ReportedCurves> curves = Workers.map(
                sampling.threads,
                given,
                one -> one.map(target -> {
                    Design design = one.design();
                    return design == null || model.isOwn(design)
                            ? target.until(lastDay)
                            : target.until(lastDay).withValues(day -> model.convert(target.at(day), design));
                }));
        List<List<DoubleFunction<Map<Outcome, Double>>>> draws = curves.stream()
                .map(one -> DoubleStream.of(Draws.normals(
                                one.hasLimits() ? sampling.draws : 0,
                                Seeds.derive(sampling.seed, one.target().name().hashCode())))
                        .mapToObj(z -> shifted(one, z / Estimate.Z95))
                        .toList())
                .toList();
        return new Fit(curves.stream().map(ReportedCurves::target).toList(), draws, List.of(), "", List.of());
    }

    /** Fits the model of docs/study-model.md to all the estimates together, or else to each class alone. */
    public static Fit ofStudies(List<Report> reports, Model model, int lastDay, boolean pooled, Sampling sampling) {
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
                    PooledFit fit = new PooledFit(part, List.of(), model);
                    List<double[][]> drawn = draw(
                            fit,
                            new Sampling(
                                    sampling.draws, Seeds.derive(sampling.seed, label.hashCode()), sampling.threads),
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
        predictions.sort(Comparator.comparingLong(prediction -> prediction.report.line()));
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

    /** Predicts the estimates of each study from all the other studies, if there are any. */
    public static List<Prediction> leavingOut(List<Report> reports, Model model, Sampling sampling) {
        List<String> sources = reports.stream().map(Report::source).distinct().toList();
        return sources.stream()
                .filter(source -> sources.size() > 1)
                .flatMap(source -> {
                    Map<Boolean, List<Report>> split = reports.stream()
                            .collect(Collectors.partitioningBy(
                                    report -> report.source().equals(source)));
                    PooledFit fit =
                            new PooledFit(requireNonNull(split.get(false)), requireNonNull(split.get(true)), model);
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
                sampling.threads,
                IntStream.range(0, sampling.draws).boxed().toList(),
                number -> Optional.ofNullable(fit.draw(sampling.seed, number)));
        long failed = drawn.stream().filter(Optional::isEmpty).count();
        if (failed > 0) {
            warnings.accept(failed + " of " + sampling.draws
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

    /** Curves that lie this share of the way from the target to its upper limit, or to its lower if negative. */
    private static DoubleFunction<Map<Outcome, Double>> shifted(ReportedCurves curves, double share) {
        Target limit = share > 0 ? curves.high() : curves.low();
        return day -> {
            Map<Outcome, Double> protection = curves.target().at(day);
            protection.replaceAll((outcome, value) ->
                    Math.max(0, Math.min(1, value + Math.abs(share) * (limit.at(outcome, day) - value))));
            return protection;
        };
    }
}
