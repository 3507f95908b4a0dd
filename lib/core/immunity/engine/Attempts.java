package immunity.engine;

import java.util.Arrays;

/** Infection attempts in two primitive arrays. They serve as a plain list, or as a binary heap, earliest first. */
final class Attempts {
    private double[] days = new double[32];
    private int[] targets = new int[32];
    private int size;

    int size() {
        return size;
    }

    double day(int position) {
        return days[position];
    }

    void clear() {
        size = 0;
    }

    /** Adds to the end of a list. */
    void append(double day, int target) {
        if (size == days.length) {
            days = Arrays.copyOf(days, 2 * size);
            targets = Arrays.copyOf(targets, 2 * size);
        }
        put(size++, day, target);
    }

    /** Adds to a heap. */
    void push(double day, int target) {
        append(day, target);
        siftUp(size - 1, day, target);
    }

    /** Removes the earliest attempt from a heap, and returns its target. */
    int pop() {
        int first = targets[0];
        size--;
        // The gap sinks to a leaf, and the attempt just past the end rises from there: it rarely has far to go.
        int gap = 0;
        for (int child = 1; child < size; child = 2 * gap + 1) {
            child += days[child + 1] < days[child] ? 1 : 0;
            put(gap, days[child], targets[child]);
            gap = child;
        }
        if (gap != size) {
            siftUp(gap, days[size], targets[size]);
        }
        return first;
    }

    /** Moves the attempts up to and including a day from this list into a heap. */
    void moveUpTo(double horizon, Attempts heap) {
        for (int i = size - 1; i >= 0; i--) {
            if (days[i] <= horizon) {
                heap.push(days[i], targets[i]);
                size--;
                put(i, days[size], targets[size]);
            }
        }
    }

    private void siftUp(int start, double day, int target) {
        int gap = start;
        while (gap > 0 && days[(gap - 1) / 2] > day) {
            int parent = (gap - 1) / 2;
            put(gap, days[parent], targets[parent]);
            gap = parent;
        }
        put(gap, day, target);
    }

    private void put(int position, double day, int target) {
        days[position] = day;
        targets[position] = target;
    }
}
