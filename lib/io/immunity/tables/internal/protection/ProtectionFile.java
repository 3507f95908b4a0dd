package immunity.tables.internal.protection;

import static java.util.Objects.requireNonNull;

import immunity.engine.Estimate;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.UnreadableException;
import immunity.tables.Evidence;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Caution;
import immunity.tables.internal.Labels;
import immunity.tables.internal.Wide;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What tables of curves and of study estimates share: their columns, and the class and outcome of each row. */
final class ProtectionFile {
    private static final String GOLDING = "ve_predict_mean";

    private final Sheet sheet;
    private final Labels labels;
    private final List<String> by = new ArrayList<>();
    private final Times times;
    private final boolean golding;
    private final Topic topic;
    /** The one column of estimates under an empty name, or in a wide table one under each class's name. */
    private final Map<String, Effects> effects = new LinkedHashMap<>();

    /** Takes one estimate. */
    interface Reader {
        void accept(Row row, String immunity, Outcome outcome, Estimate estimate);
    }

    ProtectionFile(Source source) {
        this(open(source), new Topic());
    }

    static Sheet open(Source source) {
        return new Sheet(
                source,
                heading -> EffectHeadings.isHeading(heading) || Times.isHeading(heading),
                Stream.of(
                                List.of(
                                        "immunity|class|immunity_class|vaccine",
                                        "outcome|endpoint",
                                        "study|study_id",
                                        "extrapolated",
                                        Caution.COLUMN,
                                        Ages.COLUMN),
                                List.of("design|study_design", "coverage", "attack_rate"),
                                Times.COLUMNS,
                                EffectHeadings.COLUMNS)
                        .flatMap(List::stream)
                        .toArray(String[]::new));
    }

    ProtectionFile(Sheet sheet, Topic topic) {
        this.sheet = sheet;
        this.topic = topic;
        labels = new Labels(sheet);
        Columns columns = sheet.columns();
        columns.recognise("protection", heading -> Names.key(heading).equals(Names.key(GOLDING)));
        golding = Names.key(columns.heading("protection")).equals(Names.key(GOLDING));
        for (String heading : sheet.layout().by()) {
            int position = columns.theirs(heading, sheet.layout().option("by", heading));
            if (position == columns.position("immunity")) {
                sheet.notice(sheet.layout().option("by", heading)
                        + " has no effect, because that column already names the class");
            } else {
                partClassesBy(position);
            }
        }

        boolean wide = !columns.has("immunity")
                && !columns.has("protection")
                && columns.isChosen("outcome")
                && columns.others().stream().map(columns::heading).noneMatch(EffectHeadings::isValue);
        List<Row> rows = sheet.rows();
        try {
            requireColumns(wide);
        } catch (UnreadableException missing) {
            askOfColumns();
            throw missing;
        }
        times = new Times(sheet, rows);
        List<Row> own = rows.stream()
                .filter(topic::includes)
                .filter(row -> wide || !row.lacks("protection"))
                .toList();
        topic.faultInAges(own, this::label).ifPresent(fault -> askOfAges(fault, own));
        if (times.areWindows()) {
            columns.passOver("extrapolated");
        }
        if (wide) {
            findClasses(rows);
        } else {
            effects.put("", new Effects(sheet, "protection", "lower", "upper", own));
        }
    }

    Sheet sheet() {
        return sheet;
    }

    Times times() {
        return times;
    }

    /** The kind of ratio behind its estimates. In a wide table, it is that which fewest designs take. */
    Evidence.Ratio ratio() {
        return Collections.max(effects.values().stream().map(Effects::ratio).toList());
    }

    /** A row's study; empty if it names none. */
    String study(Row row) {
        return row.lacks("study") ? "" : labels.study(row.text("study"));
    }

    boolean isGoldings() {
        return golding;
    }

    /** Reads every estimate that the model has a place for. */
    void read(Reader reader) {
        String foreign = golding ? GoldingClasses.foreign(sheet) : "";
        sheet.forEachRow(row -> {
            // A lone cell between rows may be a subheading, which changes what the rows after it mean.
            Require.that(
                    row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1
                            || row.cell("day").matches("\\d[^\\p{L}]*"),
                    "this line has only one cell; if it is a subheading, give its text a column");
            Caution.repeat(sheet, row);
            if (effects.values().stream().allMatch(column -> column.isMissing(row))) {
                row.skip("no estimate");
            } else if (!topic.includes(row)) {
                topic.leave(row);
            } else if (golding && GoldingClasses.of(sheet, row).isEmpty()) {
                row.skip(foreign);
            } else {
                try {
                    effects.forEach((heading, column) -> {
                        if (!column.isMissing(row)) {
                            reader.accept(row, immunity(row, heading), topic.outcome(row), column.of(row));
                        }
                    });
                } catch (IllegalArgumentException fault) {
                    throw withOtherFaults(row, fault);
                }
            }
        });
    }

    /** Once the rows have been read, asks about the columns that tell those of a class apart and were not used. */
    void askOfUnused() {
        new ColumnQuestions(sheet).ofUnused(this::label, times.areWindows());
    }

