/** The workings of a calibration. Nothing under here is offered to users. */
@NullMarked
package immunity.calibration.internal;

import org.jspecify.annotations.NullMarked;
