package immunity.estimation;

import static java.util.Objects.requireNonNull;

import immunity.engine.Estimate;
import immunity.engine.Workers;
import immunity.model.Require;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Maximum-likelihood estimates, with 95% profile intervals.
 *
 * @param k the pair risk again, as the infection pressure that gives it
 * @param observed the households with each number infected, other than index cases; likewise {@code expected}
 * @param warnings what could not be identified, reached a bound, did not converge or does not fit
 */
public record Estimates(
        List<Profile> profiles,
        Estimate k,
        List<Double> observed,
        List<Double> expected,
        List<String> warnings,
        Adequacy adequacy) {
    /** A profile is followed until the root of its deviance passes this, a little beyond the 95% interval. */
    private static final double FAR_ENOUGH = 2.4;

    /** Values this far apart that fit equally well cannot be told apart. */
    private static final double APART = 0.1;

    private static final double EQUALLY_WELL = 0.005;
    private static final int MOST_RESTARTS = 3;

    /**
     * One parameter. Its estimate is NaN if the data cannot identify it.
     *
     * @param deviances at each value that was tried, twice the fall in the log-likelihood when the others are refitted
     */
    public record Profile(String name, Estimate estimate, SortedMap<Double, Double> deviances) {}

    public Estimates {
        profiles = List.copyOf(profiles);
        observed = List.copyOf(observed);
        expected = List.copyOf(expected);
        warnings = List.copyOf(warnings);
    }

    /** Estimates whose model has not been tested. */
    public Estimates(
            List<Profile> profiles, Estimate k, List<Double> observed, List<Double> expected, List<String> warnings) {
        this(profiles, k, observed, expected, warnings, Adequacy.UNTESTED);
    }

    /** Fits a study, and calls back after each parameter's profile. */
    public static Estimates of(Likelihood likelihood, int threads, Runnable afterProfile) {
        double[] start = likelihood.parameters().stream()
                .mapToDouble(parameter -> parameter.range().start())
                .toArray();
        for (int restart = 0; ; restart++) {
            Search top = new Search(likelihood, start, -1, 1e-6);
            boolean first = restart == 0;
            List<Walk> walks = Workers.map(
                    threads, IntStream.range(0, likelihood.size()).boxed().toList(), index -> {
                        Walk walk = new Walk(likelihood, top, index);
                        if (first) {
                            afterProfile.run();
                        }
                        return walk;
                    });
            // A profile can come upon a higher peak than the search did.
            Search highest = walks.stream()
                    .flatMap(walk -> walk.tried.values().stream())
                    .max(Comparator.comparingDouble(Search::highest))
                    .orElseThrow();
            boolean settled = highest.highest() < top.highest() + EQUALLY_WELL / 2;
            if (settled || restart == MOST_RESTARTS) {
                return summary(likelihood, top, walks, settled, threads);
            }
            start = highest.best();
        }
    }

    /** The estimate of a parameter by its name, such as {@code v:booster}, if it was fitted. */
    public Optional<Estimate> get(String name) {
        return profiles.stream()
                .filter(profile -> profile.name.equals(name))
                .map(Profile::estimate)
                .findFirst();
    }

    private static Estimates summary(
            Likelihood likelihood, Search top, List<Walk> walks, boolean settled, int threads) {
        List<String> warnings = new ArrayList<>();
        if (!settled
                || walks.stream()
                        .flatMap(walk -> walk.tried.values().stream())
                        .anyMatch(search -> !search.converged())) {
            warnings.add("the search for the highest likelihood did not converge, so do not rely on these estimates");
        }
        walks.forEach(walk -> walk.warning().ifPresent(warnings::add));
        OutbreakSizes sizes = new OutbreakSizes(likelihood, top.best());
        Infectiousness infectiousness = new Infectiousness(likelihood, top, threads);
        sizes.warning().ifPresent(warnings::add);
        infectiousness.warning().ifPresent(warnings::add);
        List<Estimate> expected = sizes.expected();
        return new Estimates(
                walks.stream().map(Walk::profile).toList(),
                walks.get(0).estimate(walks.get(0).parameter.range().model()),
                sizes.observed(),
                expected.stream().map(Estimate::value).toList(),
                warnings,
                new Adequacy(top.highest(), sizes.p(), infectiousness.p(), expected));
    }

    /** Follows one parameter's profile outwards from the peak, on both sides. */
    private static final class Walk {
        private final Likelihood likelihood;
        private final Search top;
        private final int index;
        private final Parameter parameter;
        private final NavigableMap<Double, Search> tried = new TreeMap<>();
        private final double[] ends;

        Walk(Likelihood likelihood, Search top, int index) {
            this.likelihood = likelihood;
            this.top = top;
            this.index = index;
            parameter = likelihood.parameters().get(index);
            tried.put(top.best()[index], top);
            ends = new double[] {
                end(parameter.range().lowest()), end(parameter.range().highest())
            };
        }

        /** Each step aims to raise the root of the deviance, which is nearly linear, by about a half. */
        private double end(double bound) {
            double x = top.best()[index];
            double root = 0;
            double step = 0.05;
            double end = bound;
            while (root < FAR_ENOUGH && x != bound) {
                double next = Math.abs(bound - x) <= step ? bound : x + Math.copySign(step, bound - x);
                double reached = root(next);
                if (root < Estimate.Z95 && reached >= Estimate.Z95) {
                    end = new BrentSolver(1e-5, 1e-5, 1e-4)
                            .solve(100, at -> root(at) - Estimate.Z95, Math.min(x, next), Math.max(x, next));
                }
                step *= Math.max(0.5, Math.min(3, 0.5 / Math.max(1e-9, reached - root)));
                x = next;
                root = reached;
            }
            return end;
        }

        private double root(double x) {
            if (!tried.containsKey(x)) {
                tried.put(x, new Search(likelihood, start(x), index, 1e-3));
            }
            return Math.sqrt(deviance(requireNonNull(tried.get(x))));
        }

        /** The other parameters move almost in a line, so the two nearest points tell where to look. */
        private double[] start(double x) {
            List<double[]> near = tried.values().stream()
                    .map(Search::best)
                    .sorted(Comparator.comparingDouble(point -> Math.abs(point[index] - x)))
                    .limit(2)
                    .toList();
            double[] first = near.get(0);
            double[] second = near.get(near.size() - 1);
            double ahead = near.size() < 2 ? 0 : Math.min(3, (x - first[index]) / (first[index] - second[index]));
            return IntStream.range(0, first.length)
                    .mapToDouble(i -> i == index
                            ? x
                            : likelihood.parameters().get(i).range().nearest(first[i] + ahead * (first[i] - second[i])))
                    .toArray();
        }

        private double deviance(Search search) {
            return Math.max(0, 2 * (top.highest() - search.highest()));
        }

        private boolean isIdentified() {
            double best = parameter.at(top.best()[index]);
            return tried.entrySet().stream()
                    .noneMatch(entry -> Math.abs(parameter.at(entry.getKey()) - best) > APART
                            && deviance(entry.getValue()) < EQUALLY_WELL / 10);
        }

        Estimate estimate(DoubleUnaryOperator value) {
            double first = value.applyAsDouble(ends[0]);
            double second = value.applyAsDouble(ends[1]);
            return new Estimate(
                    isIdentified() ? value.applyAsDouble(top.best()[index]) : Double.NaN,
                    Math.min(first, second),
                    Math.max(first, second));
        }

        Profile profile() {
            SortedMap<Double, Double> deviances = new TreeMap<>();
            tried.forEach((x, search) -> deviances.put(parameter.at(x), deviance(search)));
            return new Profile(parameter.name(), estimate(parameter::at), Collections.unmodifiableSortedMap(deviances));
        }

        Optional<String> warning() {
            if (!isIdentified()) {
                return Optional.of(parameter.name()
                        + " cannot be identified: very different values fit these households"
                        + " equally well, so it has no estimate");
            }
            List<String> bounds = DoubleStream.of(ends)
                    .filter(end -> end == parameter.range().lowest()
                            || end == parameter.range().highest())
                    .mapToObj(end -> Require.brief(Math.rint(1000 * parameter.at(end)) / 1000))
                    .toList();
            return bounds.isEmpty()
                    ? Optional.empty()
                    : Optional.of("the interval for " + parameter.name() + " reaches the bound of the search, "
                            + String.join(" and ", bounds) + ", so the data set no limit there");
        }
    }
}
