package immunity.sheets;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Rows that the user's conditions must keep or drop together, such as the members of a household. */
public final class Wholes {
    /**
     * A group that the conditions would split.
     *
     * @param kept the line of a member who would stay; likewise {@code dropped}
     * @param heading the column that parts them
     */
    public record Split(long kept, long dropped, String heading) {}

    private static final Pattern UNKNOWN = Pattern.compile("(?i)unknown|missing|not tested|untested|\\?");

    private final Function<Row, Optional<?>> group;

    /** By group and then by position, the one value that its rows give. It is empty if they give several. */
    private final Map<Object, Map<Integer, Optional<String>>> shared = new HashMap<>();

    Wholes(Function<Row, Optional<?>> group) {
        this.group = group;
    }

    /** Whether a cell gives no value. "None" is one: it may be a vaccine, or a symptom. */
    public static boolean isBlank(String cell) {
        return Row.isAbsent(cell) && !cell.equalsIgnoreCase("none");
    }

    /** Whether a cell is blank, or says that the value is not known. */
    public static boolean isUnknown(String cell) {
        return isBlank(cell) || UNKNOWN.matcher(cell).matches();
    }

    void learn(Row row, Set<Integer> positions) {
        group.apply(row)
                .ifPresent(key -> positions.stream()
                        .filter(position -> !isBlank(row.cell(position)))
                        .forEach(position -> shared.computeIfAbsent(key, absent -> new HashMap<>())
                                .merge(position, Optional.of(row.cell(position)), Wholes::agreed)));
    }

    /** A value that is known stands for one that is not. */
    private static Optional<String> agreed(Optional<String> first, Optional<String> next) {
        if (next.filter(Wholes::isUnknown).isPresent()
                || first.map(Names::label).equals(next.map(Names::label))) {
            return first;
        }
        return first.filter(Wholes::isUnknown).flatMap(unknown -> next);
    }

    /** A row's own cell, or if that is not known, the one that stands for its group. */
    String cell(Row row, int position) {
        String own = row.cell(position);
        return isUnknown(own)
                ? group.apply(row)
                        .map(shared::get)
                        .flatMap(values -> values.getOrDefault(position, Optional.empty()))
                        .orElse(own)
                : own;
    }

    /** The first group in which one member keeps a row and another loses all of theirs. */
    Optional<Split> split(Body body, Function<Row, Object> member, Function<Row, List<String>> failures) {
        record Loss(Object group, long line, String heading) {}
        Map<Object, Long> keptGroups = new HashMap<>();
        Set<List<Object>> keptMembers = new HashSet<>();
        Map<List<Object>, Loss> losses = new LinkedHashMap<>();
        body.scan(row -> {
            group.apply(row).ifPresent(key -> {
                List<Object> who = List.of(key, member.apply(row));
                List<String> failed = failures.apply(row);
                if (failed.isEmpty()) {
                    keptGroups.putIfAbsent(key, row.line());
                    keptMembers.add(who);
                } else {
                    losses.putIfAbsent(who, new Loss(key, row.line(), failed.get(0)));
                }
            });
            return true;
        });
        losses.keySet().removeAll(keptMembers);
        losses.values().removeIf(loss -> !keptGroups.containsKey(loss.group));
        return losses.values().stream()
                .findFirst()
                .map(loss -> new Split(requireNonNull(keptGroups.get(loss.group)), loss.line, loss.heading));
    }
}
