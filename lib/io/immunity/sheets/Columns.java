package immunity.sheets;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of a table's columns serves as what. The user's options decide first, then the names that the format lists,
 * and last whatever the format makes of the remaining headings.
 */
public final class Columns {
    /** The position of a column that has one value for every row. */
    static final int CONSTANT = -2;

    private static final String IGNORE = "ignore";

    private final List<String> headings;

    private final Layout layout;

    private final Map<String, String> namesByKey = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final Map<String, String> constants = new HashMap<>();
    private final Map<Integer, String> renamed = new HashMap<>();
    private final BitSet taken = new BitSet();
    private final BitSet chosen = new BitSet();
    private final Function<String, UnreadableException> error;
    private boolean ignoresRest;

    /** See {@link Sheet} for how a format describes its columns. */
    Columns(
            List<String> headings,
            List<String> format,
            Predicate<String> alsoKnown,
            Layout layout,
            Function<String, UnreadableException> error) {
        this.headings = headings;
        this.layout = layout;
        this.error = error;
        for (String column : format) {
            String name = aliases(column).get(0);
            names.add(name);
            aliases(column).forEach(alias -> namesByKey.put(Names.key(alias), name));
        }
        layout.columns().forEach(option -> choose(option, alsoKnown));
        for (String option : layout.constants()) {
            Layout.Pair pair = layout.split("set", option);
            String column = ours(pair.name(), layout.option("set", option));
            requireFree(column);
            layout.requireFilled("set", option, pair.value());
            positions.put(column, CONSTANT);
            constants.put(column, pair.value());
        }
        List<String> keys = headings.stream().map(Names::key).toList();
        format.forEach(column -> locate(aliases(column), keys));
    }

    public boolean has(String column) {
        return positions.containsKey(column);
    }

    /** The position of a column; negative if the file lacks it. */
    public int position(String column) {
        return positions.getOrDefault(column, -1);
    }

    /** Whether the user said which column this is. */
    public boolean isChosen(String column) {
        return position(column) == CONSTANT || (has(column) && chosen.get(position(column)));
    }

    /** The user's heading for a column, or our name if the file has none. */
    public String heading(String column) {
        return position(column) < 0 ? column : heading(position(column));
    }

    public String heading(int position) {
        return position >= headings.size() || headings.get(position).isEmpty()
                ? "column " + (position + 1)
                : headings.get(position);
    }

    /** A heading, or the name that the user gave it. */
    public String label(int position) {
        return renamed.getOrDefault(position, headings.get(position));
    }

    /** The positions of the named columns that serve as nothing yet. */
    public List<Integer> others() {
        return IntStream.range(0, headings.size())
                .filter(i -> !taken.get(i) && !headings.get(i).isEmpty())
                .boxed()
                .toList();
    }

    /** Lets the column at a position serve as one of ours. */
    public void use(String column, int position) {
        positions.put(column, position);
        taken.set(position);
    }

    /** Gives up a column that this kind of table turns out not to need. */
    public void release(String column) {
        if (position(column) >= 0) {
            taken.clear(position(column));
        }
        positions.remove(column);
    }

    /** The same for a column whose meaning is known, so that nobody is asked about it. */
    public void passOver(String column) {
        positions.remove(column);
    }

    /** If a column is still missing, takes the heading that passes a test. It refuses to choose among several. */
    public void recognise(String column, Predicate<String> test) {
        List<Integer> found = has(column)
                ? List.of()
                : others().stream().filter(i -> test.test(label(i))).toList();
        if (found.size() > 1) {
            throw error.apply("any of " + listed(found) + " could be " + column + "; " + advice(column, "HEADING"));
        }
        found.forEach(position -> use(column, position));
    }

    /** Refuses the file unless it has all these columns, with one set of options for those that it lacks. */
    public void require(String... required) {
        require(List.of(required), "");
    }

    /** The same, with more help at the end of a refusal. */
    void require(List<String> required, String help) {
        List<String> missing = required.stream().filter(column -> !has(column)).toList();
        if (missing.isEmpty()) {
            return;
        }
        String options = missing.stream()
                .map(column -> layout.option("column", column + "=HEADING"))
                .collect(Collectors.joining(" "));
        throw error.apply("there is no column "
                + missing.stream().map(Names::quoted).collect(Collectors.joining(" or ")) + "; " + available() + "; "
                + (layout.prefix().isEmpty() ? "head the right columns so" : "to say which is which, add " + options)
                + (help.isEmpty() ? "" : "; " + help));
    }

    /** How to say that a heading is one of our columns. */
    public String advice(String column, String heading) {
        return layout.advice(
                "column",
                column + "=" + heading,
                column.equals(IGNORE) ? "remove it" : "head the right column " + Names.quoted(column));
    }

    /** The file's columns, for a refusal. */
    public String available() {
        return "the file has "
                + Names.list(
                        headings.stream().filter(heading -> !heading.isEmpty()).toList());
    }

    /** The headings at some positions, for a message. */
    public String listed(List<Integer> some) {
        return Names.list(some.stream().map(this::heading).toList());
    }

    /** The position of the heading that an option names: as it is written, or else as people might type it. */
    public int theirs(String heading, String option) {
        int[] found = find(heading);
        if (found.length > 1) {
            throw error.apply(option + ": the column " + Names.quoted(heading)
                    + " appears twice; name it by its place, as \"column " + (found[0] + 1) + "\"");
        }
        if (found.length == 0) {
            throw error.apply(option + ": there is no column " + Names.quoted(heading) + "; " + available());
        }
        return found[0];
    }

