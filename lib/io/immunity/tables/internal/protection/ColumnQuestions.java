package immunity.tables.internal.protection;

import immunity.model.Outcome;
import immunity.sheets.Layout;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks what the columns of a table of protection mean. */
final class ColumnQuestions {
    /** Our results that can be read back: the column of values, one that only we add, and the others that we add. */
    private static final List<List<String>> OUR_OWN = List.of(
            List.of("target", "baseline"),
            List.of("target", "realised", "plug_in", "target_low", "target_high", "basis"));

    private final Sheet sheet;
    private final Layout layout;

    ColumnQuestions(Sheet sheet) {
        this.sheet = sheet;
        layout = sheet.layout();
    }

    /** For a table of which no row can be read yet: shows all of it, with every option that its rows may need. */
    void ofAll() {
        List<String> lines = new ArrayList<>(sheet.contents());
        lines.add("These options say what you mean:");
        lines.add("to say which column is which, " + naming("OURS") + "; ours are immunity, outcome, protection, lower,"
                + " upper, study, age and design");
        lines.add("if each estimate covers a window of time since the dose, " + naming("days_from", "days_to")
                + "; for a window in one cell, or points on a curve from the peak, " + naming("day"));
        lines.add("if the headings of time name no unit, " + Times.anyUnit(sheet));
        lines.add("if every row has the same value for one of ours, "
                + layout.advice("set", "OURS=VALUE", "add that column"));
        lines.add("our outcomes are " + Outcome.ALL + "; to say which one yours is, "
                + layout.advice("recode", "outcome:THEIRS=OURS", "write ours"));
        if (!sheet.has("protection")) {
            lines.add("protection is 1 minus a ratio of risks or rates, against people with no immunity;"
                    + " examples/counts-and-boosters.java makes it from counts of cases, or from a relative effect");
            lines.add("if each column of numbers is a class, " + layout.advice("set", "outcome=OUTCOME", "give it rows")
                    + "; if each is a time or an outcome, copy examples/own-table.java, which reshapes such a table");
        }
        if (sheet.has("age")) {
            lines.add("age bands must cover everybody once; if they only say whom a study was of, " + ignoringAges());
        }
        lines.addAll(waysToUse());
        lines.add("if none of the rest matters, " + sheet.columns().advice("ignore", "*"));
        sheet.ask("What does each column mean?", lines);
    }

    /** For the columns that tell a class's rows apart and were not used, unless it was we who wrote them. */
    void ofUnused(Function<Row, String> immunity, boolean windows) {
        List<String> ways = new ArrayList<>(waysToUse());
        if (!windows) {
            ways.add("if the rows are estimates, and not points on one curve, " + naming("days_from", "days_to")
                    + " for the ends of their windows; one heading may serve as both");
        }
        if (!sheet.has("study")) {
            ways.add((windows ? "" : "with those, ") + "if one names the studies, " + naming("study"));
        }
        if (sheet.has("protection") && !sheet.has("lower") && !sheet.has("ci")) {
            ways.add("if two are the limits of a 95% interval, " + naming("lower", "upper"));
        }
        List<String> unused =
                sheet.columns().others().stream().map(sheet.columns()::heading).toList();
        // A column in which one class names another may say whom it was compared with, so it is asked about too.
        Set<String> classes = sheet.rows().stream().map(immunity).collect(Collectors.toSet());
        boolean relative = sheet.rows().stream()
                .anyMatch(row -> sheet.columns().others().stream()
                        .map(i -> row.cell(i).toLowerCase(Locale.ROOT))
                        .anyMatch(cell ->
                                !cell.isEmpty() && classes.contains(cell) && !cell.equals(immunity.apply(row))));
        if (relative) {
            ways.add(0, "if one names a comparator, convert those rows with examples/counts-and-boosters.java");
        }
        sheet.askOfUnused(
                relative ? row -> "" : immunity,
                OUR_OWN.stream()
                        .filter(ours -> ours.get(0).equals(sheet.columns().heading("protection"))
                                && unused.contains(ours.get(1)))
                        .flatMap(List::stream)
                        .toList(),
                ways);
    }

    /** For ages that cannot be used as they stand. Estimates for several bands can be pooled, but curves cannot. */
    void ofAges(String fault, List<Row> rows, boolean windows) {
        String heading = sheet.columns().heading("age");
        List<String> cells =
                rows.stream().map(row -> row.cell("age")).distinct().toList();
        List<String> lines = new ArrayList<>(List.of(
                Names.quoted(heading) + " has " + Names.list(cells) + "; " + fault,
                "to widen a band, " + layout.advice("recode", "age:THEIRS=OURS", "write it so")
                        + "; ours are such as 0-64, 65+ or all",
                "to make each band a class, which your model then gives to the right people, "
                        + layout.advice("by", heading, "put it in the class's name")));
        if (cells.size() > 1) {
            lines.add(
                    "if one band's rows hold for everybody, " + layout.advice("where", heading + "=VALUE", "keep those")
                            + " and " + layout.advice("recode", "age:VALUE=all", "remove the column"));
        }
        if (windows || cells.size() == 1) {
            lines.add("if every row holds for everybody, " + ignoringAges());
        }
        sheet.ask("Which people are the rows for?", lines);
    }

    private String ignoringAges() {
        return sheet.columns().advice("ignore", sheet.columns().heading("age"));
    }

    private List<String> waysToUse() {
        return List.of(
                layout.choosingRows(),
                "if a column tells kinds of immunity apart, such as variants, "
                        + layout.advice("by", "COLUMN", "put it in the class's name"));
    }

    private String naming(String... ours) {
        return layout.prefix().isEmpty()
                ? "use the heading " + String.join(" and ", ours)
                : Stream.of(ours)
                        .map(column -> layout.option("column", column + "=HEADING"))
                        .collect(Collectors.joining(" ", "add ", ""));
    }
}
