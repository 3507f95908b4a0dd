/** The protection that a model ought to realise: the antibody baseline, study estimates and the paper's rules. */
@NullMarked
package immunity.targets;

import org.jspecify.annotations.NullMarked;
