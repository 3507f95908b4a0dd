package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.NoBracketingException;

/** Inverts the exact household theory. It needs no sweep, has no noise, and works at any infection pressure. */
public record ExactInversion(HouseholdTheory theory) implements Inversion {
    private static final int MOST_ROUNDS = 200;
    private static final double CLOSE_ENOUGH = 1e-12;

    @Override
    public double perAttempt(double effectiveness) {
        return perAttempt(theory, effectiveness);
    }

    /** The v that gives an effectiveness in any model, when v is the only protection. */
    public static double perAttempt(Response model, double effectiveness) {
        return 1
                - acquisition(
                        model, Multipliers.NONE, Require.probability("effectiveness", effectiveness), CLOSE_ENOUGH);
    }

    /** Refines the paper's recursion, as {@link Calibration#logistic} does. */
    @Override
    public Waning fit(Target target) {
        return Calibration.logistic(target, theory);
    }

    /**
     * The multipliers that realise all the given protections at once.
     *
     * <p>The outcomes are coupled: f_P and f_H change how infectious contacts are, and fewer infections shift the
     * remaining ones towards small households, whose members are older. The coupling is weak, so solving for each
     * multiplier in turn converges in a few rounds. An outcome that is not given keeps a multiplier of 1. So does one
     * whose target the other multipliers already exceed; {@link HouseholdTheory#protection} shows by how much.
     */
    public Multipliers multipliers(Map<Outcome, Double> wanted) {
        return multipliers(theory, wanted);
    }

    /** The same, for any model. */
    static Multipliers multipliers(Response theory, Map<Outcome, Double> wanted) {
        return multipliers(theory, wanted, CLOSE_ENOUGH);
    }

    /** The same, to a looser tolerance. */
    static Multipliers multipliers(Response theory, Map<Outcome, Double> wanted, double tolerance) {
        wanted.forEach((outcome, protection) -> Require.probability("protection from " + outcome, protection));
        Double effectiveness = wanted.get(Outcome.ACQUISITION);
        Multipliers f = Multipliers.NONE;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Multipliers next = later(
                    theory,
                    effectiveness == null
                            ? f
                            : f.with(Outcome.ACQUISITION, acquisition(theory, f, effectiveness, tolerance)),
                    wanted);
            double change =
                    Math.abs(next.symptoms() - f.symptoms()) + Math.abs(next.hospitalisation() - f.hospitalisation());
            f = next;
            if (change < tolerance) {
                break;
            }
        }
        return f;
    }

    /** The f_E that gives this V_E, with the other multipliers as they are. */
    private static double acquisition(Response theory, Multipliers f, double effectiveness, double tolerance) {
        DoubleUnaryOperator surplus = success -> 1
                - requireNonNull(theory.infectionRatios(f.with(Outcome.ACQUISITION, success))
                        .get(Outcome.ACQUISITION))
                - effectiveness;
        if (surplus.applyAsDouble(1) >= 0) {
            return 1;
        }

        try {
            BrentSolver solver = new BrentSolver(tolerance / 100, tolerance / 1e6, tolerance / 100);
            // After the first round, the last f_E is all but right already.
            return f.acquisition() > 0 && f.acquisition() < 1
                    ? solver.solve(1000, surplus::applyAsDouble, 0, 1, f.acquisition())
                    : solver.solve(1000, surplus::applyAsDouble, 0, 1);
        } catch (NoBracketingException beyondEvenAPerfectVaccine) {
            return 0;
        }
    }

    /** The later multipliers that give their targets, if who gets infected stays as it is under f. */
    private static Multipliers later(Response theory, Multipliers f, Map<Outcome, Double> wanted) {
        Map<Outcome, Double> ratios = theory.infectionRatios(f);
        Multipliers result = f;
        double product = 1;
        for (Outcome outcome : Outcome.ALL.subList(1, Outcome.ALL.size())) {
            double riskWithoutThis = requireNonNull(ratios.get(outcome)) * product;
            Double protection = wanted.get(outcome);
            double multiplier =
                    protection == null || riskWithoutThis == 0 ? 1 : Math.min(1, (1 - protection) / riskWithoutThis);
            result = result.with(outcome, multiplier);
            product *= multiplier;
        }
        return result;
    }
}
