package immunity.calibration.internal;

import java.util.Comparator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.MultivariateJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.Pair;

/** Levenberg–Marquardt from Commons Math, carried on until it gains nothing more. */
public final class LeastSquares {
    /** The step for forward differences. Parameters are of order 1. */
    public static final double STEP = 1e-6;

    /** Evaluations come in rounds. Most searches end within the first. */
    private static final int FIRST_ROUND = 30;

    private static final int LATER_ROUND = 100;
    private static final int MOST_ROUNDS = 20;

    /** A round that lowers the length of the residuals by less than this is only creeping along a flat valley. */
    private static final double SAME_FIT = 1e-4;

    /** The best point found, and whether the search ended because it could do no better. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Result(double[] point, double cost, boolean converged) {}

    private LeastSquares() {}

    /** Minimises the sum of squared residuals from a starting point. */
    public static Result minimise(UnaryOperator<double[]> residuals, double[] start, double tolerance) {
        return minimiseNear(point -> residuals, start, tolerance);
    }

    /**
     * The same from several starts, since one search can end in a false minimum. Those at ±1 are ranked apart from the
     * wider ones, among which a curve that is flat, and can lead nowhere, often looks best.
     */
    public static Result fromManyStarts(int size, UnaryOperator<double[]> residuals) {
        return Stream.concat(
                        starts(size, residuals, 1, -1).limit(4),
                        starts(size, residuals, 1, -1, 0.1, -0.1, 3, -3).limit(2))
                .map(start -> minimise(residuals, start.point, 1e-8))
                .min(Comparator.comparingDouble(Result::cost))
                .orElseThrow();
    }

    /** The points whose coordinates are among some values, best first. Of very many, only the first are tried. */
    private static Stream<Result> starts(int size, UnaryOperator<double[]> residuals, double... values) {
        return IntStream.range(0, (int) Math.min(Math.pow(values.length, size), 1296))
                .mapToObj(n -> IntStream.range(0, size)
                        .mapToDouble(i -> values[n / (int) Math.pow(values.length, i) % values.length])
                        .toArray())
                .map(start -> new Result(start, StatUtils.sumSq(residuals.apply(start)), false))
                .sorted(Comparator.comparingDouble(Result::cost));
    }

    /**
     * The same, for residuals that are costly to evaluate.
     *
     * @param near maps a point to a function that equals the residuals there, and matches their slope
     * @param tolerance the search stops when a step improves the sum by less than this fraction
     */
    static Result minimiseNear(Function<double[], UnaryOperator<double[]>> near, double[] start, double tolerance) {
        Result best = search(near, start, tolerance, FIRST_ROUND);
        for (int round = 0; round < MOST_ROUNDS && !best.converged; round++) {
            Result next = search(near, best.point, tolerance, LATER_ROUND);
            best = best.cost - next.cost > SAME_FIT ? next : new Result(best.point, best.cost, true);
        }
        return best;
    }

    private static Result search(
            Function<double[], UnaryOperator<double[]>> near, double[] start, double tolerance, int most) {
        Search search = new Search(near, start);
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(0.1)
                    .withCostRelativeTolerance(tolerance)
                    .optimize(new LeastSquaresBuilder()
                            .model(search)
                            .start(start)
                            .target(new double[near.apply(start).apply(start).length])
                            .maxEvaluations(most)
                            .maxIterations(most)
                            .build());
            return new Result(search.best, search.lowest, true);
        } catch (MathIllegalStateException outOfSteps) {
            return new Result(search.best, search.lowest, false);
        }
    }

    /** Supplies residuals and their Jacobian, and remembers the best point that it has been asked about. */
    private static final class Search implements MultivariateJacobianFunction {
        private final Function<double[], UnaryOperator<double[]>> near;
        private double[] best;
        private double lowest = Double.POSITIVE_INFINITY;

        Search(Function<double[], UnaryOperator<double[]>> near, double[] start) {
            this.near = near;
            best = start;
        }

        @Override
        public Pair<RealVector, RealMatrix> value(RealVector vector) {
            double[] point = vector.toArray();
            UnaryOperator<double[]> residuals = near.apply(point);
            double[] here = residuals.apply(point);
            double[][] jacobian = new double[here.length][point.length];
            for (int j = 0; j < point.length; j++) {
                double[] nudged = point.clone();
                nudged[j] += STEP;
                double[] there = residuals.apply(nudged);
                for (int i = 0; i < here.length; i++) {
                    jacobian[i][j] = (there[i] - here[i]) / STEP;
                }
            }
            RealVector value = new ArrayRealVector(here, false);
            if (value.getNorm() < lowest) {
                lowest = value.getNorm();
                best = point;
            }
            return new Pair<>(value, new Array2DRowRealMatrix(jacobian, false));
        }
    }
}
