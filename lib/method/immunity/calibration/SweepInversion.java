package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.LeastSquares;
import immunity.engine.Sweep;
import immunity.model.Require;
import immunity.theory.PairTheory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The paper's inversion, which knows the model only through a simulated sweep.
 *
 * <p>It interpolates the attack rates geometrically between the two nearest values of k, fits a curve of the pair
 * formula's form to them, and finds the v at which that curve gives the target.
 */
public final class SweepInversion implements Inversion {
    /** One cell of a sweep. */
    public record Point(double k, double v, double hsar) {
        public Point {
            Require.positive("k", k);
            Require.probability("v", v);
            Require.probability("hsar", hsar);
        }
    }

    /** The fitted form has four parameters, and H(1) = 0 says nothing about them. */
    private static final int FEWEST_POINTS = 5;

    private static final double SCAN_STEP = 0.01;
    private static final double ROUNDING = 1e-9;
    /** A root is unstable if it would move this many times further than a small change in V_E. */
    private static final double UNSTABLE = 100;

    private final PairTheory fitted;

    /** Prepares to invert at infection pressure k, which must lie within the sweep. */
    public SweepInversion(List<Point> sweep, double k) {
        NavigableMap<Double, Map<Double, Double>> byK = new TreeMap<>();
        sweep.forEach(
                point -> byK.computeIfAbsent(point.k, key -> new TreeMap<>()).put(point.v, point.hsar));
        requireWithin(byK.keySet(), k);
        Map.Entry<Double, Map<Double, Double>> below = requireNonNull(byK.floorEntry(k));
        Map.Entry<Double, Map<Double, Double>> above = requireNonNull(byK.ceilingEntry(k));
        double weight = below.getKey() == k
                ? 0
                : StrictMath.log(k / below.getKey()) / StrictMath.log(above.getKey() / below.getKey());
        List<Point> interpolated = new ArrayList<>();
        below.getValue().forEach((v, low) -> {
            Double high = above.getValue().get(v);
            if (high != null) {
                interpolated.add(new Point(k, v, StrictMath.pow(low, 1 - weight) * StrictMath.pow(high, weight)));
            }
        });
        Require.that(
                interpolated.size() >= FEWEST_POINTS && interpolated.get(0).v == 0 && interpolated.get(0).hsar > 0,
                "around k = " + Require.brief(k) + " the sweep needs " + FEWEST_POINTS
                        + " or more shared values of v, with infections at v = 0");
        fitted = fit(interpolated);
    }

    /** The cells of a sweep that has just been run. */
    public static List<Point> points(Sweep sweep) {
        return sweep.cells().stream()
                .map(cell -> new Point(cell.k(), cell.v(), cell.hsar().value()))
                .toList();
    }

    /** Refuses a k outside the pressures of a sweep, and gives their range. */
    public static void requireWithin(Collection<Double> pressures, double k) {
        double lowest = Collections.min(pressures);
        double highest = Collections.max(pressures);
        Require.that(
                k >= lowest && k <= highest,
                "k = " + Require.brief(k) + " is outside the sweep, which covers k from " + Require.brief(lowest)
                        + " to " + Require.brief(highest) + "; exact inversion works at any k");
    }

    @Override
    public double perAttempt(double effectiveness) {
        return onlyRoot(fitted::hsar, Require.probability("effectiveness", effectiveness));
    }

    /** Solves 1 − H(v)/H(0) = V_E, and applies the paper's three rules until one root is left. */
    static double onlyRoot(DoubleUnaryOperator hsar, double effectiveness) {
        double unprotected = hsar.applyAsDouble(0);
        DoubleUnaryOperator gap = v -> 1 - hsar.applyAsDouble(v) / unprotected - effectiveness;
        List<Double> roots = roots(gap);
        roots.removeIf(v -> v < -ROUNDING || v > 1 + ROUNDING);
        roots.removeIf(v -> hsar.applyAsDouble(v) > unprotected + ROUNDING);
        if (roots.size() > 1) {
            double step = LeastSquares.STEP;
            roots.removeIf(v -> UNSTABLE * Math.abs(gap.applyAsDouble(v + step) - gap.applyAsDouble(v)) < step);
        }
        Require.that(
                roots.size() == 1,
                "the curve fitted to the sweep gives no single v for V_E = " + Require.brief(effectiveness));
        return Math.max(0, Math.min(1, roots.get(0)));
    }

    /** Every change of sign for v from −1 to 2. The form's poles, at v above 1, are among them. */
    private static List<Double> roots(DoubleUnaryOperator function) {
        List<Double> roots = new ArrayList<>();
        for (int i = -100; i < 200; i++) {
            double from = i * SCAN_STEP;
            double to = (i + 1) * SCAN_STEP;
            if (function.applyAsDouble(from) == 0) {
                roots.add(from);
            } else if (function.applyAsDouble(from) * function.applyAsDouble(to) < 0) {
                roots.add(new BrentSolver(1e-13).solve(1000, function::applyAsDouble, from, to));
            }
        }
        return roots;
    }

    /** Fits the three rates and η_P. The two exits from I share a rate, since a sweep cannot tell them apart. */
    private static PairTheory fit(List<Point> points) {
        Function<double[], PairTheory> form = x -> {
            double[] rates = DoubleStream.of(x)
                    .map(log -> StrictMath.exp(Math.min(log, 30)))
                    .toArray();
            return new PairTheory(rates[0], rates[1], rates[2], rates[2], rates[3] / (1 + rates[3]), 0);
        };
        double unprotected = Math.min(points.get(0).hsar, 0.999);
        double logRate = StrictMath.log(unprotected / (1 - unprotected));
        UnaryOperator<double[]> residuals = x -> {
            PairTheory curve = form.apply(x);
            return points.stream()
                    .mapToDouble(point -> curve.hsar(point.v) - point.hsar)
                    .toArray();
        };
        LeastSquares.Result fit =
                LeastSquares.minimise(residuals, new double[] {logRate, logRate - 1, logRate - 0.5, 1}, 1e-8);
        Require.that(fit.converged(), "the fit of the pair formula to the sweep did not converge; use exact inversion");
        return form.apply(fit.point());
    }
}
