package immunity.estimation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.estimation.Estimates.Profile;
import immunity.estimation.Parameter.Range;
import immunity.estimation.Parameter.Rate;
import immunity.model.Require;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;

/** Follows one parameter's profile outwards from the peak, on both sides. */
final class Walk {
    /** Deviances that differ by less than this are as good as equal. */
    static final double EQUALLY_WELL = 0.005;

    /** Values this far apart that fit equally well cannot be told apart. */
    private static final double APART = 0.1;

    /** A profile is followed until the root of its deviance passes this, a little beyond the 95% interval. */
    private static final double FAR_ENOUGH = 2.4;

    /** A limit this far from the peak, about a doubling, shows that the data say little. */
    private static final double WIDE = 0.7;

    private static final int FRESH_STARTS = 6;

    /** The log-likelihood that a fresh start may lose by any one parameter. */
    private static final double MOST_LOSS = 30;

    private static final double TOLERANCE = 1e-3;

    private final Likelihood likelihood;
    private final Search top;
    private final int index;
    private final Parameter parameter;
    private final double peak;
    private final NavigableMap<Double, Search> tried = new TreeMap<>();
    private final double[] ends;

    Walk(Likelihood likelihood, Search top, int index) {
        this.likelihood = likelihood;
        this.top = top;
        this.index = index;
        parameter = likelihood.parameters().get(index);
        peak = top.best()[index];
        tried.put(peak, top);
        ends = new double[] {end(range(index).lowest()), end(range(index).highest())};
    }

    Stream<Search> searches() {
        return tried.values().stream();
    }

    /** This and the next two take the walks of all the parameters, since one's bound may leave another no estimate. */
    Estimate estimate(DoubleUnaryOperator value, List<Walk> all) {
        double first = value.applyAsDouble(ends[0]);
        double second = value.applyAsDouble(ends[1]);
        return new Estimate(
                whyNoEstimate(all).isEmpty() ? value.applyAsDouble(peak) : Double.NaN,
                Math.min(first, second),
                Math.max(first, second));
    }

    Profile profile(List<Walk> all) {
        SortedMap<Double, Double> deviances = new TreeMap<>();
        tried.forEach((x, search) -> deviances.put(parameter.at(x), deviance(search)));
        return new Profile(
                parameter.name(), estimate(parameter::at, all), Collections.unmodifiableSortedMap(deviances));
    }

    Optional<String> warning(List<Walk> all) {
        List<String> bounds = DoubleStream.of(ends)
                .filter(end ->
                        end == range(index).lowest() || end == range(index).highest())
                .mapToObj(end -> Require.brief(Math.rint(1000 * parameter.at(end)) / 1000))
                .toList();
        return whyNoEstimate(all)
                .map(why -> parameter.name() + " cannot be identified: " + why + ", so it has no estimate")
                .or(() -> bounds.isEmpty()
                        ? Optional.empty()
                        : Optional.of("the interval for " + parameter.name() + " reaches the bound of the search, "
                                + String.join(" and ", bounds) + ", so the data set no limit there"));
    }

    /** Each step aims to raise the root of the deviance, which is nearly linear, by about a half. */
    private double end(double bound) {
        double x = peak;
        double root = 0;
        double step = 0.05;
        double end = bound;
        while (root < FAR_ENOUGH && x != bound) {
            double next = Math.abs(bound - x) <= step ? bound : x + Math.copySign(step, bound - x);
            if (root < Estimate.Z95 && root(next) >= Estimate.Z95) {
                end = new BrentSolver(1e-5, 1e-5, 1e-4)
                        .solve(100, at -> root(at) - Estimate.Z95, Math.min(x, next), Math.max(x, next));
                if (findsHigherRidge(end)) {
                    next = end;
                    end = root(next) < Estimate.Z95 ? bound : end;
                }
            }
            step *= Math.max(0.5, Math.min(3, 0.5 / Math.max(1e-9, root(next) - root)));
            x = next;
            root = root(next);
        }
        return end;
    }

