package immunity.tables;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Values by key, in the order of the file. A row may be repeated, but not contradicted. */
final class Unique<K, V> {
    private final Map<K, V> values = new LinkedHashMap<>();
    private final Map<K, Long> lines = new HashMap<>();

    /** Keeps a row's value, and returns whether its key is new. */
    boolean put(Row row, K key, V value) {
        V earlier = values.putIfAbsent(key, value);
        if (earlier != null && !earlier.equals(value)) {
            throw new IllegalArgumentException(
                    "this row conflicts with line " + line(key) + ", which is a duplicate with a different value");
        }
        lines.putIfAbsent(key, row.line());
        return earlier == null;
    }

    Map<K, V> asMap() {
        return values;
    }

    List<V> values() {
        return List.copyOf(values.values());
    }

    long line(K key) {
        return requireNonNull(lines.get(key));
    }
}
