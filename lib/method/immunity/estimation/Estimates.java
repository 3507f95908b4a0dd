package immunity.estimation;

import immunity.engine.Estimate;
import immunity.engine.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;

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
                    .flatMap(Walk::searches)
                    .max(Comparator.comparingDouble(Search::highest))
                    .orElseThrow();
            boolean settled = highest.highest() < top.highest() + Walk.EQUALLY_WELL / 2;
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
        if (!settled || walks.stream().flatMap(Walk::searches).anyMatch(search -> !search.converged())) {
            warnings.add("the search for the highest likelihood did not converge, so do not rely on these estimates");
        }
        walks.forEach(walk -> walk.warning(walks).ifPresent(warnings::add));
        OutbreakSizes sizes = new OutbreakSizes(likelihood, top.best());
        Infectiousness infectiousness = new Infectiousness(likelihood, top, threads);
        sizes.warning().ifPresent(warnings::add);
        infectiousness.warning().ifPresent(warnings::add);
        List<Estimate> expected = sizes.expected();
        return new Estimates(
                walks.stream().map(walk -> walk.profile(walks)).toList(),
                walks.get(0).estimate(likelihood.parameters().get(0).range().model(), walks),
                sizes.observed(),
                expected.stream().map(Estimate::value).toList(),
                warnings,
                new Adequacy(top.highest(), sizes.p(), infectiousness.p(), expected));
    }
}
