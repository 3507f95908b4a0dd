package immunity.theory;

import static java.util.Objects.requireNonNull;

import immunity.model.Multipliers;
import immunity.model.Outcome;
import java.util.Map;

/** What a study would see in some model, as a function of the multipliers that the model is given. */
@FunctionalInterface
public interface Response {
    /**
     * The part of each relative risk that comes from fewer infections: 1 − V_Y is this times f_P·…·f_Y. It may depend
     * on f_E, f_P, f_H and f_T, which all change who is infected. A model that cannot use an f_T below 1 refuses it.
     */
    Map<Outcome, Double> infectionRatios(Multipliers f);

    /** Realised protection, V_Y = 1 − (risk among the protected)/(risk among the unprotected). */
    default Map<Outcome, Double> protection(Multipliers f) {
        Map<Outcome, Double> ratios = infectionRatios(f);
        return Outcome.each(outcome -> 1 - requireNonNull(ratios.get(outcome)) * f.progression(outcome));
    }
}
