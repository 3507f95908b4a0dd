package immunity.sheets;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** What only the user can know about a file. The questions are gathered, and then put together in one refusal. */
public final class Questions {
    private final Map<String, List<String>> open = new LinkedHashMap<>();
    private final Function<String, UnreadableException> refusal;

    /** Takes what makes the file's refusal from a cause. */
    public Questions(Function<String, UnreadableException> refusal) {
        this.refusal = refusal;
    }

    /** Keeps a question. Its lines show what the file holds and each way to answer, with blanks in capitals. */
    public void ask(String question, List<String> lines) {
        open.putIfAbsent(question, lines);
    }

    public boolean isEmpty() {
        return open.isEmpty();
    }

    /** Does some reading, and refuses if a question came up. Any fault that it finds comes first in the refusal. */
    public <T> T putAfter(Supplier<T> reading) {
        T value;
        try {
            value = reading.get();
        } catch (UnreadableException fault) {
            throw open.isEmpty() ? fault : listedIn(fault.and("").and("Also, " + opening()));
        }
        put();
        return value;
    }

    /** Refuses if there is any question. */
    public void put() {
        if (!open.isEmpty()) {
            throw listedIn(refusal.apply(opening()));
        }
    }

    private String opening() {
        return "only you can answer " + (open.size() == 1 ? "this question" : "these " + open.size() + " questions")
                + ". Put your own values in place of the words in capitals.";
    }

    private UnreadableException listedIn(UnreadableException message) {
        open.forEach((question, lines) -> {
            message.and("").and(question);
            lines.forEach(line -> message.and("  " + line));
        });
        return message;
    }
}
