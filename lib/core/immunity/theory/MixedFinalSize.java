package immunity.theory;

import immunity.model.Multipliers;
import immunity.model.Require;
import immunity.model.Setting;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/**
 * The exact distribution of who is infected in a household whose members fall into classes, for any model structure.
 *
 * <p>As in {@link FinalSize}, cases act one at a time. Given its total infectivity X, a case hits each member
 * independently, with probability 1 − exp(−s·f·X), so what it does is a mixture of binomials over the distribution of
 * X. Only non-negative terms are added and multiplied.
 */
public final class MixedFinalSize {
    /** The limit on {@link #combinations}. The work grows as its square or more. */
    public static final int MOST_COMBINATIONS = 256;

    private static final double FLOOR = 0x1p-10;

    private final Function<Integer, Quadrature> infectivityOfSize;
    private final Map<Integer, Quadrature> infectivities = new ConcurrentHashMap<>();

    /**
     * What sets the risks in a household.
     *
     * @param k the infection pressure
     * @param outside the mean number of attempts from outside on each member
     * @param susceptibility f_E for each class; it may exceed 1
     * @param infectiousness each class's attempts, relative to those of an unprotected case
     */
    public record Rates(
            double k, double sizeExponent, double outside, List<Double> susceptibility, List<Double> infectiousness) {
        public Rates {
            susceptibility = List.copyOf(susceptibility);
            infectiousness = List.copyOf(infectiousness);
        }
    }

    /** The members of each class: index cases, those infected after them, and those who escaped. */
    public record Household(int members, List<Integer> primaries, List<Integer> infected, List<Integer> escaped) {
        public Household {
            primaries = List.copyOf(primaries);
            infected = List.copyOf(infected);
            escaped = List.copyOf(escaped);
        }
    }

    /** Cases have the ages of the setting's households of the nearest size. Its k is not used. */
    public MixedFinalSize(Setting setting) {
        infectivityOfSize = members -> Infectivity.of(setting.disease())
                .distribution(
                        Infectivity.paths(
                                setting.households()
                                        .ofSize(Math.max(2, members))
                                        .sizes()
                                        .get(0)
                                        .mix(),
                                Multipliers.NONE),
                        FLOOR);
    }

    /** The product over the classes of one more than the number infected. */
    public static double combinations(List<Integer> infected) {
        return infected.stream().mapToDouble(n -> n + 1.0).reduce(1, (x, y) -> x * y);
    }

    /** The chance that an unprotected case infects an unprotected partner in a household of two. */
    public double pairRisk(double k) {
        return infectivities.computeIfAbsent(2, infectivityOfSize).mean(x -> -FastMath.expm1(-k * x));
    }

    /** The probability that so many of each class are infected, and the rest escape. */
    public double probability(Rates rates, Household household) {
        Require.that(
                combinations(household.infected) <= MOST_COMBINATIONS,
                "the outbreak is too large for the exact solver");
        return new Outbreak(rates, household).probability();
    }

    /** [m][r] is the chance that r of m people of one class escape a case whose exposure has this distribution. */
    static double[][] kernel(double[] exposures, double[] weights, int most) {
        double[][] kernel = new double[most + 1][most + 1];
        double[][] binomials = new double[most + 1][most + 1];
        for (int q = 0; q < exposures.length; q++) {
            pascal(binomials, exposures[q]);
            for (int m = 0; m <= most; m++) {
                kernel[m] = MathArrays.ebeAdd(kernel[m], MathArrays.scale(weights[q], binomials[m]));
            }
        }
        return kernel;
    }

    /** Fills [m][r] with the chance that r of m people escape an exposure. */
    private static void pascal(double[][] rows, double exposure) {
        rows[0][0] = 1;
        double escapes = rows.length > 1 ? FastMath.exp(-exposure) : 1;
        double hit = exposure > 1e-4 ? 1 - escapes : exposure * (1 - exposure / 2 * (1 - exposure / 3));
        for (int m = 1; m < rows.length; m++) {
            for (int r = 0; r <= m; r++) {
                rows[m][r] = rows[m - 1][r] * hit + (r > 0 ? rows[m - 1][r - 1] * escapes : 0);
            }
        }
    }

