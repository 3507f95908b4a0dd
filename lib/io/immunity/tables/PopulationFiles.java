package immunity.tables;

import immunity.engine.Network;
import immunity.model.Require;
import immunity.sheets.Layout;
import immunity.sheets.Row;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A user's population, and how to read it.
 *
 * @param memberships a table of who is in which group, or null
 * @param groups {@code TYPE=COLUMN}: columns of the people's table that name their groups
 * @param missing codes that mean no group or no value, beyond empty cells, NA and their like
 */
public record PopulationFiles(
        Path people,
        Layout layout,
        @Nullable Path memberships,
        List<String> groups,
        List<String> missing,
        @Nullable DateOrder order) {
    /** The network, with a table of its groups by type, and a sentence on who is in none or in two households. */
    public record Read(Network network, Table groups, String summary) {}

    public PopulationFiles {
        groups = List.copyOf(groups);
        missing = missing.stream()
                .map(code -> Row.asId(code.strip()).toLowerCase(Locale.ROOT))
                .toList();
        Require.that(
                memberships != null || !groups.isEmpty(),
                "--population and --memberships go together, unless --group TYPE=COLUMN takes"
                        + " the groups from the people's own table");
    }
}
