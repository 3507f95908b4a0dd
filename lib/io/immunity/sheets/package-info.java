/**
 * Reads any table as people save it: bytes, sheets, headings, rows, numbers and dates. It knows nothing of immunity.
 * Programs need only {@link immunity.sheets.Layout}; the rest serves the formats in {@code immunity.tables}.
 */
@NullMarked
package immunity.sheets;

import org.jspecify.annotations.NullMarked;
