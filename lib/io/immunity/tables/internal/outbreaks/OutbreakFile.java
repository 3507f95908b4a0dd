package immunity.tables.internal.outbreaks;

import immunity.estimation.HouseholdStudy;
import immunity.model.Households;
import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.Unique;
import immunity.tables.internal.Labels;
import immunity.theory.MixedFinalSize;
import immunity.theory.MixedFinalSize.Household;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a household study: one row per person, or a table of final sizes. */
public final class OutbreakFile {
    private static final Pattern YES =
            Pattern.compile("(?i)1|1[.,]0|y|yes|t|true|pos|positive|\\+|x|✓|infected|case|index|primary");
    private static final Pattern NO =
            Pattern.compile("(?i)0|0[.,]0|n|no|f|false|neg|negative|(un|not )infected|non-?case|contact|secondary");
    private static final Pattern UNKNOWN = Pattern.compile("(?i)unknown|missing|not tested|untested|\\?");
    private static final Pattern UNPROTECTED = Pattern.compile("(?i)none|unvaccinated|0|no|n|false");

    /** Somebody whose outcome is known. The unprotected class has an empty name. */
    private record Person(String immunity, boolean index, boolean infected) {}

    /** The rows of one household so far. */
    private static final class Home {
        private final long line;
        private final List<Person> known = new ArrayList<>();
        private int rows;
        private int size;

        Home(long line) {
            this.line = line;
        }
    }

    private final Sheet sheet;
    private final @Nullable String reference;
    private final Labels labels;

    /** The reference names the unprotected class, if it has none of the usual names. */
    public OutbreakFile(Source source, @Nullable String reference) {
        this.reference = reference;
        sheet = new Sheet(
                source,
                "household|household_id|hh|hh_id|hhid ? home house family",
                "infected|infections|case|cases ? infect positive result",
                "index|index_case|index_cases|primary|primaries|primary_cases",
                "immunity|class|vaccinated|vaccination",
                "size|household_size|hh_size",
                "susceptibles|contacts",
                "households|count|frequency|n");
        labels = new Labels(sheet);
    }

    public HouseholdStudy read() {
        boolean table = sheet.has("susceptibles") || (sheet.has("households") && !sheet.has("household"));
        (table ? List.of("immunity") : List.of("households")).forEach(sheet.columns()::release);
        Require.that(
                reference == null || sheet.has("immunity"),
                "--reference needs a column immunity, in a table with one row per person");
        HouseholdStudy study = table ? finalSizes() : people();
        if (study.hasCommunity()) {
            sheet.notice(Require.brief(study.count(
                            household -> household.primaries().stream().allMatch(count -> count == 0)))
                    + " households have no index case, so infection comes to them from the community"
                    + (study.isConditioned()
                            ? "; none of them is free of infection, so each is conditioned on having a case"
                            : ""));
        }
        return study;
    }

    /** With a household column, each row is one household; otherwise a row counts those of one kind. */
    private HouseholdStudy finalSizes() {
        sheet.require("susceptibles", "infected", sheet.has("household") ? "household" : "households");
        Unique<List<Object>, List<Object>> seen = new Unique<>();
        Map<Household, Double> counts = new HashMap<>();
        sheet.forEachRow(row -> {
            int susceptibles = (int)
                    Require.between(row.heading("susceptibles"), row.whole("susceptibles"), 0, Households.LARGEST);
            int infected = (int) Require.between(
                    row.heading("infected") + ", which leaves out index cases,",
                    row.whole("infected"),
                    0,
                    susceptibles);
            int primaries = sheet.has("index")
                    ? (int) Require.between(row.heading("index"), row.whole("index"), 0, Households.LARGEST)
                    : 0;
            int size = size(row.lacks("size") ? 0 : row.whole("size"), susceptibles + primaries);
            double count = sheet.has("households") ? row.count("households") : 1;
            Require.that(count == Math.rint(count), row.heading("households") + " must be a count, and not a share");
            Household pattern =
                    new Household(size, List.of(primaries), List.of(infected), List.of(susceptibles - infected));
            if (susceptibles == 0) {
                row.skip("nobody at risk");
            } else if (seen.put(
                            row,
                            List.of(sheet.has("household") ? row.id("household") : pattern),
                            List.of(pattern, count, row.further()))
                    && count > 0) {
                counts.merge(pattern, count, Double::sum);
            }
        });
        return sheet.build(() -> new HouseholdStudy(List.of("none"), counts));
    }

