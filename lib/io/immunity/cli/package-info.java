/** What the scripts share: options, messages, exit codes and the safe writing of results. */
@NullMarked
package immunity.cli;

import org.jspecify.annotations.NullMarked;
