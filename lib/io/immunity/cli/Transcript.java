package immunity.cli;

import immunity.model.Notice;
import immunity.notebook.internal.Notebook;
import immunity.notebook.internal.Shown;
import immunity.plot.Figure;
import immunity.sheets.Names;
import immunity.tables.internal.Decimals;
import java.nio.file.Path;
import java.util.IllegalFormatException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** All that a run tells its user. It goes to the terminal, and to the notebook of the script that is running. */
final class Transcript {
    /** A percent sign, with any everyday format that it starts. A space is not taken for a flag. */
    private static final Pattern PERCENT = Pattern.compile("%(%|(\\d+\\$)?[-#+0,(<]*\\d*(\\.\\d+)?[sdfegn])?");

    private static final Pattern PERCENT_WITHOUT_VALUES = Pattern.compile("%[%n]?");

    private final Set<String> notices = ConcurrentHashMap.newKeySet();
    private final Set<String> doubts = new CopyOnWriteArraySet<>();
    private final UnaryOperator<String> forPages;
    private volatile @Nullable Notebook notebook;
    private volatile boolean quiet;
    private volatile boolean aside;

    Transcript() {
        this(text -> text);
    }

    /** The function cuts out of a sentence what must not be on a page. */
    Transcript(UnaryOperator<String> forPages) {
        this.forPages = forPages;
    }

    /** Runs some cells, with what they show going to this notebook. */
    void into(Notebook own, Runnable cells) {
        Notebook outer = notebook;
        notebook = own;
        try {
            cells.run();
        } finally {
            notebook = outer;
        }
    }

    /** Runs some steps without printing their results. Notices are still printed. */
    void quietly(Runnable steps) {
        boolean before = quiet;
        quiet = true;
        try {
            steps.run();
        } finally {
            quiet = before;
        }
    }

    /** Runs a script whose tables alone are wanted. Only its notices are heard, and it leaves no file. */
    void aside(Runnable script) {
        boolean before = aside;
        aside = true;
        try {
            quietly(script);
        } finally {
            aside = before;
        }
    }

    boolean isAside() {
        return aside;
    }

    void say(String format, Object... values) {
        String text = formatted(format, values);
        print(text);
        record(new Shown.Text(Shown.Tone.RESULT, text.strip()));
    }

    void show(String heading, Table table) {
        Table shown = rounded(table);
        print(String.format("%n%s%n%s", heading, TextTable.of(shown)));
        record(Shown.Grid.of(heading, shown));
    }

    static Shown.Grid grid(String heading, Table table) {
        return Shown.Grid.of(heading, rounded(table));
    }

    void show(String name, Figure figure) {
        record(new Shown.Picture(name, figure));
    }

    void tell(Notice notice) {
        if (notice.isWarning()) {
            warn(notice.words());
        } else {
            notice(notice.words());
        }
    }

    void notice(String text) {
        once(text, new Shown.Text(Shown.Tone.NOTE, "Note: " + text));
    }

    void warn(String text) {
        doubt(text);
        once(text, new Shown.Text(Shown.Tone.WARNING, "Warning: " + Names.printable(text)));
    }

    /** Counts the files of a finished run, and points to the page at which to start. */
    void wrote(Path directory, List<String> names) {
        System.err.println("Wrote " + names.size() + " files to " + directory + "."
                + names.stream()
                        .filter(name -> name.matches("index\\.html|notebooks/.*\\.html"))
                        .findFirst()
                        .map(page -> " Open " + directory.resolve(page) + " in a browser.")
                        .orElse(""));
    }

    void forgetWarnings() {
        doubts.clear();
    }

    /** Keeps a reason to doubt the result, which the user has been told. */
    void doubt(String text) {
        doubts.add(forPages.apply(Names.printable(text)));
    }

    List<String> doubts() {
        return List.copyOf(doubts);
    }

    /** Whether any notice or warning so far holds these words. */
    boolean mentions(String words) {
        return notices.stream().anyMatch(text -> text.contains(words));
    }

    /** The terminal hears it once in a run, and each notebook that it concerns has it too. */
    private void once(String text, Shown.Text shown) {
        if (notices.add(text)) {
            System.err.println(shown.words());
        }
        record(shown);
    }

    /** As {@link String#format}, except that a percent sign which cannot start a format stands for itself. */
    static String formatted(String format, Object... values) {
        // Java would read the "%-70%" of "60%-70%" as one percent sign, padded to a width of 70.
        if (values.length > 0 && !format.matches("(?s).*\\d%-\\d+%.*")) {
            try {
                return String.format(Locale.ROOT, format, values);
            } catch (IllegalFormatException perhapsAPercentage) {
                // If the fault lies elsewhere, the second try throws it again.
            }
        }
        String escaped = (values.length > 0 ? PERCENT : PERCENT_WITHOUT_VALUES)
                .matcher(format)
                .replaceAll(found -> found.group().length() > 1 ? Matcher.quoteReplacement(found.group()) : "%%");
        return String.format(Locale.ROOT, escaped, values);
    }

    /** Tablesaw's own verbs make columns that would print every digit. One that has a format keeps it. */
    private static Table rounded(Table original) {
        Table table = original.copy().setName(null);
        for (Column<?> column : table.columns()) {
            if (column instanceof DoubleColumn reals && printsPlainly(reals)) {
                reals.setPrintFormatter(new Decimals(), "");
            }
        }
        return table;
    }

    private static boolean printsPlainly(DoubleColumn reals) {
        DoubleColumn plain = DoubleColumn.create("", reals.asDoubleArray());
        return IntStream.range(0, reals.size())
                .allMatch(row -> plain.getString(row).equals(reals.getString(row)));
    }

    private void print(String text) {
        if (!quiet) {
            System.out.println(text);
        }
    }

    private void record(Shown shown) {
        Notebook current = notebook;
        if (current != null && (!aside || (shown instanceof Shown.Text text && text.tone() != Shown.Tone.RESULT))) {
            current.add(
                    shown instanceof Shown.Text text
                            ? new Shown.Text(text.tone(), forPages.apply(text.words()))
                            : shown);
        }
    }
}
