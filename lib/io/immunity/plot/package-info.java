/** One description of a figure, drawn as PNG, SVG and an offline page. */
@NullMarked
package immunity.plot;

import org.jspecify.annotations.NullMarked;
