package immunity.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Every move between states. The engine walks this list, and the state diagram is drawn from it. */
public enum Transition {
    S_TO_E(State.S, State.E),
    E_TO_P(State.E, State.P),
    E_TO_A(State.E, State.A),
    A_TO_R(State.A, State.R),
    P_TO_I(State.P, State.I),
    I_TO_H(State.I, State.H),
    I_TO_R(State.I, State.R),
    H_TO_C(State.H, State.C),
    H_TO_R(State.H, State.R),
    C_TO_D(State.C, State.D),
    C_TO_R(State.C, State.R),
    R_TO_S(State.R, State.S);

    private final State from;
    private final State to;

    Transition(State from, State to) {
        this.from = from;
        this.to = to;
    }

    public State from() {
        return from;
    }

    public State to() {
        return to;
    }

    /** The outcome that this move brings about, if it is one that immunity makes less likely. */
    public Optional<Outcome> outcome() {
        return Outcome.ALL.stream().filter(outcome -> outcome.state() == to).findFirst();
    }

    /** The exits from a state: none, one, or an outcome followed by the milder alternative to it. */
    public static List<Transition> leaving(State state) {
        return Stream.of(values()).filter(move -> move.from == state).toList();
    }
}
