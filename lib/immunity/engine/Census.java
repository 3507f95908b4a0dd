package immunity.engine;

import immunity.model.State;
import immunity.model.Transition;
import java.util.BitSet;

/** Counts a run by day: the people in each state at the start of the day, and the infections since the day before. */
public final class Census implements Listener {
    private static final int STATES = State.values().length;

    private final int people;
    private final int lastDay;
    /** The net change in each state, filed under the first census that sees it. */
    private final int[] changes;

    private final int[] entries;
    private final int[] reinfections;
    private final BitSet everInfected = new BitSet();

    /** Prepares to count days 0 to {@code lastDay}. */
    public Census(int people, int lastDay) {
        this.people = people;
        this.lastDay = lastDay;
        changes = new int[(lastDay + 1) * STATES];
        entries = new int[(lastDay + 1) * STATES];
        reinfections = new int[lastDay + 1];
    }

    @Override
    public void moved(int person, Transition move, double day) {
        if (day > lastDay) {
            return;
        }
        int census = (int) Math.ceil(day);
        changes[census * STATES + move.from().ordinal()]--;
        changes[census * STATES + move.to().ordinal()]++;
        entries[census * STATES + move.to().ordinal()]++;
        if (move == Transition.S_TO_E) {
            reinfections[census] += everInfected.get(person) ? 1 : 0;
            everInfected.set(person);
        }
    }

    public int lastDay() {
        return lastDay;
    }

    /** The number of people in a state at the start of a day. */
    public int count(State state, int day) {
        return (state == State.S ? people : 0) + sumUpTo(day, changes, state);
    }

    /** The infections in the 24 hours up to the start of a day, reinfections included. */
    public int infections(int day) {
        return entries[day * STATES + State.E.ordinal()];
    }

    /** Those of {@link #infections} that were in people infected before. */
    public int reinfections(int day) {
        return reinfections[day];
    }

    /** The number of times that anybody entered a state during the run. */
    public int entries(State state) {
        return sumUpTo(lastDay, entries, state);
    }

    private static int sumUpTo(int day, int[] table, State state) {
        int sum = 0;
        for (int d = 0; d <= day; d++) {
            sum += table[d * STATES + state.ordinal()];
        }
        return sum;
    }
}
