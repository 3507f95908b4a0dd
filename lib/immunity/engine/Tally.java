package immunity.engine;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Counts of one outcome in households of one size, with enough to give their variance. Sums are exact. */
record Tally(int contactsEach, long households, long sum, long sumOfSquares) {

    /** Tallies a count per household, where each household had this many contacts over all its repeats. */
    static Tally of(int contactsEach, int[] counts) {
        long sum = 0;
        long sumOfSquares = 0;
        for (long count : counts) {
            sum += count;
            sumOfSquares += count * count;
        }
        return new Tally(contactsEach, counts.length, sum, sumOfSquares);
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
        tallies.forEach(tally -> bySize.merge(tally.contactsEach, tally, Tally::plus));
        long contacts =
                tallies.stream().mapToLong(t -> t.contactsEach * t.households).sum();
        double share = (double) tallies.stream().mapToLong(Tally::sum).sum() / contacts;
        double variance = bySize.values().stream()
                .mapToDouble(t -> t.varianceOfSum(share))
                .sum();
        // With no variation to go on, the cautious choice is that each household is a single observation.
        double effectiveSize = variance > 0
                ? share * (1 - share) * contacts * contacts / variance
                : (double) tallies.stream().mapToLong(Tally::households).sum();
        return new Proportion(share, contacts, effectiveSize);
    }

    private Tally plus(Tally other) {
        return new Tally(
                contactsEach, households + other.households, sum + other.sum, sumOfSquares + other.sumOfSquares);
    }

    private double varianceOfSum(double pooledShare) {
        if (households == 1) {
            double deviation = sum - pooledShare * contactsEach;
            return deviation * deviation;
        }
        return ((double) households * sumOfSquares - (double) sum * sum) / (households - 1);
    }
}
