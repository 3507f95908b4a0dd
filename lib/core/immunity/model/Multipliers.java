package immunity.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * One person's immunity at one moment: the five factors f_Y, and f_T. Each is in [0, 1], where 1 is no protection.
 *
 * @param acquisition f_E = 1 − v, the probability that an infection attempt succeeds
 * @param symptoms f_P, which scales P(symptoms | infected)
 * @param hospitalisation f_H, which scales P(hospital | symptoms)
 * @param critical f_C, which scales P(critical care | hospital)
 * @param death f_D, which scales P(death | critical care)
 * @param transmission f_T, which scales the attempts that the person makes if infected; 1 in the paper's model
 */
public record Multipliers(
        double acquisition,
        double symptoms,
        double hospitalisation,
        double critical,
        double death,
        double transmission) {
    /** No immunity. */
    public static final Multipliers NONE = leaky(0);

    public Multipliers {
        Require.probability("the acquisition multiplier", acquisition);
        Require.probability("the symptoms multiplier", symptoms);
        Require.probability("the hospitalisation multiplier", hospitalisation);
        Require.probability("the critical multiplier", critical);
        Require.probability("the death multiplier", death);
        Require.probability("the transmission multiplier", transmission);
    }

    /** The paper's five, with f_T = 1. */
    public Multipliers(double acquisition, double symptoms, double hospitalisation, double critical, double death) {
        this(acquisition, symptoms, hospitalisation, critical, death, 1);
    }

    /** A vaccine that blocks each attempt with probability v and does nothing else. */
    public static Multipliers leaky(double v) {
        return new Multipliers(1 - Require.probability("v", v), 1, 1, 1, 1);
    }

    /** Takes each outcome's multiplier from a function. f_T is 1. */
    public static Multipliers of(ToDoubleFunction<Outcome> multiplier) {
        double[] f = new double[Outcome.ALL.size()];
        Arrays.setAll(f, y -> multiplier.applyAsDouble(Outcome.ALL.get(y)));
        return new Multipliers(f[0], f[1], f[2], f[3], f[4]);
    }

    public double get(Outcome outcome) {
        return switch (outcome) {
            case ACQUISITION -> acquisition;
            case SYMPTOMS -> symptoms;
            case HOSPITALISATION -> hospitalisation;
            case CRITICAL -> critical;
            case DEATH -> death;
        };
    }

    /** f_P·…·f_Y: what is left of the risk that an infection goes as far as an outcome. */
    public double progression(Outcome outcome) {
        double product = 1;
        for (int i = 1; i <= outcome.ordinal(); i++) {
            product *= get(Outcome.ALL.get(i));
        }
        return product;
    }

    /** A copy with one multiplier changed. */
    public Multipliers with(Outcome changed, double value) {
        return of(outcome -> outcome == changed ? value : get(outcome)).withTransmission(transmission);
    }

    /** A copy with another f_T. */
    public Multipliers withTransmission(double value) {
        return new Multipliers(acquisition, symptoms, hospitalisation, critical, death, value);
    }

    @Override
    public String toString() {
        String end = transmission == 1 ? "]" : String.format(Locale.ROOT, ", f_T=%.4f]", transmission);
        return Outcome.ALL.stream()
                .map(outcome -> String.format(Locale.ROOT, "f_%s=%.4f", outcome.state(), get(outcome)))
                .collect(Collectors.joining(", ", "Multipliers[", end));
    }
}
