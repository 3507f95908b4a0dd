/** The contagion engine, and the experiments and populations that run on it. */
@NullMarked
package immunity.engine;

import org.jspecify.annotations.NullMarked;
