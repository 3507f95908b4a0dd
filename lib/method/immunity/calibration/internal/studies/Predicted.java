package immunity.calibration.internal.studies;

import immunity.engine.Estimate;
import immunity.targets.Report;
import org.apache.commons.math3.util.FastMath;

/**
 * What the fit makes of one study estimate. Users get it as a {@code Fit.Prediction}, which defines its first parts.
 *
 * @param error the estimate's standard error in log relative risk
 */
public record Predicted(Report report, Estimate fitted, double residual, double ownResidual, double error) {

    /** How far the estimate lies above any protection, in standard deviations, with a spread in logit protection. */
    double residualAt(double protection, double spread) {
        double loading = Math.max(Observation.LEAST_LOADING, protection);
        return Observation.residual(
                report.study(), FastMath.log(Math.max(1e-9, 1 - protection)), FastMath.hypot(error, loading * spread));
    }
}
