package immunity.estimation;

import immunity.engine.Workers;
import immunity.estimation.Parameter.Rate;
import immunity.theory.MixedFinalSize.Household;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;

/**
 * Whether protected cases are less infectious, in a fit that takes them to be as infectious as anybody. Where protected
 * people live together, such a fit credits v with the infections that they did not pass on.
 *
 * <p>It is a one-sided likelihood-ratio test of all the protected classes together, and of each alone, with
 * Bonferroni's correction.
 */
final class Infectiousness {

    /** The fit with one more multiplier, on the infectiousness of some classes. */
    private record Refit(List<Integer> classes, double multiplier, double p, boolean converged) {}

    private final HouseholdStudy study;
    private final List<Refit> refits;

    Infectiousness(Likelihood likelihood, Search top, int threads) {
        study = likelihood.study();
        boolean fitted = likelihood.parameters().stream().anyMatch(one -> one.rate() == Rate.INFECTIOUSNESS);
        List<Integer> classes = IntStream.range(1, study.classes().size())
                .filter(c ->
                        !fitted && study.cases(c) + study.sum(Household::primaries, kind -> kind.immunity() == c) > 0)
                .boxed()
                .toList();
        refits = Workers.map(
                threads,
                Stream.concat(Stream.of(classes), classes.stream().map(List::of))
                        .filter(some -> !some.isEmpty())
                        .distinct()
                        .toList(),
                some -> refit(likelihood, top, some));
    }

    /** NaN if it was fitted, or if no protected person is a case. */
    double p() {
        return clearest().map(refit -> Math.min(1, refit.p * refits.size())).orElse(Double.NaN);
    }

    Optional<String> warning() {
        if (!refits.stream().allMatch(Refit::converged)) {
            return Optional.of("the test of whether protected cases are less infectious did not converge");
        }
        return clearest()
                .filter(refit -> p() < Adequacy.LEVEL)
                .map(refit -> String.format(
                        Locale.ROOT,
                        "cases of class %s seem to be only %.2f times as infectious as others, which can make v too"
                                + " high; add --fit infectiousness",
                        refit.classes.stream().map(study.classes()::get).collect(Collectors.joining(" or ")),
                        refit.multiplier));
    }

    private Optional<Refit> clearest() {
        return refits.stream().min(Comparator.comparingDouble(Refit::p));
    }

    private static Refit refit(Likelihood likelihood, Search top, List<Integer> classes) {
        Parameter more = Parameter.relative("", Rate.INFECTIOUSNESS, kind -> classes.contains(kind.immunity()));
        double[] start = Arrays.copyOf(top.best(), likelihood.size() + 1);
        start[likelihood.size()] = more.range().start();
        Search search = new Search(new Likelihood(likelihood, more), start, -1, 1e-3);
        double multiplier = more.at(search.best()[likelihood.size()]);
        double z = Math.copySign(Math.sqrt(Math.max(0, 2 * (search.highest() - top.highest()))), 1 - multiplier);
        return new Refit(classes, multiplier, Erf.erfc(z / Math.sqrt(2)) / 2, search.converged());
    }
}
