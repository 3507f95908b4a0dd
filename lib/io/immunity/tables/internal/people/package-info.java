/** Reads people, their groups and their doses. Not offered to users. */
@NullMarked
package immunity.tables.internal.people;

import org.jspecify.annotations.NullMarked;
