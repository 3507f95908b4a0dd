package immunity.estimation;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;

/**
 * A step towards the peak of a likelihood, by Newton's method. The curvature is taken to be the sum of the outer
 * products of the households' scores, which it is on average if the model is right. That needs only first derivatives,
 * and a household has none for a parameter that applies to nobody in it, so more parameters cost little.
 *
 * @param direction the step, in all the coordinates
 * @param gain what it would add to a quadratic log-likelihood
 */
record Scoring(RealVector direction, double gain) {
    private static final double NUDGE = 1e-6;

    /** Keeps the curvature invertible along what the data cannot identify. */
    private static final double RIDGE = 1e-6;

    static Scoring at(Likelihood likelihood, double[] x, int[] free) {
        List<Pattern> patterns = likelihood.patterns();
        double[] here =
                patterns.stream().mapToDouble(likelihood.logProbabilities(x)).toArray();
        double[] weights = patterns.stream()
                .mapToDouble(pattern -> Math.sqrt(pattern.count()))
                .toArray();
        RealMatrix scores = MatrixUtils.createRealMatrix(x.length, patterns.size());
        for (int i : free) {
            Parameter parameter = likelihood.parameters().get(i);
            double[] nudged = x.clone();
            nudged[i] += NUDGE;
            ToDoubleFunction<Pattern> there = likelihood.logProbabilities(nudged);
            double[] row = new double[here.length];
            for (int j = 0; j < row.length; j++) {
                if (patterns.get(j).kinds().stream()
                        .map(likelihood.study().kinds()::get)
                        .anyMatch(parameter.applies())) {
                    row[j] = weights[j] * (there.applyAsDouble(patterns.get(j)) - here[j]) / NUDGE;
                }
            }
            // One that presses on its bound stays there.
            double slope = MathArrays.linearCombination(row, weights);
            if (x[i]
                    != (slope < 0
                            ? parameter.range().lowest()
                            : parameter.range().highest())) {
                scores.setRow(i, row);
            }
        }
        RealVector slope = MatrixUtils.createRealVector(scores.operate(weights));
        RealMatrix curvature = scores.multiply(scores.transpose())
                .add(MatrixUtils.createRealIdentityMatrix(x.length).scalarMultiply(RIDGE));
        RealVector direction =
                new SingularValueDecomposition(curvature).getSolver().solve(slope);
        return new Scoring(direction, direction.dotProduct(slope) / 2);
    }
}
