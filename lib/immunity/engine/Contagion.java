package immunity.engine;

import static java.util.Objects.requireNonNull;

import immunity.model.Curve;
import immunity.model.Disease;
import immunity.model.ImmunityClass;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.State;
import immunity.model.Transition;
import immunity.model.Waning;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rules of a simulation, laid out for the engine: the disease, the infection pressure and the immunity curves. */
public final class Contagion {
    /**
     * One move in the course of an infection.
     *
     * @param attemptRate attempts per day while waiting for the move, in a group of weight 1
     * @param outcome the outcome that the move brings about, if it is a branch
     * @param otherwise the move taken instead when that outcome is averted
     * @param next the first exit from the new state, or null where the course ends
     */
    record Step(
            Transition move,
            double meanDays,
            double attemptRate,
            @Nullable Outcome outcome,
            @Nullable Step otherwise,
            @Nullable Step next) {}

    /** The curves of somebody with no dose and no earlier infection, by outcome. */
    static final Curve[] UNPROTECTED = byOutcome(Waning.constant("none", Multipliers.NONE));

    private final Disease disease;
    private final double k;
    private final boolean reinfection;
    private final Step course;
    private final Curve[][] curves;

    private Contagion(Disease disease, double k, List<Waning> immunity, boolean reinfection) {
        this.disease = disease;
        this.k = Require.positive("k", k);
        this.reinfection = reinfection;
        course = requireNonNull(firstOf(Transition.leaving(State.E)));
        curves = new Curve[slot(ImmunityClass.MOST_DOSES, true) + 1][];
        Arrays.fill(curves, UNPROTECTED);
        for (Waning waning : immunity) {
            ImmunityClass known = ImmunityClass.named(waning.immunity())
                    .orElseThrow(() -> new IllegalArgumentException(
                            "the engine knows the classes " + ImmunityClass.ALL + ", not " + waning.immunity()));
            curves[slot(known.doses(), known.infected())] = byOutcome(waning);
        }
    }

    /** Recovered people become susceptible again. Classes that are not in the list get no protection. */
    public static Contagion withReinfection(Disease disease, double k, List<Waning> immunity) {
        return new Contagion(disease, k, immunity, true);
    }

    /** Recovered people stay recovered. Classes that are not in the list get no protection. */
    public static Contagion withoutReinfection(Disease disease, double k, List<Waning> immunity) {
        return new Contagion(disease, k, immunity, false);
    }

    /** The first exit from E. */
    Step course() {
        return course;
    }

    double latentShape() {
        return disease.get(Disease.Parameter.LATENT_SHAPE);
    }

    /** The curves, by outcome, for somebody with this history. */
    Curve[] curves(int doses, boolean infected) {
        return curves[slot(doses, infected)];
    }

    /** A value that f_E never exceeds in any class. */
    double acquisitionBound() {
        double bound = 0;
        for (ImmunityClass immunity : ImmunityClass.ALL) {
            bound = Math.max(
                    bound, curves(immunity.doses(), immunity.infected())[Outcome.ACQUISITION.ordinal()].bound());
        }
        return bound;
    }

    private @Nullable Step firstOf(List<Transition> exits) {
        if (exits.isEmpty()) {
            return null;
        }
        Transition move = exits.get(0);
        boolean ends = move.to() == State.S || (move.to() == State.R && !reinfection);
        return new Step(
                move,
                disease.meanDays(move),
                k * disease.attemptRate(move.from()),
                move.outcome().orElse(null),
                firstOf(exits.subList(1, exits.size())),
                ends ? null : firstOf(Transition.leaving(move.to())));
    }

    private static int slot(int doses, boolean infected) {
        return 2 * doses + (infected ? 1 : 0);
    }

    private static Curve[] byOutcome(Waning waning) {
        return Outcome.ALL.stream().map(waning::curve).toArray(Curve[]::new);
    }
}
