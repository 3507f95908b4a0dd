package immunity.calibration;

import static immunity.calibration.Formula.positive;
import static java.util.Objects.requireNonNull;

import immunity.engine.Sweep;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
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

    private final DoubleUnaryOperator fitted;

    /** Prepares to invert at infection pressure k, which must lie within the sweep. */
    public SweepInversion(List<Point> sweep, double k) {
        NavigableMap<Double, Map<Double, Double>> byK = new TreeMap<>();
        sweep.forEach(
                point -> byK.computeIfAbsent(point.k, key -> new TreeMap<>()).put(point.v, point.hsar));
        Require.that(
                k >= byK.firstKey() && k <= byK.lastKey(),
                "the sweep covers only k from " + Require.brief(byK.firstKey()) + " to "
                        + Require.brief(byK.lastKey()));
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

    /** Refuses a k outside the pressures of a sweep, with their range and what to do instead. */
    public static void requireWithin(Collection<Double> pressures, Setting setting, String remedy) {
        double lowest = Collections.min(pressures);
        double highest = Collections.max(pressures);
        if (setting.k() < lowest || setting.k() > highest) {
            // Rounded inwards, so that each end can be typed as it stands.
            double least = Math.ceil(1000 * new HouseholdTheory(setting.withK(lowest)).hsar(0)) / 1000;
            double most = Math.floor(1000 * new HouseholdTheory(setting.withK(highest)).hsar(0)) / 1000;
            throw new IllegalArgumentException("this pressure is outside the sweep, which covers --k from "
                    + Require.brief(lowest) + " to " + Require.brief(highest) + ", or --hsar from " + least + " to "
                    + most + "; for any pressure, " + remedy);
        }
    }

    @Override
    public double perAttempt(double effectiveness) {
        Require.probability("effectiveness", effectiveness);
        double wanted = (1 - effectiveness) * fitted.applyAsDouble(0);
        return new BrentSolver(1e-13).solve(1000, v -> fitted.applyAsDouble(v) - wanted, 0, 1);
    }

    /** Fits three rates and η_P. They are only a curve's shape, so η_P may exceed 1. */
    private static DoubleUnaryOperator fit(List<Point> points) {
        Formula pair =
                (v, c) -> (1 - c[3]) * race(c[0], v) + c[3] * (race(c[1], v) + (1 - race(c[1], v)) * race(c[2], v));
        double[] blocked = points.stream().mapToDouble(Point::v).toArray();
        double[] hsar = points.stream().mapToDouble(Point::hsar).toArray();
        double[] shape = pair.fit(blocked, hsar, positive(1), positive(1), positive(1), positive(1));
        return v -> pair.at(v, shape);
    }

    private static double race(double attempts, double v) {
        return attempts * (1 - v) / (attempts * (1 - v) + 1);
    }
}
