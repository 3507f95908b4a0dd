package immunity.engine;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Disease;
import immunity.model.Households;
import immunity.model.ImmunityClass;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.State;
import immunity.model.Structure;
import immunity.model.Transition;
import immunity.model.Waning;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules of a simulation, laid out for the engine: the disease, the infection pressure and the immunity curves. */
public final class Contagion {
    /** The distributions of waits: exponential, or gamma with the latent or the infectious shape. */
    enum Wait {
        EXPONENTIAL,
        LATENT,
        INFECTIOUS
    }

    /**
     * One move in the course of an infection.
     *
     * @param attemptRate attempts per day while waiting for the move, in a group of weight 1
     * @param kind which distribution the wait has
     * @param outcome the outcome that the move brings about, if it is a branch
     * @param otherwise the move taken instead when that outcome is averted
     * @param next the first exit from the new state, or null where the course ends
     */
    record Step(
            Transition move,
            double meanDays,
            double attemptRate,
            Wait kind,
            @Nullable Outcome outcome,
            @Nullable Step otherwise,
            @Nullable Step next) {}

    /** Where f_T stands among a class's curves, after the outcomes. The array ends before it if f_T is 1. */
    static final int TRANSMISSION = Outcome.ALL.size();

    /** The curves of somebody with no dose and no earlier infection, by outcome. */
    static final Curve[] UNPROTECTED = byOutcome(Waning.constant("none", Multipliers.NONE));

    private final Disease disease;
    private final double k;
    private final boolean reinfection;
    private final Step course;
    /** By year of age, then by history, then by outcome.  */
    private final Curve[][][] curves = new Curve[AgeBand.OLDEST + 1][][];

    private final boolean byAge;

    /** By household size, the factor on a case's attempts at home; element 0 is for other groups. */
    private final double[] crowding = new double[Households.LARGEST + 1];

    private Contagion(Disease disease, double k, List<Waning> immunity, boolean reinfection) {
        this.disease = disease;
        this.k = Require.positive("k", k);
        this.reinfection = reinfection;
        course = requireNonNull(firstOf(Transition.leaving(State.E)));
        Arrays.setAll(
                crowding,
                size -> size < 2 ? 1 : (size - 1) / disease.structure().dilution(size));
        byAge = immunity.stream().anyMatch(waning -> !waning.ages().equals(AgeBand.ALL));
        Curve[][] none = new Curve[slot(ImmunityClass.MOST_DOSES, true) + 1][];
        Arrays.fill(none, UNPROTECTED);
        Arrays.setAll(curves, age -> none.clone());
        for (Waning waning : immunity) {
            ImmunityClass known = ImmunityClass.named(waning.immunity())
                    .orElseThrow(() -> new IllegalArgumentException(
                            "the engine knows the classes " + ImmunityClass.ALL + ", not " + waning.immunity()));
            Curve[] own = byOutcome(waning);
            for (int age = waning.ages().from(); age <= waning.ages().to(); age++) {
                curves[age][slot(known.doses(), known.infected())] = own;
            }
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

    Structure structure() {
        return disease.structure();
    }

    /** (n − 1)^(1 − η) for a household of n, and 1 for a size of 0. */
    double crowding(int householdSize) {
        return crowding[householdSize];
    }

    /** The curves, by outcome, for a person with this history. */
    Curve[] curves(Population people, int person, int doses, boolean infected) {
        return curves[byAge ? people.age(person) : 0][slot(doses, infected)];
    }

    /** A value that f_E never exceeds in any class. */
    double acquisitionBound() {
        double bound = 0;
        for (int age = 0; age <= (byAge ? AgeBand.OLDEST : 0); age++) {
            for (ImmunityClass immunity : ImmunityClass.ALL) {
                bound = Math.max(
                        bound,
                        curves[age][slot(immunity.doses(), immunity.infected())][Outcome.ACQUISITION.ordinal()]
                                .bound());
            }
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
                switch (move.from()) {
                    case E -> Wait.LATENT;
                    case A, P, I -> disease.structure().infectiousShape() == 1 ? Wait.EXPONENTIAL : Wait.INFECTIOUS;
                    default -> Wait.EXPONENTIAL;
                },
                move.outcome().orElse(null),
                firstOf(exits.subList(1, exits.size())),
                ends ? null : firstOf(Transition.leaving(move.to())));
    }

    private static int slot(int doses, boolean infected) {
        return 2 * doses + (infected ? 1 : 0);
    }

    static Curve[] byOutcome(Waning waning) {
        return Stream.concat(
                        Outcome.ALL.stream().map(waning::curve),
                        waning.hasTransmission() ? Stream.of(waning.transmission()) : Stream.empty())
                .toArray(Curve[]::new);
    }
}
