package immunity.engine;

import immunity.model.Transition;

/** Watches a run. Override what you need. */
public interface Listener {
    /** Watches nothing. */
    Listener NONE = new Listener() {};

    /**
     * A person changes state. The whole course of an infection is reported at exposure, so each person's moves come in
     * order, but they can lie ahead of other people's and beyond the end of the run.
     */
    default void moved(int person, Transition move, double day) {}

    /** An attempt reaches a susceptible person. Attempts that the bound on f_E rules out are never drawn. */
    default void attempted(int person, double day, boolean succeeded) {}
}
