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
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

    private final SharedIds sharedIds;
    private boolean hasEmptyOutcome;

    PersonRows(Sheet sheet, Adjustments adjustments, @Nullable String reference) {
        this.sheet = sheet;
        this.adjustments = adjustments;
        this.reference = reference;
        labels = new Labels(sheet);
        sharedIds = new SharedIds(sheet, adjustments.positions());
    }

    List<Home> read() {
        String ifSizes = "; for the second, " + sheet.columns().advice("susceptibles", "HEADING");
        sheet.require(List.of("household", "infected"), OutbreakFile.LAYOUTS + ifSizes);
        if (!sheet.has("immunity")) {
            sheet.notice("there is no column immunity, so everybody is taken as unprotected; if there is, "
                    + sheet.columns().advice("immunity", "HEADING"));
        }
        sheet.chooseWholes(
                        row -> row.lacks("household") ? Optional.empty() : Optional.of(OutbreakFile.id(sheet, row)),
                        row -> row.lacks("person") ? row.line() : Row.asId(row.cell("person")))
                .ifPresent(this::refuse);
        sheet.forEachRow(this::add);
        List<Home> all = List.copyOf(homes.values());
        if (hasEmptyOutcome && all.stream().allMatch(home -> home.number(Fate.ESCAPED) == 0)) {
            throw sheet.errorInHeader(sheet.columns().heading("infected")
                    + " is never no, and is sometimes empty; if that means not infected, "
                    + sheet.layout().advice("recode", "infected:=no", "write no") + "; if it means not tested, "
                    + sheet.layout().advice("recode", "infected:=NA", "write NA"));
        }
        sharedIds.warn(all);
        if (sheet.has("index_immunity")) {
            addIndexCases(all);
        }

        return report(all);
    }

    private void addIndexCases(List<Home> all) {
        Set<String> listed = all.stream()
                .flatMap(home -> home.people.stream())
                .map(Person::immunity)
                .collect(Collectors.toSet());
        List<Home> lacking = all.stream().filter(home -> !home.hasIndex()).toList();
        Set<String> strange = new TreeSet<>();
        for (Home home : lacking) {
            String given = unlistedIndex.getOrDefault(home, Adjustments.UNKNOWN);
            // "None" means unprotected whatever the reference is called, unless the file has such a class as well.
            String immunity = UNPROTECTED.matcher(given).matches() && !listed.contains(given) ? "" : given;
            if (!listed.contains(immunity) && !immunity.isEmpty() && !immunity.equals(Adjustments.UNKNOWN)) {
                strange.add(immunity);
            }
            home.people.add(new Person(immunity, Fate.INDEX, adjustments.blanks()));
        }
        strange.forEach(immunity -> sheet.warn(
                "only index cases have the class " + Names.quoted(immunity),
                "if it is another name for a class of their contacts, "
                        + sheet.layout().advice("recode", "index_immunity:THEIRS=OURS", "spell them alike")));
        sheet.notice(lacking.size() + " households are given an index case who has no row, of the class in "
                + sheet.columns().heading("index_immunity"));
    }

    private void refuse(Wholes.Split split) {
        Layout layout = sheet.layout();
        throw sheet.error(
                split.dropped(),
                layout.prefix() + "where would drop this person and keep their housemate on line " + split.kept()
                        + ", but housemates infect each other, so a household must stay whole; to allow for "
                        + split.heading() + ", drop the condition"
                        + (serves(split.heading())
                                ? "; " + layout.prefix() + "adjust takes any other column"
                                : " and "
                                        + layout.advice("adjust", split.heading(), "adjust for it")
                                        + "; if these are two households with one id, "
                                        + sheet.columns().advice("study", split.heading())));
    }

    private boolean serves(String heading) {
        return Stream.of("infected", "index", "immunity", "person")
                .anyMatch(column ->
                        sheet.has(column) && sheet.columns().heading(column).equals(heading));
    }

    private void add(Row row) {
        row.requireSeveralCells();
        Require.that(!row.lacks("household"), row.heading("household") + " is missing");
        Object id = OutbreakFile.id(sheet, row);
        Long earlier = row.lacks("person") ? null : people.putIfAbsent(List.of(id, row.id("person")), row.line());
        if (earlier != null) {
            throw new IllegalArgumentException(row.heading("person") + " " + Names.quoted(row.cell("person"))
                    + " appears twice in this household, here and on line " + earlier
                    + "; give each person one row, infected if they ever were; if the id is that of two households, "
                    + sheet.columns().advice("study", "HEADING") + "; if the column does not name people, "
                    + sheet.columns().advice("ignore", row.heading("person")));
        }
        Home home = homes.computeIfAbsent(id, key -> new Home(1));
        sharedIds.see(row, home);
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
        boolean index = Answers.of(row, "index").orElse(false);
        Optional<Boolean> infected = Answers.of(row, "infected");
        Require.that(!index || infected.orElse(true), "an index case must be infected");
        hasEmptyOutcome |= !index && row.cell("infected").isEmpty();
        Fate fate = index
                ? Fate.INDEX
                : infected.map(is -> is ? Fate.INFECTED : Fate.ESCAPED).orElse(Fate.UNKNOWN);
        home.people.add(
                new Person(fate == Fate.UNKNOWN ? "" : immunity(row, "immunity"), fate, adjustments.values(row)));
    }

    private String immunity(Row row, String column) {
        // A class that is translated for the contacts is the same class in an index case.
        String own = row.cell(column);
        String cell = column.equals("immunity") || !sheet.has("immunity") ? own : sheet.recode("immunity", own);
        if (!sheet.has(column)
                || (reference == null
                        ? !cell.isEmpty() && UNPROTECTED.matcher(Row.asId(cell)).matches()
                        : cell.equalsIgnoreCase(reference))) {
            return "";
        }
        if (Wholes.isUnknown(cell)) {
            sheet.notice("people whose " + row.heading(column) + " is missing form a class of their own, \"unknown\"");
            return Adjustments.UNKNOWN;
        }
        return labels.immunity(
                reference == null && cell.matches("(?i)y|yes|true") ? "yes" : cell.equals(own) ? row.id(column) : cell);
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
        report(
                all.stream().filter(home -> home.number(Fate.INDEX) > 1).count(),
                "households have several index cases, which are taken as co-primary");
        return usable;
    }

    private void report(long count, String what) {
        if (count > 0) {
            sheet.notice(count + " " + what);
        }
    }
}
