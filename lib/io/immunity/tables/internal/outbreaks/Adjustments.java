package immunity.tables.internal.outbreaks;

import immunity.estimation.Factor;
import immunity.model.Require;
import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Wholes;
import immunity.tables.internal.outbreaks.Home.Fate;
import immunity.tables.internal.outbreaks.Home.Person;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns that the user adjusts for, and the factors that their values make. */
final class Adjustments {
    static final String UNKNOWN = "unknown";

    /** The column at a place among people's values, as a factor. */
    record Adjustment(int place, Factor factor) {
        /** Susceptibility is nothing to an index case, so they are all put in the first category. */
        int category(Home home, Person person) {
            return factor.ofHousehold() || person.isAtRisk()
                    ? factor.categories().indexOf(value(home, person, place, factor.ofHousehold()))
                    : 0;
        }
    }

    private static final String PLACE_OR_TIME = "season|site|wave|year|cohort|cent(er|re)|town|village|country";

    private final Sheet sheet;
    private final List<String> columns = new ArrayList<>();

    /** The places of the columns about which there is a question. */
    private final BitSet open = new BitSet();

    /** For each column, the first spelling of each value, by its lower case. */
    private final List<Map<String, String>> spellings = new ArrayList<>();

    Adjustments(Sheet sheet, List<String> headings) {
        this.sheet = sheet;
        Columns all = sheet.columns();
        for (String heading : headings) {
            String option = sheet.layout().option("adjust", heading);
            int position = all.theirs(heading, option);
            Predicate<String> isThere = column -> all.position(column) == position;
            Stream.of("household", "person", "infected", "index", "immunity", "susceptibles", "households")
                    .filter(isThere)
                    .forEach(column -> {
                        throw sheet.errorInHeader(option + ": that column is already in the model, as " + column
                                + "; if it also says something else, put that in a column of its own");
                    });
            if (columns.stream().noneMatch(isThere)) {
                String column = Stream.of("study", "size", "index_immunity")
                        .filter(isThere)
                        .findFirst()
                        .orElse("factor " + (columns.size() + 1));
                all.use(column, position);
                columns.add(column);
                spellings.add(new HashMap<>());
            }
        }
    }

