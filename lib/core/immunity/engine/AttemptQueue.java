package immunity.engine;

/**
 * The pending infection attempts, earliest first.
 *
 * <p>A household's few attempts all sit in one heap. A country has a million pending, and a heap of that size misses
 * the cache at every level, so only the attempts up to a horizon are kept in order. The rest wait in a list.
 */
final class AttemptQueue {
    private static final int SMALL = 1024;

    /** A new horizon is the earliest of this many waiting attempts, so about one in this many moves to the heap. */
    private static final int SAMPLES = 48;

    private Attempts soon = new Attempts();
    private Attempts later = new Attempts();
    private double horizon = Double.POSITIVE_INFINITY;

    void add(double day, int target) {
        if (day > horizon) {
            later.append(day, target);
            return;
        }
        soon.push(day, target);
        if (soon.size() > SMALL && horizon == Double.POSITIVE_INFINITY) {
            Attempts empty = later;
            later = soon;
            soon = empty;
            horizon = Double.NEGATIVE_INFINITY;
        }
    }

    /** The day of the earliest attempt, or infinity if there is none. */
    double firstDay() {
        if (soon.size() == 0 && later.size() > 0) {
            advanceHorizon();
        }
        return soon.size() == 0 ? Double.POSITIVE_INFINITY : soon.day(0);
    }

    /** Removes the attempt whose day {@link #firstDay} has just given, and returns its target. */
    int removeFirst() {
        return soon.pop();
    }

    void clear() {
        soon.clear();
        later.clear();
        horizon = Double.POSITIVE_INFINITY;
    }

    private void advanceHorizon() {
        horizon = Double.POSITIVE_INFINITY;
        if (later.size() > SMALL / 2) {
            for (int i = 0; i < later.size(); i += later.size() / SAMPLES) {
                horizon = Math.min(horizon, later.day(i));
            }
        }
        later.moveUpTo(horizon, soon);
    }
}
