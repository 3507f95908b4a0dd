package immunity.theory;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Households;
import immunity.model.Mix;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/**
 * Solves a study design, for any model structure, where each age band may have multipliers of its own.
 *
 * <p>It is exact if people have at most two values of f_E, as they do without bands. Otherwise each person keeps their
 * own, but their housemates are merged into the two kinds that lose the least of the variance in f_E.
 */
final class DesignSolver {
    private static final int OUTCOMES = Outcome.ALL.size();

    /** Housemates of one sort: their share, their f_E, their chances of each path through the disease, and f_T. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Sort(double share, double susceptibility, double[] paths, double transmission) {}

    /** One household size, solved for a person of each susceptibility that occurs. */
    private record Solved(Households.Size size, double weight, Map<Double, Reach> reaches) {}

    /** States of the chain that are less likely than this change no digit that is printed. */
    static final double NEGLIGIBLE = 1e-15;

    private final Setting setting;
    private final double negligible;
    private final Design design;
    private final Map<AgeBand, Multipliers> bands;
    private final Infectivity infectivity;
    private final List<Solved> sizes;

    private DesignSolver(Setting setting, Design design, Map<AgeBand, Multipliers> bands, double negligible) {
        this.negligible = negligible;
        this.setting = setting;
        this.design = design;
        this.bands = bands;
        infectivity = Infectivity.of(setting.disease());
        sizes = (design.hasIndexCase() ? setting.households().shared() : setting.households())
                .sizes().stream().map(this::solve).toList();
    }

    /** The comparison within each band, in the order of the map. */
    static Map<AgeBand, Comparison> compare(
            Setting setting, Design design, Map<AgeBand, Multipliers> bands, double negligible) {
        DesignSolver solver = new DesignSolver(setting, design, bands, negligible);
        DesignSolver control = design.kind() == Design.Kind.HOUSEHOLD
                ? new DesignSolver(setting, design, Map.of(AgeBand.ALL, Multipliers.NONE), negligible)
                : solver;
        double outside = design.kind() != Design.Kind.RISK
                ? 0
                : new BrentSolver(1e-14, 1e-20, 0)
                        .solve(1000, x -> solver.risks(AgeBand.ALL, 1, x)[0] - design.attackRate(), 0, 8);
        Map<AgeBand, Comparison> comparisons = new LinkedHashMap<>();
        bands.forEach((ages, f) -> comparisons.put(
                ages,
                new Comparison(
                        solver.risks(ages, f.acquisition(), outside), control.risks(ages, 1, outside), f, outside)));
        return comparisons;
    }

    /** Each outcome's risk in the paper's experiment, but for the factor f_P·…·f_Y. */
    static double[] contactRisks(Setting setting, Multipliers f) {
        return new DesignSolver(setting, Design.HOUSEHOLD, Map.of(AgeBand.ALL, f), NEGLIGIBLE)
                .risks(AgeBand.ALL, f.acquisition(), 0);
    }

    /** V_T, by the index case's multipliers. The contacts are unprotected, so only the last step is ever redone. */
    static ToDoubleFunction<Multipliers> transmission(Setting setting) {
        DesignSolver solver =
                new DesignSolver(setting, Design.HOUSEHOLD, Map.of(AgeBand.ALL, Multipliers.NONE), NEGLIGIBLE);
        double unprotected = solver.risks(AgeBand.ALL, 1, 0)[0];
        return index -> 1 - solver.risks(AgeBand.ALL, 1, 0, index)[0] / unprotected;
    }

    /**
     * Households with fewer large sizes, whose results are within about 0.001. Large sizes are kept up to a seventh
     * apart, and the people of any other are shared between its two neighbours.
     */
    static Households thinned(Households households) {
        List<Households.Size> all = households.sizes();
        NavigableMap<Integer, Households.Size> kept = new TreeMap<>();
        for (int i = 0; i < all.size(); i++) {
            if (i == 0
                    || i == all.size() - 1
                    || all.get(i).members() <= 15
                    || all.get(i + 1).members() > kept.lastKey() * 8 / 7) {
                kept.put(all.get(i).members(), all.get(i));
            }
        }
        Map<Integer, Double> people = new HashMap<>();
        for (Households.Size size : all) {
            int below = requireNonNull(kept.floorKey(size.members()));
            int above = requireNonNull(kept.ceilingKey(size.members()));
            double share = above == below ? 0 : (size.members() - below) / (double) (above - below);
            people.merge(below, size.count() * size.members() * (1 - share), Double::sum);
            people.merge(above, size.count() * size.members() * share, Double::sum);
        }
        return new Households(kept.values().stream()
                .map(size -> new Households.Size(
                        size.members(), requireNonNull(people.get(size.members())) / size.members(), size.mix()))
                .toList());
    }

