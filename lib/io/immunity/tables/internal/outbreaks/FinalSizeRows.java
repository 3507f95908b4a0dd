package immunity.tables.internal.outbreaks;

import immunity.model.Households;
import immunity.model.Require;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Unique;
import immunity.tables.internal.outbreaks.Home.Fate;
import immunity.tables.internal.outbreaks.Home.Person;
import java.util.Collections;
import java.util.List;

/** Reads a table of final sizes. A row is one household if it has an id, and otherwise counts those of one kind. */
final class FinalSizeRows {
    private final Sheet sheet;
    private final Adjustments adjustments;
    private final List<Home> homes;
    private final Unique<Object, List<Object>> named = new Unique<>();

    /** The households are added to a list, which has those that could be read even if the file is refused. */
    FinalSizeRows(Sheet sheet, Adjustments adjustments, List<Home> homes) {
        this.homes = homes;
        this.sheet = sheet;
        this.adjustments = adjustments;
    }

    /** The end of a refusal, for a table of people that has a column such as contacts. */
    static String ifOfPeople(Sheet sheet) {
        return sheet.has("household") && sheet.has("susceptibles")
                ? "; if each row is a person, "
                        + sheet.columns().advice("ignore", sheet.columns().heading("susceptibles"))
                : "";
    }

    void read() {
        sheet.require(
                List.of("susceptibles", "infected", sheet.has("household") ? "household" : "households"),
                OutbreakFile.LAYOUTS
                        + (sheet.has("household") || sheet.has("households")
                                ? ""
                                : "; if a column holds ids, " + sheet.columns().advice("household", "HEADING")
                                        + "; if each row is one household, "
                                        + sheet.layout().advice("set", "households=1", "say so")));
        sheet.forEachRow(this::add);
    }

    private void add(Row row) {
        int susceptibles =
                (int) Require.between(row.heading("susceptibles"), row.whole("susceptibles"), 0, Households.LARGEST);
        int infected = (int) Require.between(
                row.heading("infected") + ", which leaves out index cases,", row.whole("infected"), 0, susceptibles);
        int primaries = sheet.has("index")
                ? (int) Require.between(row.heading("index"), row.whole("index"), 0, Households.LARGEST)
                : 0;
        Home home = new Home(sheet.has("households") ? row.count("households") : 1);
        Require.that(
                home.count == Math.rint(home.count), row.heading("households") + " must be a count, and not a share");
        home.lines.add(row.line());
        home.statedSize = row.lacks("size") ? 0 : row.whole("size");
        List<String> values = adjustments.values(row);
        home.people.addAll(Collections.nCopies(primaries, new Person("", Fate.INDEX, values)));
        home.people.addAll(Collections.nCopies(infected, new Person("", Fate.INFECTED, values)));
        home.people.addAll(Collections.nCopies(susceptibles - infected, new Person("", Fate.ESCAPED, values)));
        List<Object> pattern = List.of(home.size(), primaries, susceptibles, infected, values);
        if (susceptibles == 0) {
            row.skip("nobody at risk");
        } else if ((!sheet.has("household") || isNew(row, List.of(pattern, home.count, row.unread())))
                && home.count > 0) {
            homes.add(home);
        }
    }

    private boolean isNew(Row row, List<Object> content) {
        try {
            return named.put(row, OutbreakFile.id(sheet, row), content);
        } catch (IllegalArgumentException clash) {
            throw new IllegalArgumentException(
                    clash.getMessage() + "; " + SharedIds.advice(sheet) + ifOfPeople(sheet), clash);
        }
    }
}
