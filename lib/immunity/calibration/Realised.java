package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What a class's parameters do in households on each day of the year, according to the exact theory. */
public final class Realised {
    private final Waning waning;
    private final List<Map<Outcome, Double>> days;

    /** Solves the household experiment for each day, with the multipliers held at that day's values. */
    public Realised(Waning waning, HouseholdTheory theory) {
        this.waning = waning;
        days = IntStream.rangeClosed(0, Curve.LAST_DAY)
                .mapToObj(day -> theory.protection(waning.at(day)))
                .toList();
    }

    public String immunity() {
        return waning.immunity();
    }

    public double at(Outcome outcome, int day) {
        return requireNonNull(days.get(day).get(outcome));
    }

    /** The largest difference from a target, over its outcomes and all days. */
    public double worstGap(Target target) {
        return target.curves().keySet().stream()
                .mapToDouble(outcome -> worstGap(target, outcome))
                .max()
                .orElseThrow();
    }

    /** The largest difference from a target for one outcome, or NaN if the target lacks it. */
    public double worstGap(Target target, Outcome outcome) {
        return IntStream.range(0, days.size())
                .mapToDouble(day -> Math.abs(at(outcome, day) - target.at(outcome, day)))
                .max()
                .orElseThrow();
    }

    /** These curves as a study would report them, for the outcomes that pass a test. */
    public Target asTarget(Predicate<Outcome> included, Map<Outcome, Window> observed) {
        Map<Outcome, DailyCurve> curves = new EnumMap<>(Outcome.class);
        Outcome.ALL.stream()
                .filter(included)
                .forEach(outcome -> curves.put(outcome, DailyCurve.of(day -> Math.max(0, at(outcome, day)))));
        return new Target(immunity(), curves, observed);
    }

    @Override
    public String toString() {
        return "Realised[" + immunity() + ", day 0: " + days.get(0) + "]";
    }
}
