package immunity.engine;

import java.util.Arrays;

/** The pending infection attempts, earliest first: a binary heap in two primitive arrays. */
final class AttemptQueue {
    private double[] days = new double[32];
    private int[] targets = new int[32];
    private int size;

    boolean hasAnyBefore(double day) {
        return size > 0 && days[0] < day;
    }

    double firstDay() {
        return days[0];
    }

    void add(double day, int target) {
        if (size == days.length) {
            days = Arrays.copyOf(days, 2 * size);
            targets = Arrays.copyOf(targets, 2 * size);
        }
        siftUp(size++, day, target);
    }

    /** Removes the earliest attempt and returns its target. */
    int removeFirst() {
        int first = targets[0];
        size--;
        // The hole sinks to a leaf, and the last element rises from there: it rarely has far to go.
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            child += days[child + 1] < days[child] ? 1 : 0;
            days[hole] = days[child];
            targets[hole] = targets[child];
            hole = child;
        }
        if (hole != size) {
            siftUp(hole, days[size], targets[size]);
        }
        return first;
    }

    void clear() {
        size = 0;
    }

    private void siftUp(int start, double day, int target) {
        int hole = start;
        while (hole > 0 && days[(hole - 1) / 2] > day) {
            int parent = (hole - 1) / 2;
            days[hole] = days[parent];
            targets[hole] = targets[parent];
            hole = parent;
        }
        days[hole] = day;
        targets[hole] = target;
    }
}
