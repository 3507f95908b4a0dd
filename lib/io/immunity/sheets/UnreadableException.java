package immunity.sheets;

/** A table that cannot be used. The message already says where the fault is, and has a line for each further one. */
public class UnreadableException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private String further = "";

    protected UnreadableException(String place, String cause) {
        super(place + ": " + Names.printable(cause));
    }

    @Override
    public String getMessage() {
        return super.getMessage() + further;
    }

    /** Adds a line to the message. */
    UnreadableException and(String text) {
        further += text.isEmpty() ? "\n" : "\n  " + Names.printable(text);
        return this;
    }
}
