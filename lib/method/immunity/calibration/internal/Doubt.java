package immunity.calibration.internal;

import immunity.calibration.internal.ForwardMap.Band;
import immunity.engine.Estimate;
import immunity.engine.Workers;
import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.util.MathArrays;

/** The doubt about a class's multipliers. Each draw is the inversion of a drawn goal, under a drawn model. */
public final class Doubt {
    /** How closely a draw meets its own goal on the days that are checked. Between them it stays within 0.01. */
    private static final double TOLERANCE = 0.003;

    /** A corner in a curve that is large enough to matter to the other bands. */
    private static final double LARGE_CORNER = 0.03;

    /**
     * How closely a band follows the percentiles of the draws from day to day. Draws through another model's runs are
     * held as close, since they cost little and their band can be narrow.
     */
    private static final double BAND = 5e-4;

    /** The even steps at which a draw's logistic curves are fitted. */
    private static final int STEPS = 12;

    /**
     * One draw.
     *
     * @param table its exact multipliers
     * @param logistic for each band, the curves that are nearest to them, if any were asked for
     * @param gap how much protection those curves gain or lose at worst
     */
    public record Draw(Polyline table, List<Waning> logistic, double gap) {}

    private final List<Draw> draws;
    private final Polyline band;
    private final AtomicInteger roughCurves = new AtomicInteger();

    /** Makes the draws, with logistic curves if asked. The callback hears of each inversion that does not converge. */
    Doubt(Goal goal, IntFunction<ForwardMap> maps, Drawing drawing, boolean logistic, Runnable unconverged) {
        double[] corners = goal.corners(TOLERANCE);
        double[] fewCorners = goal.corners(LARGE_CORNER);
        double[] days = Days.withData(goal.targets(), STEPS);
        draws = Workers.map(
                drawing.threads(), IntStream.range(0, drawing.draws()).boxed().toList(), draw -> {
                    ForwardMap map = maps.apply(draw);
                    Polyline table = new Inverse(map, goal.bands(map), map.isOurs() ? TOLERANCE : BAND, unconverged)
                            .over(corners, fewCorners, day -> goal.wanted(draw, day));
                    return logistic ? withCurves(table, goal, map, days) : new Draw(table, List.of(), Double.NaN);
                });
        band = limits(
                corners, day -> draws.stream().map(draw -> draw.table.at(day)).toList());
    }

    /** The central 95% of some draws on each day. Row 2b has the lower limits of band b, and row 2b + 1 the upper. */
    private static Polyline limits(double[] corners, DoubleFunction<List<double[][]>> drawsOnDay) {
        return Polyline.of(corners, BAND, day -> {
            List<double[][]> values = drawsOnDay.apply(day);
            return ForwardMap.byBand(
                    2 * values.get(0).length,
                    (row, outcome) -> percentile(
                            values.stream()
                                    .mapToDouble(value -> value[row / 2][outcome.ordinal()])
                                    .toArray(),
                            row % 2 == 0 ? 2.5 : 97.5));
        });
    }

    /** The same for the draws of one target. */
    public static Polyline limits(Target target, List<DoubleFunction<Map<Outcome, Double>>> draws) {
        return limits(
                DoubleStream.of(Days.following(List.of(target), Days.STEPS))
                        .map(Math::rint)
                        .distinct()
                        .toArray(),
                day -> draws.stream()
                        .map(draw -> new double[][] {ForwardMap.values(draw.apply(day))})
                        .toList());
    }

    static double percentile(double[] draws, double percent) {
        return Double.isNaN(draws[0])
                ? Double.NaN
                : new Percentile()
                        .withEstimationType(Percentile.EstimationType.R_5)
                        .evaluate(draws, percent);
    }

    /** A best value, with the central 95% of some draws. The interval is stretched to hold it if need be. */
    public static Estimate around(double best, double[] draws) {
        return new Estimate(best, Math.min(best, percentile(draws, 2.5)), Math.max(best, percentile(draws, 97.5)));
    }

    /** A best value with a band's limits on a day, which are stretched to hold it if need be. */
    public static Estimate around(double best, Polyline limits, int band, Outcome outcome, double day) {
        double[][] rows = limits.at(day);
        return new Estimate(
                best,
                Math.min(best, rows[2 * band][outcome.ordinal()]),
                Math.max(best, rows[2 * band + 1][outcome.ordinal()]));
    }

    public List<Draw> draws() {
        return draws;
    }

    /** A multiplier, with the central 95% of the draws' exact ones. */
    public Estimate around(double best, int ages, Outcome outcome, double day) {
        return around(best, band, ages, outcome, day);
    }

    /** The number of logistic curves, over all the draws, whose search did not converge. */
    public int roughCurves() {
        return roughCurves.get();
    }

    /** Fits each band's logistic curves. A day counts for as much as its multiplier moves the protection. */
    private Draw withCurves(Polyline table, Goal goal, ForwardMap map, double[] days) {
        List<Waning> logistic = new ArrayList<>();
        double gap = 0;
        for (Band ages : goal.bands(map)) {
            int i = logistic.size();
            Function<Multipliers, double[]> shown =
                    f -> ForwardMap.values(map.alone(ages.design()).protection(f));
            DoubleFunction<Multipliers> exact = day -> ForwardMap.multipliers(table.at(day)[i]);
            Target target = goal.aims().get(i).target();
            Waning curves = new Waning(
                    target.immunity(),
                    Outcome.each(y -> !target.has(y)
                            ? Logistic.flat(1)
                            : RecursiveFit.fit(
                                    days,
                                    day -> exact.apply(day).get(y),
                                    day -> target.isExtrapolated(y, day) ? 0 : slope(shown, exact.apply(day), y),
                                    1e-3,
                                    roughCurves::incrementAndGet)),
                    ages.ages());
            logistic.add(curves);
            for (double day : days) {
                double[] errors = MathArrays.ebeSubtract(shown.apply(curves.at(day)), shown.apply(exact.apply(day)));
                for (Outcome y : target.curves().keySet()) {
                    gap = Math.max(gap, target.isExtrapolated(y, day) ? 0 : Math.abs(errors[y.ordinal()]));
                }
            }
        }
        return new Draw(table, logistic, gap);
    }

    /** How fast protection rises as a multiplier is halved, and a little more so that every day counts. */
    private static double slope(Function<Multipliers, double[]> shown, Multipliers f, Outcome y) {
        double high = Math.max(0.01, f.get(y));
        return 0.01
                + (shown.apply(f.with(y, high / 2))[y.ordinal()] - shown.apply(f.with(y, high))[y.ordinal()])
                        / (high / 2);
    }
}
