package immunity.model;

/** The nine disease states. {@link Transition} lists the moves between them. */
public enum State {
    S("Susceptible"),
    E("Exposed"),
    A("Asymptomatic"),
    P("Presymptomatic"),
    I("Symptomatic"),
    H("In hospital"),
    C("Critical care"),
    D("Dead"),
    R("Recovered");

    private final String title;

    State(String title) {
        this.title = title;
    }

    /** The state in words. */
    public String title() {
        return title;
    }
}
