package immunity.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The model's parameters for one immunity class: a multiplier curve f_Y(t) for each of the five outcomes.
 *
 * @param ages the people whose curves these are
 * @param transmission f_T(t), the factor on the attempts of a case who was exposed on day t
 */
public record Waning(String immunity, Map<Outcome, Curve> curves, AgeBand ages, Curve transmission) {
    private static final Curve UNCHANGED = new Curve.Constant(1);

    /** An outcome without a curve gets no protection. */
    public Waning {
        Map<Outcome, Curve> given = curves;
        curves = Outcome.each(outcome -> given.getOrDefault(outcome, Logistic.flat(1)));
    }

    /** The paper's model, in which f_T is 1. */
    public Waning(String immunity, Map<Outcome, Curve> curves, AgeBand ages) {
        this(immunity, curves, ages, UNCHANGED);
    }

    /** Curves for people of any age. */
    public Waning(String immunity, Map<Outcome, Curve> curves) {
        this(immunity, curves, AgeBand.ALL);
    }

    /** Immunity that never wanes. */
    public static Waning constant(String immunity, Multipliers multipliers) {
        return new Waning(immunity, Outcome.each(outcome -> new Curve.Constant(multipliers.get(outcome))))
                .withTransmission(new Curve.Constant(multipliers.transmission()));
    }

    /** Tabulates the multipliers of days 0 to {@link Curve#LAST_DAY}. */
    public static Waning daily(String immunity, IntFunction<Multipliers> onDay) {
        return daily(immunity, Curve.LAST_DAY, onDay);
    }

    /** Tabulates the multipliers of days 0 to {@code lastDay}. */
    public static Waning daily(String immunity, int lastDay, IntFunction<Multipliers> onDay) {
        List<Multipliers> days =
                IntStream.rangeClosed(0, lastDay).mapToObj(onDay).toList();
        return new Waning(
                immunity,
                Outcome.each(
                        outcome -> DailyCurve.of(lastDay, day -> days.get(day).get(outcome))),
                AgeBand.ALL,
                days.stream().allMatch(f -> f.transmission() == 1)
                        ? UNCHANGED
                        : DailyCurve.of(lastDay, day -> days.get(day).transmission()));
    }

    /** The same curves, for people of some ages. */
    public Waning forAges(AgeBand band) {
        return new Waning(immunity, curves, band, transmission);
    }

    /** The same curves, with another f_T. */
    public Waning withTransmission(Curve curve) {
        return new Waning(immunity, curves, ages, curve);
    }

    /** Whether f_T is anything but the constant 1. */
    public boolean hasTransmission() {
        return !transmission.equals(UNCHANGED);
    }

    public Curve curve(Outcome outcome) {
        return requireNonNull(curves.get(outcome));
    }

    public Multipliers at(double day) {
        return Multipliers.of(outcome -> curve(outcome).at(day)).withTransmission(transmission.at(day));
    }

    @Override
    public String toString() {
        return ages.label(immunity) + " " + curves + (hasTransmission() ? ", f_T " + transmission : "");
    }
}
