/** The vocabulary: states, outcomes, the disease, households and immunity curves, as immutable values. */
@NullMarked
package immunity.model;

import org.jspecify.annotations.NullMarked;
