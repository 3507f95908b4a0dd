package immunity.calibration.internal.studies;

import static java.util.Objects.requireNonNull;

import immunity.calibration.Model;
import immunity.calibration.internal.Days;
import immunity.engine.Seeds;
import immunity.model.DailyCurve;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/** The fit of a {@link WaningModel} to study estimates, together with the spreads between and within the studies. */
final class PooledFit {
    private static final int MOST_ROUNDS = 100;
    private static final double SETTLED = 1e-4;

    /** The spreads are integrated over these values, under exponential priors with these means. */
    private static final double[] SPREADS =
            IntStream.range(0, 14).mapToDouble(i -> 0.01 * FastMath.pow(1.5, i)).toArray();

    private static final double MEAN_BETWEEN = 0.3;
    private static final double MEAN_WITHIN = 0.1;

    /** An estimate without an interval gets the upper quartile of the others' standard errors, and at least this. */
    private static final double LEAST_UNKNOWN_ERROR = 0.1;

    private static final int CONVERTED_DAYS = 9;

    /** A fixed order, so that the order of the file changes nothing. */
    private static final Comparator<Report> ORDER = Comparator.comparing(
                    (Report report) -> report.name().toLowerCase(Locale.ROOT))
            .thenComparing(report -> report.source().toLowerCase(Locale.ROOT))
            .thenComparing(report -> report.study() + " " + report.design());

    private final Model calibrated;
    private final StudyFits.Conversion conversion;
    private final WaningModel model;
    private final List<Observation> rows;
    private final List<Observation> heldOut;
    private final Map<Integer, Map<Outcome, Window>> observed = new HashMap<>();
    private final boolean severalStudies;
    private double[] betweenWeights = new double[0];
    private double[] withinWeights = new double[0];
    private Posterior.Spreads spreads;
    private double[] mode;
    private boolean converged;

    /** Fits some estimates, and gets ready to predict others. */
    PooledFit(List<Report> reports, List<Report> others, Model calibrated, StudyFits.Conversion conversion) {
        this.calibrated = calibrated;
        this.conversion = conversion;
        List<Report> sorted = reports.stream().sorted(ORDER).toList();
        model = new WaningModel(Stream.concat(sorted.stream(), others.stream()).toList());
        double[] errors = sorted.stream()
                .flatMapToDouble(report -> Observation.error(report.study()).stream())
                .toArray();
        double unknown = Math.max(LEAST_UNKNOWN_ERROR, errors.length == 0 ? 0 : StatUtils.percentile(errors, 75));
        rows = sorted.stream()
                .map(report -> new Observation(report, model, unknown))
                .toList();
        heldOut = others.stream()
                .map(report -> new Observation(report, model, unknown))
                .toList();
        rows.forEach(row -> observed.computeIfAbsent(row.group, key -> new EnumMap<>(Outcome.class))
                .merge(row.report.study().outcome(), row.report.study().window(), Window::spanning));
        severalStudies = all().mapToInt(row -> row.study).distinct().count() > 1;
        spreads = new Posterior.Spreads(severalStudies ? MEAN_BETWEEN : 0, MEAN_WITHIN);
        mode = new double[model.parameters()];
        for (int round = 0; round < MOST_ROUNDS && !converged; round++) {
            Posterior.Mode found = new Posterior(model, rows, spreads).mode(mode, 1e-9);
            mode = found.parameters();
            converged = Math.max(updateRows(), updateSpreads()) < SETTLED && found.converged();
        }
    }

    boolean converged() {
        return converged;
    }

    Posterior.Spreads spreads() {
        return spreads;
    }

    List<Observation> rows() {
        return rows;
    }

    List<Observation> heldOut() {
        return heldOut;
    }

    /** By group, the coefficients of the best fit. */
    double[][] best() {
        return model.coefficients(mode);
    }

    /** What the row's study adds to the fitted log relative risk. */
    double studyShift(Observation row) {
        return -row.loading() * spreads.between() * mode[row.study];
    }

    /** The coefficients of one draw from the posterior, or null if its search failed. Draws come in opposite pairs. */
    double @Nullable [][] draw(long seed, int number) {
        UniformRandomProvider random = Seeds.generator(Seeds.derive(seed, number / 2));
        Posterior.Spreads drawn =
                new Posterior.Spreads(severalStudies ? pick(betweenWeights, random) : 0, pick(withinWeights, random));
        double[] noise = ZigguratSampler.NormalizedGaussian.of(random)
                .samples(rows.size() + model.parameters())
                .map(z -> number % 2 == 0 ? z : -z)
                .toArray();
        Posterior.Mode found = new Posterior(model, rows, drawn, noise).mode(mode, 0.01);
        return found.converged() ? model.coefficients(found.parameters()) : null;
    }

