package immunity.sheets;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Matches words as people type them, and suggests the intended one when nothing matches. */
public final class Names {
    static final int MOST_LISTED = 40;
    private static final int LINES_NAMED = 5;
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\u2060\\u001A]");
    private static final Pattern WORD = Pattern.compile("\\p{Lu}?\\p{Ll}+|\\p{L}+|\\d+");

    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** Marks that only part words. Any other may change their meaning, as in "strain!", "65+" or "VE %". */
    private static final Pattern SEPARATORS = Pattern.compile("[\\s_()\\[\\]'\"]|(?<=[\\p{L}\\p{N}] ?)[-.,/:]");

    private Names() {}

    /**
     * A word without its case, accents, spaces or punctuation: "Māori " and "maori" have the same key, as do the two
     * spellings of hospitalisation.
     */
    public static String key(String word) {
        StringBuilder key = new StringBuilder();
        for (char c : Normalizer.normalize(word, Normalizer.Form.NFKD).toCharArray()) {
            if (Character.isLetterOrDigit(c)) {
                key.append(Character.toLowerCase(c));
            }
        }
        return key.toString().replace("hospitaliz", "hospitalis");
    }

    /** Whether some text is a name as people might type it: it may omit marks, but not add any or join digits. */
    static boolean means(String typed, String name) {
        Function<String, List<String>> numbers =
                text -> DIGITS.matcher(text).results().map(MatchResult::group).toList();
        return !key(typed).isEmpty()
                && key(typed).equals(key(name))
                && numbers.apply(typed).equals(numbers.apply(name))
                && SEPARATORS
                        .matcher(typed)
                        .replaceAll("")
                        .chars()
                        .allMatch(c -> Character.isLetterOrDigit(c) || name.indexOf(c) >= 0);
    }

    /** Some line numbers for a message. */
    public static String lines(Collection<Long> lines) {
        return (lines.size() == 1 ? "line " : "lines ") + first(LINES_NAMED, lines, Object::toString);
    }

    /** The choice whose name has the word's key. */
    public static <T> T choose(String what, String word, Collection<T> choices) {
        String key = key(word);
        return choices.stream()
                .filter(choice -> key(choice.toString()).equals(key))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown " + what + " " + quoted(word) + "; "
                        + nearest(word, choices)
                                .map(choice -> "did you mean " + quoted(choice.toString()) + "?")
                                .orElse("expected one of " + choices)));
    }

    /** The choice that the word is most likely a misspelling of, if any is close. */
    public static <T> Optional<T> nearest(String word, Collection<T> choices) {
        String key = key(word);
        LevenshteinDistance edits = new LevenshteinDistance(Math.min(6, key.length() / 3));
        return choices.stream()
                .filter(choice -> edits.apply(key, key(choice.toString())) >= 0)
                .min(Comparator.comparingInt(choice -> edits.apply(key, key(choice.toString()))));
    }

    /** A user's text for a message: in quotes, and short. */
    public static String quoted(String text) {
        String shown = text.length() > 60 ? text.substring(0, 57) + "..." : text;
        return '"' + shown + '"';
    }

    /** Some text as one word of a shell command, in quotes if it needs them. */
    public static String forShell(String text) {
        return text.matches("(?!=)[\\w=:+.,/%-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    /** Some names for a message, cut short if there are many. */
    public static String list(Collection<?> names) {
        return first(MOST_LISTED, names, name -> quoted(name.toString()));
    }

    /** The first few items, and how many more there are. */
    static <T> String first(int most, Collection<T> items, Function<T, String> words) {
        return items.stream().limit(most).map(words).collect(Collectors.joining(", "))
                + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
    }

    /** The words and numbers of a heading, in lower case: "lowerCI_95" has lower, ci and 95. */
    public static List<String> words(String text) {
        return WORD.matcher(text)
                .results()
                .map(word -> word.group().toLowerCase(Locale.ROOT))
                .toList();
    }

    /** A cell without invisible characters or stray spaces. */
    static String tidy(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) <= ' ' || cell.charAt(i) > '~') {
                String visible = INVISIBLE
                        .matcher(Normalizer.normalize(cell, Normalizer.Form.NFC))
                        .replaceAll("");
                return SPACES.matcher(visible).replaceAll(" ").strip();
            }
        }
        return cell;
    }

    /**
     * A value as options match it: in any case, and with 2.0 equal to 2. Signs count, since 65+ is not 65. A long code
     * keeps all its digits, and 1,000 is not 1.
     */
    static String label(String value) {
        return Numbers.isNumber(value) && !Numbers.isAmbiguous(value.replace('.', ' ')) && !value.matches("\\d{16,}")
                ? Double.toString(Numbers.parse("", value, false))
                : value.toLowerCase(Locale.ROOT);
    }

    /** Text that cannot steer a terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
