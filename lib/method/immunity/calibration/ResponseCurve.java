package immunity.calibration;

import immunity.calibration.internal.Ramps;
import immunity.calibration.internal.studies.Misfit;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.targets.Target;
import immunity.theory.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * V_E against v in somebody else's model, from their runs of it: the paper's method, with no assumption of form.
 *
 * <p>The curve is a monotone quadratic spline through V_E = 0 at v = 0, fitted by least squares. Generalised
 * cross-validation chooses the number of knots. Later outcomes are taken to follow the paper's ratios.
 */
public final class ResponseCurve implements Response {
    private static final int FEWEST_VALUES = 5;
    private static final int MOST_KNOTS = 12;

    /** A target may lie this far above the curve at v = 1, which noise can leave just short of full protection. */
    private static final double NOISE_AT_ONE = 0.01;

    /** One run: the v that the model was given, and the attack rate or the effectiveness that it showed. */
    public record Run(double v, double result) {}

    private final String name;
    private final List<Run> runs;
    private final boolean attackRates;
    private final double highest;
    private final Spline spline;

    /** The first weight is the attack rate at v = 0, or 1 for a table of effectiveness; the others are the ramps'. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Spline(Ramps ramps, double[] weights, double squares, int freedom) {}

    private ResponseCurve(String name, List<Run> runs, boolean attackRates) {
        this.name = name;
        this.runs = runs;
        this.attackRates = attackRates;
        double[] values = DoubleStream.concat(DoubleStream.of(0), runs.stream().mapToDouble(Run::v))
                .distinct()
                .toArray();
        highest = values[values.length - 1];
        spline = IntStream.rangeClosed(1, Math.min(MOST_KNOTS, values.length - 1))
                .mapToObj(knots -> fit(new Ramps(IntStream.range(0, knots)
                        .mapToDouble(j -> values[(int) Math.round(j * (values.length - 1.0) / Math.max(1, knots - 1))])
                        .toArray())))
                .filter(fit -> fit.freedom > 0)
                // Counting each parameter 1.4 times is the usual guard against the criterion's taste for wiggles.
                .min(Comparator.comparingDouble(fit -> (fit.squares + 1e-20)
                        / FastMath.pow(Math.max(0.5, runs.size() - 1.4 * (runs.size() - fit.freedom)), 2)))
                .orElseThrow();
    }

    /** Fits runs whose results are attack rates among the protected, or else effectiveness. */
    public static ResponseCurve of(List<Run> given, boolean attackRates) {
        return of("the runs", given, attackRates);
    }

    /** The same, with a name for later refusals, such as that of their file. */
    public static ResponseCurve of(String name, List<Run> given, boolean attackRates) {
        List<Run> runs = given.stream()
                .sorted(Comparator.comparingDouble(Run::v).thenComparingDouble(Run::result))
                .toList();
        Require.that(
                !attackRates || runs.stream().anyMatch(run -> run.v == 0 && run.result > 0),
                "there is no baseline; add runs with v = 0, in which some contacts are infected");
        long values = runs.stream()
                        .filter(run -> run.v > 0)
                        .mapToDouble(Run::v)
                        .distinct()
                        .count()
                + 1;
        Require.that(
                values >= FEWEST_VALUES,
                "a curve needs " + FEWEST_VALUES + " values of v, counting 0, but there are " + values
                        + "; add runs at v = 0.2, 0.4, 0.6 and 0.8");
        SimpleRegression line = new SimpleRegression();
        runs.forEach(run -> line.addData(run.v, attackRates ? -run.result : run.result));
        if (!attackRates) {
            line.addData(0, 0);
        }
        Require.that(
                line.getSlope() > 0 && !(line.getSignificance() > 0.1),
                "there is no clear trend for protection to rise with v; check that v is the share blocked,"
                        + " and add larger or repeated runs from v = 0 to 0.9");
        return new ResponseCurve(name, runs, attackRates);
    }

    /** The runs, each as the effectiveness that it showed against the fitted baseline. */
    public List<Run> runs() {
        return runs.stream()
                .map(run -> new Run(run.v, attackRates ? 1 - run.result / spline.weights[0] : run.result))
                .toList();
    }

    /** The highest v that was run. Above it the curve is a straight line to full protection at v = 1. */
    public double highest() {
        return highest;
    }