    /** The names that a format gives a column, ours first. */
    static List<String> aliases(String column) {
        return List.of(column.replaceFirst(" \\?.*", "").split("\\|"));
    }

    boolean isHeading(String text) {
        return headings.stream().anyMatch(text::equalsIgnoreCase);
    }

    /** Our name for the column that an option calls by our name, or else the position of the file's heading. */
    Object resolve(String name, String option) {
        return ours(name)
                .filter(ours -> has(ours) || ours.equals(name) || find(name).length == 0)
                .map(Object.class::cast)
                .orElseGet(() -> theirs(name, option));
    }

    /** Whether we took a heading other than our own name for a column, where another might have served. */
    boolean isGuessed(String column) {
        return names.contains(column)
                && !isChosen(column)
                && !column.equalsIgnoreCase(heading(column))
                && !others().isEmpty();
    }

    /** Our columns that the file itself has. */
    List<String> serving() {
        return positions.keySet().stream()
                .filter(column -> position(column) >= 0)
                .toList();
    }

    /** What an option should call one of our columns. */
    String inOption(String column) {
        return names.contains(column) ? column : inOption(position(column));
    }

    /** Where the table ends, so that any cells from there on are beside it: the first gap after what is used. */
    int edge() {
        int edge = Math.max(taken.length(), (int)
                headings.stream().takeWhile(String::isEmpty).count());
        while (edge < headings.size() && !isUnnamed(edge)) {
            edge++;
        }
        return edge;
    }

    /** Whether the user has said that the columns with no use may be left out. */
    boolean ignoresRest() {
        return ignoresRest;
    }

    String constant(String column) {
        return constants.getOrDefault(column, "");
    }

    int size() {
        return headings.size();
    }

    /** Which column served as what, and which as nothing. */
    String describe(Set<Integer> filtering) {
        List<String> roles = new ArrayList<>();
        positions.forEach((column, position) -> roles.add(
                position == CONSTANT
                        ? column + " set to " + Names.quoted(constant(column))
                        : heading(position).equalsIgnoreCase(column)
                                ? column
                                : Names.quoted(heading(position)) + " as " + column));
        Set<Integer> serving = new HashSet<>(positions.values());
        List<Integer> unused = IntStream.range(0, headings.size())
                .filter(i -> !serving.contains(i) && !filtering.contains(i) && !isUnnamed(i))
                .boxed()
                .toList();
        return "Columns: " + String.join(", ", roles.subList(0, Math.min(roles.size(), Names.MOST_LISTED)))
                + (roles.size() > Names.MOST_LISTED ? " and more." : ".")
                + (unused.isEmpty() ? "" : " Not used: " + listed(unused) + ".");
    }

    /** Whether a column has neither a heading nor a use. */
    public boolean isUnnamed(int position) {
        return position >= headings.size() || (headings.get(position).isEmpty() && !taken.get(position));
    }

    private void choose(String option, Predicate<String> alsoKnown) {
        Layout.Pair pair = layout.split("column", option);
        String typed = layout.option("column", option);
        if (pair.name().equalsIgnoreCase(IGNORE) && pair.value().equals("*") && !isHeading("*")) {
            ignoresRest = true;
            return;
        }
        int position = theirs(pair.value(), typed);
        chosen.set(position);
        if (pair.name().equalsIgnoreCase(IGNORE)) {
            taken.set(position);
        } else if (!namesByKey.containsKey(Names.key(pair.name())) && alsoKnown.test(pair.name())) {
            renamed.put(position, pair.name());
        } else {
            String column = ours(pair.name(), typed);
            requireFree(column);
            use(column, position);
        }
    }

    private String ours(String name, String option) {
        return ours(name).orElseThrow(() -> error.apply(option + ": the name before = must be one of " + names));
    }

    private Optional<String> ours(String typed) {
        return Optional.ofNullable(namesByKey.get(Names.key(typed)))
                .filter(column -> Names.means(typed, Names.key(typed)));
    }

    private int[] find(String typed) {
        return Stream.<IntPredicate>of(
                        i -> heading(i).equals(typed),
                        i -> Names.label(heading(i)).equals(Names.label(typed)),
                        i -> Names.means(typed, heading(i)),
                        i -> Names.means(typed, "column " + (i + 1)))
                .map(test -> IntStream.range(0, headings.size()).filter(test).toArray())
                .filter(found -> found.length > 0)
                .findFirst()
                .orElse(new int[0]);
    }

    /** What an option should call the column at a position. */
    String inOption(int position) {
        return find(heading(position)).length == 1 && !heading(position).contains(":")
                ? heading(position)
                : "column " + (position + 1);
    }

    private void requireFree(String column) {
        if (has(column)) {
            throw error.apply("the options give the column " + column + " twice");
        }
    }

    /** Files a column under its first name, using the earliest of its names that the header has. */
    private void locate(List<String> aliases, List<String> keys) {
        for (int alias = 0; alias < aliases.size() && !has(aliases.get(0)); alias++) {
            String key = Names.key(aliases.get(alias));
            int[] found = IntStream.range(0, keys.size())
                    .filter(i -> !chosen.get(i) && keys.get(i).equals(key))
                    .toArray();
            if (found.length > 1) {
                throw error.apply("the column " + Names.quoted(headings.get(found[0]))
                        + " appears twice, as column " + (found[0] + 1) + " and column " + (found[1] + 1)
                        + "; to choose one, " + advice(aliases.get(0), "column N"));
            }
            if (found.length == 1) {
                use(aliases.get(0), found[0]);
            }
        }
    }
}
