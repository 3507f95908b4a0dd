package immunity.tables;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Matches words as people type them, and suggests the intended one when nothing matches. */
final class Names {
    private Names() {}

    /**
     * A word without its case, accents, spaces or punctuation: "Māori " and "maori" have the same key, as do the two
     * spellings of hospitalisation.
     */
    static String key(String word) {
        StringBuilder key = new StringBuilder();
        for (char c : Normalizer.normalize(word, Normalizer.Form.NFKD).toCharArray()) {
            if (Character.isLetterOrDigit(c)) {
                key.append(Character.toLowerCase(c));
            }
        }
        return key.toString().replace("hospitaliz", "hospitalis");
    }

    /** The choice whose name has the word's key. */
    static <T> T choose(String what, String word, Collection<T> choices) {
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
    static <T> Optional<T> nearest(String word, Collection<T> choices) {
        String key = key(word);
        LevenshteinDistance edits = new LevenshteinDistance(Math.min(6, key.length() / 3));
        return choices.stream()
                .filter(choice -> edits.apply(key, key(choice.toString())) >= 0)
                .min(Comparator.comparingInt(choice -> edits.apply(key, key(choice.toString()))));
    }

    /** A user's text for a message: in quotes, and short. */
    static String quoted(String text) {
        String shown = text.length() > 60 ? text.substring(0, 57) + "..." : text;
        return '"' + shown + '"';
    }
}
