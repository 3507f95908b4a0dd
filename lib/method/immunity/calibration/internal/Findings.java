package immunity.calibration.internal;

import immunity.model.Notice;
import immunity.model.Outcome;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What a calibration has to tell its user, in the order in which it came to light, and each thing once. */
public final class Findings {
    private static final int MOST_NAMED = 10;

    /** Each notice, with the classes or curves that its text is said of; none, if it is a whole sentence. */
    private final Map<Notice, Set<String>> said = new LinkedHashMap<>();

    private final Set<String> failures = new LinkedHashSet<>();
    private final Map<String, Set<String>> marks = new LinkedHashMap<>();
    private final Function<Outcome, String> names;

    public Findings() {
        this(Outcome::toString);
    }

    /** Takes what the user calls each outcome. */
    public Findings(Function<Outcome, String> names) {
        this.names = names;
    }

    /** What a notice calls the curve of a class, with its ages, and an outcome. */
    public String curve(String name, Outcome outcome) {
        return name + " " + names.apply(outcome);
    }

    /** Takes over another's warnings and failures. */
    public void addDoubts(Findings other) {
        other.all().stream().filter(Notice::isWarning).forEach(this::add);
        failures.addAll(other.failures);
    }

    public void add(Notice notice) {
        said.putIfAbsent(notice, new LinkedHashSet<>());
    }

    /** An assumption. */
    public void notice(String text) {
        add(new Notice(Notice.Kind.NOTE, "", text, ""));
    }

    /** An assumption about a class or a curve. All of which the same is said share one notice. */
    public void notice(String subject, String predicate) {
        about(subject, new Notice(Notice.Kind.NOTE, "", predicate, ""));
    }

    /** A reason to doubt the result. */
    public void warn(String text) {
        add(new Notice(Notice.Kind.WARNING, "", text, ""));
    }

    /** The same for a class or a curve, with what can be done about it. */
    public void warn(String subject, String predicate, String advice) {
        about(subject, new Notice(Notice.Kind.WARNING, "", predicate, advice));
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

    public List<Notice> all() {
        return said.entrySet().stream()
                .map(entry -> new Notice(
                        entry.getKey().kind(),
                        entry.getKey().place(),
                        (entry.getValue().isEmpty() ? "" : each(List.copyOf(entry.getValue())) + " ")
                                + entry.getKey().text(),
                        entry.getKey().advice()))
                .toList();
    }

    public List<String> notices() {
        return words(Notice.Kind.NOTE);
    }

    public List<String> warnings() {
        return words(Notice.Kind.WARNING);
    }

    public List<String> failures() {
        return List.copyOf(failures);
    }

    public List<String> marks(String name, Outcome outcome) {
        return List.copyOf(marks.getOrDefault(name + " " + outcome, Set.of()));
    }

    /** One name or more, as the subject of a verb in the singular. */
    static String each(List<String> names) {
        int listed = Math.min(MOST_NAMED, names.size()) - 1;
        return listed == 0
                ? names.get(0)
                : "each of " + String.join(", ", names.subList(0, listed)) + " and "
                        + (names.size() > MOST_NAMED ? names.size() - listed + " more" : names.get(listed));
    }

    private void about(String subject, Notice notice) {
        said.computeIfAbsent(notice, key -> new LinkedHashSet<>()).add(subject);
    }

    private List<String> words(Notice.Kind kind) {
        return all().stream()
                .filter(notice -> notice.kind() == kind)
                .map(Notice::words)
                .toList();
    }
}
