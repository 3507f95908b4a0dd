package immunity.tables.internal.outbreaks;

import immunity.model.Require;
import immunity.sheets.Columns;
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

    /** The line on which an id first comes up again, after other households. */
    private final Map<Home, Long> again = new LinkedHashMap<>();

    private @Nullable Home last;
    private boolean hasEmptyOutcome;

    PersonRows(Sheet sheet, Adjustments adjustments, SharedIds sharedIds, @Nullable String reference) {
        this.sheet = sheet;
        this.adjustments = adjustments;
        this.sharedIds = sharedIds;
        this.reference = reference;
        labels = new Labels(sheet);
    }

    /** Adds the households that can be used to a list, and asks about them, even if the file is refused. */
    void read(List<Home> usable) {
        sheet.require(
                List.of("household", "infected"),
                OutbreakFile.LAYOUTS + "; for the second, " + sheet.columns().advice("susceptibles", "HEADING")
                        + (sheet.has("household")
                                ? ""
                                : "; if that has counts, " + sheet.columns().advice("households", "HEADING")));
        sheet.chooseWholes(
                        row -> row.lacks("household") ? Optional.empty() : Optional.of(OutbreakFile.id(sheet, row)),
                        row -> row.lacks("person") ? row.line() : Row.asId(row.cell("person")))
                .ifPresent(this::refuse);
        try {
            sheet.forEachRow(this::add);
        } finally {
            homes.values().stream().filter(Home::isUsable).forEach(usable::add);
            askOfEmptyOutcomes();
            askOfIds();
            if (sheet.has("index_immunity")) {
                addIndexCases(usable);
            }
        }
        report(usable.size());
    }

    private void askOfEmptyOutcomes() {
        if (hasEmptyOutcome && homes.values().stream().allMatch(home -> home.number(Fate.ESCAPED) == 0)) {
            sheet.ask(
                    "What does a blank mean in " + Names.quoted(sheet.columns().heading("infected")) + "?",
                    List.of(
                            "it is never no, and is sometimes empty",
                            "if that means not infected, "
                                    + sheet.layout().advice("recode", "infected:=no", "write no"),
                            "if it means not tested, " + sheet.layout().advice("recode", "infected:=NA", "write NA")));
        }
    }

    /** A household with just one index case among its rows is not two. */
    private void askOfIds() {
        long several = withSeveralIndexCases();
        if (several > 1 && 2 * several > homes.size()) {
            sharedIds.ask(several + " of the " + homes.size() + " ids have several index cases");
        }
        again.keySet().removeIf(home -> home.number(Fate.INDEX) == 1 || !home.isUsable());
        again.entrySet().stream()
                .findFirst()
                .ifPresent(first -> sharedIds.ask(again.size() + " of the ids come up again further down, as that on"
                        + " line " + first.getKey().line() + " does on line " + first.getValue()));
    }

    private void addIndexCases(List<Home> usable) {
        Set<String> listed = homes.values().stream()
                .flatMap(home -> home.people.stream())
                .map(Person::immunity)
                .collect(Collectors.toCollection(TreeSet::new));
        List<Home> lacking = usable.stream().filter(home -> !home.hasIndex()).toList();
        for (Home home : lacking) {
            String given = unlistedIndex.getOrDefault(home, Adjustments.UNKNOWN);
            // "None" means unprotected whatever the reference is called, unless the file has such a class as well.
            String immunity = UNPROTECTED.matcher(given).matches() && !listed.contains(given) ? "" : given;
            if (!listed.contains(immunity)
                    && !List.of("", Adjustments.UNKNOWN).contains(immunity)
                    && !sheet.isRecoded("index_immunity", immunity)) {
                askOfClass(immunity, listed);
            }
            home.people.add(new Person(immunity, Fate.INDEX, adjustments.blanks()));
        }
        sheet.notice(lacking.size() + " households are given an index case who has no row, of the class in "
                + sheet.columns().heading("index_immunity"));
    }

    private void askOfClass(String immunity, Set<String> listed) {
        String recode = "index_immunity:" + immunity + "=";
        sheet.ask(
                "Is " + Names.quoted(immunity) + " a class that only index cases have?",
                List.of(
                        "their contacts have "
                                + Names.list(listed.stream()
                                        .map(name -> name.isEmpty() ? "none" : name)
                                        .toList()),
                        "if it is another name for one of those, "
                                + sheet.layout().advice("recode", recode + "CLASS", "spell them alike"),
                        "if it is a class of its own, "
                                + sheet.layout().advice("recode", recode + immunity, "give its index cases rows")));
    }

    private void refuse(Wholes.Split split) {
        Columns columns = sheet.columns();
        boolean isSpare = columns.others().stream().map(columns::heading).anyMatch(split.heading()::equals);
        throw sheet.error(
                split.dropped(),
                sheet.layout().prefix() + "where would drop this person and keep their housemate on line "
                        + split.kept() + ", by " + Names.quoted(split.heading())
                        + ", but housemates infect each other, so a household must stay whole; leave out the condition"
                        + (isSpare ? "; " + SharedIds.advice(sheet) : ""));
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
        if (!home.lines.isEmpty() && !home.equals(last)) {
            again.putIfAbsent(home, row.line());
        }
        last = home;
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

    /** Says what is made of incomplete households. */
    private void report(int usable) {
        report(
                homes.values().stream()
                        .mapToLong(
                                home -> Math.max(0, home.statedSize - home.people.size()) + home.number(Fate.UNKNOWN))
                        .sum(),
                "members have no row or no outcome, and count towards their household's size only");
        report(homes.size() - usable, "households have nobody at risk whose outcome is known, and are left out");
        report(withSeveralIndexCases(), "households have several index cases, who count as co-primary");
    }

    private long withSeveralIndexCases() {
        return homes.values().stream()
                .filter(home -> home.number(Fate.INDEX) > 1)
                .count();
    }

    private void report(long count, String what) {
        if (count > 0) {
            sheet.notice(count + " " + what);
        }
    }
}