    private HouseholdStudy people() {
        sheet.require("household", "infected");
        Map<String, Home> homes = new LinkedHashMap<>();
        if (!sheet.has("immunity")) {
            sheet.notice("there is no column immunity, so everybody is taken as unprotected; if there is, "
                    + sheet.columns().advice("immunity", "HEADING"));
        }
        sheet.forEachRow(row -> {
            row.requireSeveralCells();
            Require.that(!row.lacks("household"), row.heading("household") + " is missing");
            add(row, homes.computeIfAbsent(row.id("household"), id -> new Home(row.line())));
        });
        List<String> classes = Stream.concat(
                        Stream.of(""),
                        homes.values().stream()
                                .flatMap(home -> home.known.stream())
                                .map(Person::immunity)
                                .sorted())
                .distinct()
                .toList();
        List<String> named = classes.subList(1, classes.size());
        if (homes.values().stream().flatMap(home -> home.known.stream()).noneMatch(person -> person.immunity.isEmpty())
                && !named.isEmpty()) {
            throw sheet.errorInHeader(
                    "no class is the unprotected one; name it with --reference, from " + Names.list(named));
        }
        if (classes.size() > HouseholdStudy.MOST_CLASSES) {
            throw sheet.errorInHeader("there are " + classes.size() + " classes, but the exact solver takes "
                    + HouseholdStudy.MOST_CLASSES + "; merge some with --recode immunity:THEIRS=OURS");
        }
        Map<Household, Double> counts = new HashMap<>();
        homes.values().stream()
                .filter(home -> home.known.stream().anyMatch(person -> !person.index))
                .forEach(home -> counts.merge(sheet.at(home.line, () -> pattern(home, classes)), 1.0, Double::sum));
        report(
                homes.values().stream()
                        .mapToLong(home -> Math.max(home.size, home.rows) - home.known.size())
                        .sum(),
                "members have no row or no outcome, and count towards their household's size only");
        report(
                homes.values().stream()
                        .filter(home -> home.known.stream().allMatch(Person::index))
                        .count(),
                "households have nobody at risk whose outcome is known, and are left out");
        report(
                homes.values().stream()
                        .filter(home ->
                                home.known.stream().filter(Person::index).count() > 1)
                        .count(),
                "households have several index cases, which are taken as co-primary");
        return sheet.build(() -> new HouseholdStudy(
                Stream.concat(Stream.of(reference == null ? "none" : reference), named.stream())
                        .toList(),
                counts));
    }

    private void add(Row row, Home home) {
        home.rows++;
        if (!row.lacks("size")) {
            Require.that(
                    home.size == 0 || home.size == row.whole("size"),
                    "this household has another size on an earlier line; is its id used twice?");
            home.size = row.whole("size");
        }
        boolean index = yesOrNo(row, "index").orElse(false);
        Optional<Boolean> infected = yesOrNo(row, "infected");
        Require.that(!index || infected.orElse(true), "an index case must be infected");
        if (index || infected.isPresent()) {
            home.known.add(new Person(immunity(row), index, infected.orElse(true)));
        }
    }

    private String immunity(Row row) {
        String cell = row.cell("immunity");
        if (!sheet.has("immunity")
                || (reference == null
                        ? !cell.isEmpty()
                                && UNPROTECTED.matcher(row.id("immunity")).matches()
                        : cell.equalsIgnoreCase(reference))) {
            return "";
        }
        if (!cell.equalsIgnoreCase("none")
                && (Row.isAbsent(cell) || UNKNOWN.matcher(cell).matches())) {
            sheet.notice(
                    "people whose " + row.heading("immunity") + " is missing form a class of their own, \"unknown\"");
            return "unknown";
        }
        return labels.immunity(reference == null && cell.matches("(?i)y|yes|true") ? "yes" : row.id("immunity"));
    }

    private Optional<Boolean> yesOrNo(Row row, String column) {
        String cell = row.cell(column);
        if (cell.equals("-") && column.equals("infected")) {
            throw new IllegalArgumentException(row.heading(column)
                    + " is \"-\", which may mean negative or missing; add --recode"
                    + " infected:-=no or --recode infected:-=NA");
        }
        if (row.lacks(column) || UNKNOWN.matcher(cell).matches()) {
            return Optional.empty();
        }
        Require.that(
                YES.matcher(cell).matches() || NO.matcher(cell).matches(),
                row.heading(column) + " is " + Names.quoted(cell) + ", which is neither yes nor no; "
                        + sheet.layout().advice("recode", column + ":" + cell + "=yes", "write one of those")
                        + " or no, or " + sheet.columns().advice("ignore", row.heading(column)));
        return Optional.of(YES.matcher(cell).matches());
    }

    private static Household pattern(Home home, List<String> classes) {
        Function<Predicate<Person>, List<Integer>> byClass = test -> classes.stream()
                .map(name -> (int) home.known.stream()
                        .filter(person -> person.immunity.equals(name) && test.test(person))
                        .count())
                .toList();
        List<Integer> infected = byClass.apply(person -> person.infected && !person.index);
        Require.that(
                MixedFinalSize.combinations(infected) <= MixedFinalSize.MOST_COMBINATIONS,
                "this household has too many cases in too many classes for the exact solver: one more than the cases"
                        + " in each class, multiplied together, may be " + MixedFinalSize.MOST_COMBINATIONS
                        + " at most; merge classes with --recode");
        return new Household(
                size(home.size, home.rows),
                byClass.apply(Person::index),
                infected,
                byClass.apply(person -> !person.infected));
    }

    private static int size(int given, int listed) {
        Require.that(
                given == 0 || given >= listed,
                "this household has a size of " + given + ", but " + listed + " members");
        Require.that(
                Math.max(given, listed) <= Households.LARGEST,
                "this household has more members than the exact solver's limit of " + Households.LARGEST);
        return Math.max(given, listed);
    }

    private void report(long count, String what) {
        if (count > 0) {
            sheet.notice(count + " " + what);
        }
    }
}
