/** The hierarchical model of study estimates that docs/study-model.md states. Not offered to users. */
@NullMarked
package immunity.calibration.internal.studies;

import org.jspecify.annotations.NullMarked;
