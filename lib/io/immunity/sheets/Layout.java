package immunity.sheets;

import immunity.model.Require;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about their table, where its headings do not say enough.
 *
 * @param prefix how the options for this table begin, such as {@code --households-}; empty if it has none
 * @param sheet the sheet of a workbook
 * @param columns {@code OURS=THEIRS}: which column is which. {@code ignore=THEIRS} leaves one out, and
 *     {@code ignore=*} all that have no use.
 * @param constants {@code COLUMN=VALUE}: one value for every row
 * @param filters the rows to keep, as {@code COLUMN=VALUE} or with one of {@code != < <= > >=}. All must hold, but
 *     several {@code =} on one column are alternatives.
 * @param recodes {@code COLUMN:THEIRS=OURS}: labels to translate
 * @param by columns whose values each make a class of their own
 * @param skippedLines the numbers of lines to leave out
 */
public record Layout(
        String prefix,
        @Nullable String sheet,
        List<String> columns,
        List<String> constants,
        List<String> filters,
        List<String> recodes,
        List<String> by,
        @Nullable Measure measure,
        @Nullable TimeUnit timeUnit,
        List<Long> skippedLines) {

    /** A table that is read as it stands. */
    public static final Layout PLAIN = of("", null, List.of(), List.of());

    /** What advice puts where only the user knows the value. */
    private static final Set<String> BLANKS = Set.of("VALUE", "NAME", "OUTCOME", "CLASS", "OURS");

    /** How an effect is written. */
    public enum Measure {
        FRACTION,
        PERCENT,
        /** A ratio of any kind, which suits only a design that compares rates. */
        RATIO,
        RISK_RATIO;

        /** The name used in options. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The two sides of an option such as {@code variant=Delta}. */
    record Pair(String name, String value) {}

    public Layout {
        columns = List.copyOf(columns);
        constants = List.copyOf(constants);
        filters = List.copyOf(filters);
        recodes = List.copyOf(recodes);
        by = List.copyOf(by);
        skippedLines = List.copyOf(skippedLines);
    }

    /** A layout that skips no lines. */
    public Layout(
            String prefix,
            @Nullable String sheet,
            List<String> columns,
            List<String> constants,
            List<String> filters,
            List<String> recodes,
            List<String> by,
            @Nullable Measure measure,
            @Nullable TimeUnit timeUnit) {
        this(prefix, sheet, columns, constants, filters, recodes, by, measure, timeUnit, List.of());
    }

    /** A layout that only chooses a sheet, columns and rows. */
    public static Layout of(String prefix, @Nullable String sheet, List<String> columns, List<String> filters) {
        return new Layout(prefix, sheet, columns, List.of(), filters, List.of(), List.of(), null, null);
    }

    /** The same, with labels to translate and lines to leave out. */
    public Layout mended(List<String> labels, List<Long> lines) {
        return new Layout(prefix, sheet, columns, constants, filters, labels, by, measure, timeUnit, lines);
    }

    /** Whether it says anything at all. */
    public boolean isEmpty() {
        return equals(of(prefix, null, List.of(), List.of()));
    }

    /** An option as the user would type it, in quotes if a shell needs them. */
    public String option(String name, String value) {
        return prefix + name + " " + Names.forShell(value);
    }

    /** Advice to add an option, or another remedy where this table has no options. */
    public String advice(String name, String value, String otherwise) {
        return prefix.isEmpty() ? otherwise : "add " + option(name, value);
    }

    /** The way to answer a question by keeping only some rows. */
    public String choosingRows() {
        return "to use one part of the file, " + advice("where", "COLUMN=VALUE", "save that part alone");
    }

    /** Refuses an option whose value is still a blank from our advice, where it could pass for a label. */
    void requireFilled(String name, String text, String value) {
        Require.that(!BLANKS.contains(value), option(name, text) + ": put your own value in place of " + value);
    }

    /** Splits an option at its first equals sign. */
    Pair split(String name, String text) {
        int equals = text.indexOf('=');
        Require.that(equals > 0, option(name, text) + " needs the form NAME=VALUE");
        return new Pair(Names.tidy(text.substring(0, equals)), Names.tidy(text.substring(equals + 1)));
    }
}
