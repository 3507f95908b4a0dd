package immunity.tables;

/** A file that cannot be used. The message names the file, the line where there is one, and the cause. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    BadInputException(String file, String cause) {
        super(file + ": " + cause.replaceAll("\\p{Cc}", "?"));
    }

    BadInputException(String file, long line, String cause) {
        this(file + ", line " + line, cause);
    }
}