    List<String> values(Row row) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> Wholes.isUnknown(row.cell(columns.get(i))) ? "" : spelling(i, row.id(columns.get(i))))
                .toList();
    }

    List<String> blanks() {
        return Collections.nCopies(columns.size(), "");
    }

    /** Asks about each column whose values could be read in two ways. */
    void ask(List<Home> homes, SharedIds sharedIds) {
        IntStream.range(0, columns.size()).forEach(place -> ask(place, homes, sharedIds));
    }

    /** Settles what each column scales, and says so. One with a single value is passed over. */
    List<Adjustment> of(List<Home> homes) {
        List<Adjustment> all = IntStream.range(0, columns.size())
                .filter(place -> !open.get(place))
                .boxed()
                .flatMap(place -> factor(place, homes).map(factor -> new Adjustment(place, factor)).stream())
                .toList();
        boolean community = homes.stream().anyMatch(home -> !home.hasIndex());
        int multipliers = all.stream()
                .map(Adjustment::factor)
                .mapToInt(factor -> (factor.categories().size() - 1) * (community && factor.ofHousehold() ? 2 : 1))
                .sum();
        Require.that(
                multipliers <= Factor.MOST_MULTIPLIERS,
                "these adjustments need " + multipliers + " multipliers, but the limit is " + Factor.MOST_MULTIPLIERS
                        + "; adjust for fewer columns, or merge categories with --recode");
        return all;
    }

    private String spelling(int place, String value) {
        return spellings.get(place).computeIfAbsent(value.toLowerCase(Locale.ROOT), key -> value);
    }

    private Optional<Factor> factor(int place, List<Home> homes) {
        String heading = sheet.columns().heading(columns.get(place));
        String option = sheet.layout().option("adjust", heading);
        List<Home> mixed = mixed(homes, place);
        boolean ofHousehold = mixed.isEmpty();
        Map<String, Double> atRisk = new TreeMap<>();
        Map<String, Double> cases = new HashMap<>();
        for (Home home : homes) {
            for (Person person : home.people.stream().filter(Person::isAtRisk).toList()) {
                String value = value(home, person, place, ofHousehold);
                atRisk.merge(value, home.count, Double::sum);
                cases.merge(value, person.fate() == Fate.INFECTED ? home.count : 0, Double::sum);
            }
        }
        boolean hasBlanks = homes.stream().anyMatch(home -> hasBlank(home, place));
        if (atRisk.size() < 2) {
            sheet.notice(option + " has no effect here, because everybody at risk has the same value");
            return Optional.empty();
        }
        Require.that(
                atRisk.size() <= Factor.MOST_CATEGORIES,
                option + ": the column has " + atRisk.size() + " values, but the limit is " + Factor.MOST_CATEGORIES
                        + " categories; put them into a few bands in a new column, or merge them with --recode");
        // A baseline with no cases would send every multiplier to its bound.
        String baseline = Collections.max(
                atRisk.keySet(),
                Comparator.comparing((String value) -> cases.getOrDefault(value, 0.0) > 0)
                        .thenComparing(value -> atRisk.getOrDefault(value, 0.0)));
        sheet.notice(heading
                + (ofHousehold
                        ? " is constant within households, so it scales their pressure"
                        : " varies within " + mixed.size() + " of the households, as in that on line "
                                + mixed.get(0).line() + ", so it scales each person's susceptibility")
                + ", relative to " + Names.quoted(baseline)
                + (ofHousehold && hasBlanks ? "; a value on any member's row stands for the household" : "")
                + (atRisk.containsKey(UNKNOWN) ? "; those with no value form a category, \"unknown\"" : ""));
        atRisk.forEach((value, people) -> warnIfSettled(heading, value, people, cases.getOrDefault(value, 0.0)));
        return Optional.of(new Factor(
                heading,
                Stream.concat(Stream.of(baseline), atRisk.keySet().stream())
                        .distinct()
                        .toList(),
                ofHousehold));
    }

    private void ask(int place, List<Home> homes, SharedIds sharedIds) {
        String heading = sheet.columns().heading(columns.get(place));
        List<Home> mixed = mixed(homes, place);
        List<String> values =
                homes.stream().flatMap(home -> given(home, place)).distinct().toList();
        long givenOnce = homes.stream()
                .filter(home -> given(home, place).count() == 1 && hasBlank(home, place))
                .count();
        if (values.size() == 1 && homes.stream().anyMatch(home -> hasBlank(home, place))) {
            // A column of ticks would otherwise pass for one that is given once in each household.
            askOfBlanks(place, "its only value is " + Names.list(values), "there is nothing to adjust for");
        } else if (!mixed.isEmpty()) {
            String example =
                    heading + " is " + Names.list(given(mixed.get(0), place).toList()) + " in the household on line "
                            + mixed.get(0).line();
            // A variant is often given only for those who were sequenced. One odd household must not blank the rest.
            if (2 * givenOnce > homes.size() - mixed.size() && givenOnce > mixed.size()) {
                askOfBlanks(place, example + ", but most have one value and blanks", "give each household one value");
            }
            if (Names.key(heading).matches(PLACE_OR_TIME) && !sharedIds.isAnswered()) {
                open.set(place);
                sharedIds.ask(example);
            }
        }
    }

    private void askOfBlanks(int place, String held, String ifShared) {
        String heading = sheet.columns().heading(columns.get(place));
        open.set(place);
        sheet.ask(
                "What does a blank mean in " + Names.quoted(heading) + "?",
                List.of(
                        held,
                        "if it is a category of its own, such as no, "
                                + sheet.layout().advice("recode", heading + ":=VALUE", "fill it in"),
                        "if one member's value stands for the household, " + ifShared));
    }

    private void warnIfSettled(String heading, String value, double atRisk, double cases) {
        if (cases == 0 || cases == atRisk) {
            sheet.warn(
                    (cases == 0 ? "none" : "all") + " of the " + Require.brief(atRisk)
                            + " at risk whose " + heading + " is " + Names.quoted(value)
                            + " were infected",
                    "merge a small category with --recode, and do not adjust for what follows from"
                            + " infection or is known only for cases");
        }
    }

    private static String value(Home home, Person person, int place, boolean ofHousehold) {
        String value = ofHousehold
                ? given(home, place).findFirst().orElse("")
                : person.values().get(place);
        return value.isEmpty() ? UNKNOWN : value;
    }

    private static List<Home> mixed(List<Home> homes, int place) {
        return homes.stream().filter(home -> given(home, place).count() > 1).toList();
    }

    private static boolean hasBlank(Home home, int place) {
        return home.people.stream()
                .anyMatch(person ->
                        person.isAtRisk() && person.values().get(place).isEmpty());
    }

    private static Stream<String> given(Home home, int place) {
        return home.people.stream()
                .map(person -> person.values().get(place))
                .filter(value -> !value.isEmpty())
                .distinct();
    }
}
