package immunity.targets;

import immunity.model.DailyCurve;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import immunity.model.Require;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Golding's model of protection from neutralising antibodies, which is the paper's baseline.
 *
 * <p>Log₁₀ titre is normal about a mean that falls linearly with time. One person's protection is logistic in their
 * log₁₀ titre, and a curve is its expectation over people.
 */
public final class AntibodyModel {
    /** The rows of {@code antibody-model.csv}. */
    public enum Parameter {
        C50_ACQUISITION,
        C50_SYMPTOMS,
        C50_HOSPITALISATION,
        C50_DEATH,
        LOG_SLOPE,
        SD_LOG10_TITRE,
        DECAY_PER_DAY,
        OMICRON_LOG10_FOLD,
        LOG10_TITRE_DOSE1,
        LOG10_TITRE_DOSE2,
        LOG10_TITRE_DOSE3,
        DOSE4_FOLD,
        HYBRID_FOLD;

        /** Returns the value if this parameter can take it. */
        public double check(double value) {
            return switch (this) {
                case DOSE4_FOLD, HYBRID_FOLD -> Require.positive(toString(), value);
                case DECAY_PER_DAY -> Require.notNegative(toString(), value);
                case SD_LOG10_TITRE -> Require.between(toString(), value, 0, 2);
                case LOG_SLOPE -> Require.between(toString(), value, -10, 3.7);
                default -> Require.between(toString(), value, -100, 100);
            };
        }

        /** The name used in files. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final Map<Outcome, Parameter> C50 = Map.of(
            Outcome.ACQUISITION, Parameter.C50_ACQUISITION,
            Outcome.SYMPTOMS, Parameter.C50_SYMPTOMS,
            Outcome.HOSPITALISATION, Parameter.C50_HOSPITALISATION,
            Outcome.DEATH, Parameter.C50_DEATH);

    /** The titre's distribution is cut off this many standard deviations out, where its tails are below 1e-15. */
    private static final double TAIL = 8;

    private final ToDoubleFunction<Parameter> values;

    /** Takes the value of every parameter from a function. */
    public AntibodyModel(ToDoubleFunction<Parameter> valueOf) {
        double[] checked = Stream.of(Parameter.values())
                .mapToDouble(parameter -> parameter.check(valueOf.applyAsDouble(parameter)))
                .toArray();
        values = parameter -> checked[parameter.ordinal()];
    }

    /** The curves of the nine classes, for every outcome but critical care, which the model lacks. */
    public List<Target> baseline() {
        return ImmunityClass.ALL.stream().map(this::baseline).toList();
    }

    /** One class's protection from anything that is halved at this log₁₀ titre, such as transmission. */
    public DailyCurve curve(ImmunityClass immunity, double c50) {
        double decay = get(Parameter.DECAY_PER_DAY) / StrictMath.log(10);
        double peak = peakTitre(immunity);
        DoubleUnaryOperator protection = expectation();
        return DailyCurve.of(day -> protection.applyAsDouble(peak - decay * day - c50));
    }

    private Target baseline(ImmunityClass immunity) {
        Map<Outcome, DailyCurve> curves = new EnumMap<>(Outcome.class);
        C50.forEach((outcome, c50) -> curves.put(outcome, curve(immunity, get(c50))));
        return new Target(immunity.toString(), curves);
    }

    /** The mean log₁₀ titre on day 0, relative to that after an Omicron infection. */
    private double peakTitre(ImmunityClass immunity) {
        if (immunity == ImmunityClass.INFECTION) {
            return 0;
        }
        double dose =
                switch (immunity.doses()) {
                    case 1 -> get(Parameter.LOG10_TITRE_DOSE1);
                    case 2 -> get(Parameter.LOG10_TITRE_DOSE2);
                    case 3 -> get(Parameter.LOG10_TITRE_DOSE3);
                    default -> get(Parameter.LOG10_TITRE_DOSE3) + StrictMath.log10(get(Parameter.DOSE4_FOLD));
                };
        double hybrid = immunity.infected() ? StrictMath.log10(get(Parameter.HYBRID_FOLD)) : 0;
        return dose + get(Parameter.OMICRON_LOG10_FOLD) + hybrid;
    }

    /**
     * Mean protection as a function of the mean log₁₀ titre above c50. For a smooth function under a normal density the
     * trapezium rule converges geometrically; with these steps its error is below 1e-10.
     */
    private DoubleUnaryOperator expectation() {
        double slope = StrictMath.exp(get(Parameter.LOG_SLOPE));
        double steepness = slope * get(Parameter.SD_LOG10_TITRE);
        int steps = (int) Math.ceil(TAIL * Math.max(2, 1.5 * steepness));
        double[] z = IntStream.rangeClosed(-steps, steps)
                .mapToDouble(i -> TAIL * i / steps)
                .toArray();
        double[] density =
                DoubleStream.of(z).map(x -> StrictMath.exp(-x * x / 2)).toArray();
        double[] ownOdds =
                DoubleStream.of(z).map(x -> StrictMath.exp(-steepness * x)).toArray();
        double total = DoubleStream.of(density).sum();
        return meanAboveC50 -> {
            double oddsAgainst = StrictMath.exp(-slope * meanAboveC50);
            double sum = 0;
            for (int i = 0; i < z.length; i++) {
                sum += density[i] / (1 + oddsAgainst * ownOdds[i]);
            }
            return Math.min(1, sum / total);
        };
    }

    private double get(Parameter parameter) {
        return values.applyAsDouble(parameter);
    }
}
