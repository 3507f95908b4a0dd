package immunity.tables;

import immunity.sheets.UnreadableException;

/** A file that cannot be used. The message names the file, the line where there is one, and the cause. */
public final class BadInputException extends UnreadableException {
    private static final long serialVersionUID = 1;

    BadInputException(String place, String cause) {
        super(place, cause);
    }
}
