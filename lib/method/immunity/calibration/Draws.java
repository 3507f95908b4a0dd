package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Days;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.model.Curve;
import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.Response;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Doubt about one class's target and about the model, carried into its parameters.
 *
 * <p>Each draw is inverted on a few days. Its difference there from the best multipliers is added to the fitted curves,
 * and logistic curves are fitted to the sum, so that the draws are centred on the parameters that are published.
 */
public final class Draws {
    /** Bands rest on at least this many draws. */
    public static final int FEWEST = 200;

    private static final int STEPS = 12;

    private final Target target;
    private final Waning calibrated;
    private final double[] days;
    private final List<Waning> parameters = new ArrayList<>();
    private final boolean uncertain;
    private int unconverged;

    /** By outcome and day, the 95% band less the best value. It is NaN where nothing says how uncertain that is. */
    private final Estimate[][] targetBands;

    private final Estimate[][] multiplierBands;

    /**
     * What is calibrated for one class.
     *
     * @param pooled the target for all ages that needs the same multipliers
     * @param calibrated the multipliers, which are the logistic curves themselves unless a table was asked for
     */
    public record Best(Target target, Target pooled, Waning logistic, Waning calibrated) {}

    /** The same class, calibrated again at one end of an interval for the attack rate. */
    public record Limit(Target pooled, Response response) {}

    /**
     * Makes so many draws.
     *
     * @param curves draws of the target; none if it is taken as known
     * @param limits none, or the lower and the upper end of an interval for the attack rate
     * @param pressures for each draw, where its attack rate lies: ±1.96 at the ends of that interval
     */
    public Draws(
            Best best,
            List<DoubleFunction<Map<Outcome, Double>>> curves,
            Model model,
            List<Limit> limits,
            double[] pressures) {
        target = best.target;
        calibrated = best.calibrated;
        days = Days.following(List.of(target), STEPS);
        uncertain =
                !curves.isEmpty() || !limits.isEmpty() || !model.replicates().isEmpty();
        int count = pressures.length;
        double[][][] protections = new double[Outcome.ALL.size()][days.length][count];
        double[][][] multipliers = new double[Outcome.ALL.size()][days.length][count];
        List<Multipliers> centre = invert(model.response(), best.pooled::at);
        List<List<Multipliers>> ends = limits.stream()
                .map(limit -> invert(limit.response, limit.pooled::at))
                .toList();
        for (int draw = 0; draw < count && uncertain; draw++) {
            DoubleFunction<Map<Outcome, Double>> drawn = curves.isEmpty() ? target::at : curves.get(draw);
            Response response = model.replicates().isEmpty()
                    ? model.response()
                    : model.replicates().get(draw);
            List<Multipliers> moved = curves.isEmpty() && model.replicates().isEmpty()
                    ? centre
                    : invert(response, day -> pooled(drawn.apply(day), best, day));
            List<Multipliers> end = ends.isEmpty() ? centre : ends.get(pressures[draw] > 0 ? 1 : 0);
            double share = Math.abs(pressures[draw]) / Estimate.Z95;
            Map<Outcome, Curve> logistic = new EnumMap<>(best.logistic.curves());
            for (Outcome outcome : target.curves().keySet()) {
                IntToDoubleFunction change = d -> moved.get(d).get(outcome)
                        - centre.get(d).get(outcome)
                        + share * (end.get(d).get(outcome) - centre.get(d).get(outcome));
                Function<Waning, DoubleUnaryOperator> changed =
                        waning -> day -> within(waning.curve(outcome).at(day) + Days.interpolate(days, change, day));
                Logistic curve =
                        RecursiveFit.fit(days, changed.apply(best.logistic), day -> 1, 1e-3, () -> unconverged++);
                logistic.put(outcome, curve);
                for (int d = 0; d < days.length; d++) {
                    protections[outcome.ordinal()][d][draw] =
                            requireNonNull(drawn.apply(days[d]).get(outcome)) - target.at(outcome, days[d]);
                    double value = calibrated.equals(best.logistic)
                            ? curve.at(days[d])
                            : changed.apply(calibrated).applyAsDouble(days[d]);
                    multipliers[outcome.ordinal()][d][draw] =
                            value - calibrated.curve(outcome).at(days[d]);
                }
            }
            parameters.add(new Waning(target.immunity(), logistic, target.ages()));
        }
        parameters.addAll(Collections.nCopies(count - parameters.size(), best.logistic));
        targetBands = bands(protections, !curves.isEmpty());
        multiplierBands = bands(multipliers, uncertain);
    }

    /** Evenly spaced quantiles of the standard normal distribution, in a random order. */
    public static double[] normals(int count, long seed) {
        double[] z = IntStream.range(0, count)
                .mapToDouble(i -> Math.sqrt(2) * Erf.erfInv((2.0 * i + 1) / count - 1))
                .toArray();
        return ArraySampler.shuffle(Seeds.generator(seed), z);
    }

    /** A best value, with the central 95% of some draws. The interval is stretched to hold it if need be. */
    static Estimate around(double best, double[] draws) {
        Percentile percentile = new Percentile().withEstimationType(Percentile.EstimationType.R_5);
        return new Estimate(
                best,
                Math.min(best, percentile.evaluate(draws, 2.5)),
                Math.max(best, percentile.evaluate(draws, 97.5)));
    }

    /** Whether anything says how uncertain the multipliers are. If not, the draws are all alike. */
    public boolean isUncertain() {
        return uncertain;
    }

    /** The number of logistic curves, over all the draws, whose search did not converge. */
    public int unconverged() {
        return unconverged;
    }

    /** The logistic curves of each draw. */
    public List<Waning> parameters() {
        return Collections.unmodifiableList(parameters);
    }

    public Estimate target(Outcome outcome, int day) {
        return band(target.at(outcome, day), targetBands[outcome.ordinal()], day);
    }

    public Estimate multiplier(Outcome outcome, int day) {
        return band(calibrated.curve(outcome).at(day), multiplierBands[outcome.ordinal()], day);
    }

    private List<Multipliers> invert(Response response, DoubleFunction<Map<Outcome, Double>> wanted) {
        return DoubleStream.of(days)
                .mapToObj(day -> ExactInversion.multipliers(response, wanted.apply(day), 1e-4))
                .toList();
    }

    /** Moves a draw for an age band by as much as its target had to be moved. */
    private static Map<Outcome, Double> pooled(Map<Outcome, Double> drawn, Best best, double day) {
        drawn.replaceAll(
                (outcome, value) -> within(value + best.pooled.at(outcome, day) - best.target.at(outcome, day)));
        return drawn;
    }

    private static Estimate[][] bands(double[][][] differences, boolean known) {
        return Stream.of(differences)
                .map(outcome -> Stream.of(outcome)
                        .map(draws -> known ? around(0, draws) : new Estimate(0, Double.NaN, Double.NaN))
                        .toArray(Estimate[]::new))
                .toArray(Estimate[][]::new);
    }

    private Estimate band(double best, Estimate[] bands, int day) {
        return new Estimate(
                best,
                within(best + Days.interpolate(days, d -> bands[d].low(), day)),
                within(best + Days.interpolate(days, d -> bands[d].high(), day)));
    }

    private static double within(double value) {
        return Math.max(0, Math.min(1, value));
    }
}
