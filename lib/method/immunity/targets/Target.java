package immunity.targets;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Outcome;
import immunity.model.Require;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The protection V_Y(t) that one immunity class should show in a study, for some or all of the outcomes.
 *
 * @param observed the days that data cover, for the outcomes where that is not all of them
 * @param lastDay the day up to which it is calibrated, tabulated and drawn
 * @param ages the people who should show it
 */
public record Target(
        String immunity, Map<Outcome, DailyCurve> curves, Map<Outcome, Window> observed, int lastDay, AgeBand ages) {
    public Target {
        Require.that(!curves.isEmpty(), "a target needs at least one outcome");
        curves = Collections.unmodifiableMap(new EnumMap<>(curves));
        observed = Map.copyOf(observed);
        Require.between("the last day", lastDay, 1, Window.LATEST_DAY);
    }

    /** A target for a year, and for people of any age. */
    public Target(String immunity, Map<Outcome, DailyCurve> curves, Map<Outcome, Window> observed) {
        this(immunity, curves, observed, Curve.LAST_DAY, AgeBand.ALL);
    }

    /** A target that is known all year. */
    public Target(String immunity, Map<Outcome, DailyCurve> curves) {
        this(immunity, curves, Map.of());
    }

    /** The class, followed by its ages unless they are everybody's. */
    public String name() {
        return ages.label(immunity);
    }

    /** The same curves, up to another day. */
    public Target until(int day) {
        return new Target(immunity, curves, observed, day, ages);
    }

    /** A copy with other values for the same outcomes. */
    public Target withValues(IntFunction<Map<Outcome, Double>> onDay) {
        List<Map<Outcome, Double>> days =
                IntStream.rangeClosed(0, lastDay).mapToObj(onDay).toList();
        Map<Outcome, DailyCurve> changed = new EnumMap<>(Outcome.class);
        curves.keySet()
                .forEach(outcome -> changed.put(
                        outcome,
                        DailyCurve.of(
                                lastDay,
                                day -> Math.max(
                                        0,
                                        Math.min(1, requireNonNull(days.get(day).get(outcome)))))));
        return new Target(immunity, changed, observed, lastDay, ages);
    }

    public boolean has(Outcome outcome) {
        return curves.containsKey(outcome);
    }

    /** The protection against an outcome on a day, or NaN if this target does not give that outcome. */
    public double at(Outcome outcome, double day) {
        DailyCurve curve = curves.get(outcome);
        return curve == null ? Double.NaN : curve.at(day);
    }

    /** The protection on a day against each outcome that is given. */
    public Map<Outcome, Double> at(double day) {
        Map<Outcome, Double> protection = new EnumMap<>(Outcome.class);
        curves.forEach((outcome, curve) -> protection.put(outcome, curve.at(day)));
        return protection;
    }

    /** The protection against the nearest milder outcome that is given, or 0 if there is none. */
    public double before(Outcome outcome, double day) {
        for (int i = outcome.ordinal() - 1; i >= 0; i--) {
            if (has(Outcome.ALL.get(i))) {
                return at(Outcome.ALL.get(i), day);
            }
        }
        return 0;
    }

    /**
     * The multiplier read straight off the targets, f_Y = (1 − V_Y)/(1 − V_X), where X is the outcome before Y. It is 1
     * if the outcome is not given, or if nobody gets as far as X.
     */
    public double ratio(Outcome outcome, double day) {
        double reaching = 1 - before(outcome, day);
        return has(outcome) && reaching > 0 ? (1 - at(outcome, day)) / reaching : 1;
    }

    /** The days that the data behind an outcome's curve cover. */
    public Window data(Outcome outcome) {
        return observed.getOrDefault(outcome, new Window(0, lastDay));
    }

    /** Whether a day lies outside the data behind an outcome's curve. */
    public boolean isExtrapolated(Outcome outcome, double day) {
        return !data(outcome).contains(day);
    }

    /** The days that lie outside the data behind an outcome's curve. */
    public List<Window> extrapolated(Outcome outcome) {
        Window data = data(outcome);
        return Stream.of(
                        new Window(0, Math.min(data.from(), lastDay)),
                        new Window(Math.min(data.to(), lastDay), lastDay))
                .filter(window -> window.to() > window.from())
                .toList();
    }

    /** A copy with one outcome's curve added or replaced. */
    public Target with(Outcome outcome, IntToDoubleFunction protectionOnDay) {
        Map<Outcome, DailyCurve> changed = new EnumMap<>(curves);
        changed.put(outcome, DailyCurve.of(lastDay, protectionOnDay));
        return new Target(immunity, changed, observed, lastDay, ages);
    }

    /** A copy in which each outcome is raised, wherever it falls short, to the protection against the one before. */
    public Target ordered() {
        Target result = this;
        for (Outcome outcome : curves.keySet()) {
            Target sofar = result;
            result = sofar.with(outcome, day -> Math.max(sofar.at(outcome, day), sofar.before(outcome, day)));
        }
        return result;
    }

    @Override
    public String toString() {
        return name() + " " + curves;
    }
}
