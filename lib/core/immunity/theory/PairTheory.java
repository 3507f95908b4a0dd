package immunity.theory;

import immunity.model.Disease;
import immunity.model.Mix;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Transition;
import java.util.stream.DoubleStream;

/**
 * The paper's closed forms for one case and one contact (its equations 5 to 10).
 *
 * <p>In each infectious stay, successful attempts at rate β(1 − v) race the end of the stay at rate α. All methods take
 * v, the probability that an attempt is blocked.
 *
 * @param asymptomatic β_A/α_AR, the mean number of attempts in state A
 * @param presymptomatic β_P/α_PI
 * @param toHospital β_I/α_IH
 * @param toRecovery β_I/α_IR
 * @param etaP the probability that the case has symptoms
 * @param etaH the probability that a case with symptoms goes to hospital
 */
public record PairTheory(
        double asymptomatic, double presymptomatic, double toHospital, double toRecovery, double etaP, double etaH) {

    public PairTheory {
        DoubleStream.of(asymptomatic, presymptomatic, toHospital, toRecovery)
                .forEach(attempts -> Require.notNegative("a mean number of attempts", attempts));
        Require.probability("η_P", etaP);
        Require.probability("η_H", etaH);
    }

    /** The pairs of a setting. Their η_H is averaged over cases with symptoms, which makes H(v) exact for the mix. */
    public static PairTheory of(Setting setting) {
        Require.that(
                setting.disease().structure().isMemoryless(),
                "the pair formulas need infectious_shape 1 and infectiousness_sd 0; HouseholdTheory"
                        + " solves pairs under any structure");
        Mix mix = setting.households().ofSize(2).sizes().get(0).mix();

        Disease disease = setting.disease();
        return new PairTheory(
                setting.k() * disease.meanAttempts(Transition.A_TO_R),
                setting.k() * disease.meanAttempts(Transition.P_TO_I),
                setting.k() * disease.meanAttempts(Transition.I_TO_H),
                setting.k() * disease.meanAttempts(Transition.I_TO_R),
                mix.progression(Outcome.SYMPTOMS),
                mix.progression(Outcome.HOSPITALISATION));
    }

    /** P_A = β_A(1 − v) / (β_A(1 − v) + α_AR). */
    public double infectsWhileAsymptomatic(double v) {
        return winsRace(asymptomatic, v);
    }

    /** P_P = β_P(1 − v) / (β_P(1 − v) + α_PI). */
    public double infectsWhilePresymptomatic(double v) {
        return winsRace(presymptomatic, v);
    }

    /** P_I: the same race against α_IH with probability η_H, and otherwise against α_IR. */
    public double infectsWhileSymptomatic(double v) {
        return etaH * winsRace(toHospital, v) + (1 - etaH) * winsRace(toRecovery, v);
    }

    /** H(v) = (1 − η_P)·P_A + η_P·(P_P + (1 − P_P)·P_I). */
    public double hsar(double v) {
        double early = infectsWhilePresymptomatic(v);
        return (1 - etaP) * infectsWhileAsymptomatic(v) + etaP * (early + (1 - early) * infectsWhileSymptomatic(v));
    }

    /** H₀ = H(0). */
    public double unprotectedHsar() {
        return hsar(0);
    }

    /** V_E = 1 − H(v)/H₀. */
    public double effectiveness(double v) {
        return 1 - hsar(v) / unprotectedHsar();
    }

    private static double winsRace(double meanAttempts, double v) {
        double successes = meanAttempts * (1 - v);
        return successes / (successes + 1);
    }
}
