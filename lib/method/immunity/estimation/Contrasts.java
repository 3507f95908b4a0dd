package immunity.estimation;

import immunity.estimation.HouseholdStudy.Kind;
import immunity.model.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Whether the people at risk in a study allow each factor to be told apart from the classes and the other factors. */
final class Contrasts {
    private Contrasts() {}

    /** Refuses a category whose indicator is a linear combination of those that come before it. */
    static void require(List<Kind> atRisk, List<Factor> factors) {
        List<double[]> classes = atRisk.stream()
                .map(Kind::immunity)
                .distinct()
                .map(c -> indicator(atRisk, kind -> kind.immunity() == c))
                .toList();
        List<double[]> earlier = new ArrayList<>(classes);
        for (Factor factor : factors) {
            int place = factors.indexOf(factor);
            List<double[]> own = IntStream.range(1, factor.categories().size())
                    .mapToObj(category ->
                            indicator(atRisk, kind -> kind.categories().get(place) == category))
                    .toList();
            Require.that(
                    areIndependent(classes, own),
                    factor.name() + " cannot be told apart from the immunity classes: some of its categories hold"
                            + " whole classes, and nobody else at risk; merge categories, or do not adjust for it");
            Require.that(
                    areIndependent(earlier, own),
                    factor.name() + " cannot be told apart from the classes and "
                            + factors.stream().limit(place).map(Factor::name).collect(Collectors.joining(" and "))
                            + ", which between them settle some of its categories; merge categories, or"
                            + " adjust for fewer");
            earlier.addAll(own);
        }
    }

    private static double[] indicator(List<Kind> kinds, Predicate<Kind> test) {
        return kinds.stream().mapToDouble(kind -> test.test(kind) ? 1 : 0).toArray();
    }

    private static boolean areIndependent(List<double[]> some, List<double[]> more) {
        double[][] all = Stream.concat(some.stream(), more.stream()).toArray(double[][]::new);
        return DoubleStream.of(new SingularValueDecomposition(MatrixUtils.createRealMatrix(all)).getSingularValues())
                        .filter(value -> value > 1e-8)
                        .count()
                == all.length;
    }
}