    /** The best curves for a report's class: those of its outcomes that have estimates, and of acquisition. */
    Target target(Report report, int lastDay) {
        int group = model.group(report);
        Map<Outcome, Window> windows = new EnumMap<>(requireNonNull(observed.get(group)));
        windows.putIfAbsent(Outcome.ACQUISITION, windows.values().iterator().next());
        Map<Outcome, DailyCurve> unset = new EnumMap<>(Outcome.class);
        windows.keySet().forEach(outcome -> unset.put(outcome, new DailyCurve(0)));
        DoubleFunction<Map<Outcome, Double>> curves = curves(best(), report);
        return new Target(report.study().immunity(), unset, windows, lastDay, report.ages()).withValues(curves::apply);
    }

    /** The same curves, at any coefficients. */
    DoubleFunction<Map<Outcome, Double>> curves(double[][] coefficients, Report report) {
        int group = model.group(report);
        Set<Outcome> outcomes = EnumSet.of(report.study().outcome());
        outcomes.addAll(observed.getOrDefault(group, Map.of()).keySet());
        Map<Outcome, Integer> stages = new EnumMap<>(Outcome.class);
        outcomes.forEach(outcome -> stages.put(outcome, model.stagesUpTo(outcome)));
        stages.putIfAbsent(Outcome.ACQUISITION, stages.values().iterator().next());
        return day -> {
            double[] ramps = model.ramps(day);
            Map<Outcome, Double> protection = new EnumMap<>(Outcome.class);
            stages.forEach((outcome, count) ->
                    protection.put(outcome, 1 - WaningModel.relativeRisk(coefficients[group], count, ramps)));
            return protection;
        };
    }

    private Stream<Observation> all() {
        return Stream.concat(rows.stream(), heldOut.stream());
    }

    /** Brings each row's design and loading up to date with the curves, and returns the largest change. */
    private double updateRows() {
        double[][] best = best();
        double last = Math.max(
                1,
                all().mapToDouble(row -> row.report.study().window().to()).max().orElseThrow());
        double[] days = IntStream.range(0, CONVERTED_DAYS)
                .mapToDouble(i -> last * FastMath.pow(i / (CONVERTED_DAYS - 1.0), 2))
                .toArray();
        Map<List<Object>, List<Map<Outcome, Double>>> conversions = new HashMap<>();
        double change = 0;
        for (Observation row : all().toList()) {
            double before = row.logRisk(best[row.group], null);
            Design design = row.report.design();
            Outcome outcome = row.report.study().outcome();
            if (design != null
                    && calibrated
                            .theory()
                            .filter(theory -> !theory.design().equals(design))
                            .isPresent()) {
                List<Map<Outcome, Double>> ratios = conversions.computeIfAbsent(
                        List.of(row.group, design),
                        key -> DoubleStream.of(days)
                                .mapToObj(day -> {
                                    // Under full protection both risks are 0, so their ratio is taken just short of it.
                                    Map<Outcome, Double> own =
                                            curves(best, row.report).apply(day);
                                    own.replaceAll((each, protection) ->
                                            Math.min(protection, 1 - 1e-3 / (1 + each.ordinal())));
                                    return conversion.riskRatios(own, design);
                                })
                                .toList());
                Arrays.setAll(
                        row.conversion,
                        i -> Days.interpolate(
                                days, d -> requireNonNull(ratios.get(d).get(outcome)), row.days[i]));
            }
            double after = row.logRisk(best[row.group], null);
            change = Math.max(change, Math.max(Math.abs(after - before), row.load(after)));
        }
        return change;
    }

    /** Sets each spread in turn to its posterior root mean square, and returns the larger change. */
    private double updateSpreads() {
        Posterior.Spreads before = spreads;
        withinWeights = weights(within -> new Posterior.Spreads(before.between(), within), MEAN_WITHIN);
        double within = rootMeanSquare(withinWeights);
        if (severalStudies) {
            betweenWeights = weights(between -> new Posterior.Spreads(between, within), MEAN_BETWEEN);
        }
        spreads = new Posterior.Spreads(rootMeanSquare(betweenWeights), within);
        return Math.max(Math.abs(spreads.between() - before.between()), Math.abs(within - before.within()));
    }

    private double[] weights(DoubleFunction<Posterior.Spreads> at, double priorMean) {
        double[] logs = DoubleStream.of(SPREADS)
                .map(spread -> new Posterior(model, rows, at.apply(spread)).logEvidence(mode)
                        - spread / priorMean
                        + FastMath.log(spread))
                .toArray();
        double most = StatUtils.max(logs);
        return MathArrays.normalizeArray(
                DoubleStream.of(logs).map(log -> FastMath.exp(log - most)).toArray(), 1);
    }

    private static double rootMeanSquare(double[] weights) {
        return Math.sqrt(IntStream.range(0, weights.length)
                .mapToDouble(i -> weights[i] * SPREADS[i] * SPREADS[i])
                .sum());
    }

    private static double pick(double[] weights, UniformRandomProvider random) {
        return SPREADS[AliasMethodDiscreteSampler.of(random, weights).sample()];
    }
}
