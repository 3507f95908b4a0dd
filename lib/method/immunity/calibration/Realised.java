package immunity.calibration;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What a class's parameters do in households on each day. */
public final class Realised {
    private final Waning waning;
    private final double[][] days;

    /** Solves the study for each day of a year, with the multipliers held at that day's values. */
    public Realised(Waning waning, HouseholdTheory theory) {
        this(waning, Curve.LAST_DAY, day -> theory.protection(waning.at(day)));
    }

    Realised(Waning waning, int lastDay, IntFunction<Map<Outcome, Double>> onDay) {
        this.waning = waning;
        days = IntStream.rangeClosed(0, lastDay)
                .mapToObj(day ->
                        onDay.apply(day).values().stream().mapToDouble(x -> x).toArray())
                .toArray(double[][]::new);
    }

    public AgeBand ages() {
        return waning.ages();
    }

    public int lastDay() {
        return days.length - 1;
    }

    public String immunity() {
        return waning.immunity();
    }

    public double at(Outcome outcome, int day) {
        return days[day][outcome.ordinal()];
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
        return IntStream.range(0, days.length)
                .mapToDouble(day -> Math.abs(at(outcome, day) - target.at(outcome, day)))
                .max()
                .orElseThrow();
    }

    /** These curves as a study would report them, for the outcomes that pass a test. */
    public Target asTarget(Predicate<Outcome> included, Map<Outcome, Window> observed) {
        Map<Outcome, DailyCurve> curves = new EnumMap<>(Outcome.class);
        Outcome.ALL.stream()
                .filter(included)
                .forEach(outcome ->
                        curves.put(outcome, DailyCurve.of(lastDay(), day -> Math.max(0, at(outcome, day)))));
        return new Target(immunity(), curves, observed, lastDay(), ages());
    }

    @Override
    public String toString() {
        return "Realised[" + immunity() + ", day 0: " + Outcome.each(outcome -> at(outcome, 0)) + "]";
    }
}
