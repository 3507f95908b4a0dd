package immunity.engine;

import immunity.model.State;
import immunity.model.Transition;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Counts a run by day: the people in each state at the start of the day, and the infections since the day before. */
public final class Census implements Listener {
    private static final int STATES = State.values().length;

    private static final int[] NOT_SUMMED = new int[0];

    private final int people;
    private final int lastDay;
    /** The net change in each state, filed under the first census that sees it. */
    private final int[] changes;

    private final int[] entries;
    private final int[] reinfections;
    /** By stratum and state, the entries over the whole run. */
    private final int[] byStratum;

    private final IntUnaryOperator stratumOf;
    private final BitSet everInfected = new BitSet();
    /** The running sums of the changes, once somebody has asked for them. */
    private int[] counts = NOT_SUMMED;

    /** Prepares to count days 0 to {@code lastDay}. */
    public Census(int people, int lastDay) {
        this(people, lastDay, 1, person -> 0);
    }

    private Census(int people, int lastDay, int strata, IntUnaryOperator stratumOf) {
        this.stratumOf = stratumOf;
        byStratum = new int[strata * STATES];
        this.people = people;
        this.lastDay = lastDay;
        changes = new int[(lastDay + 1) * STATES];
        entries = new int[(lastDay + 1) * STATES];
        reinfections = new int[lastDay + 1];
    }

    /** The same, knowing the strata and who was infected before the run. */
    Census(Population people, int lastDay) {
        this(people.size(), lastDay, people.strata().size(), people::stratumIndex);
        IntStream.range(0, people.lastRecovered())
                .filter(person -> Double.isFinite(people.recoveryDay(person)))
                .forEach(everInfected::set);
    }

    @Override
    public void moved(int person, Transition move, double day) {
        if (day > lastDay) {
            return;
        }
        int census = (int) Math.ceil(day);
        counts = NOT_SUMMED;
        changes[census * STATES + move.from().ordinal()]--;
        changes[census * STATES + move.to().ordinal()]++;
        entries[census * STATES + move.to().ordinal()]++;
        byStratum[stratumOf.applyAsInt(person) * STATES + move.to().ordinal()]++;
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
        int[] sums = counts;
        if (sums.length == 0) {
            sums = changes.clone();
            for (int i = STATES; i < sums.length; i++) {
                sums[i] += sums[i - STATES];
            }
            counts = sums;
        }
        return (state == State.S ? people : 0) + sums[day * STATES + state.ordinal()];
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
        return IntStream.rangeClosed(0, lastDay)
                .map(day -> entries[day * STATES + state.ordinal()])
                .sum();
    }

    /** The same for the people of one stratum, by its position, in a run of an {@link Epidemic}. */
    public int entries(State state, int stratum) {
        return byStratum[stratum * STATES + state.ordinal()];
    }
}
