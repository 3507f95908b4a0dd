/** What the readers share: where files come from, and the labels in them. Nothing under here is offered to users. */
@NullMarked
package immunity.tables.internal;

import org.jspecify.annotations.NullMarked;
