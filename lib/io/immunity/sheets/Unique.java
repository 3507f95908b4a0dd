package immunity.sheets;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Values by key, in the order of the file. A row may be repeated, but not contradicted. */
public final class Unique<K, V> {
    private final Map<K, V> values = new LinkedHashMap<>();
    private final Map<K, Long> lines = new HashMap<>();

    /** Keeps a row's value, and returns whether its key is new. */
    public boolean put(Row row, K key, V value) {
        V earlier = values.putIfAbsent(key, value);
        if (earlier != null && !earlier.equals(value)) {
            throw new IllegalArgumentException(
                    "this row conflicts with line " + line(key) + row.differenceFrom(line(key)));
        }
        if (earlier != null) {
            row.skip("a repeat of an earlier row");
        }
        lines.putIfAbsent(key, row.line());
        return earlier == null;
    }

    public Map<K, V> asMap() {
        return values;
    }

    public List<V> values() {
        return List.copyOf(values.values());
    }

    public long line(K key) {
        return requireNonNull(lines.get(key));
    }
}