    private void askOfColumns() {
        new ColumnQuestions(sheet).ofAll();
        if (sheet.has("protection")) {
            // Settling how the estimates are written puts any question about that.
            effects.put("", new Effects(sheet, "protection", "lower", "upper", sheet.rows()));
        } else {
            Effects.ask(sheet, "no heading names a measure");
        }
    }

    /** Until there is an answer, each band is read as a class of its own. */
    private void askOfAges(String fault, List<Row> rows) {
        new ColumnQuestions(sheet).ofAges(fault, rows, times.areWindows());
        if (sheet.columns().position("age") >= 0) {
            partClassesBy(sheet.columns().position("age"));
        }
        sheet.columns().passOver("age");
    }

    private void partClassesBy(int position) {
        by.add("part " + (by.size() + 1) + " of the class");
        if (position == sheet.columns().position("age")) {
            sheet.columns().release("age");
        }
        sheet.columns().use(by.get(by.size() - 1), position);
    }

    /** What tells a row's class from the others, before anything is checked. */
    private String label(Row row) {
        return Stream.concat(Stream.of("immunity"), by.stream())
                .map(row::cell)
                .collect(Collectors.joining(" "))
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    /** The paper's classes come first and in its order; others keep the order of the file. */
    static <T> List<T> inPaperOrder(List<T> items, Function<T, String> immunity) {
        return items.stream()
                .sorted(Comparator.comparingInt(item -> ImmunityClass.named(immunity.apply(item))
                        .map(Enum::ordinal)
                        .orElse(Integer.MAX_VALUE)))
                .toList();
    }

    /** Finds the columns that are not known by name, and names all that are missing at once. */
    private void requireColumns(boolean classesAcross) {
        List<String> needed = new ArrayList<>();
        if (!classesAcross) {
            EffectHeadings.recognise(sheet.columns());
            needed.addAll(List.of(by.isEmpty() ? "immunity" : by.get(0), "outcome", "protection"));
        }
        needed.addAll(Times.recognise(sheet.columns()));
        List<String> missing = needed.stream()
                .filter(column -> !sheet.has(column))
                .map(column -> column.equals("day") ? "time" : column)
                .toList();
        if (!missing.isEmpty()) {
            sheet.requireHeader();
            throw sheet.errorInHeader("we know no column for " + String.join(" or ", missing));
        }
    }

    /** Attaches a row's other faults to the first that was found, so that one refusal has them all. */
    private IllegalArgumentException withOtherFaults(Row row, IllegalArgumentException first) {
        List<Supplier<?>> parts = new ArrayList<>(List.of(
                () -> topic.outcome(row),
                () -> Ages.of(row),
                () -> times.areWindows() ? times.window(row, 0) : times.day(row)));
        effects.values().stream()
                .filter(column -> !column.isMissing(row))
                .forEach(column -> parts.add(() -> column.of(row)));
        for (Supplier<?> part : parts) {
            try {
                requireNonNull(part.get());
            } catch (IllegalArgumentException other) {
                first.addSuppressed(other);
            }
        }
        return first;
    }

    private String immunity(Row row, String wideHeading) {
        String name = !wideHeading.isEmpty()
                ? sheet.recode("immunity", wideHeading)
                : golding
                        ? GoldingClasses.of(sheet, row).orElseThrow()
                        : sheet.has("immunity") ? row.text("immunity") : "";
        // A blank is a value too. Beside other parts it needs a word, or two classes could get one name.
        String blank = by.size() > 1 || name.isEmpty() ? "(blank)" : "";
        return labels.immunity(Stream.concat(
                        Stream.of(name), by.stream().map(part -> row.cell(part).isEmpty() ? blank : row.text(part)))
                .collect(Collectors.joining(" "))
                .strip());
    }

    /** In a wide table each column that holds numbers is a class, unless it is a limit of one. */
    private void findClasses(List<Row> rows) {
        Columns columns = sheet.columns();
        List<Integer> numeric = columns.others().stream()
                .filter(position -> Wide.holdsNumbers(rows, position))
                .toList();
        if (numeric.size() > 3 * Labels.MOST_CLASSES) {
            throw sheet.errorInHeader("there are more classes than the limit of " + Labels.MOST_CLASSES);
        }
        for (int position : numeric) {
            String heading = columns.heading(position);
            if (numeric.stream()
                    .map(columns::heading)
                    .noneMatch(of ->
                            EffectHeadings.isLimit(heading, of, true) || EffectHeadings.isLimit(heading, of, false))) {
                String name = heading.replaceFirst(" ?\\(?%\\)?$", "");
                if (effects.containsKey(name) || Names.key(heading).matches("n|cases|sd|se")) {
                    throw sheet.errorInHeader("it is unclear which class " + Names.quoted(heading) + " belongs to; "
                            + columns.advice("ignore", heading));
                }
                columns.use("class " + name, position);
                columns.recognise("lower limit of " + name, other -> EffectHeadings.isLimit(other, heading, true));
                columns.recognise("upper limit of " + name, other -> EffectHeadings.isLimit(other, heading, false));
                effects.put(
                        name,
                        new Effects(sheet, "class " + name, "lower limit of " + name, "upper limit of " + name, rows));
            }
        }
        if (effects.isEmpty()) {
            columns.require("protection");
        }
    }
}
