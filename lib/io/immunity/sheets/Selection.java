package immunity.sheets;

import static java.util.Objects.requireNonNull;

import immunity.model.Require;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The user's choice of rows, and their translations of labels. */
final class Selection {
    private final Layout layout;
    private final Columns columns;
    /** By position, each wanted value as it is matched and as it was typed. */
    private final Map<Integer, Map<String, String>> wanted = new LinkedHashMap<>();

    private final Map<Integer, Map<String, String>> seen = new HashMap<>();
    private final Map<List<String>, String> recodes = new LinkedHashMap<>();
    private final Map<List<String>, String> idleRecodes = new LinkedHashMap<>();

    Selection(Layout layout, Columns columns) {
        this.layout = layout;
        this.columns = columns;
        for (String option : layout.filters()) {
            Layout.Pair pair = layout.split("where", option);
            int position = columns.theirs(pair.name(), layout.option("where", option));
            wanted.computeIfAbsent(position, key -> new LinkedHashMap<>()).put(Names.label(pair.value()), option);
        }
    }

    Set<Integer> filtering() {
        return wanted.keySet();
    }

    boolean keeps(Row row) {
        boolean keeps = true;
        for (Map.Entry<Integer, Map<String, String>> filter : wanted.entrySet()) {
            String cell = row.cell(filter.getKey());
            String label = Names.label(cell);
            Map<String, String> values = seen.computeIfAbsent(filter.getKey(), key -> new LinkedHashMap<>());
            boolean matches = filter.getValue().containsKey(label);
            if (matches || values.size() < 1000) {
                values.putIfAbsent(label, cell);
            }
            keeps &= matches;
        }
        return keeps;
    }

    /** After a pass over the rows, refuses a value that none of them has: it is likely to be a slip. */
    void requireAllMatched() {
        seen.forEach((position, values) -> requireNonNull(wanted.get(position))
                .forEach((label, option) -> Require.that(
                        values.containsKey(label),
                        layout.option("where", option) + " matches no row; " + Names.quoted(columns.heading(position))
                                + " has " + Names.list(values.values()))));
    }

    /** A cell of one of our columns, translated if the user asked for that. */
    String recode(String column, String cell) {
        if (layout.recodes().isEmpty()) {
            return cell;
        }
        if (recodes.isEmpty()) {
            layout.recodes().forEach(this::addRecode);
        }
        List<String> key = List.of(column, Names.label(cell));
        idleRecodes.remove(key);
        return recodes.getOrDefault(key, cell);
    }

    /** The translations that no cell has needed. */
    Collection<String> idleRecodes() {
        return idleRecodes.values();
    }

    /** It splits at the last equals sign, since their label may be something like {@code >=65}. */
    private void addRecode(String option) {
        String typed = layout.option("recode", option);
        int colon = option.indexOf(':');
        int equals = option.lastIndexOf('=');
        if (colon <= 0 || equals < colon) {
            throw new IllegalArgumentException(typed + " needs the form COLUMN:THEIRS=OURS");
        }
        List<String> key = List.of(
                columns.resolve(Names.tidy(option.substring(0, colon)), typed),
                Names.label(Names.tidy(option.substring(colon + 1, equals))));
        recodes.put(key, Names.tidy(option.substring(equals + 1)));
        idleRecodes.put(key, typed);
    }
}