    private Solved solve(Households.Size size) {
        List<Sort> sorts = new ArrayList<>();
        sorts.add(new Sort(1 - design.coverage(), 1, Infectivity.paths(size.mix(), Multipliers.NONE), 1));
        bands.forEach((ages, f) -> {
            double share = size.mix().share(ages);
            if (share > 0) {
                sorts.add(new Sort(
                        design.coverage() * share,
                        f.acquisition(),
                        Infectivity.paths(size.mix().within(ages), f),
                        f.transmission()));
            }
        });
        sorts.removeIf(sort -> sort.share == 0);
        sorts.sort(Comparator.comparingDouble(sort -> -sort.susceptibility));
        int cut = IntStream.rangeClosed(1, sorts.size())
                .boxed()
                .min(Comparator.comparingDouble(
                        i -> scatter(sorts.subList(0, i)) + scatter(sorts.subList(i, sorts.size()))))
                .orElseThrow();
        Reach.Kind first = merged(sorts.subList(0, cut), size);
        Reach.Kind second = merged(sorts.subList(cut, sorts.size()), size);
        int others = design.kind() == Design.Kind.EXPOSURE ? 0 : size.members() - (design.hasIndexCase() ? 2 : 1);
        Map<Double, Reach> reaches = new HashMap<>();
        DoubleStream.concat(
                        bands.values().stream().mapToDouble(Multipliers::acquisition),
                        design.coverage() < 1 ? DoubleStream.of(1) : DoubleStream.empty())
                .forEach(own -> reaches.computeIfAbsent(own, key -> new Reach(others, own, first, second, negligible)));
        // Under the rate design, risks are per attempt on a household, and larger households get more of them.
        int counted = design.hasIndexCase() ? size.contacts() : size.members();
        return new Solved(
                size, size.count() * counted * (design.kind() == Design.Kind.RATE ? size.members() : 1), reaches);
    }

    /** Each outcome's risk among people of some ages with one f_E, but for the factor f_P·…·f_Y. */
    private double[] risks(AgeBand ages, double own, double outside) {
        return risks(ages, own, outside, Multipliers.NONE);
    }

    private double[] risks(AgeBand ages, double own, double outside, Multipliers index) {
        double[] risks = new double[OUTCOMES];
        double total = 0;
        for (Solved solved : sizes) {
            Households.Size size = solved.size;
            double weight = solved.weight * size.mix().share(ages);
            if (weight > 0) {
                double infected = requireNonNull(solved.reaches.get(own))
                        .mean(
                                switch (design.kind()) {
                                    case HOUSEHOLD, CONTACTS ->
                                        hits(Infectivity.paths(size.mix(), index), index.transmission(), size);
                                    case RISK -> reach -> -FastMath.expm1(-outside * reach);
                                    case RATE -> reach -> reach / size.members();
                                    case EXPOSURE -> reach -> reach;
                                });
                Mix mix = size.mix().within(ages);
                for (int y = 0; y < OUTCOMES; y++) {
                    risks[y] += weight * infected * mix.risk(Outcome.ALL.get(y));
                }
                total += weight;
            }
        }
        Require.that(total > 0, "nobody in these households is aged " + ages);
        return MathArrays.scale(1 / total, risks);
    }

    private DoubleUnaryOperator hits(double[] paths, double transmission, Households.Size size) {
        double scale = size.members() == 1
                ? 0
                : setting.k() * transmission / setting.disease().structure().dilution(size.members());
        return reach -> infectivity.hits(paths, scale * reach);
    }

    /** The more susceptible are more often the cases, so they count for more in how infectious the kind is. */
    private Reach.Kind merged(List<Sort> sorts, Households.Size size) {
        double share = sorts.stream().mapToDouble(Sort::share).sum();
        double mean = meanSusceptibility(sorts);
        Map<Double, double[]> byTransmission = new TreeMap<>();
        for (Sort sort : sorts) {
            double[] paths = byTransmission.computeIfAbsent(sort.transmission, key -> new double[3]);
            Arrays.setAll(
                    paths,
                    i -> paths[i] + sort.paths[i] * sort.share / share * (mean > 0 ? sort.susceptibility / mean : 1));
        }
        DoubleUnaryOperator hits = byTransmission.entrySet().stream()
                .map(part -> hits(part.getValue(), part.getKey(), size))
                .reduce((one, other) -> reach -> one.applyAsDouble(reach) + other.applyAsDouble(reach))
                .orElse(reach -> 0);
        return new Reach.Kind(share, mean, hits);
    }

    private static double scatter(List<Sort> sorts) {
        double mean = meanSusceptibility(sorts);
        return sorts.stream()
                .mapToDouble(sort -> sort.share * (sort.susceptibility - mean) * (sort.susceptibility - mean))
                .sum();
    }

    private static double meanSusceptibility(List<Sort> sorts) {
        return sorts.isEmpty()
                ? 0
                : sorts.stream()
                                .mapToDouble(sort -> sort.share * sort.susceptibility)
                                .sum()
                        / sorts.stream().mapToDouble(Sort::share).sum();
    }
}
