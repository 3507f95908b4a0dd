package immunity.tables.internal.outbreaks;

import immunity.sheets.Sheet;
import java.util.List;

/** The question of whether two households have one id. To give the column study by an option is to answer it. */
final class SharedIds {
    private final Sheet sheet;
    private final boolean answered;

    SharedIds(Sheet sheet) {
        this.sheet = sheet;
        answered = sheet.columns().isChosen("study");
    }

    boolean isAnswered() {
        return answered;
    }

    static String advice(Sheet sheet) {
        return "if ids start again in each site or season, "
                + (sheet.has("study") ? "make one column that joins all that tells them apart, and " : "")
                + sheet.columns().advice("study", "HEADING");
    }

    /** Asks, and shows the sign that they may. */
    void ask(String sign) {
        if (!answered) {
            String stating = sheet.has("study")
                    ? sheet.layout().advice("column", "study=" + sheet.columns().heading("study"), "say so in a layout")
                    : sheet.layout().advice("set", "study=one", "set a study in a layout");
            sheet.ask(
                    "Is each id one household?",
                    List.of(sign, advice(sheet), "if each is, and nobody has two rows, " + stating));
        }
    }
}
