package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.Design;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/** The model that is being calibrated: ours, as some kind of study sees it, or somebody else's, known by its runs. */
public final class Model {
    /** How closely what is fitted and tabulated follows the exact theory. */
    static final double FINE = 1e-7;

    /** How closely an estimate is carried from one design to another. Studies are far less precise than this. */
    private static final double COARSE = 1e-3;

    private final @Nullable HouseholdTheory theory;
    private final Response response;
    private final List<ResponseCurve> replicates;
    private final Map<List<Object>, Response> designs = new HashMap<>();

    private Model(@Nullable HouseholdTheory theory, Response response, List<ResponseCurve> replicates) {
        this.theory = theory;
        this.response = response;
        this.replicates = replicates;
    }

    /** Our model, under the theory's design. */
    public static Model of(HouseholdTheory theory) {
        return new Model(theory, theory.requireSolvable().tabulated(FINE), List.of());
    }

    /** Another model, with so many replicates of its curve to stand for the noise in its runs. */
    public static Model of(ResponseCurve curve, int replicates, long seed) {
        return new Model(
                null,
                curve,
                IntStream.range(0, replicates)
                        .mapToObj(i -> curve.replicate(Seeds.derive(seed, -1, i)))
                        .toList());
    }

    /** The exact theory, if the model is ours. */
    public Optional<HouseholdTheory> theory() {
        return Optional.ofNullable(theory);
    }

    public Response response() {
        return response;
    }

    public List<ResponseCurve> replicates() {
        return replicates;
    }

    /** The v that gives an effectiveness under another design, to two decimals. */
    public double perAttempt(double effectiveness, Design design) {
        Response other = requireNonNull(theory, "only our own model has designs")
                .under(design)
                .within(COARSE);
        UnivariateFunction surplus = v -> (v == 0 || v == 1
                        ? v
                        : requireNonNull(other.protection(Multipliers.leaky(v)).get(Outcome.ACQUISITION)))
                - effectiveness;
        // Every design gives much the same v as ours, which is quick to find and saves half the search.
        double near = Math.max(0.01, Math.min(0.99, ExactInversion.perAttempt(response, effectiveness)));
        return new BrentSolver(COARSE, COARSE, COARSE).solve(100, surplus, 0, 1, near);
    }

    /** What our design would report, of the multipliers that show this protection under another. */
    Map<Outcome, Double> convert(Map<Outcome, Double> protection, Design from) {
        return response.protection(ExactInversion.multipliers(under(from, FINE), protection));
    }

    /** Each relative risk under another design, over that under ours, where ours shows this protection. */
    Map<Outcome, Double> riskRatios(Map<Outcome, Double> protection, Design design) {
        Multipliers f = ExactInversion.multipliers(response, protection, 1e-5);
        Map<Outcome, Double> theirs = under(design, COARSE).infectionRatios(f);
        Map<Outcome, Double> ours = response.infectionRatios(f);
        return Outcome.each(outcome -> requireNonNull(theirs.get(outcome)) / requireNonNull(ours.get(outcome)));
    }

    /** Another model's runs imitate one study, so every estimate is taken to be of that kind. */
    boolean isOwn(@Nullable Design design) {
        return design == null || theory == null || design.equals(theory.design());
    }

    /**
     * Targets for the population as a whole that need the same multipliers as these do. A target for all ages is
     * returned as it is; the bands of a class are solved together.
     */
    public List<Target> forAllAges(List<Target> targets, int threads) {
        return byClass(
                targets,
                Target::immunity,
                threads,
                bands -> theory == null || bands.size() == 1 ? bands : AgeBands.equivalent(bands, theory, response));
    }

    /** What parameters realise, on each day up to the last. */
    public List<Realised> realised(List<Waning> parameters, int lastDay, int threads) {
        return byClass(
                parameters,
                Waning::immunity,
                threads,
                bands -> theory == null || bands.size() == 1
                        ? bands.stream()
                                .map(waning ->
                                        new Realised(waning, lastDay, day -> response.protection(waning.at(day))))
                                .toList()
                        : AgeBands.realised(bands, lastDay, theory, response));
    }

    private synchronized Response under(Design design, double tolerance) {
        return designs.computeIfAbsent(List.of(design, tolerance), key -> {
            HouseholdTheory other = requireNonNull(theory).under(design);
            return (tolerance == FINE ? other.requireSolvable() : other).tabulated(tolerance);
        });
    }

    /** Applies a task to the bands of each class, and returns the results in the order of the items. */
    private static <T, R> List<R> byClass(
            List<T> items, Function<T, String> immunity, int threads, Function<List<T>, List<R>> task) {
        Map<String, List<T>> classes =
                items.stream().collect(Collectors.groupingBy(immunity, LinkedHashMap::new, Collectors.toList()));
        Iterator<List<R>> results =
                Workers.map(threads, List.copyOf(classes.values()), task).iterator();
        Map<String, Iterator<R>> remaining = new HashMap<>();
        classes.keySet().forEach(name -> remaining.put(name, results.next().iterator()));
        return items.stream()
                .map(item -> requireNonNull(remaining.get(immunity.apply(item))).next())
                .toList();
    }
}
