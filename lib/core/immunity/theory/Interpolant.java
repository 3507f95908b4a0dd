package immunity.theory;

import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/**
 * A costly response, solved on a grid of f_E, f_P and f_H and interpolated. A fit asks for a hundred thousand values,
 * and a polynomial through a few hundred Chebyshev points gives them all.
 */
final class Interpolant implements Response {
    private static final int OUTCOMES = Outcome.ALL.size();
    private static final int HIGHEST_DEGREE = 64;

    /** Points off the grid, at which the finished interpolant must match. */
    private static final List<List<Double>> CHECKS =
            List.of(List.of(0.11, 0.83, 0.37), List.of(0.43, 0.21, 0.9), List.of(0.87, 0.58, 0.07));

    private final Response exact;
    private final double hits;
    private final Map<List<Double>, double[]> solved = new ConcurrentHashMap<>();
    private final double[][] nodes = {points(0), points(0), points(0)};
    private double[][] values = new double[0][];

    private Interpolant(Response exact, double hits) {
        this.exact = exact;
        this.hits = hits;
    }

    /**
     * An interpolant within a tolerance of the exact response, or that response itself if none can be found.
     *
     * @param hits about how many attempts a contact meets; risk changes fastest where f_E is below one over this
     */
    static Response of(Response exact, double hits, double tolerance) {
        Interpolant interpolant = new Interpolant(exact, Math.max(1e-3, hits));
        for (double aim = tolerance / 2; aim > tolerance / 1000; aim /= 10) {
            for (int axis = 0; axis < 3; axis++) {
                interpolant.nodes[axis] = interpolant.enoughPoints(axis, aim);
            }
            interpolant.fill();
            if (CHECKS.parallelStream()
                    .allMatch(at -> MathArrays.distanceInf(
                                    interpolant.solve(at), interpolant.at(at.get(0), at.get(1), at.get(2)))
                            <= tolerance)) {
                return interpolant;
            }
        }
        return exact;
    }

    @Override
    public Map<Outcome, Double> infectionRatios(Multipliers f) {
        Require.that(f.transmission() == 1, "a tabulated theory has no f_T; ask the HouseholdTheory itself");
        double[] ratios =
                at(FastMath.log1p(hits * f.acquisition()) / FastMath.log1p(hits), f.symptoms(), f.hospitalisation());
        return Outcome.each(outcome -> Math.max(0, ratios[outcome.ordinal()]));
    }

    private double[] at(double u, double symptoms, double hospitalisation) {
        double[] first = basis(nodes[0], u);
        double[] second = basis(nodes[1], symptoms);
        double[] third = basis(nodes[2], hospitalisation);
        double[] ratios = new double[OUTCOMES];
        int point = 0;
        for (double x : first) {
            for (double y : second) {
                for (double z : third) {
                    double[] value = values[point++];
                    for (int outcome = 0; outcome < OUTCOMES; outcome++) {
                        ratios[outcome] += x * y * z * value[outcome];
                    }
                }
            }
        }
        return ratios;
    }

    /** Doubles the degree along one line through the grid, until it foretells the points of the next degree. */
    private double[] enoughPoints(int axis, double tolerance) {
        Function<Double, double[]> along =
                x -> solve(List.of(axis == 0 ? x : points(2)[1], axis == 1 ? x : 1, axis == 2 ? x : 1));
        for (int degree = axis == 0 ? 2 : 0; degree < HIGHEST_DEGREE; degree = Math.max(1, 2 * degree)) {
            double[] coarse = points(degree);
            double[] fine = points(Math.max(1, 2 * degree));
            List<double[]> exactly =
                    DoubleStream.of(fine).parallel().mapToObj(along::apply).toList();
            boolean enough = IntStream.range(0, fine.length).allMatch(point -> {
                double[] weights = basis(coarse, fine[point]);
                double[] error = exactly.get(point);
                for (int i = 0; i < coarse.length; i++) {
                    error = MathArrays.ebeSubtract(error, MathArrays.scale(weights[i], along.apply(coarse[i])));
                }
                return MathArrays.distanceInf(error, new double[OUTCOMES]) <= tolerance;
            });
            if (enough) {
                return coarse;
            }
        }
        return points(HIGHEST_DEGREE);
    }

    private void fill() {
        List<List<Double>> grid = new ArrayList<>();
        for (double x : nodes[0]) {
            for (double y : nodes[1]) {
                for (double z : nodes[2]) {
                    grid.add(List.of(x, y, z));
                }
            }
        }
        values = grid.parallelStream().map(this::solve).toArray(double[][]::new);
    }

    private double[] solve(List<Double> at) {
        double[] ratios = solved.get(at);
        if (ratios == null) {
            double success = at.get(0) == 1 ? 1 : Math.min(1, FastMath.expm1(at.get(0) * FastMath.log1p(hits)) / hits);
            ratios = exact.infectionRatios(new Multipliers(success, at.get(1), at.get(2), 1, 1)).values().stream()
                    .mapToDouble(x -> x)
                    .toArray();
            solved.put(at, ratios);
        }
        return ratios;
    }

    /** Chebyshev's points from 1 down to 0. Those of a degree are among those of twice that degree. */
    private static double[] points(int degree) {
        return IntStream.rangeClosed(0, degree)
                .mapToDouble(i -> i == 0 ? 1 : (1 + FastMath.cos(Math.PI * i / degree)) / 2)
                .toArray();
    }

    /** The weight of each point's value at x, by the barycentric formula. */
    private static double[] basis(double[] points, double x) {
        double[] weights = new double[points.length];
        double total = 0;
        for (int i = 0; i < points.length; i++) {
            if (Math.abs(x - points[i]) < 1e-100) {
                Arrays.fill(weights, 0);
                weights[i] = 1;
                return weights;
            }
            weights[i] = (i % 2 == 0 ? 1 : -1) * (i == 0 || i == points.length - 1 ? 0.5 : 1) / (x - points[i]);
            total += weights[i];
        }
        MathArrays.scaleInPlace(1 / total, weights);
        return weights;
    }
}
