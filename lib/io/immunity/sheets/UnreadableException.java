package immunity.sheets;

/** A table that cannot be used. The message already says where the fault is. */
public class UnreadableException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    protected UnreadableException(String place, String cause) {
        super(place + ": " + Names.printable(cause));
    }
}
