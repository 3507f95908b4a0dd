package immunity.calibration;

import immunity.calibration.internal.Doubt;
import immunity.calibration.internal.Inverse;
import immunity.calibration.internal.RisingFit;
import immunity.calibration.internal.RisingFit.Kind;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.targets.Target;
import immunity.theory.Response;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * Protection against v in somebody else's model, from their runs of it: the paper's method, with no assumption of form.
 *
 * <p>Each outcome that was run has its own monotone spline through 0 at v = 0. Any other takes that of the outcome
 * before it, which is to follow the paper's ratios. Methods that name no outcome speak of acquisition.
 *
 * <p>People who have been infected are the more exposed, so they may have runs of their own. See {@link #forClass}.
 */
public final class ResponseCurve implements Response {
    private static final int FEWEST_VALUES = 5;

    /** A target may lie this far above the curve at v = 1, which noise can leave just short of full protection. */
    private static final double NOISE_AT_ONE = 0.01;

    /** One run: the v that the model was given, and the attack rate or the effectiveness that it showed. */
    public record Run(double v, double result) {}

    private record Fitted(List<Run> runs, RisingFit fit) {}

    private final String name;
    private final NavigableMap<Outcome, Fitted> curves;
    private final @Nullable ResponseCurve recovered;
    private final boolean servesRecovered;

    private ResponseCurve(String name, Map<Outcome, Fitted> curves, @Nullable ResponseCurve recovered) {
        this(name, curves, recovered, recovered != null);
    }

    private ResponseCurve(
            String name, Map<Outcome, Fitted> curves, @Nullable ResponseCurve recovered, boolean servesRecovered) {
        this.servesRecovered = servesRecovered;
        this.recovered = recovered;
        this.name = name;
        this.curves = new TreeMap<>(curves);
    }

    /**
     * Fits runs in which only v acted, and whose results are attack rates among the protected, or else effectiveness.
     * If the outcomes list the same runs in the same order, the noise that they share is not counted twice.
     *
     * @param name what refusals call the runs, such as the name of their file
     */
    public static ResponseCurve byOutcome(String name, Map<Outcome, List<Run>> given, boolean attackRates) {
        return fit(name, given, attackRates ? Kind.ATTACK_RATES : Kind.EFFECTIVENESS);
    }

    /**
     * The same model, with the effectiveness that its recovered showed against people with no immunity. That may be
     * below 0 at a low v.
     */
    public ResponseCurve withRecovered(Map<Outcome, List<Run>> given) {
        Map<Outcome, List<Run>> ratios = new TreeMap<>(given);
        ratios.replaceAll((outcome, runs) ->
                runs.stream().map(run -> new Run(run.v, 1 - run.result)).toList());
        return new ResponseCurve(name, curves, fit(name + ", among the recovered", ratios, Kind.RISK_RATIOS));
    }

    /** The same model, whose recovered are known to be no more exposed than its dosed. */
    public ResponseCurve withRecoveredAsDosed() {
        return new ResponseCurve(name, curves, recovered, true);
    }

    /** Whether anything says what the recovered show. */
    public boolean servesRecovered() {
        return servesRecovered;
    }

    /** The curve through the runs of the recovered, if there are any. */
    public Optional<ResponseCurve> recovered() {
        return Optional.ofNullable(recovered);
    }

    /** The curve that serves a class: that of the recovered, if there is one and the class has past infection. */
    public ResponseCurve forClass(String immunity) {
        return recovered != null && hasPastInfection(immunity) ? recovered : this;
    }

    /**
     * Whether a class's first word is {@code infection}, or ends in {@code +infection}. More words may follow, as they
     * do when classes are parted by a column. No other name can be known to mean past infection.
     */
    public static boolean hasPastInfection(String immunity) {
        return immunity.matches("(\\S*\\+)?infection( .*)?");
    }

    private static ResponseCurve fit(String name, Map<Outcome, List<Run>> given, Kind kind) {
        Require.that(!given.isEmpty(), "there are no runs");
        Comparator<Run> byV = Comparator.comparingDouble(Run::v);

        Map<Outcome, Fitted> curves = new TreeMap<>();
        new TreeMap<>(given).forEach((outcome, unsorted) -> {
            List<Run> runs = withoutCopies(unsorted.stream()
                    .sorted(given.size() == 1 ? byV.thenComparingDouble(Run::result) : byV)
                    .toList());
            requireEnough(
                    runs,
                    kind,
                    (kind == Kind.RISK_RATIOS ? "among the recovered, " : "")
                            + (given.size() == 1 ? "" : "for " + outcome + ", "));
            double[] results = runs.stream().mapToDouble(Run::result).toArray();
            double[] v = runs.stream().mapToDouble(Run::v).toArray();
            curves.put(outcome, new Fitted(runs, RisingFit.of(v, results, kind)));
        });
        return new ResponseCurve(name, curves, null);
    }

    /** The outcomes that were run, in order. */
    public List<Outcome> outcomes() {
        return List.copyOf(curves.keySet());
    }

    /** The curve that serves an outcome: its own, or the last before it, or else the first. */
    public ResponseCurve forOutcome(Outcome outcome) {
        return new ResponseCurve(name, Map.ofEntries(serving(outcome)), null);
    }

    /** The runs, each as the effectiveness that it showed against the fitted baseline. */
    public List<Run> runs() {
        return serving(Outcome.ACQUISITION).getValue().runs.stream()
                .map(run -> new Run(run.v, fit().asEffectiveness(run.result)))
                .toList();
    }

    /** The highest v that was run. Above it the curve is a straight line to full protection at v = 1. */
    public double highest() {
        return fit().highest();
    }

    public double effectiveness(double v) {
        return fit().effectiveness(v);
    }

    @Override
    public Map<Outcome, Double> infectionRatios(Multipliers f) {
        Require.that(f.transmission() == 1, "another model's runs do not show what f_T does in it");
        return Outcome.each(outcome -> 1 - serving(outcome).getValue().fit.effectiveness(1 - f.acquisition()));
    }

    /** Refuses a target that the runs do not reach, and says which to add. */
    public void requireReaches(Target target) {
        forClass(target.immunity()).requireOwnRunsReach(target);
    }

    private void requireOwnRunsReach(Target target) {
        double most = IntStream.rangeClosed(0, target.lastDay())
                .mapToDouble(day -> target.at(Outcome.ACQUISITION, day))
                .max()
                .orElseThrow();
        double highest = highest();
        Require.that(
                most <= effectiveness(highest) + (highest == 1 ? NOISE_AT_ONE : 1e-9),
                String.format(
                        Locale.ROOT,
                        "%s: %s needs an effectiveness of %.3f, but the runs reach only %.3f, at v = %s; %s",
                        name,
                        target.name(),
                        most,
                        effectiveness(highest),
                        Require.brief(highest),
                        highest == 1
                                ? "no v gives that in this model"
                                : "add runs at v = " + Require.brief((1 + highest) / 2) + " and 1"));
    }

    /** Another curve that the runs allow, given their noise and how roughly so few of them measure it. */
    public ResponseCurve replicate(long seed) {
        Map<Outcome, Fitted> drawn = new TreeMap<>(curves);
        drawn.replaceAll((outcome, curve) -> new Fitted(curve.runs, curve.fit.replicate(seed)));
        return new ResponseCurve(name, drawn, recovered == null ? null : recovered.replicate(Seeds.derive(seed, 1)));
    }

    /** The v for an effectiveness, with a 95% interval for the noise in the runs; NaN limits, with no replicates. */
    public Estimate perAttempt(double effectiveness, List<ResponseCurve> replicates) {
        double best = Inverse.perAttempt(this, effectiveness);
        return replicates.isEmpty()
                ? new Estimate(best, Double.NaN, Double.NaN)
                : Doubt.around(
                        best,
                        replicates.stream()
                                .mapToDouble(curve -> Inverse.perAttempt(curve, effectiveness))
                                .toArray());
    }

    /** Whether the runs scatter about their curves at all. If not, they say nothing of their noise. */
    boolean showsNoise() {
        return curves.values().stream().anyMatch(curve -> !curve.fit.isExact());
    }

    private RisingFit fit() {
        return serving(Outcome.ACQUISITION).getValue().fit;
    }

    private Map.Entry<Outcome, Fitted> serving(Outcome outcome) {
        return Objects.requireNonNullElse(curves.floorEntry(outcome), curves.firstEntry());
    }

    /** If no two runs at one v differ, they had one seed, and counting all would shrink the interval for nothing. */
    private static List<Run> withoutCopies(List<Run> runs) {
        List<Run> distinct = runs.stream().distinct().toList();
        return distinct.size() == runs.stream().map(Run::v).distinct().count() ? distinct : runs;
    }

    private static void requireEnough(List<Run> runs, Kind kind, String where) {
        Require.that(
                kind != Kind.ATTACK_RATES || runs.stream().anyMatch(run -> run.v == 0 && run.result > 0),
                where + "there is no baseline; add runs with v = 0, in which some contacts are infected");
        long values = runs.stream()
                        .filter(run -> run.v > 0)
                        .mapToDouble(Run::v)
                        .distinct()
                        .count()
                + 1;
        Require.that(
                values >= FEWEST_VALUES,
                where + "a curve needs " + FEWEST_VALUES + " values of v, counting 0, but there are " + values
                        + "; add runs at v = 0.2, 0.4, 0.6 and 0.8");
        SimpleRegression line = new SimpleRegression();
        runs.forEach(run -> line.addData(run.v, kind == Kind.EFFECTIVENESS ? run.result : -run.result));
        if (kind == Kind.EFFECTIVENESS) {
            line.addData(0, 0);
        }
        Require.that(
                line.getSlope() > 0 && !(line.getSignificance() > 0.1),
                where + "there is no clear trend for protection to rise with v; check that v is the share blocked,"
                        + " and add larger or repeated runs from v = 0 to 0.9");
    }
}
