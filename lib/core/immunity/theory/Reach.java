package immunity.theory;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The people from whom infection could reach one person, along successful attempts within a household.
 *
 * <p>That person is infected if infection from outside gets to anybody in this set, so their risk depends only on the
 * set's total susceptibility F, the sum of its members' f_E. The set grows backwards: its members are taken one at a
 * time, and everybody else who would hit them joins. That is {@link MixedFinalSize} run in reverse. It gives only one
 * person's risk, but it does so for all compositions of a household at once, and in n⁴ steps where that takes n⁶.
 */
final class Reach {

    /**
     * A kind of housemate.
     *
     * @param share the chance that a housemate is of this kind
     * @param hits the chance that such a case would hit some of a set, as a function of the set's F
     */
    record Kind(double share, double susceptibility, DoubleUnaryOperator hits) {}

    /** The chances that a housemate is of each kind, and would miss everybody taken so far. */
    private record Misses(double first, double second) {}

    private final double negligible;
    private final int others;
    private final double own;
    private final Kind first;
    private final Kind second;

    /** [a][b] is the chance that the set ends with a housemates of the first kind and b of the second. */
    private final double[][] ends;

    /**
     * Solves for a person with this f_E, among so many housemates who are independent draws of two kinds. States that
     * are less likely than {@code negligible} are dropped.
     */
    Reach(int others, double own, Kind first, Kind second, double negligible) {
        this.negligible = negligible;
        this.others = others;
        this.own = own;
        this.first = first;
        this.second = second;
        ends = new double[others + 1][others + 1];
        // Once a and b have been taken, waiting[i][j] is the chance that i and j more have joined and are still to be
        // taken. The first kind goes first, so only row 0 is needed again for the next b.
        double[][] onlySecond = new double[others + 1][0];
        Misses[] misses = new Misses[others + 1];
        for (int b = 0; b <= (second.share > 0 ? others : 0); b++) {
            double[][] waiting = new double[0][];
            for (int a = 0; a + b <= others; a++) {
                double[][] afterFirst = withoutRowZero(waiting);
                double[][] afterSecond = withoutColumnZero(onlySecond[a]);
                if (a + b == 0) {
                    misses[a] = misses(own);
                    waiting = take(new double[][] {{1}}, others, misses(0), misses[a]);
                } else if (afterFirst.length + afterSecond.length > 0) {
                    Misses before = misses[a];
                    misses[a] = misses(total(a, b));
                    waiting = sum(
                            take(afterFirst, others - a - b, misses[Math.max(0, a - 1)], misses[a]),
                            take(afterSecond, others - a - b, before, misses[a]));
                } else {
                    waiting = afterFirst;
                }
                onlySecond[a] = waiting.length == 0 ? new double[0] : waiting[0];
                ends[a][b] = onlySecond[a].length == 0 ? 0 : onlySecond[a][0];
            }
        }
    }

    /** The mean of a function of F. */
    double mean(DoubleUnaryOperator function) {
        double mean = 0;
        for (int a = 0; a <= others; a++) {
            for (int b = 0; a + b <= others; b++) {
                mean += ends[a][b] > 0 ? ends[a][b] * function.applyAsDouble(total(a, b)) : 0;
            }
        }
        return mean;
    }

    private double total(int a, int b) {
        return own + a * first.susceptibility + b * second.susceptibility;
    }

    private Misses misses(double total) {
        return new Misses(
                first.share * (1 - first.hits.applyAsDouble(total)),
                second.share * (1 - second.hits.applyAsDouble(total)));
    }

    /** Takes one member, which raises the F of those taken. Whoever missed them all so far may hit this one. */
    private double[][] take(double[][] waiting, int untaken, Misses before, Misses after) {
        if (waiting.length == 0) {
            return waiting;
        }
        double[][] firstJoin = binomials(untaken, (before.first - after.first) / (before.first + before.second));
        double[][] secondJoin = binomials(untaken, (before.second - after.second) / (after.first + before.second));
        return join(join(waiting, untaken, firstJoin), untaken, secondJoin);
    }

    /** Adds a binomial number to those waiting in each row, and returns the transpose, ready for the other kind. */
    private double[][] join(double[][] waiting, int untaken, double[][] binomials) {
        int rows = 0;
        int columns = 0;
        for (int i = 0; i < waiting.length; i++) {
            for (int j = 0; j < waiting[i].length; j++) {
                if (waiting[i][j] > negligible) {
                    rows = Math.max(rows, j + 1);
                    columns = Math.max(columns, i + binomials[untaken - i - j].length);
                }
            }
        }
        double[][] joined = new double[rows][columns];
        for (int i = 0; i < waiting.length; i++) {
            for (int j = 0; j < waiting[i].length; j++) {
                double chance = waiting[i][j];
                if (chance > negligible) {
                    double[] joining = binomials[untaken - i - j];
                    double[] row = joined[j];
                    double last = 0;
                    for (int n = 0; n < joining.length; n++) {
                        double term = chance * joining[n];
                        row[i + n] += term;
                        if (term < negligible && term < last) {
                            break;
                        }
                        last = term;
                    }
                }
            }
        }
        return joined;
    }

    /** The binomial distributions for 0 to n trials, by Pascal's rule, without their negligible upper tails. */
    private double[][] binomials(int n, double chance) {
        double p = chance > 0 ? Math.min(1, chance) : 0; // Also 0 where nobody is left to join, and it is 0/0.
        double[][] rows = new double[n + 1][];
        rows[0] = new double[] {1};
        for (int trials = 1; trials <= n; trials++) {
            double[] above = rows[trials - 1];
            double last = above[above.length - 1] * p;
            double[] row = new double[above.length + (last > negligible ? 1 : 0)];
            for (int j = 0; j < row.length; j++) {
                row[j] = (j < above.length ? above[j] * (1 - p) : 0) + (j > 0 ? above[j - 1] * p : 0);
            }
            rows[trials] = row;
        }
        return rows;
    }

    private static double[][] withoutRowZero(double[][] waiting) {
        return waiting.length == 0 ? waiting : Arrays.copyOfRange(waiting, 1, waiting.length);
    }

    private static double[][] withoutColumnZero(double[] row) {
        return row.length < 2 ? new double[0][] : new double[][] {Arrays.copyOfRange(row, 1, row.length)};
    }

    private static double[][] sum(double[][] x, double[][] y) {
        double[][] sum = Arrays.copyOf(x.length >= y.length ? x : y, Math.max(x.length, y.length));
        for (int i = 0; i < Math.min(x.length, y.length); i++) {
            sum[i] = Arrays.copyOf(x[i], Math.max(x[i].length, y[i].length));
            for (int j = 0; j < y[i].length; j++) {
                sum[i][j] += y[i][j];
            }
        }
        return sum;
    }
}
