package immunity.tables.internal.outbreaks;

import immunity.model.Require;
import immunity.sheets.Layout;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Wholes;
import immunity.tables.internal.Labels;
import immunity.tables.internal.outbreaks.Home.Fate;
import immunity.tables.internal.outbreaks.Home.Person;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with one row for each person. */
final class PersonRows {
    private static final Pattern UNPROTECTED = Pattern.compile("(?i)none|unvaccinated|0|no|n|false");

    private final Sheet sheet;
    private final Adjustments adjustments;
    private final @Nullable String reference;
    private final Labels labels;
    private final Map<Object, Home> homes = new LinkedHashMap<>();
    private final Map<List<Object>, Long> people = new HashMap<>();
    private final Map<Home, String> unlistedIndex = new HashMap<>();

    PersonRows(Sheet sheet, Adjustments adjustments, @Nullable String reference) {
        this.sheet = sheet;
        this.adjustments = adjustments;
        this.reference = reference;
        labels = new Labels(sheet);
    }

    List<Home> read() {
        sheet.require("household", "infected");
        if (!sheet.has("immunity")) {
            sheet.notice("there is no column immunity, so everybody is taken as unprotected; if there is, "
                    + sheet.columns().advice("immunity", "HEADING"));
        }
        sheet.chooseWholes(
                        row -> row.lacks("household") ? Optional.empty() : Optional.of(OutbreakFile.id(row)),
                        row -> row.lacks("person") ? row.line() : Row.asId(row.cell("person")))
                .ifPresent(this::refuse);
        sheet.forEachRow(this::add);
        List<Home> all = List.copyOf(homes.values());
        if (sheet.has("index_immunity")) {
            List<Home> lacking = all.stream().filter(home -> !home.hasIndex()).toList();
            lacking.forEach(home -> home.people.add(new Person(
                    unlistedIndex.getOrDefault(home, Adjustments.UNKNOWN), Fate.INDEX, adjustments.blanks())));
            sheet.notice(lacking.size() + " households are given an index case who has no row, of the class in "
                    + sheet.columns().heading("index_immunity"));
        }
        return report(all);
    }

    private void refuse(Wholes.Split split) {
        Layout layout = sheet.layout();
        throw sheet.error(
                split.dropped(),
                layout.prefix() + "where would drop this person and keep their housemate on line " + split.kept()
                        + ", but housemates infect each other, so a household must stay whole; to allow for "
                        + split.heading() + ", drop the condition"
                        + (serves(split.heading())
                                ? ""
                                : " and "
                                        + layout.advice("adjust", split.heading(), "adjust for it")
                                        + "; if these are two households with one id, "
                                        + sheet.columns().advice("study", split.heading()))
                        + (serves(split.heading()) ? "; " + layout.prefix() + "adjust takes any other column" : ""));
    }

    private boolean serves(String heading) {
        return Stream.of("infected", "index", "immunity", "person")
                .anyMatch(column ->
                        sheet.has(column) && sheet.columns().heading(column).equals(heading));
    }

    private void add(Row row) {
        row.requireSeveralCells();
        Require.that(!row.lacks("household"), row.heading("household") + " is missing");
        Object id = OutbreakFile.id(row);
        Long earlier = row.lacks("person") ? null : people.putIfAbsent(List.of(id, row.id("person")), row.line());
        if (earlier != null) {
            throw new IllegalArgumentException(row.heading("person") + " " + Names.quoted(row.cell("person"))
                    + " appears twice in this household, here and on line " + earlier
                    + "; give each person one row, infected if they ever were; if the id is that of two households, "
                    + sheet.columns().advice("study", "HEADING") + "; if the column does not name people, "
                    + sheet.columns().advice("ignore", row.heading("person")));
        }
        Home home = homes.computeIfAbsent(id, key -> new Home(1));
        home.lines.add(row.line());
        if (!row.lacks("size")) {
            Require.that(
                    home.statedSize == 0 || home.statedSize == row.whole("size"),
                    "this household has another size on an earlier line; is its id used twice?");
            home.statedSize = row.whole("size");
        }
        if (!Wholes.isBlank(row.cell("index_immunity"))) {
            String immunity = immunity(row, "index_immunity");
            Require.that(
                    unlistedIndex.computeIfAbsent(home, key -> immunity).equals(immunity),
                    "this household has another " + row.heading("index_immunity") + " on an earlier line");
        }
        boolean index = Answers.of(row, "index", sheet.layout()).orElse(false);
        Optional<Boolean> infected = Answers.of(row, "infected", sheet.layout());
        Require.that(!index || infected.orElse(true), "an index case must be infected");
        Fate fate = index
                ? Fate.INDEX
                : infected.map(is -> is ? Fate.INFECTED : Fate.ESCAPED).orElse(Fate.UNKNOWN);
        home.people.add(
                new Person(fate == Fate.UNKNOWN ? "" : immunity(row, "immunity"), fate, adjustments.values(row)));
    }

    private String immunity(Row row, String column) {
        String cell = row.cell(column);
        if (!sheet.has(column)
                || (reference == null
                        ? !cell.isEmpty() && UNPROTECTED.matcher(row.id(column)).matches()
                        : cell.equalsIgnoreCase(reference))) {
            return "";
        }
        if (Answers.isUnknown(cell)) {
            sheet.notice("people whose " + row.heading(column) + " is missing form a class of their own, \"unknown\"");
            return Adjustments.UNKNOWN;
        }
        return labels.immunity(reference == null && cell.matches("(?i)y|yes|true") ? "yes" : row.id(column));
    }

    /** Says what is made of incomplete households, and returns those that can be used. */
    private List<Home> report(List<Home> all) {
        List<Home> usable = all.stream()
                .filter(home -> home.people.stream().anyMatch(Person::isAtRisk))
                .toList();
        report(
                all.stream()
                        .mapToLong(
                                home -> Math.max(0, home.statedSize - home.people.size()) + home.number(Fate.UNKNOWN))
                        .sum(),
                "members have no row or no outcome, and count towards their household's size only");
        report(all.size() - usable.size(), "households have nobody at risk whose outcome is known, and are left out");
        long several = all.stream().filter(home -> home.number(Fate.INDEX) > 1).count();
        report(several, "households have several index cases, which are taken as co-primary");
        if (several > 1 && 2 * several > all.size()) {
            sheet.notice("warning: most households have several index cases; if ids start again in each site or"
                    + " season, " + sheet.columns().advice("study", "HEADING")
                    + "; if people have several rows, keep one");
        }
        return usable;
    }

    private void report(long count, String what) {
        if (count > 0) {
            sheet.notice(count + " " + what);
        }
    }
}
