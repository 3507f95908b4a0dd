package immunity.calibration;

import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Goal;
import immunity.calibration.internal.Inverse;
import immunity.calibration.internal.LogisticCurves;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.List;

/** The ways from a target to model parameters. Every target must give protection from acquisition. */
public final class Calibration {
    private Calibration() {}

    /** No calibration: v = V_E, and each later multiplier is a ratio of targets. */
    public static Waning plugIn(Target target) {
        return Goal.plugIn(target);
    }

    /** Daily multipliers that realise the target exactly, wherever multipliers in [0, 1] can. */
    public static Waning table(Target target, HouseholdTheory theory) {
        return table(target, theory.requireSolvable().tabulated(ForwardMap.FINE));
    }

    /** The same, for any model. */
    public static Waning table(Target target, Response model) {
        return Goal.of(List.of(target))
                .table(new ForwardMap(model), Inverse.REFUSE)
                .get(0);
    }

    /** Five logistic curves: the paper's recursive fit, refined jointly to lower the worst realised error. */
    public static Waning logistic(Target target, HouseholdTheory theory) {
        return LogisticCurves.of(target, theory.requireSolvable().tabulated(ForwardMap.FINE), warning -> {});
    }
}
