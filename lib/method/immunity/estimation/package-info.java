/** Protection per attempt, estimated from the households of a study by the exact likelihood of their outbreaks. */
@NullMarked
package immunity.estimation;

import org.jspecify.annotations.NullMarked;
