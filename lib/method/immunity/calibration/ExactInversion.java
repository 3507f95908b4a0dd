package immunity.calibration;

import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Inverse;
import immunity.model.AgeBand;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.List;
import java.util.Map;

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
     * The multipliers that realise all the given protections at once. An outcome that is not given keeps a multiplier
     * of 1. So does one whose target the other multipliers already exceed; {@link HouseholdTheory#protection} shows by
     * how much.
     */
    public Multipliers multipliers(Map<Outcome, Double> wanted) {
        wanted.forEach((outcome, protection) -> Require.probability("protection from " + outcome, protection));
        Inverse inverse = new Inverse(
                new ForwardMap(theory), List.of(new ForwardMap.Band(AgeBand.ALL, null)), Inverse.EXACT, Inverse.REFUSE);
        return ForwardMap.multipliers(inverse.of(new double[][] {ForwardMap.values(wanted)}, null)[0]);
    }

    /**
     * The f_T that gives an effectiveness against transmission, in a case who has these other multipliers. It is 1 if
     * they give that much alone; {@link HouseholdTheory#transmission} shows how much.
     */
    public double transmission(double effectiveness, Multipliers others) {
        return Inverse.transmission(theory, others, effectiveness);
    }
}
