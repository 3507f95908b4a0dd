package immunity.tables.internal.protection;

import immunity.model.Outcome;
import immunity.sheets.Sheet;
import immunity.tables.Evidence;
import immunity.tables.internal.Labels;
import java.util.Optional;

/**
 * What is known of a table while its questions are open. Even one with faults may show that a question is needless.
 *
 * @param evidence empty if its rows could not be read
 */
public record Draft(Optional<Evidence> evidence, boolean hasAcquisition, boolean hasDesigns) {
    static final Draft UNKNOWN = new Draft(Optional.empty(), false, false);

    static Draft of(Evidence evidence) {
        return new Draft(Optional.of(evidence), false, false);
    }

    static Draft of(Sheet sheet) {
        return new Draft(
                Optional.empty(),
                sheet.rows().stream()
                        .anyMatch(row ->
                                Labels.findOutcome(row.cell("outcome")).equals(Optional.of(Outcome.ACQUISITION))),
                sheet.rows().stream().noneMatch(row -> row.lacks("design")));
    }
}