    public double effectiveness(double v) {
        double within = Math.min(1, rise(Math.min(v, highest)) / spline.weights[0]);
        return v <= highest ? within : within + (1 - within) * (v - highest) / (1 - highest);
    }

    @Override
    public Map<Outcome, Double> infectionRatios(Multipliers f) {
        double ratio = 1 - effectiveness(1 - f.acquisition());
        return Outcome.each(outcome -> ratio);
    }

    /** Refuses a target that the runs do not reach, and says which to add. */
    public void requireReaches(Target target) {
        double most = IntStream.rangeClosed(0, target.lastDay())
                .mapToDouble(day -> target.at(Outcome.ACQUISITION, day))
                .max()
                .orElseThrow();
        Require.that(
                most <= effectiveness(highest) + (highest == 1 ? NOISE_AT_ONE : 1e-9),
                String.format(
                        Locale.ROOT,
                        "%s: %s needs an effectiveness of %.3f, but the runs reach only %.3f, at v = %s; %s",
                        name,
                        target.name(),
                        most,
                        effectiveness(highest),
                        Require.brief(highest),
                        highest == 1
                                ? "no v gives that in this model"
                                : "add runs at v = " + Require.brief((1 + highest) / 2) + " and 1"));
    }

    /** The curve that another set of such runs might give: a refit with the residuals' signs drawn at random. */
    public ResponseCurve replicate(long seed) {
        UniformRandomProvider random = Seeds.generator(seed);
        double inflation = Math.sqrt((double) runs.size() / spline.freedom);
        return new ResponseCurve(
                name,
                runs.stream()
                        .map(run -> new Run(
                                run.v,
                                fitted(run.v)
                                        + (random.nextBoolean() ? inflation : -inflation)
                                                * (run.result - fitted(run.v))))
                        .toList(),
                attackRates);
    }

    /** The v for an effectiveness, with a 95% interval for the noise in the runs. */
    public Estimate perAttempt(double effectiveness, List<ResponseCurve> replicates) {
        return Draws.around(
                ExactInversion.perAttempt(this, effectiveness),
                replicates.stream()
                        .mapToDouble(curve -> ExactInversion.perAttempt(curve, effectiveness))
                        .toArray());
    }

    /** The unused column, if any, whose labels explain how the runs scatter about the curve. */
    public Optional<String> explanation(List<Run> inOrder, List<Map<String, String>> labels) {
        return Misfit.explanation(
                inOrder.stream().mapToDouble(run -> run.result - fitted(run.v)).toArray(), labels);
    }

    private double fitted(double v) {
        return attackRates ? spline.weights[0] - rise(v) : rise(v);
    }

    private double rise(double v) {
        return MathArrays.linearCombination(
                spline.ramps.at(v), Arrays.copyOfRange(spline.weights, 1, spline.weights.length));
    }

    /** Least squares, dropping the most negative ramp until none is negative. */
    private Spline fit(Ramps ramps) {
        List<Integer> free = new ArrayList<>(
                IntStream.rangeClosed(attackRates ? 0 : 1, ramps.size()).boxed().toList());
        int freedom = runs.size() - free.size();
        RealVector results =
                new ArrayRealVector(runs.stream().mapToDouble(Run::result).toArray());
        double[] weights = new double[ramps.size() + 1];
        weights[0] = 1;
        while (!free.isEmpty() && freedom > 0) {
            RealMatrix design = new Array2DRowRealMatrix(runs.stream()
                    .map(run -> free.stream()
                            .mapToDouble(j -> j == 0 ? 1 : (attackRates ? -1 : 1) * ramps.at(run.v)[j - 1])
                            .toArray())
                    .toArray(double[][]::new));
            RealVector solved = new QRDecomposition(design).getSolver().solve(results);
            if (solved.getMinValue() >= 0) {
                IntStream.range(0, free.size()).forEach(i -> weights[free.get(i)] = solved.getEntry(i));
                return new Spline(
                        ramps, weights, FastMath.pow(design.operate(solved).getDistance(results), 2), freedom);
            }
            free.remove(solved.getMinIndex());
        }
        return new Spline(ramps, weights, results.dotProduct(results), freedom);
    }
}
