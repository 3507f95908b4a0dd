package immunity.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The model's parameters for one immunity class: a multiplier curve f_Y(t) for each of the five outcomes. */
public record Waning(String immunity, Map<Outcome, Curve> curves) {
    /** An outcome without a curve gets no protection. */
    public Waning {
        Map<Outcome, Curve> given = curves;
        curves = Outcome.each(outcome -> given.getOrDefault(outcome, Logistic.flat(1)));
    }

    /** Immunity that never wanes. */
    public static Waning constant(String immunity, Multipliers multipliers) {
        return new Waning(immunity, Outcome.each(outcome -> new Curve.Constant(multipliers.get(outcome))));
    }

    /** Tabulates the multipliers of days 0 to {@link Curve#LAST_DAY}. */
    public static Waning daily(String immunity, IntFunction<Multipliers> onDay) {
        List<Multipliers> days =
                IntStream.rangeClosed(0, Curve.LAST_DAY).mapToObj(onDay).toList();
        return new Waning(
                immunity,
                Outcome.each(outcome -> DailyCurve.of(day -> days.get(day).get(outcome))));
    }

    public Curve curve(Outcome outcome) {
        return requireNonNull(curves.get(outcome));
    }

    public Multipliers at(double day) {
        return Multipliers.of(outcome -> curve(outcome).at(day));
    }

    @Override
    public String toString() {
        return immunity + " " + curves;
    }
}
