/** Reads tables of household sizes and ages. Not offered to users. */
@NullMarked
package immunity.tables.internal.households;

import org.jspecify.annotations.NullMarked;
