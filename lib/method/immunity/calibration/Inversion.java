package immunity.calibration;

import immunity.calibration.internal.RecursiveFit;
import immunity.model.DailyCurve;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;

/** Finds the per-attempt protection v that gives an effectiveness V_E, when v is the only protection. */
@FunctionalInterface
public interface Inversion {
    /** The v for an effectiveness in [0, 1]. */
    double perAttempt(double effectiveness);

    /** The v(t) for a target's protection from acquisition. */
    default DailyCurve perAttempt(Target target) {
        return DailyCurve.of(target.lastDay(), day -> perAttempt(target.at(Outcome.ACQUISITION, day)));
    }

    /** The five logistic curves for a target, by the paper's recursion. */
    default Waning fit(Target target) {
        return RecursiveFit.of(target, perAttempt(target));
    }
}
