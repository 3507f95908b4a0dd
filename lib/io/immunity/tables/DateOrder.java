package immunity.tables;

import immunity.sheets.Dates;
import immunity.sheets.Sheet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which comes first in a date such as 01/02/2022. */
public enum DateOrder {
    DMY,
    MDY;

    /** A reader for the dates in some columns. Without an order, the dates themselves must settle it. */
    static Dates dates(Sheet sheet, List<String> columns, @Nullable DateOrder order) {
        return new Dates(sheet, columns, order == null ? null : order == DMY);
    }
}
