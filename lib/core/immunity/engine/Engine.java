package immunity.engine;

import static java.util.Objects.requireNonNull;

import immunity.model.Curve;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Stratum;
import immunity.model.Structure;
import immunity.model.Transition;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/**
 * An exact, event-driven simulation of contagion on a network, in continuous time from day 0.
 *
 * <p>The course of an infection depends only on the person and on their immunity at exposure. It is therefore drawn
 * whole at that moment, with every attempt that the case will make on others. That leaves one kind of event to queue:
 * an attempt, which succeeds if its target is susceptible then, with probability f_E at that time. This is thinning,
 * and it is exact however immunity changes.
 *
 * <p>An engine belongs to one thread, and allocates nothing per event.
 */
public final class Engine {
    private final Network network;
    private final Contagion contagion;
    private final Listener listener;
    private final Histories histories;
    private final AttemptQueue queue = new AttemptQueue();

    private final UniformRandomProvider random;
    private final ContinuousSampler exponential;
    private final ContinuousSampler latency;
    private final ContinuousSampler infectiousStay;
    /** Draws a case's factor Z, unless all cases are alike. */
    private final @Nullable ContinuousSampler infectiousness;

    private final boolean sizeMatters;

    /** Nobody's f_E exceeds this. Attempts are drawn at this fraction of their rate, and pass with f_E/bound. */
    private final double bound;

    /** The gap to the next attempt in a Poisson process of rate 1. It has no memory, so all stays share it. */
    private double gap;

    /** Starts with everybody susceptible. The same arguments and calls always give the same run. */
    public Engine(Network network, Contagion contagion, long seed, Listener listener) {
        this.network = network;
        this.contagion = contagion;
        this.listener = listener;
        histories = new Histories(network.people());
        random = Seeds.generator(seed);
        exponential = ZigguratSampler.Exponential.of(random);
        Structure structure = contagion.structure();
        double variance = structure.infectiousnessSd() * structure.infectiousnessSd();
        latency = gamma(contagion.latentShape());
        infectiousStay = gamma(structure.infectiousShape());
        infectiousness = variance < 1e-12 ? null : gamma(1 / variance);
        sizeMatters = structure.sizeExponent() != 1;
        bound = network.people().allDosedByDayZero() ? contagion.acquisitionBound() : 1;
        gap = exponential.sample();
    }

    /** Makes a susceptible person an index case, on the day that the run has reached. Their immunity is ignored. */
    public void infect(int person, double day) {
        infect(person, day, Contagion.UNPROTECTED);
    }

    /** The same for an index case whose course follows these curves, as they stand on their day 0. */
    void infect(int person, double day, Curve[] curves) {
        Require.that(histories.isSusceptible(person, day), "an index case must be susceptible, on day 0 or later");
        drawCourse(person, day, curves, 0);
    }

    /** Schedules an attempt from outside the network. Immunity can block it like any other. */
    public void attemptFromOutside(int person, double day) {
        Objects.checkIndex(person, network.people().size());
        Require.notNegative("the day of an attempt", day);
        if (random.nextDouble() < bound) {
            queue.add(day, person);
        }
    }

    /** Handles every attempt before a day, which may be infinite, and returns the number that succeeded. */
    public int runUntil(double day) {
        return run(day, Integer.MAX_VALUE);
    }

    /**
     * Runs until the outbreak ends or has infected {@code most} people, and returns how many it infected. The last of
     * {@code most} is counted but never falls ill, and pending attempts are dropped. Pass the number of susceptibles
     * when only the attack rate is wanted.
     */
    int countInfections(int most) {
        int infections = run(Double.POSITIVE_INFINITY, most);
        queue.clear();
        return infections;
    }

    /** Makes everybody susceptible again for another run, which carries on the same random numbers. */
    void reset() {
        histories.reset();
        queue.clear();
    }

    /** The doses that a person has had by a day that the run has reached. The dead take none. */
    public int dosesTaken(int person, double day) {
        return histories.dosesTaken(person, day);
    }

    private int run(double end, int most) {
        int infections = 0;
        for (double day = queue.firstDay(); day < end; day = queue.firstDay()) {
            int person = queue.removeFirst();
            if (!histories.isSusceptible(person, day)) {
                continue;
            }
            int doses = network.people().dosesDue(person, day);
            Curve[] curves = contagion.curves(network.people(), person, doses, histories.hasRecovered(person, day));
            double clock = histories.clock(person, doses, day);
            double success = curves[Outcome.ACQUISITION.ordinal()].at(clock);
            boolean succeeds = success >= bound || random.nextDouble() * bound < success;
            listener.attempted(person, day, succeeds);
            if (succeeds) {
                if (++infections == most) {
                    break;
                }
                drawCourse(person, day, curves, clock);
            }
        }
        return infections;
    }

    /** Walks from E to the end of the infection. Each branch is drawn before its wait, so exits do not compete. */
    private void drawCourse(int person, double exposure, Curve[] curves, double clock) {
        Stratum stratum = network.people().stratum(person);
        double day = exposure;
        double effort = infectiousness == null ? bound : bound * infectiousness.sample();
        if (curves.length > Contagion.TRANSMISSION) {
            effort *= curves[Contagion.TRANSMISSION].at(clock);
        }
        move(person, Transition.S_TO_E, day);
        for (Contagion.Step step = contagion.course(); step != null; step = step.next()) {
            Outcome outcome = step.outcome();
            if (outcome != null
                    && random.nextDouble() >= stratum.progression(outcome) * curves[outcome.ordinal()].at(clock)) {
                step = requireNonNull(step.otherwise());
            }
            double stay = step.meanDays()
                    * (step.kind() == Contagion.Wait.EXPONENTIAL
                            ? exponential.sample()
                            : (step.kind() == Contagion.Wait.LATENT ? latency : infectiousStay).sample());
            day += stay;
            if (step.attemptRate() > 0) {
                drawAttempts(person, step.attemptRate() * effort, stay, day);
            }
            move(person, step.move(), day);
        }
    }

    /** Queues the attempts that a case makes in each of their groups, during a stay that ends on the given day. */
    private void drawAttempts(int person, double attemptRate, double stay, double end) {
        for (int link = network.firstLink(person); link < network.firstLink(person + 1); link++) {
            double rate = attemptRate * network.weight(link);
            if (sizeMatters) {
                rate *= contagion.crowding(network.householdSize(link));
            }
            double expected = rate * stay;
            while (gap < expected) {
                expected -= gap;
                gap = exponential.sample();
                queue.add(end - expected / rate, network.otherMember(link, person, random.nextDouble()));
            }
            gap -= expected;
        }
    }

    /** A gamma distribution with mean 1. */
    private ContinuousSampler gamma(double shape) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1 / shape);
    }

    private void move(int person, Transition move, double day) {
        histories.enter(person, move.to(), day);
        listener.moved(person, move, day);
    }
}
