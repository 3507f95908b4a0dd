package immunity.tables.internal.protection;

import immunity.engine.Estimate;
import immunity.model.Design;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.tables.DesignChoice;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Labels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What tables of curves and of study estimates share: their columns, and the class and outcome of each row. */
final class ProtectionFile {
    private static final String GOLDING = "ve_predict_mean";
    private static final Map<String, ImmunityClass> GOLDING_CLASSES = goldingClasses();

    private static final List<String> DESIGN_NUMBERS = List.of("coverage", "attack_rate");

    private final Sheet sheet;
    private final Labels labels;
    private final List<String> by = new ArrayList<>();
    private final Times times;
    private final boolean golding;
    /** The one column of estimates under an empty name, or in a wide table one under each class's name. */
    private final Map<String, Effects> effects = new LinkedHashMap<>();

    /** Takes one estimate. */
    interface Reader {
        void accept(Row row, String immunity, Outcome outcome, Estimate estimate);
    }

    ProtectionFile(Source source) {
        sheet = new Sheet(
                source,
                heading -> EffectHeadings.isHeading(heading) || Times.isHeading(heading),
                Stream.of(
                                List.of(
                                        "immunity|class|immunity_class|vaccine",
                                        "outcome|endpoint",
                                        "study",
                                        "extrapolated",
                                        Ages.COLUMN),
                                List.of("design|study_design", "coverage", "attack_rate"),
                                Times.COLUMNS,
                                EffectHeadings.COLUMNS)
                        .flatMap(List::stream)
                        .toArray(String[]::new));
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
                by.add("part " + (by.size() + 1) + " of the class");
                if (position == columns.position("age")) {
                    columns.release("age");
                }
                columns.use(by.get(by.size() - 1), position);
            }
        }

        boolean wide = !columns.has("immunity")
                && !columns.has("protection")
                && columns.isChosen("outcome")
                && columns.others().stream().map(columns::heading).noneMatch(EffectHeadings::isValue);
        if (!wide) {
            EffectHeadings.recognise(columns);
            columns.require(by.isEmpty() ? "immunity" : by.get(0), "outcome", "protection");
        }
        List<Row> rows = sheet.rows();
        times = new Times(sheet, rows);
        Ages.settle(
                sheet,
                rows,
                row -> Stream.concat(Stream.of("immunity"), by.stream())
                        .map(row::cell)
                        .collect(Collectors.joining(" "))
                        .strip()
                        .toLowerCase(Locale.ROOT),
                times.areWindows());
        if (times.areWindows()) {
            columns.release("extrapolated");
        }
        if (wide) {
            findClasses(rows);
        } else {
            effects.put("", new Effects(sheet, "protection", "lower", "upper", rows));
        }
    }

    Sheet sheet() {
        return sheet;
    }

    Times times() {
        return times;
    }

    /** A row's design, or null if it has none of its own or designs are being ignored. Cells override options. */
    @Nullable
    Design design(Row row, @Nullable DesignChoice options) {
        Design design = options == null ? null : design(row, options, sheet::notice);
        for (String column : DESIGN_NUMBERS) {
            if (!row.lacks(column) && !uses(design, column)) {
                sheet.notice(idle(column, design));
            }
        }
        return design;
    }

    /** Gives up the columns about designs that no row's design will use, so that they are reported as unused. */
    void settleDesigns(@Nullable DesignChoice options) {
        if (options == null) {
            Stream.of("design", "coverage", "attack_rate").forEach(sheet.columns()::release);
            return;
        }
        Set<Optional<Design>> designs = new LinkedHashSet<>();
        for (Row row : sheet.rows()) {
            try {
                designs.add(Optional.ofNullable(design(row, options, notice -> {})));
            } catch (IllegalArgumentException refusedWithItsLineIfItIsRead) {
                return;
            }
        }
        for (String column : DESIGN_NUMBERS) {
            if (sheet.has(column) && designs.stream().noneMatch(design -> uses(design.orElse(null), column))) {
                designs.forEach(design -> sheet.notice(idle(column, design.orElse(null))));
                sheet.columns().release(column);
            }
        }
    }

    boolean isGoldings() {
        return golding;
    }

    /** Reads every estimate that the model has a place for. */
    void read(Reader reader) {
        sheet.forEachRow(row -> {
            // A lone cell between rows may be a subheading, which changes what the rows after it mean.
            Require.that(
                    row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1
                            || row.cell("day").matches("\\d[^\\p{L}]*"),
                    "this line has only one cell; if it is a subheading, give its text a"
                            + " column, or else comment it out with #");
            if (effects.values().stream().allMatch(column -> column.isMissing(row))) {
                row.skip("no estimate");
            } else if (Names.key(row.cell("outcome")).equals("transmission")) {
                row.skip("the model has no outcome transmission");
            } else if (golding && goldingClass(row).isEmpty()) {
                row.skip("the paper has no class " + Names.quoted(row.text("immunity")));
                if (!sheet.layout().prefix().isEmpty()) {
                    sheet.notice("to keep one of Golding's other classes, add --recode immunity:THEIRS=NAME");
                }
            } else {
                effects.forEach((heading, column) -> {
                    if (!column.isMissing(row)) {
                        reader.accept(row, immunity(row, heading), Labels.outcome(row, sheet.layout()), column.of(row));
                    }
                });
            }
        });
    }

    /** The paper's classes come first and in its order; others keep the order of the file. */
    static <T> List<T> inPaperOrder(List<T> items, Function<T, String> immunity) {
        return items.stream()
                .sorted(Comparator.comparingInt(item -> ImmunityClass.named(immunity.apply(item))
                        .map(Enum::ordinal)
                        .orElse(Integer.MAX_VALUE)))
                .toList();
    }

    private static @Nullable Design design(Row row, DesignChoice options, Consumer<String> notices) {
        String named = row.lacks("design") ? options.name() : row.text("design");
        if (named.isEmpty() || (row.lacks("design") && DESIGN_NUMBERS.stream().allMatch(row::lacks))) {
            return null;
        }
        return new DesignChoice(
                        named,
                        row.lacks("coverage") ? options.coverage() : row.fraction("coverage"),
                        row.lacks("attack_rate") ? options.attackRate() : row.fraction("attack_rate"))
                .design(notices);
    }

    private static boolean uses(@Nullable Design design, String column) {
        return design != null && (column.equals("coverage") ? design.isMixed() : design.kind() == Design.Kind.RISK);
    }

    private String idle(String column, @Nullable Design design) {
        return Names.quoted(sheet.columns().heading(column)) + " has no effect on rows "
                + (design == null ? "that name no design" : "of the design " + design.kind())
                + (column.equals("coverage")
                        ? "; only contacts, risk and rate use it"
                        : "; only risk uses it, and the household attack rate is --hsar");
    }

    private String immunity(Row row, String wideHeading) {
        String name = !wideHeading.isEmpty()
                ? sheet.recode("immunity", wideHeading)
                : golding ? goldingClass(row).orElseThrow() : sheet.has("immunity") ? row.text("immunity") : "";
        return labels.immunity(Stream.concat(Stream.of(name), by.stream().map(row::text))
                .collect(Collectors.joining(" "))
                .strip());
    }

    /**
     * Golding's "infection" is by the original strain, so only a label that the user has translated passes as it is.
     */
    private Optional<String> goldingClass(Row row) {
        String label = row.text("immunity");
        return Optional.ofNullable(GOLDING_CLASSES.get(Names.key(label)))
                .map(Object::toString)
                .or(() -> Optional.of(label)
                        .filter(text -> !row.cell("immunity")
                                .equals(row.cell(sheet.columns().position("immunity")))));
    }

    /** In a wide table each column that holds numbers is a class, unless it is a limit of one. */
    private void findClasses(List<Row> rows) {
        Columns columns = sheet.columns();
        List<Integer> numeric = columns.others().stream()
                .filter(position ->
                        rows.stream().anyMatch(row -> row.cell(position).matches("[-−]?[.,]?\\d.*")))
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

    private static Map<String, ImmunityClass> goldingClasses() {
        List<String> doses = List.of("Pfizer_dose_1", "Pfizer_dose_2", "mRNA_booster", "mRNA_dose_4");
        Map<String, ImmunityClass> classes =
                new HashMap<>(Map.of(Names.key("omicron_infection"), ImmunityClass.INFECTION));
        for (int dose = 1; dose <= doses.size(); dose++) {
            classes.put(Names.key(doses.get(dose - 1)), ImmunityClass.of(dose, false));
            classes.put(Names.key(doses.get(dose - 1) + "_plus_omicron_infection"), ImmunityClass.of(dose, true));
        }
        return Map.copyOf(classes);
    }
}
