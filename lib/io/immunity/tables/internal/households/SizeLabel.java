package immunity.tables.internal.households;

import immunity.sheets.Row;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A household size as a table labels it: 3, "2 people", "Eight or more", "4-5" or "6+".
 *
 * @param open whether it also stands for every larger size
 */
record SizeLabel(int from, int to, boolean open) {
    private static final List<String> WORDS = List.of(
            "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve");
    private static final Pattern PEOPLE = Pattern.compile("(?i)persons?|people|members?|residents?|occupants?");
    private static final Pattern FILLER = Pattern.compile("(?i)(?<![a-z])(" + PEOPLE
            + "|usual|in|the|with|of|households?|hh|size|x|n|percent|pct|share)(?![a-z])|[_()%:]|-(?= ?[a-z])");
    private static final Pattern FORM =
            Pattern.compile("(?:(>=|≥)|(>|more than|over))? ?(\\d{1,3})(?: ?(?:\\p{Pd}|to|or) ?(\\d{1,3})| ?"
                    + "(\\+|plus|(?:or|and) (?:more|over|above)))?");

    static Optional<SizeLabel> of(String text) {
        String plain = Stream.of(FILLER.matcher(Row.asId(text))
                        .replaceAll(" ")
                        .toLowerCase(Locale.ROOT)
                        .strip()
                        .split(" +"))
                .map(word -> WORDS.contains(word) ? Integer.toString(WORDS.indexOf(word)) : word)
                .collect(Collectors.joining(" "));
        Matcher form = FORM.matcher(plain);
        if (!form.matches()) {
            return Optional.empty();
        }
        int from = Integer.parseInt(form.group(3)) + (form.group(2) == null ? 0 : 1);
        int to = form.group(4) == null ? from : Integer.parseInt(form.group(4));
        boolean open = form.group(1) != null || form.group(2) != null || form.group(5) != null;
        return from <= to ? Optional.of(new SizeLabel(from, to, open)) : Optional.empty();
    }

    /** Whether a cell is a size that says so in words, and so cannot be anything else. */
    static boolean isInWords(String cell) {
        return PEOPLE.matcher(cell).find() && of(cell).isPresent();
    }
}
