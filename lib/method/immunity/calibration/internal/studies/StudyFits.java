package immunity.calibration.internal.studies;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Aim;
import immunity.calibration.internal.Doubt;
import immunity.calibration.internal.Drawing;
import immunity.calibration.internal.Findings;
import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Goal;
import immunity.calibration.internal.Polyline;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.DailyCurve;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/** Turns study estimates into aims: fits them, draws from the fit, and predicts each estimate. */
public final class StudyFits {
    /** With more than this share of the draws lost, the ends of a 95% band mean nothing. */
    private static final double MOST_LOST = 0.025;

    private final ForwardMap map;
    private final IntFunction<ForwardMap> drawnMaps;
    private final double share;
    private final Drawing drawing;
    private final Findings findings = new Findings();
    private final List<Predicted> predictions = new ArrayList<>();
    private final List<String> spreads = new ArrayList<>();

    /** Takes the best map and that of each draw, and the share of protection that is taken to act on infection. */
    public StudyFits(ForwardMap map, IntFunction<ForwardMap> drawnMaps, double share, Drawing drawing) {
        this.map = map;
        this.drawnMaps = drawnMaps;
        this.share = share;
        this.drawing = drawing;
    }

    /** Fits all the estimates together, or else those of each class and band alone. */
    public List<Aim> fit(List<Report> reports, int lastDay, boolean pooled) {

        // To carry a band's row into another design, the other bands of its class must be known.
        Set<String> mixed = Goal.grouped(reports, Report::name).stream()
                .filter(rows -> rows.stream()
                                .map(row -> Optional.ofNullable(map.foreign(row.design())))
                                .distinct()
                                .count()
                        > 1)
                .map(rows -> rows.get(0).study().immunity())
                .collect(Collectors.toSet());
        Function<Report, String> label = report -> pooled
                ? ""
                : (mixed.contains(report.study().immunity()) ? report.study().immunity() : report.name()) + ": ";

        Map<String, Aim> aims = new HashMap<>();
        for (List<Report> part : Goal.grouped(reports, label)) {
            PooledFit fit = new PooledFit(part, List.of(), map, share);
            List<double[][]> drawn = draw(
                    fit, Seeds.derive(drawing.seed(), label.apply(part.get(0)).hashCode()));
            Workers.map(
                            drawing.threads(),
                            Goal.grouped(part, Report::name),
                            own -> aim(fit, own, pooled ? part : own, drawn, lastDay)
                                    .until(lastDay))
                    .forEach(aim -> aims.put(aim.target().name(), aim));
            predictions.addAll(predict(fit, fit.rows(), drawn));

            spreads.add(label.apply(part.get(0)) + describe(fit.spreads()));
        }
        predictions.sort(
                Comparator.comparingLong(prediction -> prediction.report().line()));
        return reports.stream()
                .map(Report::name)
                .distinct()
                .map(name -> requireNonNull(aims.get(name)))
                .toList();
    }

    /** Predicts the estimates of each study from all the other studies, if there are any. */
    public List<Predicted> leavingOut(List<Report> reports) {
        List<List<Report>> studies = Goal.grouped(reports, Report::source);
        for (List<Report> left : studies.size() > 1 ? studies : List.<List<Report>>of()) {
            PooledFit fit = new PooledFit(
                    reports.stream().filter(report -> !left.contains(report)).toList(), left, map, share);
            predictions.addAll(predict(fit, fit.heldOut(), draw(fit, drawing.seed())));
            Require.that(
                    findings.failures().isEmpty(),
                    "without " + left.get(0).source() + ", " + String.join("; ", findings.failures()));
        }
        return predictions();
    }

    public List<Predicted> predictions() {
        return List.copyOf(predictions);
    }

    /** The spreads that were estimated, in words. */
    public String summary() {
        return String.join("\n", spreads);
    }

    public Findings findings() {
        return findings;
    }

    /** The curves of one class and band: for its own outcomes, for those that it can borrow, and for acquisition. */
    private static Aim aim(PooledFit fit, List<Report> own, List<Report> lenders, List<double[][]> drawn, int lastDay) {
        Map<Outcome, Window> windows = new EnumMap<>(Outcome.class);
        own.forEach(row -> windows.merge(row.study().outcome(), row.study().window(), Window::spanning));
        Window span = windows.values().stream().reduce(Window::spanning).orElseThrow();
        Map<Outcome, Aim.Basis> basis = new EnumMap<>(Outcome.class);
        lenders.stream()
                .map(row -> row.study().outcome())
                .forEach(outcome ->
                        basis.put(outcome, windows.containsKey(outcome) ? Aim.Basis.GIVEN : Aim.Basis.BORROWED));
        Set<Outcome> fitted = EnumSet.copyOf(basis.keySet());
        fitted.forEach(outcome -> windows.putIfAbsent(outcome, span));
        windows.putIfAbsent(Outcome.ACQUISITION, windows.values().iterator().next());
        basis.putIfAbsent(Outcome.ACQUISITION, Aim.Basis.ASSUMED);

        Report first = own.get(0);
        Map<Outcome, DailyCurve> unset = new EnumMap<>(Outcome.class);
        basis.keySet().forEach(outcome -> unset.put(outcome, new DailyCurve(0)));
        double[][] best = fit.best();
        Target target = new Target(
                        first.study().immunity(),
                        unset,
                        windows,
                        Math.max(lastDay, (int) Math.min(Window.LATEST_DAY, Math.ceil(span.to()))),
                        first.ages())
                .withValues(day -> fit.protection(best, first, fitted, day));
        List<DoubleFunction<Map<Outcome, Double>>> draws = drawn.stream()
                .<DoubleFunction<Map<Outcome, Double>>>map(one -> day -> fit.protection(one, first, fitted, day))
                .toList();
        if (draws.isEmpty()) {
            return new Aim(new ReportedCurves(target, target, target, fit.design()), basis, Set.of(), draws);
        }
        Polyline limits = Doubt.limits(target, draws);
        Function<ToDoubleFunction<Estimate>, Target> limit = end -> target.withValues(day -> Outcome.each(
                outcome -> end.applyAsDouble(Doubt.around(target.at(outcome, day), limits, 0, outcome, day))));
        return new Aim(
                new ReportedCurves(target, limit.apply(Estimate::low), limit.apply(Estimate::high), fit.design()),
                basis,
                basis.keySet(),
                draws);
    }

    private List<double[][]> draw(PooledFit fit, long seed) {
        List<Optional<double[][]>> drawn = Workers.map(
                drawing.threads(),
                IntStream.range(0, drawing.draws()).boxed().toList(),
                number -> Optional.ofNullable(fit.draw(seed, number, drawnMaps.apply(number))));
        long lost = drawn.stream().filter(Optional::isEmpty).count();
        if (!fit.converged()) {
            findings.fail("the fit to the study estimates");
            fit.rows()
                    .forEach(row ->
                            findings.mark(row.report.name(), row.report.study().outcome(), "did not converge"));
        } else if (lost > MOST_LOST * drawn.size()) {
            findings.fail("the band, in " + lost + " of its " + drawn.size() + " draws,");
        } else if (lost > 0) {
            findings.warn(lost + " of " + drawn.size()
                    + " draws did not converge; the best fit takes their place, so the bands may be too narrow");
        }
        return drawn.stream().map(one -> one.orElseGet(fit::best)).toList();
    }

    private static List<Predicted> predict(PooledFit fit, List<Observation> rows, List<double[][]> drawn) {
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
                    return new Predicted(
                            row.report, fitted, row.residual(logRisk, spread), row.residual(logRisk, 0), row.error);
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
