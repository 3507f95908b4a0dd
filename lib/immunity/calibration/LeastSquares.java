package immunity.calibration;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.MultivariateJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/** Levenberg–Marquardt from Commons Math, for problems where the best point so far is always of use. */
final class LeastSquares {
    /** The step for forward differences. Parameters are of order 1. */
    static final double STEP = 1e-6;

    private static final int MOST_EVALUATIONS = 30;

    private LeastSquares() {}

    /** Minimises the sum of squared residuals from a starting point. */
    static double[] minimise(UnaryOperator<double[]> residuals, double[] start, double tolerance) {
        return minimiseNear(point -> residuals, start, tolerance);
    }

    /**
     * The same, for residuals that are costly to evaluate.
     *
     * @param near maps a point to a function that equals the residuals there, and matches their slope
     * @param tolerance the search stops when a step improves the sum by less than this fraction
     */
    static double[] minimiseNear(Function<double[], UnaryOperator<double[]>> near, double[] start, double tolerance) {
        Search search = new Search(near, start);
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(0.1)
                    .withCostRelativeTolerance(tolerance)
                    .optimize(new LeastSquaresBuilder()
                            .model(search)
                            .start(start)
                            .target(new double[near.apply(start).apply(start).length])
                            .maxEvaluations(MOST_EVALUATIONS)
                            .maxIterations(MOST_EVALUATIONS)
                            .build());
            return search.best;
        } catch (MathIllegalStateException stillCreepingAlongAFlatValley) {
            return search.best;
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
