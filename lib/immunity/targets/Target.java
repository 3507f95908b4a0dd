package immunity.targets;

import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Outcome;
import immunity.model.Require;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * The protection V_Y(t) that one immunity class should show in a study, for some or all of the outcomes.
 *
 * @param observed the days that data cover, for the outcomes where that is not the whole year
 */
public record Target(String immunity, Map<Outcome, DailyCurve> curves, Map<Outcome, Window> observed) {
    public Target {
        Require.that(!curves.isEmpty(), "a target needs at least one outcome");
        curves = Collections.unmodifiableMap(new EnumMap<>(curves));
        observed = Map.copyOf(observed);
    }

    /** A target that is known all year. */
    public Target(String immunity, Map<Outcome, DailyCurve> curves) {
        this(immunity, curves, Map.of());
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

    /** Whether a day lies outside the data behind an outcome's curve. */
    public boolean isExtrapolated(Outcome outcome, double day) {
        return !observed.getOrDefault(outcome, Window.YEAR).contains(day);
    }

    /** The parts of the year that lie outside the data behind an outcome's curve. */
    public List<Window> extrapolated(Outcome outcome) {
        Window data = observed.getOrDefault(outcome, Window.YEAR);
        return Stream.of(
                        new Window(0, Math.min(data.from(), Curve.LAST_DAY)),
                        new Window(Math.min(data.to(), Curve.LAST_DAY), Curve.LAST_DAY))
                .filter(window -> window.to() > window.from())
                .toList();
    }

    /** A copy with one outcome's curve added or replaced. */
    public Target with(Outcome outcome, IntToDoubleFunction protectionOnDay) {
        Map<Outcome, DailyCurve> changed = new EnumMap<>(curves);
        changed.put(outcome, DailyCurve.of(protectionOnDay));
        return new Target(immunity, changed, observed);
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
        return immunity + " " + curves;
    }
}
