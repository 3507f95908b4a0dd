package immunity.sheets;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * Finds what else is wrong with a table that has been refused. If the refusal suggested an option, the table is read
 * again as if that had been given, and so on. Nothing that such a trial reads is used.
 */
final class Trials {
    private static final int MOST = 6;

    private Trials() {}

    static UnreadableException extend(UnreadableException refusal, Source refused, Function<Source, ?> format) {
        List<String> faults = new ArrayList<>();
        List<String> notices = new ArrayList<>();
        Source source = refused;
        for (int trial = 0; trial < MOST && source.hasSuggestion(); trial++) {
            notices.clear();
            source = source.asSuggested(notices::add);
            try {
                Objects.requireNonNull(format.apply(source));
            } catch (IllegalArgumentException next) {
                String.valueOf(next.getMessage()).lines().forEach(faults::add);
            }
        }
        if (!faults.isEmpty()) {
            refusal.and("Read in that way, it has more to mend:");
            faults.forEach(refusal::and);
        }
        notices.stream()
                .filter(notice -> notice.contains(" add --"))
                .forEach(notice -> refusal.and("Check too:"
                        + notice.substring(notice.indexOf(':', refused.name().length()) + 1)));
        return refusal;
    }
}
