package immunity.calibration.internal.studies;

import immunity.model.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.decomposition.CholeskySparseDecomposition_F64;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * The posterior of a {@link WaningModel}'s parameters at given spreads. Minus twice its logarithm is a sum of squares:
 * of the residuals, and of the parameters' distances from their prior means. Gauss–Newton steps find its mode. The
 * matrices are sparse, so the cost grows in proportion to the classes and the rows.
 *
 * <p>The studies' shifts are not fitted along with the curves. A shift moves a row more where protection is high, so
 * shifts could supply any shape that the prior finds unlikely, for all classes at one price, and take the curves away
 * from their rows. Instead they come from a comparison in which every curve has a free offset, so that only differences
 * between studies on the same curve count. The curves are then fitted with the shifts held, and with no offsets.
 */
final class Posterior {
    private static final int MOST_STEPS = 500;

    /** The standard deviation of an offset, in logit protection: so wide that it is as good as free. */
    private static final double FREE = 1000;

    /** The standard deviations of logit protection between studies, and between the rows of one study. */
    record Spreads(double between, double within) {}

    /** Where a search ended. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Mode(double[] parameters, boolean converged) {}

    /** A Gauss–Newton step, with the fall in the sum of squares that it promises. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Step(double[] change, double fall, double logDeterminant) {}

    private final WaningModel model;
    private final List<Observation> rows;
    private final Spreads spreads;

    /** What is added to each residual, and then taken from each parameter. */
    private final double[] noise;

    Posterior(WaningModel model, List<Observation> rows, Spreads spreads) {
        this(model, rows, spreads, new double[rows.size() + model.parameters()]);
    }

    /** With standard normal noise, the mode is a draw from the posterior: exactly so, if the model is linear. */
    Posterior(WaningModel model, List<Observation> rows, Spreads spreads, double[] noise) {
        this.model = model;
        this.rows = rows;
        this.spreads = spreads;
        this.noise = noise;
    }

    /**
     * Compares the studies at the start, then searches for the curves until a step promises less than the tolerance.
     * A step that overshoots is halved.
     */
    Mode mode(double[] start, double tolerance) {
        double[] at = compared(start);
        double squares = squares(at);
        for (int i = 0; i < MOST_STEPS; i++) {
            Step step = step(at, false);
            if (step.fall < tolerance) {
                return new Mode(at, true);
            }
            double length = 2;
            double[] next;
            double reached;
            do {
                length /= 2;
                next = MathArrays.ebeAdd(at, MathArrays.scale(length, step.change));
                reached = squares(next);
            } while (!(reached <= squares - 0.5 * length * step.fall) && length > 1e-9);
            if (!(reached < squares)) {
                return new Mode(at, step.fall < 1e-9 * (1 + squares));
            }
            at = next;
            squares = reached;
        }
        return new Mode(at, false);
    }

    /**
     * The log of the marginal likelihood of these spreads, up to a constant, by Laplace's method. The model is made
     * linear at a mode that was found with another spread between studies.
     */
    double logEvidence(double[] mode) {
        Step step = step(mode, spreads.between > 0);
        double logVariances = rows.stream()
                .mapToDouble(row -> FastMath.log(row.variance(spreads.within)))
                .sum();
        return -(squares(mode) - step.fall + step.logDeterminant + logVariances) / 2;
    }

    /** The same curves, with the shifts that a comparison of the studies gives. */
    private double[] compared(double[] start) {
        double[] at = start.clone();
        if (spreads.between > 0) {
            double[] change = step(start, true).change;
            rows.forEach(row -> at[row.study] = start[row.study] + change[row.study]);
        }
        return at;
    }

    private double squares(double[] at) {
        double[][] coefficients = model.coefficients(at);
        double sum = 0;
        for (int i = 0; i < rows.size(); i++) {
            Observation row = rows.get(i);
            double residual = row.residual(
                            row.logRisk(coefficients[row.group], null)
                                    - row.loading() * spreads.between * at[row.study],
                            spreads.within)
                    + noise[i];
            sum += residual * residual;
        }
        for (int p = 0; p < at.length; p++) {
            sum += (at[p] - noise[rows.size() + p]) * (at[p] - noise[rows.size() + p]);
        }
        return sum;
    }

    /** Only a step that compares the studies has slopes in their shifts and in the offsets. */
    private Step step(double[] at, boolean comparing) {
        int size = at.length;
        double[][] coefficients = model.coefficients(at);
        double[] gradient = new double[size];
        Arrays.setAll(gradient, p -> at[p] - noise[rows.size() + p]);
        DMatrixSparseCSC slopes = new DMatrixSparseCSC(
                size,
                rows.size() + size,
                size + rows.stream().mapToInt(row -> row.parameters.length).sum());
        double[] byParameter = new double[size];
        for (int i = 0; i < rows.size(); i++) {
            Observation row = rows.get(i);
            double[] byCoefficient = new double[row.stages * WaningModel.COEFFICIENTS];
            double logRisk = row.logRisk(coefficients[row.group], byCoefficient)
                    - row.loading() * spreads.between * at[row.study];
            model.addSlopes(row.group, byCoefficient, byParameter);
            if (comparing) {
                byParameter[row.study] = -row.loading() * spreads.between;
                byParameter[row.curve] = -row.loading() * FREE;
            } else {
                gradient[row.study] = 0;
                gradient[row.curve] = 0;
            }
            double residual = row.residual(logRisk, spreads.within) + noise[i];
            double scale = row.slope(logRisk, spreads.within);
            for (int p : row.parameters) {
                gradient[p] += residual * scale * byParameter[p];
                append(slopes, i, p, scale * byParameter[p]);
                byParameter[p] = 0;
            }
        }
        IntStream.range(0, size).forEach(p -> append(slopes, rows.size() + p, p, 1));
        LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver = LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
        Require.that(
                solver.setA(CommonOps_DSCC.mult(slopes, CommonOps_DSCC.transpose(slopes, null, null), null)),
                "the estimates cannot be fitted: their numbers are too extreme");
        DMatrixRMaj change = new DMatrixRMaj(size, 1);
        solver.solve(DMatrixRMaj.wrap(size, 1, MathArrays.scale(-1, gradient)), change);
        CholeskySparseDecomposition_F64<DMatrixSparseCSC> cholesky = solver.getDecomposition();
        DMatrixSparseCSC factor = cholesky.getT(null);
        double logDeterminant = 2
                * IntStream.range(0, size)
                        .mapToDouble(p -> FastMath.log(factor.get(p, p)))
                        .sum();
        return new Step(
                change.data,
                -IntStream.range(0, size)
                        .mapToDouble(p -> gradient[p] * change.data[p])
                        .sum(),
                logDeterminant);
    }

    /** Adds an entry to a matrix that is being filled column by column. */
    private static void append(DMatrixSparseCSC matrix, int column, int row, double value) {
        matrix.nz_rows[matrix.nz_length] = row;
        matrix.nz_values[matrix.nz_length++] = value;
        matrix.col_idx[column + 1] = matrix.nz_length;
    }
}
