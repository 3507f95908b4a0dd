/** Reads household studies. Not offered to users. */
@NullMarked
package immunity.tables.internal.outbreaks;

import org.jspecify.annotations.NullMarked;
