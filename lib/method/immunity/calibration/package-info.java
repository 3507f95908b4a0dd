/** From target protection to model parameters, by the paper's method or with the exact theory. */
@NullMarked
package immunity.calibration;

import org.jspecify.annotations.NullMarked;
