/** Lays out the tables that scripts write, and reads them back. Not offered to users. */
@NullMarked
package immunity.tables.internal.results;

import org.jspecify.annotations.NullMarked;
