package immunity.calibration.internal;

import immunity.engine.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A monotone quadratic spline of protection against v, fitted to the results of runs by least squares. */
public final class RisingFit {
    /** What the results are. */
    public enum Kind {
        /** Protection, which is 0 at v = 0. */
        EFFECTIVENESS,
        /** Attack rates, to be compared with that at v = 0. */
        ATTACK_RATES,
        /** Risk ratios of people who may be more exposed than others, so that it need not be 1 at v = 0. */
        RISK_RATIOS
    }

    private static final int MOST_KNOTS = 12;

    /** A run's noise is judged from the residuals of this many runs around it, since it may change with v. */
    private static final int NEIGHBOURS = 10;

    private final Ramps ramps;
    private final double[] v;
    private final double[] results;
    private final Kind kind;
    private final boolean falls;

    /** The first is the result at v = 0, or 1 if the results are effectiveness; the others are the ramps'. */
    private final double[] weights;

    private RisingFit(Ramps ramps, double[] v, double[] results, Kind kind) {
        this.ramps = ramps;
        this.v = v;
        this.results = results;
        this.kind = kind;
        falls = kind != Kind.EFFECTIVENESS;
        weights = solve();
    }

    /**
     * Fits the results of runs, in order of v. The n that are informative get 1.5√n knots, and always leave one to
     * measure the noise. The results have no say in that: a curve chosen for its good fit would understate the noise.
     */
    public static RisingFit of(double[] v, double[] results, Kind kind) {
        // Where the start is free, the lowest runs must settle it, and cannot settle a knot of their own as well.
        double[] values = DoubleStream.concat(
                        DoubleStream.of(0), DoubleStream.of(v).filter(at -> kind != Kind.RISK_RATIOS || at > v[0]))
                .distinct()
                .toArray();
        int informative = informative(v, kind != Kind.EFFECTIVENESS);
        int wanted = Math.min(informative - 1, (int) Math.round(1.5 * Math.sqrt(informative)));
        int knots = Math.min(wanted, Math.min(MOST_KNOTS, values.length - 1));
        Ramps ramps = new Ramps(IntStream.range(0, knots)
                .mapToDouble(j -> between(values, j * (values.length - 1.0) / (knots - 1)))
                .toArray());
        return new RisingFit(ramps, v, results, kind);
    }

    /** Whether the runs lie on the curve, and so show no noise. */
    public boolean isExact() {
        return StatUtils.sumSq(residuals()) < 1e-18;
    }

    public double highest() {
        return v[v.length - 1];
    }

    /** Above the highest run it is a straight line to full protection at v = 1. */
    public double effectiveness(double at) {
        double rise = rise(Math.min(at, highest()));
        double within = Math.min(1, kind == Kind.RISK_RATIOS ? 1 - weights[0] + rise : rise / weights[0]);
        return at <= highest() ? within : within + (1 - within) * (at - highest()) / (1 - highest());
    }

    /** A result as an effectiveness. */
    public double asEffectiveness(double result) {
        return falls ? 1 - result / (kind == Kind.ATTACK_RATES ? weights[0] : 1) : result;
    }

    private double fitted(double at) {
        return falls ? weights[0] - rise(at) : rise(at);
    }

    /**
     * A refit to the curve plus new noise, such that refits scatter as Student's t. Each run's noise is a normal
     * combination of its neighbours' residuals, and all are divided by one χ. So if two outcomes of the same runs are
     * given one seed, their noise is correlated as their residuals are.
     */
    public RisingFit replicate(long seed) {
        ZigguratSampler normal = ZigguratSampler.NormalizedGaussian.of(Seeds.generator(seed));
        double[] residuals = residuals();
        int near = Math.min(NEIGHBOURS, v.length);
        int freedom = informative(v, falls) - ramps.size();
        int local = (int) Math.ceil(freedom * (double) near / v.length);
        double chiSquared = StatUtils.sumSq(normal.samples(local).toArray()) / local;
        double scale = Math.sqrt(v.length / (chiSquared * near * freedom));
        double[] drawn = IntStream.range(0, v.length)
                .mapToDouble(i -> {
                    int from = Math.max(0, Math.min(v.length - near, i - near / 2));
                    return fitted(v[i])
                            + scale
                                    * MathArrays.linearCombination(
                                            normal.samples(near).toArray(),
                                            Arrays.copyOfRange(residuals, from, from + near));
                })
                .toArray();
        return new RisingFit(ramps, v, drawn, kind);
    }

    private double[] residuals() {
        return IntStream.range(0, v.length)
                .mapToDouble(i -> results[i] - fitted(v[i]))
                .toArray();
    }

    private double rise(double at) {
        return MathArrays.linearCombination(ramps.at(at), Arrays.copyOfRange(weights, 1, weights.length));
    }

    /** Least squares, dropping the most negative ramp until none is negative. */
    private double[] solve() {
        List<Integer> free = new ArrayList<>(
                IntStream.rangeClosed(falls ? 0 : 1, ramps.size()).boxed().toList());
        double[] found = new double[ramps.size() + 1];
        found[0] = 1;
        while (!free.isEmpty()) {
            RealMatrix design = new Array2DRowRealMatrix(DoubleStream.of(v)
                    .mapToObj(ramps::at)
                    .map(row -> free.stream()
                            .mapToDouble(j -> j == 0 ? 1 : (falls ? -1 : 1) * row[j - 1])
                            .toArray())
                    .toArray(double[][]::new));
            RealVector solved = new QRDecomposition(design).getSolver().solve(new ArrayRealVector(results));
            if (solved.getMinValue() >= 0) {
                IntStream.range(0, free.size()).forEach(i -> found[free.get(i)] = solved.getEntry(i));
                break;
            }
            free.remove(solved.getMinIndex());
        }
        return found;
    }

    /** The runs, less one for a baseline, and less any that only say that v = 0 gives no protection. */
    private static int informative(double[] v, boolean falls) {
        return falls
                ? v.length - 1
                : (int) DoubleStream.of(v).filter(at -> at > 0).count();
    }

    private static double between(double[] values, double position) {
        int below = Math.min((int) position, values.length - 2);
        return values[below] + (position - below) * (values[below + 1] - values[below]);
    }
}
