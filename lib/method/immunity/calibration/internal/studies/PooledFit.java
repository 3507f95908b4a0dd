package immunity.calibration.internal.studies;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Aim;
import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Goal;
import immunity.engine.Seeds;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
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

    /** Rows that contradict each other can make the rounds swing to and fro, so later ones go only part of the way. */
    private static final int FULL_ROUNDS = 10;

    private static final double LATER_STRIDE = 0.3;

    /** The spreads are integrated over these values, under exponential priors with these means. */
    private static final double[] SPREADS =
            IntStream.range(0, 14).mapToDouble(i -> 0.01 * FastMath.pow(1.5, i)).toArray();

    private static final double MEAN_BETWEEN = 0.3;
    private static final double MEAN_WITHIN = 0.1;

    /** An estimate without an interval gets the upper quartile of the others' standard errors, and at least this. */
    private static final double LEAST_UNKNOWN_ERROR = 0.1;

    /** A fixed order, so that the order of the file changes nothing. */
    private static final Comparator<Report> ORDER = Comparator.comparing(
                    (Report report) -> report.name().toLowerCase(Locale.ROOT))
            .thenComparing(report -> report.source().toLowerCase(Locale.ROOT))
            .thenComparing(report -> report.study() + " " + report.design());

    private final ForwardMap map;
    private final double share;
    private final @Nullable Design design;
    private final WaningModel model;
    private final List<Observation> rows;
    private final List<Observation> heldOut;
    private final Map<ForwardMap, List<Observation>> rowsUnder = new ConcurrentHashMap<>();
    private final AtomicBoolean inverted = new AtomicBoolean(true);

    /** By class, a row of each of its bands. */
    private final Map<String, Map<AgeBand, Report>> bands = new HashMap<>();

    private final boolean severalStudies;
    private double[] betweenWeights = new double[0];
    private double[] withinWeights = new double[0];
    private Posterior.Spreads spreads;
    private double[] mode;
    private boolean converged;

    /** Fits some estimates, and gets ready to predict others. The share is that of {@link Aim#acquisition}. */
    PooledFit(List<Report> reports, List<Report> others, ForwardMap map, double share) {
        this.map = map;
        this.share = share;
        List<Report> sorted = reports.stream().sorted(ORDER).toList();
        design = map.foreign(Collections.max(
                        Goal.grouped(sorted, report -> String.valueOf(report.design())),
                        Comparator.<List<Report>>comparingInt(List::size)
                                .thenComparing(
                                        alike -> String.valueOf(alike.get(0).design())))
                .get(0)
                .design());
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
        all().forEach(row -> bands.computeIfAbsent(row.report.study().immunity(), key -> new LinkedHashMap<>())
                .putIfAbsent(row.report.ages(), row.report));
        rowsUnder.put(map, rows);
        severalStudies = all().mapToInt(row -> row.study).distinct().count() > 1;
        spreads = new Posterior.Spreads(severalStudies ? MEAN_BETWEEN : 0, MEAN_WITHIN);
        mode = new double[model.parameters()];
        Conversions conversions = conversions(map);
        for (int round = 0; round < MOST_ROUNDS && !converged; round++) {
            Posterior.Mode found = new Posterior(model, rows, spreads).mode(mode, 1e-9);
            mode = found.parameters();
            double stride = round < FULL_ROUNDS ? 1 : LATER_STRIDE;
            converged = Math.max(update(all().toList(), conversions, stride), updateSpreads(stride)) < SETTLED
                    && found.converged();
        }
    }

    boolean converged() {
        return converged && inverted.get();
    }

    /** The design that the curves are stated in: the one that most rows have, or null if that is the model's own. */
    @Nullable
    Design design() {
        return design;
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

    /** The coefficients of one draw from the posterior, or null if its search failed. Draws come in opposite pairs. */
    double @Nullable [][] draw(long seed, int number, ForwardMap under) {
        UniformRandomProvider random = Seeds.generator(Seeds.derive(seed, number / 2));
        Posterior.Spreads drawn =
                new Posterior.Spreads(severalStudies ? pick(betweenWeights, random) : 0, pick(withinWeights, random));
        double[] noise = ZigguratSampler.NormalizedGaussian.of(random)
                .samples(rows.size() + model.parameters())
                .map(z -> number % 2 == 0 ? z : -z)
                .toArray();
        Posterior.Mode found =
                new Posterior(model, rowsUnder.computeIfAbsent(under, this::copyRows), drawn, noise).mode(mode, 0.01);
        return found.converged() ? model.coefficients(found.parameters()) : null;
    }

    /** The protection of a report's class and band on a day, from some outcomes and from acquisition. */
    Map<Outcome, Double> protection(double[][] coefficients, Report report, Set<Outcome> outcomes, double day) {
        double[] ramps = model.ramps(day);
        double[] own = coefficients[model.group(report)];
        Map<Outcome, Double> protection = new EnumMap<>(Outcome.class);
        outcomes.forEach(outcome ->
                protection.put(outcome, 1 - WaningModel.relativeRisk(own, model.stagesUpTo(outcome), ramps)));
        protection.putIfAbsent(
                Outcome.ACQUISITION,
                Aim.acquisition(protection.values().iterator().next(), share));
        return protection;
    }

    private Stream<Observation> all() {
        return Stream.concat(rows.stream(), heldOut.stream());
    }

    private Conversions conversions(ForwardMap under) {
        return new Conversions(under, design, share, () -> inverted.set(false));
    }

    /** The rows, as a model at another pressure would compare them with the best curves. */
    private List<Observation> copyRows(ForwardMap under) {
        List<Observation> copies = rows.stream()
                .map(row -> new Observation(row.report, model, row.error))
                .toList();
        update(copies, conversions(under), 1);
        return copies;
    }

    /** Brings each row's design and loading up to date with the curves, and returns the largest change. */
    private double update(List<Observation> some, Conversions conversions, double stride) {
        double[][] best = best();
        double change = 0;
        for (Observation row : some) {
            double before = row.logRisk(best[row.group], null);
            if (!Objects.equals(map.foreign(row.report.design()), design)) {
                Map<AgeBand, Report> ofClass =
                        requireNonNull(bands.get(row.report.study().immunity()));
                Arrays.setAll(
                        row.tangents,
                        i -> conversions.at(
                                row.report,
                                row.days[i],
                                List.copyOf(ofClass.keySet()),
                                ofClass.values().stream()
                                        .map(band -> model.logRisks(best[model.group(band)], row.days[i]))
                                        .toArray(double[][]::new)));
            }
            double after = row.logRisk(best[row.group], null);
            change = Math.max(change, Math.max(Math.abs(after - before), row.load(after, stride)));
        }
        return change;
    }

    /** Moves each spread in turn towards its posterior root mean square, and returns the larger distance. */
    private double updateSpreads(double stride) {
        Posterior.Spreads before = spreads;
        withinWeights = weights(within -> new Posterior.Spreads(before.between(), within), MEAN_WITHIN);
        double within = rootMeanSquare(withinWeights);
        if (severalStudies) {
            betweenWeights = weights(between -> new Posterior.Spreads(between, within), MEAN_BETWEEN);
        }
        double between = rootMeanSquare(betweenWeights);
        spreads = new Posterior.Spreads(
                before.between() + stride * (between - before.between()),
                before.within() + stride * (within - before.within()));
        return Math.max(Math.abs(between - before.between()), Math.abs(within - before.within()));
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
