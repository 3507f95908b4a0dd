package immunity.theory;

import immunity.model.Require;
import org.apache.commons.math3.distribution.BinomialDistribution;

/** What one case does to a household: the probability that it infects j of the m susceptibles that are left. */
@FunctionalInterface
public interface Kernel {
    /**
     * Lets one case act.
     *
     * @param left element m is the probability that m susceptibles are left beforehand; it is not changed
     * @return the same distribution afterwards
     */
    double[] after(double[] left);

    /** P(the case infects j of m), for 0 ≤ j ≤ m. */
    default double probability(int j, int m) {
        double[] certain = new double[m + 1];
        certain[m] = 1;
        return after(certain)[m - j];
    }

    /** The Reed–Frost case, which infects each susceptible independently with probability p. */
    static Kernel binomial(double p) {
        Require.probability("p", p);
        return left -> {
            double[] after = new double[left.length];
            for (int m = 0; m < left.length; m++) {
                BinomialDistribution infections = new BinomialDistribution(null, m, p);
                for (int j = 0; j <= m; j++) {
                    after[m - j] += left[m] * infections.probability(j);
                }
            }
            return after;
        };
    }

    /**
     * One infectious stay of exponential length, in which each of at most {@code contacts} susceptibles would be
     * hit b times on average.
     *
     * <p>While m are left, the next event is an infection with probability mb/(mb + 1), and otherwise the end of the
     * stay. Only non-negative terms are added and multiplied, so nothing cancels in a large household.
     */
    static Kernel exponentialStay(double b, int contacts) {
        double[] ends = new double[contacts + 1];
        for (int m = 0; m <= contacts; m++) {
            ends[m] = 1 / (m * b + 1);
        }
        return left -> {
            double[] after = new double[left.length];
            double stillGoing = 0;
            for (int m = left.length - 1; m >= 0; m--) {
                double reaching = left[m] + stillGoing;
                after[m] = reaching * ends[m];
                stillGoing = reaching * (m * b * ends[m]);
            }
            return after;
        };
    }

    /** This stay followed by another. */
    default Kernel then(Kernel next) {
        return left -> next.after(after(left));
    }

    /** A case that behaves as {@code first} with probability p, and otherwise as {@code second}. */
    static Kernel either(double p, Kernel first, Kernel second) {
        return left -> {
            double[] after = first.after(left);
            double[] otherwise = second.after(left);
            for (int m = 0; m < after.length; m++) {
                after[m] = p * after[m] + (1 - p) * otherwise[m];
            }
            return after;
        };
    }
}
