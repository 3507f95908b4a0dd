package immunity.tables.internal.protection;

import immunity.model.Outcome;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.tables.DesignChoice;
import immunity.tables.internal.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The rows for transmission. They have no age bands, and give the acquisition of a case's contacts at home. */
final class OnwardRows extends Topic {
    private boolean metAcquisition;

    /** Whether it has passed over a row for the case's own acquisition. */
    boolean metAcquisition() {
        return metAcquisition;
    }

    @Override
    boolean includes(Row row) {
        return !super.includes(row);
    }

    @Override
    Outcome outcome(Row row) {
        return Outcome.ACQUISITION;
    }

    /** Refuses rows that differ in age or are of another design, and gives up the column of ages. */
    @Override
    void settle(Sheet sheet, List<Row> rows, Function<Row, String> immunity, boolean windows) {
        Map<String, String> ages = new HashMap<>();
        for (Row row : rows) {
            if (!ages.computeIfAbsent(immunity.apply(row), first -> row.cell("age"))
                    .equalsIgnoreCase(row.cell("age"))) {
                String column = sheet.columns().heading("age");
                throw sheet.error(
                        row.line(),
                        "this class's rows differ in " + Names.quoted(column)
                                + ", but f_T has no age bands; to keep one, "
                                + sheet.layout().advice("where", column + "=VALUE", "remove the others")
                                + "; to make a class of each, " + sheet.layout().advice("by", column, "name it so"));
            }
            String design = row.lacks("design") ? "household" : sheet.at(row.line(), () -> row.text("design"));
            if (!isOfContacts(design)) {
                throw sheet.error(
                        row.line(),
                        "the design is " + Names.quoted(design) + ", but protection from transmission must compare the"
                                + " attack rates among cases' contacts, as household and contacts do;"
                                + " if this row does, "
                                + sheet.columns()
                                        .advice("ignore", sheet.columns().heading("design")));
            }
        }
        if (rows.stream().anyMatch(row -> !row.lacks("age"))) {
            sheet.notice("f_T has no age bands, so every row is taken to be for everybody");
        }
        sheet.columns().release("age");
    }

    /** Passes over a row for another outcome. One that we do not know may be transmission by another name. */
    @Override
    void leave(Sheet sheet, Row row) {
        String word = row.text("outcome");
        Optional<Outcome> known = Labels.findOutcome(word);
        metAcquisition |= known.equals(Optional.of(Outcome.ACQUISITION));
        known.ifPresentOrElse(
                outcome -> row.skip("for " + outcome + ", not transmission"),
                () -> row.drop("the outcome " + Names.quoted(word) + " is unknown; if it means transmission, "
                        + sheet.layout().advice("recode", "outcome:THEIRS=transmission", "write that")));
    }

    static void warnOfOdds(Sheet sheet) {
        sheet.warn(
                "the ratios are taken to be of attack rates; one of odds or hazards would overstate the protection,"
                        + " since infection at home is common",
                "once the column holds risk ratios, head it RR, or VE for 1 minus them. If a share p of"
                        + " unprotected cases' contacts were infected, RR = OR/(1 - p + p OR)");
    }

    private static boolean isOfContacts(String design) {
        try {
            return new DesignChoice(design, Double.NaN, Double.NaN)
                    .design(notice -> {})
                    .hasIndexCase();
        } catch (IllegalArgumentException notOneOfOurs) {
            return false;
        }
    }
}
