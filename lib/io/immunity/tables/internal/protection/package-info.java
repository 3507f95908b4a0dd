/** Reads protection, as curves or as study estimates. Not offered to users. */
@NullMarked
package immunity.tables.internal.protection;

import org.jspecify.annotations.NullMarked;
