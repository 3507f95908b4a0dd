package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Check;
import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Goal;
import immunity.calibration.internal.Inverse;
import immunity.calibration.internal.Polyline;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model that is being calibrated: ours, as some kind of study sees it, or somebody else's, known by its runs. */
public final class Model {
    private final @Nullable HouseholdTheory theory;
    private final Response response;
    private final List<ResponseCurve> replicates;
    private final @Nullable Estimate attackRate;

    private Model(
            @Nullable HouseholdTheory theory,
            Response response,
            List<ResponseCurve> replicates,
            @Nullable Estimate attackRate) {
        this.theory = theory;
        this.response = response;
        this.replicates = replicates;
        this.attackRate = attackRate;
    }

    /** Our model, under the theory's design. */
    public static Model of(HouseholdTheory theory) {
        return new Model(theory, theory.requireSolvable().tabulated(ForwardMap.FINE), List.of(), null);
    }

    /** Another model, with so many replicates of its curve to stand for the noise in its runs, if they show any. */
    public static Model of(ResponseCurve curve, int replicates, long seed) {
        return new Model(
                null,
                curve,
                IntStream.range(0, curve.showsNoise() ? replicates : 0)
                        .mapToObj(i -> curve.replicate(Seeds.derive(seed, -1, i)))
                        .toList(),
                null);
    }

    /**
     * Our model, with a 95% interval for its household attack rate without immunity. Each draw gets a rate of its own.
     */
    public static Model of(HouseholdTheory theory, double lowHsar, double highHsar) {
        double hsar = theory.hsar(0);
        Require.that(
                lowHsar <= hsar + 1e-9 && hsar - 1e-9 <= highHsar && lowHsar < highHsar,
                "the interval needs LOW,HIGH on either side of the attack rate, " + Require.brief(hsar));
        Stream.of(lowHsar, highHsar).forEach(end -> HouseholdTheory.atHsar(theory.setting(), end));
        return new Model(theory, of(theory).response, List.of(), new Estimate(hsar, lowHsar, highHsar));
    }

    /** The attack rate with its interval, if it has one. */
    public Optional<Estimate> attackRate() {
        return Optional.ofNullable(attackRate);
    }

    /** The exact theory, if the model is ours. */
    public Optional<HouseholdTheory> theory() {
        return Optional.ofNullable(theory);
    }

    public Response response() {
        return response;
    }

    /** The same for one class, since another model may have runs of the recovered. */
    public Response response(String immunity) {
        return response instanceof ResponseCurve runs ? runs.forClass(immunity) : response;
    }

    public List<ResponseCurve> replicates() {
        return replicates;
    }

    /** V_E, when v is the only protection. */
    public double effectiveness(double v) {
        return effectiveness(response, v);
    }

    private static double effectiveness(Response model, double v) {
        return v == 0 || v == 1
                ? v
                : requireNonNull(model.protection(Multipliers.leaky(v)).get(Outcome.ACQUISITION));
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
                bands -> Goal.of(bands).asIfAlone(map(bands.get(0).immunity()), Inverse.REFUSE));
    }

    /** What parameters realise, on each day up to the last. */
    public List<Realised> realised(List<Waning> parameters, int lastDay, int threads) {
        return byClass(parameters, Waning::immunity, threads, bands -> {
            Polyline shown = new Check(map(bands.get(0).immunity()), bands, lastDay).byDesign(null);
            return IntStream.range(0, bands.size())
                    .mapToObj(band ->
                            new Realised(bands.get(band), lastDay, day -> ForwardMap.byOutcome(shown.at(day)[band])))
                    .toList();
        });
    }

    private ForwardMap map(String immunity) {
        return ForwardMap.of(theory(), response(immunity));
    }

    ForwardMap map() {
        return ForwardMap.of(theory(), response);
    }

    /** Applies a task to the bands of each class, and returns the results in the order of the items. */
    private static <T, R> List<R> byClass(
            List<T> items, Function<T, String> immunity, int threads, Function<List<T>, List<R>> task) {
        List<List<T>> classes = Goal.grouped(items, immunity);
        Iterator<List<R>> results = Workers.map(threads, classes, task).iterator();
        Map<String, Iterator<R>> remaining = new HashMap<>();
        classes.forEach(bands ->
                remaining.put(immunity.apply(bands.get(0)), results.next().iterator()));
        return items.stream()
                .map(item -> requireNonNull(remaining.get(immunity.apply(item))).next())
                .toList();
    }
}
