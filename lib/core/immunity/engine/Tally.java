package immunity.engine;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Counts of one outcome in households of one size, with enough to give their variance. In each household there are n
 * people at risk, over all its repeats, and y cases. The sums are exact.
 */
record Tally(int members, long households, long n, long y, long nn, long ny, long yy) {

    /** Tallies the people at risk and the cases in each household. */
    static Tally of(int members, IntUnaryOperator atRisk, int[] cases) {
        long[] sums = new long[5];
        for (int household = 0; household < cases.length; household++) {
            long n = atRisk.applyAsInt(household);
            long y = cases[household];
            sums[0] += n;
            sums[1] += y;
            sums[2] += n * n;
            sums[3] += n * y;
            sums[4] += y * y;
        }
        return new Tally(members, cases.length, sums[0], sums[1], sums[2], sums[3], sums[4]);
    }

    /** Pools the first tally of every block, then the second, and so on. */
    static List<Proportion> pool(List<List<Tally>> blocks) {
        return IntStream.range(0, blocks.get(0).size())
                .mapToObj(i -> share(blocks.stream().map(block -> block.get(i)).toList()))
                .toList();
    }

    /**
     * The number of households of each size is fixed by design, so only the variance between households of the same
     * size counts.
     */
    private static Proportion share(List<Tally> tallies) {
        Map<Integer, Tally> bySize = new TreeMap<>();
        tallies.forEach(tally -> bySize.merge(tally.members, tally, Tally::plus));
        Tally all = tallies.stream().reduce(Tally::plus).orElseThrow();
        long contacts = all.n;
        double share = contacts == 0 ? 0 : (double) all.y / contacts;
        double variance = bySize.values().stream()
                .mapToDouble(t -> t.varianceOfSum(share))
                .sum();
        // With no variation to go on, the cautious choice is that each household is a single observation.
        double effectiveSize = variance > 0 && share > 0 && share < 1
                ? share * (1 - share) * contacts * contacts / variance
                : (double) Math.max(1, Math.min(contacts, all.households));
        return new Proportion(share, contacts, effectiveSize);
    }

    private Tally plus(Tally other) {
        return new Tally(
                members,
                households + other.households,
                n + other.n,
                y + other.y,
                nn + other.nn,
                ny + other.ny,
                yy + other.yy);
    }

    /** The variance of the sum of y − pn. */
    private double varianceOfSum(double p) {
        if (households == 1) {
            return (y - p * n) * (y - p * n);
        }
        return (centred(yy, y, y) - 2 * p * centred(ny, n, y) + p * p * centred(nn, n, n)) / (households - 1);
    }

    private double centred(long products, long first, long second) {
        return (double) households * products - (double) first * second;
    }
}
