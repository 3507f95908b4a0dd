package immunity.tables.internal.protection;

import immunity.model.Outcome;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.tables.DesignChoice;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Labels;
import java.util.List;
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

    /** It refuses a row of another design. */
    @Override
    Outcome outcome(Row row) {
        if (!row.lacks("design") && !isOfContacts(row.text("design"))) {
            throw row.fault(
                    "design",
                    "the design is " + Names.quoted(row.text("design"))
                            + ", but protection from transmission must compare the"
                            + " attack rates among cases' contacts, as household and contacts do");
        }
        return Outcome.ACQUISITION;
    }

    @Override
    Optional<String> faultInAges(List<Row> rows, Function<Row, String> immunity) {
        return Optional.of("f_T has no age bands")
                .filter(fault -> !rows.stream().allMatch(Ages::isForAll));
    }

    /** Passes over a row for another outcome. One that we do not know may be transmission by another name. */
    @Override
    void leave(Row row) {
        Outcome outcome = Labels.outcome(row);
        metAcquisition |= outcome == Outcome.ACQUISITION;
        row.skip("for " + outcome + ", not transmission");
    }

    private static boolean isOfContacts(String design) {
        try {
            return new DesignChoice(design, Double.NaN, Double.NaN).design().hasIndexCase();
        } catch (IllegalArgumentException notOneOfOurs) {
            return false;
        }
    }
}
