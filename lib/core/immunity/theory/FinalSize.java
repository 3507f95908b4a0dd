package immunity.theory;

import immunity.model.Require;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The exact distribution of the number of contacts that a household outbreak infects.
 *
 * <p>Who is infected in the end does not depend on timing (Ball 1986), so cases can act one at a time. That is a Markov
 * chain over (susceptibles left, cases still to act), which stops when no case is waiting.
 */
public final class FinalSize {
    private final double[] probabilities;

    private FinalSize(double[] probabilities) {
        this.probabilities = probabilities;
    }

    /** Solves an outbreak that starts with some primary cases; infected contacts act as {@code secondary}. */
    public static FinalSize of(int primaries, Kernel primary, int contacts, Kernel secondary) {
        Require.that(primaries >= 1 && contacts >= 0, "an outbreak needs a primary case, and 0 or more contacts");
        double[] left = new double[contacts + 1];
        left[contacts] = 1;
        for (int i = 0; i < primaries; i++) {
            left = primary.after(left);
        }
        // Once n contacts have acted, (contacts − left − n) are waiting. The outbreak is over if that is 0, which is
        // the last element of the array; in all the others one more case acts.
        double[] probabilities = new double[contacts + 1];
        for (int n = 0; n <= contacts; n++) {
            probabilities[n] = left[contacts - n];
            left = secondary.after(Arrays.copyOf(left, contacts - n));
        }
        return new FinalSize(probabilities);
    }

    public int contacts() {
        return probabilities.length - 1;
    }

    /** The probability that exactly this many contacts are infected. */
    public double probability(int infected) {
        return probabilities[infected];
    }

    public double mean() {
        double mean = 0;
        for (int n = 1; n < probabilities.length; n++) {
            mean += n * probabilities[n];
        }
        return mean;
    }

    public double variance() {
        double mean = mean();
        return IntStream.rangeClosed(0, contacts())
                .mapToDouble(n -> (n - mean) * (n - mean) * probabilities[n])
                .sum();
    }

    @Override
    public String toString() {
        return IntStream.rangeClosed(0, contacts())
                .mapToObj(n -> String.format(Locale.ROOT, "%d: %.4f", n, probabilities[n]))
                .collect(Collectors.joining(", ", "FinalSize[", "]"));
    }
}
