package immunity.estimation;

import immunity.theory.MixedFinalSize;
import immunity.theory.MixedFinalSize.Household;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Households that are alike, in the form that the solver takes: it hears only of the kinds of people who live there.
 *
 * @param kinds for each entry in the household's lists, its place among the study's kinds
 */
record Pattern(List<Integer> kinds, Household household, double count) {
    static Pattern of(Household all, double count) {
        List<Integer> kinds = IntStream.range(0, all.infected().size())
                .filter(i -> all.primaries().get(i)
                                + all.infected().get(i)
                                + all.escaped().get(i)
                        > 0)
                .boxed()
                .toList();
        UnaryOperator<List<Integer>> present =
                byKind -> kinds.stream().map(byKind::get).toList();
        return new Pattern(
                kinds,
                new Household(
                        all.members(),
                        present.apply(all.primaries()),
                        present.apply(all.infected()),
                        present.apply(all.escaped())),
                count);
    }

    boolean hasIndex() {
        return HouseholdStudy.total(household.primaries()) > 0;
    }

    /** The number infected, other than index cases. */
    int cases() {
        return HouseholdStudy.total(household.infected());
    }

    List<Integer> atRisk() {
        return IntStream.range(0, kinds.size())
                .mapToObj(i -> household.infected().get(i) + household.escaped().get(i))
                .toList();
    }

    /** The solver's time is about proportional to this. */
    double work() {
        return Math.pow(MixedFinalSize.combinations(household.infected()), 2);
    }

    /** The log of the number of ways to choose who is infected, among people of the same kind. */
    double logWays() {
        List<Integer> atRisk = atRisk();
        return IntStream.range(0, kinds.size())
                .mapToDouble(i -> CombinatoricsUtils.binomialCoefficientLog(
                        atRisk.get(i), household.infected().get(i)))
                .sum();
    }

    /** Everything that could have happened in such a household. */
    Stream<Pattern> outcomes() {
        List<Integer> atRisk = atRisk();
        return IntStream.range(0, (int) MixedFinalSize.combinations(atRisk)).mapToObj(outcome -> {
            List<Integer> infected = new ArrayList<>();
            List<Integer> escaped = new ArrayList<>();
            int rest = outcome;
            for (int members : atRisk) {
                infected.add(rest % (members + 1));
                escaped.add(members - rest % (members + 1));
                rest /= members + 1;
            }
            return new Pattern(kinds, new Household(household.members(), household.primaries(), infected, escaped), 1);
        });
    }
}
