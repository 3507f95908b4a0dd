package immunity.sheets;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * A sheet's merged cells. One that spans rows stands for each of them. One that spans columns is only in the first,
 * since a count or an estimate cannot also be the next one, or its own limits.
 */
final class Merges {
    private record Place(long line, int position) {}

    private final Set<Place> copies = new HashSet<>();
    private final Map<Place, String> spanning = new HashMap<>();

    /** Changes the lines, which go by their numbers, as a range requires. Returns how many cells that touched. */
    long apply(CellRangeAddress range, NavigableMap<Integer, List<String>> lines, Consumer<String> notices) {
        int top = range.getFirstRow() + 1;
        int from = range.getFirstColumn();
        int to = range.getLastColumn();
        List<String> first = lines.getOrDefault(top, List.of());
        String value = from < first.size() ? first.get(from) : "";
        SortedMap<Integer, List<String>> covered = lines.subMap(top, range.getLastRow() + 2);
        covered.forEach((number, line) -> {
            line.addAll(Collections.nCopies(Math.max(0, from + 1 - line.size()), ""));
            Collections.fill(line.subList(from, Math.min(line.size(), to + 1)), "");
            line.set(from, value);
            if (number > top && !value.isEmpty()) {
                copies.add(new Place(number, from));
                notices.accept("a merged cell gives its value to each row that it covers");
            }
        });
        if (to > from && Numbers.isNumber(value)) {
            notices.accept("the number in the merged cell " + range + " is read in its first column only");
        } else if (to > from && !value.isEmpty()) {
            IntStream.rangeClosed(from, to).forEach(i -> spanning.put(new Place(range.getLastRow() + 2L, i), value));
        }
        return (covered.size() + 1L) * (to + 1 - from);
    }

    /** Whether a cell only continues the one above. */
    boolean isCopy(long line, int position) {
        return !copies.isEmpty() && copies.contains(new Place(line, position));
    }

    /** In a header of two rows, each heading takes the words that span it from above, if the result is a known one. */
    List<String> headings(Grid.Line header, Predicate<String> isKnown) {
        List<String> cells = header.cells();
        boolean twoRows = IntStream.range(0, cells.size()).anyMatch(i -> isCopy(header.number(), i));
        return IntStream.range(0, cells.size())
                .mapToObj(i -> Optional.ofNullable(spanning.get(new Place(header.number(), i)))
                        .map(above -> above + " " + cells.get(i))
                        .filter(joined -> twoRows && !cells.get(i).isEmpty() && isKnown.test(joined))
                        .orElse(cells.get(i)))
                .toList();
    }
}