    /**
     * One outcome. Those who escape only need to be missed by every case, so the chain runs over the others. A set of
     * them is coded as one number, with a digit for each class.
     */
    private final class Outbreak {
        private final Rates rates;
        private final Household household;
        private final int classes;
        private final int[] most;
        private final int[] strides;
        private final int[][] digits;
        private final double escaping;
        private final double scale;
        private final Map<Double, double[][]> kernels = new HashMap<>();

        Outbreak(Rates rates, Household household) {
            this.rates = rates;
            this.household = household;
            classes = household.infected.size();
            most = household.infected.stream().mapToInt(n -> n).toArray();
            strides = new int[classes + 1];
            strides[0] = 1;
            double susceptibility = 0;
            for (int c = 0; c < classes; c++) {
                strides[c + 1] = strides[c] * (most[c] + 1);
                susceptibility += household.escaped.get(c) * rates.susceptibility.get(c);
            }
            escaping = susceptibility;
            digits = new int[strides[classes]][classes];
            for (int set = 0; set < digits.length; set++) {
                for (int c = 0; c < classes; c++) {
                    digits[set][c] = set / strides[c] % (most[c] + 1);
                }
            }
            scale = rates.k / FastMath.pow(Math.max(1, household.members - 1), rates.sizeExponent);
        }

        double probability() {
            int all = digits.length - 1;
            // left[acted][set] is the chance that these have acted, and this set is still to be infected.
            double[][] left = new double[digits.length][digits.length];
            left[0][all] = 1;
            if (rates.outside > 0) {
                left[0] = act(kernel(new double[] {rates.outside}, new double[] {1}), left[0]);
            }
            for (int c = 0; c < classes; c++) {
                for (int i = 0; i < household.primaries.get(c); i++) {
                    left[0] = act(kernel(c), left[0]);
                }
            }
            for (int acted = 0; acted < all; acted++) {
                for (int set = 0; set <= all; set++) {
                    int next = left[acted][set] > 0 ? firstWaiting(acted, set) : classes;
                    if (next < classes) {
                        add(kernel(next), set, left[acted][set], left[acted + strides[next]]);
                    }
                }
            }
            double ways = 1;
            for (int c = 0; c < classes; c++) {
                ways *= CombinatoricsUtils.binomialCoefficientDouble(most[c] + household.escaped.get(c), most[c]);
            }
            return ways * left[all][0];
        }

        /** The first class with a case that has yet to act; past the last if the outbreak has stopped short. */
        private int firstWaiting(int acted, int set) {
            int c = 0;
            while (c < classes && digits[acted][c] + digits[set][c] == most[c]) {
                c++;
            }
            return c;
        }

        private double[] act(double[][] kernel, double[] left) {
            double[] after = new double[left.length];
            for (int set = 0; set < left.length; set++) {
                add(kernel, set, left[set], after);
            }
            return after;
        }

        private void add(double[][] kernel, int set, double chance, double[] after) {
            for (int rest = 0; rest <= set; rest++) {
                after[rest] += chance * kernel[set][rest];
            }
        }

        private double[][] kernel(int c) {
            return kernels.computeIfAbsent(rates.infectiousness.get(c), infectiousness -> {
                Quadrature x = infectivities.computeIfAbsent(household.members, infectivityOfSize);
                return kernel(MathArrays.scale(scale * infectiousness, x.values), x.weights);
            });
        }

        /** [set][rest] is the chance that a case leaves that rest of a set uninfected, and misses all who escape. */
        private double[][] kernel(double[] exposures, double[] weights) {
            double[][] kernel = new double[digits.length][];
            Arrays.setAll(kernel, set -> new double[set + 1]);
            double[][][] binomials = new double[classes][][];
            Arrays.setAll(binomials, c -> new double[most[c] + 1][most[c] + 1]);
            for (int q = 0; q < exposures.length; q++) {
                for (int c = 0; c < classes; c++) {
                    pascal(binomials[c], exposures[q] * rates.susceptibility.get(c));
                }
                double weight = weights[q] * FastMath.exp(-exposures[q] * escaping);
                for (int set = 0; set < digits.length; set++) {
                    for (int rest = 0; rest <= set; rest++) {
                        double chance = weight;
                        for (int c = 0; c < classes; c++) {
                            chance *= binomials[c][digits[set][c]][digits[rest][c]];
                        }
                        kernel[set][rest] += chance;
                    }
                }
            }
            return kernel;
        }
    }
}