    /**
     * Where the data say little, there may be several ridges: the cases may come from outside, or from each other. The
     * wrong one would make the interval too narrow, so a wide limit is tried again from scattered starts.
     */
    private boolean findsHigherRidge(double x) {
        if (Math.abs(x - peak) < WIDE && Math.abs(root(x) - Estimate.Z95) < 0.01) {
            return false;
        }
        UniformRandomProvider random = Seeds.generator(index);
        Search best = Stream.generate(() -> scatter(requireNonNull(tried.get(x)), random))
                .limit(FRESH_STARTS)
                .map(start -> new Search(likelihood, start, index, TOLERANCE))
                .max(Comparator.comparingDouble(Search::highest))
                .orElseThrow();
        if (deviance(best) > root(x) * root(x) - EQUALLY_WELL) {
            return false;
        }
        (x < peak ? tried.headMap(peak, false) : tried.tailMap(peak, false)).clear();
        tried.put(x, best);
        return true;
    }

    /** A random start. What the data pin down stays where it is, so that a large study is not fitted afresh. */
    private double[] scatter(Search from, UniformRandomProvider random) {
        return point(from.best()[index], i -> {
            double[] moved = from.best().clone();
            moved[i] = random.nextDouble(range(i).lowest(), range(i).highest());
            return (likelihood.at(moved) > from.highest() - MOST_LOSS ? moved : from.best())[i];
        });
    }

    private double root(double x) {
        if (!tried.containsKey(x)) {
            tried.put(x, new Search(likelihood, start(x), index, TOLERANCE));
        }
        return Math.sqrt(deviance(requireNonNull(tried.get(x))));
    }

    /** The other parameters mostly move in a line, so the two nearest points tell where to look. */
    private double[] start(double x) {
        List<double[]> near = searches()
                .map(Search::best)
                .sorted(Comparator.comparingDouble(point -> Math.abs(point[index] - x)))
                .limit(2)
                .toList();
        double[] first = near.get(0);
        double[] second = near.get(near.size() - 1);
        double ahead = near.size() < 2 ? 0 : Math.min(3, (x - first[index]) / (first[index] - second[index]));
        double[] inLine = point(x, i -> first[i] + ahead * (first[i] - second[i]));
        double[] beside = point(x, i -> first[i]);
        return likelihood.at(inLine) > likelihood.at(beside) ? inLine : beside;
    }

    private double[] point(double x, IntToDoubleFunction others) {
        return IntStream.range(0, likelihood.size())
                .mapToDouble(i -> i == index ? x : range(i).nearest(others.applyAsDouble(i)))
                .toArray();
    }

    private Optional<String> whyNoEstimate(List<Walk> all) {
        if (tried.entrySet().stream()
                .anyMatch(entry -> Math.abs(parameter.at(entry.getKey()) - parameter.at(peak)) > APART
                        && deviance(entry.getValue()) < EQUALLY_WELL / 10)) {
            return Optional.of("very different values fit these households equally well");
        }
        return all.stream()
                .filter(other -> other.index != index && parameter.rate() != Rate.SIZE_EXPONENT && other.drags(index))
                .findFirst()
                .map(other -> "it only follows the bound of the search for " + other.parameter.name());
    }

    /** Whether this parameter peaks at its upper bound, and another would move nearly in step with that bound. */
    private boolean drags(int other) {
        Map.Entry<Double, Search> last = tried.lastEntry();
        if (last.getKey() != range(index).highest() || deviance(last.getValue()) > EQUALLY_WELL) {
            return false;
        }
        Map.Entry<Double, Search> within =
                requireNonNullElse(tried.floorEntry(last.getKey() - WIDE), tried.firstEntry());
        DoubleUnaryOperator model = range(other).model();
        double ratio = model.applyAsDouble(last.getValue().best()[other])
                / model.applyAsDouble(within.getValue().best()[other]);
        return Math.abs(FastMath.log(ratio)) > (last.getKey() - within.getKey()) / 2;
    }

    private Range range(int i) {
        return likelihood.parameters().get(i).range();
    }

    private double deviance(Search search) {
        return Math.max(0, 2 * (top.highest() - search.highest()));
    }
}
