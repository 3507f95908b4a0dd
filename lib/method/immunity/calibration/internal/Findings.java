package immunity.calibration.internal;

import immunity.model.Outcome;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a calibration has to tell its user, in the order in which it came to light. */
public final class Findings {
    private final Set<String> notices = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Set<String> failures = new LinkedHashSet<>();
    private final Map<String, Set<String>> marks = new LinkedHashMap<>();

    /** An assumption. */
    public void notice(String text) {
        notices.add(text);
    }

    /** A reason to doubt the result. */
    public void warn(String text) {
        warnings.add(text);
    }

    /** A reason not to use it. The text names what did not converge. */
    public void fail(String what) {
        failures.add(what + " did not converge");
        warn(what + " did not converge, so do not rely on it");
    }

    /** Attaches a few words of warning to the curve of a class, with its ages, and an outcome. */
    public void mark(String name, Outcome outcome, String words) {
        marks.computeIfAbsent(name + " " + outcome, curve -> new LinkedHashSet<>())
                .add(words);
    }

    public List<String> notices() {
        return List.copyOf(notices);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public List<String> failures() {
        return List.copyOf(failures);
    }

    public List<String> marks(String name, Outcome outcome) {
        return List.copyOf(marks.getOrDefault(name + " " + outcome, Set.of()));
    }
}
