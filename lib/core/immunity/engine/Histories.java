package immunity.engine;

import immunity.model.State;
import java.util.Arrays;

/** What a run has done to each person so far, and the immunity that follows from that and their doses. */
final class Histories {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    private final Population people;
    private final double[] susceptibleFrom;
    private final double[] recoveredOn;
    private final double[] diedOn;

    Histories(Population people) {
        this.people = people;
        susceptibleFrom = new double[people.size()];
        recoveredOn = new double[people.size()];
        diedOn = new double[people.size()];
        reset();
    }

    void reset() {
        Arrays.fill(susceptibleFrom, 0);
        Arrays.fill(recoveredOn, NEVER);
        Arrays.fill(diedOn, NEVER);
        for (int person = 0; person < people.lastRecovered(); person++) {
            recoveredOn[person] = people.recoveryDay(person);
            susceptibleFrom[person] = recoveredOn[person] == NEVER ? 0 : Math.max(0, recoveredOn[person]);
        }
    }

    /** Notes that a person enters a state on a day. */
    void enter(int person, State state, double day) {
        if (state == State.E) {
            susceptibleFrom[person] = NEVER;
        } else if (state == State.R) {
            recoveredOn[person] = day;
        } else if (state == State.S) {
            susceptibleFrom[person] = day;
        } else if (state == State.D) {
            diedOn[person] = day;
        }
    }

    boolean isSusceptible(int person, double day) {
        return susceptibleFrom[person] <= day;
    }

    int dosesTaken(int person, double day) {
        return people.dosesDue(person, Math.min(day, diedOn[person]));
    }

    boolean hasRecovered(int person, double day) {
        return recoveredOn[person] <= day;
    }

    /** The t of the curves for a susceptible person: days since their latest dose or recovery, infinite if none. */
    double clock(int person, int doses, double day) {
        double sinceDose = doses > 0 ? day - people.doseDay(person, doses) : NEVER;
        double sinceRecovery = day - recoveredOn[person];
        return sinceRecovery >= 0 && sinceRecovery < sinceDose ? sinceRecovery : sinceDose;
    }
}
