/** Files in, through one reader; Tablesaw tables and CSV out. */
@NullMarked
package immunity.tables;

import org.jspecify.annotations.NullMarked;
