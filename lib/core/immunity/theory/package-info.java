/** What the engine should do in households, in closed form for pairs and exactly for any size. */
@NullMarked
package immunity.theory;

import org.jspecify.annotations.NullMarked;
