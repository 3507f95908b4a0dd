package immunity.calibration;

import immunity.calibration.internal.Inverse;
import immunity.model.Multipliers;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;

/** Inverts the exact household theory. It needs no sweep, has no noise, and works at any infection pressure. */
public record ExactInversion(HouseholdTheory theory) implements Inversion {
    @Override
    public double perAttempt(double effectiveness) {
        return perAttempt(theory, effectiveness);
    }

    /** The v that gives an effectiveness in any model, when v is the only protection. */
    public static double perAttempt(Response model, double effectiveness) {
        return Inverse.perAttempt(model, effectiveness);
    }

    /**
     * The f_T that gives an effectiveness against transmission, in a case who has these other multipliers. It is 1 if
     * they give that much alone; {@link HouseholdTheory#transmission} shows how much.
     */
    public double transmission(double effectiveness, Multipliers others) {
        return Inverse.transmission(theory, others, effectiveness);
    }
}
