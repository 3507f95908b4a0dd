package immunity.model;

import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How infectious each state is and how long it lasts. Times are in days. */
public final class Disease {
    /** The rows of {@code disease.csv}. */
    public enum Parameter {
        /** Infection attempts per day by a symptomatic case at infection pressure k = 1. */
        BETA0,
        RELATIVE_INFECTIOUSNESS_ASYMPTOMATIC,
        RELATIVE_INFECTIOUSNESS_PRESYMPTOMATIC,
        LATENT_DAYS,
        /** Shape of the gamma distribution of the latent period. */
        LATENT_SHAPE,
        PRESYMPTOMATIC_DAYS,
        ASYMPTOMATIC_DAYS,
        SYMPTOMATIC_DAYS_TO_RECOVERY,
        SYMPTOMATIC_DAYS_TO_HOSPITAL,
        HOSPITAL_DAYS,
        CRITICAL_DAYS,
        RECOVERED_DAYS;

        /** Returns the value if this parameter can take it. */
        public double check(double value) {
            boolean divisor = this == BETA0 || this == LATENT_SHAPE || this == SYMPTOMATIC_DAYS_TO_RECOVERY;
            return divisor ? Require.positive(toString(), value) : Require.notNegative(toString(), value);
        }

        /** The name used in files. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final double[] values;
    private final Structure structure;

    /** Takes the value of every parameter from a function, and has the paper's structure. */
    public Disease(ToDoubleFunction<Parameter> valueOf) {
        this(valueOf, Structure.PAPER);
    }

    private Disease(ToDoubleFunction<Parameter> valueOf, Structure structure) {
        this.structure = structure;
        values = Stream.of(Parameter.values())
                .mapToDouble(parameter -> parameter.check(valueOf.applyAsDouble(parameter)))
                .toArray();
    }

    public double get(Parameter parameter) {
        return values[parameter.ordinal()];
    }

    /** A copy with one parameter changed. */
    public Disease with(Parameter changed, double value) {
        return new Disease(parameter -> parameter == changed ? value : get(parameter), structure);
    }

    public Structure structure() {
        return structure;
    }

    /** A copy with another structure. */
    public Disease with(Structure other) {
        return new Disease(this::get, other);
    }

    /** β₀·ε_X: attempts per day by a case in this state, in a group of weight 1, at k = 1. */
    public double attemptRate(State state) {
        double relative =
                switch (state) {
                    case A -> get(Parameter.RELATIVE_INFECTIOUSNESS_ASYMPTOMATIC);
                    case P -> get(Parameter.RELATIVE_INFECTIOUSNESS_PRESYMPTOMATIC);
                    case I -> 1;
                    default -> 0;
                };
        return get(Parameter.BETA0) * relative;
    }

    /** 1/α_XY: the mean wait before a move, given that it is the move taken. Infection has no fixed wait. */
    public double meanDays(Transition move) {
        return get(
                switch (move) {
                    case S_TO_E -> throw new IllegalArgumentException("the wait for infection depends on the epidemic");
                    case E_TO_P, E_TO_A -> Parameter.LATENT_DAYS;
                    case A_TO_R -> Parameter.ASYMPTOMATIC_DAYS;
                    case P_TO_I -> Parameter.PRESYMPTOMATIC_DAYS;
                    case I_TO_H -> Parameter.SYMPTOMATIC_DAYS_TO_HOSPITAL;
                    case I_TO_R -> Parameter.SYMPTOMATIC_DAYS_TO_RECOVERY;
                    case H_TO_C, H_TO_R -> Parameter.HOSPITAL_DAYS;
                    case C_TO_D, C_TO_R -> Parameter.CRITICAL_DAYS;
                    case R_TO_S -> Parameter.RECOVERED_DAYS;
                });
    }

    /** β_X/α_XY at k = 1: the mean number of attempts made during the stay that ends with this move. */
    public double meanAttempts(Transition move) {
        return attemptRate(move.from()) * meanDays(move);
    }

    @Override
    public String toString() {
        return Stream.of(Parameter.values())
                .map(parameter -> parameter + "=" + Require.brief(get(parameter)))
                .collect(Collectors.joining(
                        ", ", "Disease[", structure.equals(Structure.PAPER) ? "]" : ", " + structure + "]"));
    }
}
