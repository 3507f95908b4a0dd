package immunity.model;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The five things that immunity protects against. Each can only follow the one before it. */
public enum Outcome {
    ACQUISITION(State.E, "Acquisition"),
    SYMPTOMS(State.P, "Symptoms"),
    HOSPITALISATION(State.H, "Hospitalisation"),
    CRITICAL(State.C, "Critical care"),
    DEATH(State.D, "Death");

    /** The outcomes from mildest to worst. */
    public static final List<Outcome> ALL = List.of(values());

    private final State state;
    private final String title;

    Outcome(State state, String title) {
        this.state = state;
        this.title = title;
    }

    /** The state that a person enters on suffering this outcome; the paper uses it as a subscript. */
    public State state() {
        return state;
    }

    /** The heading for a figure. */
    public String title() {
        return title;
    }

    /** Evaluates a function at every outcome, in order. */
    public static <T> Map<Outcome, T> each(Function<Outcome, T> function) {
        Map<Outcome, T> values = new EnumMap<>(Outcome.class);
        ALL.forEach(outcome -> values.put(outcome, function.apply(outcome)));
        return Collections.unmodifiableMap(values);
    }

    /** The name used in files. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
