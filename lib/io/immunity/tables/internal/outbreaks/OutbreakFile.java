package immunity.tables.internal.outbreaks;

import immunity.estimation.HouseholdStudy;
import immunity.estimation.HouseholdStudy.Kind;
import immunity.estimation.Sampling;
import immunity.model.Require;
import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.sheets.Questions;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.Wholes;
import immunity.tables.internal.outbreaks.Adjustments.Adjustment;
import immunity.tables.internal.outbreaks.Home.Fate;
import immunity.tables.internal.outbreaks.Home.Person;
import immunity.theory.MixedFinalSize;
import immunity.theory.MixedFinalSize.Household;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a household study: one row per person, or a table of final sizes. */
public final class OutbreakFile {
    /** What to say of a file that has neither layout's columns. */
    static final String LAYOUTS = "a study has a row for each person, with the columns household and infected,"
            + " and perhaps index and immunity; or it is a table of final sizes, with susceptibles, infected,"
            + " perhaps index, and either household (an id) or households (a count)";

    private final Questions questions;
    private final Sheet sheet;
    private final @Nullable String reference;
    private final boolean ofPeople;

    /** The reference names the unprotected class, if it has none of the usual names. */
    public OutbreakFile(Source source, @Nullable String reference) {
        this.reference = reference;
        questions = source.questions();
        sheet = new Sheet(
                source,
                "household|household_id|hh|hh_id|hhid",
                "infected|infections|case|cases",
                "index|index_case|index_cases|primary|primaries|primary_cases",
                "immunity|class|vaccinated|vaccination",
                "size|household_size|hh_size",
                "person|person_id|individual|individual_id|ind_id|participant|participant_id|subject|subject_id"
                        + "|patient_id|pid|member_id|member_no|member_number|member|id",
                "study",
                "index_immunity",
                "susceptibles|contacts",
                "households|count|frequency|n");
        ofPeople = !sheet.has("susceptibles") && (sheet.has("household") || !sheet.has("households"));
    }

    /**
     * Refuses the file with every question that is open. The sampling is one, unless it is stated or each household has
     * an index case. The fit is to adjust for the columns with these headings.
     */
    public HouseholdStudy read(@Nullable Sampling stated, List<String> adjusted) {
        if (!sheet.has("infected")) {
            sheet.requireHeader();
        }
        List<Home> homes = new ArrayList<>();
        SamplingCheck sampling = new SamplingCheck(sheet, homes, ofPeople, stated);
        return questions.putAfter(() -> {
            Adjustments adjustments;
            try {
                adjustments = readInto(homes, adjusted);
            } finally {
                sampling.askIfOpen();
            }
            return sheet.build(() -> study(homes, sampling.settle(), adjustments.of(homes)));
        });
    }

    /** Reads the households, and asks about those that could be read even if others are at fault. */
    private Adjustments readInto(List<Home> homes, List<String> adjusted) {
        Set<Integer> filtering = sheet.filtering();
        SharedIds sharedIds = new SharedIds(sheet);
        settleColumns(adjusted);
        Adjustments adjustments = new Adjustments(sheet, adjusted);
        try {
            if (ofPeople) {
                new PersonRows(sheet, adjustments, sharedIds, reference).read(homes);
            } else {
                new FinalSizeRows(sheet, adjustments, homes).read();
            }
        } finally {
            askOfReference(classes(homes));
            adjustments.ask(homes, sharedIds);
            new SpareColumns(sheet).ask(ofPeople, filtering);
        }
        if (homes.isEmpty()) {
            throw sheet.errorInHeader("no household has a member, other than its index cases, whose outcome is known");
        }
        homes.forEach(home -> sheet.at(home.line(), home::size));
        return adjustments;
    }

    /** What tells a row's household from the others. Ids may start again in each study, however that is recoded. */
    static Object id(Sheet sheet, Row row) {
        return List.of(study(sheet, row), Row.asId(row.cell("household")));
    }

    private static String study(Sheet sheet, Row row) {
        String written = row.cell(sheet.columns().position("study"));
        return Row.asId(Wholes.isBlank(written) ? row.cell("study") : written).toLowerCase(Locale.ROOT);
    }

    /** Gives up the columns that do not mean what their headings suggested. */
    private void settleColumns(List<String> adjusted) {
        Columns columns = sheet.columns();
        if (!sheet.has("household")) {
            columns.release("study");
        } else if (sheet.has("study") && !tellsStudiesApart()) {
            columns.passOver("study");
        }
        // "Member" may hold a number, or words such as "child".
        if (!ofPeople
                || (!columns.isChosen("person")
                        && Names.key(columns.heading("person")).equals("member")
                        && !sheet.all(
                                row -> row.lacks("person") || row.cell("person").matches(".*\\d.*")))) {
            columns.release("person");
        }
        if (!ofPeople) {
            requireOneClass(adjusted);
        }
        (ofPeople ? List.of("households") : List.of("immunity", "index_immunity")).forEach(columns::release);
        Require.that(
                reference == null || sheet.has("immunity"),
                "--reference needs a column immunity, in a table with one row per person");
    }

    /** A study that is given on some rows only is no part of an id. That is safe unless two studies share one. */
    private boolean tellsStudiesApart() {
        Map<String, String> studies = new HashMap<>();
        List<String> shared = new ArrayList<>();
        List<Long> blanks = new ArrayList<>();
        sheet.all(row -> {
            String id = Row.asId(row.cell("household"));
            String study = study(sheet, row);
            if (!row.lacks("household")) {
                if (Wholes.isBlank(study)) {
                    blanks.add(row.line());
                } else if (!studies.computeIfAbsent(id, key -> study).equals(study)) {
                    shared.add(id);
                }
            }
            return true;
        });
        if (!blanks.isEmpty() && !shared.isEmpty()) {
            throw sheet.error(
                    blanks.get(0),
                    sheet.columns().heading("study") + " is missing here"
                            + (blanks.size() > 1 ? " and on other rows" : "") + ", and is needed, because the id "
                            + Names.quoted(shared.get(0))
                            + " is that of a household in more than one; fill it in on every row");
        }
        return blanks.isEmpty();
    }

    private void requireOneClass(List<String> adjusted) {
        Columns columns = sheet.columns();
        if (sheet.has("immunity")
                && adjusted.stream().noneMatch(columns.heading("immunity")::equalsIgnoreCase)
                && sheet.rows().stream()
                                .map(row -> row.cell("immunity"))
                                .distinct()
                                .count()
                        > 1) {
            throw sheet.errorInHeader("this is a table of final sizes, which cannot say who in a household has which "
                    + columns.heading("immunity") + "; classes need one row per person, with the columns household,"
                    + " infected, index and immunity" + FinalSizeRows.ifOfPeople(sheet));
        }
    }

    private static List<String> classes(List<Home> homes) {
        return homes.stream()
                .flatMap(home -> home.people.stream())
                .filter(person -> person.fate() != Fate.UNKNOWN)
                .map(Person::immunity)
                .distinct()
                .sorted()
                .toList();
    }

    private void askOfReference(List<String> classes) {
        if (!classes.isEmpty() && !classes.contains("")) {
            List<String> lines = new ArrayList<>(List.of(
                    sheet.columns().heading("immunity") + " has " + Names.list(classes),
                    "if it is one of those, "
                            + sheet.layout().advice("reference", "CLASS", "name it as the reference")));
            if (classes.contains(Adjustments.UNKNOWN)) {
                lines.add("if a blank means unprotected, "
                        + sheet.layout().advice("recode", "immunity:=none", "write none"));
            }
            sheet.ask("Which class is the unprotected one?", lines);
        }
    }

    private HouseholdStudy study(List<Home> homes, Sampling sampling, List<Adjustment> adjustments) {
        List<String> classes = classes(homes);
        Require.that(
                classes.size() <= HouseholdStudy.MOST_CLASSES,
                "there are " + classes.size() + " classes, but the exact solver takes " + HouseholdStudy.MOST_CLASSES
                        + "; merge some with --recode immunity:THEIRS=OURS");
        BiFunction<Home, Person, Kind> kindOf = (home, person) -> new Kind(
                classes.indexOf(person.immunity()),
                adjustments.stream().map(one -> one.category(home, person)).toList());
        List<Kind> kinds = homes.stream()
                .flatMap(home -> home.people.stream()
                        .filter(person -> person.fate() != Fate.UNKNOWN)
                        .map(person -> kindOf.apply(home, person)))
                .distinct()
                .sorted(Comparator.comparing(Kind::toString))
                .toList();
        Require.that(
                kinds.size() <= HouseholdStudy.MOST_KINDS,
                "the classes and categories come in " + kinds.size() + " combinations, but the limit is "
                        + HouseholdStudy.MOST_KINDS + "; adjust for fewer columns, or merge categories with --recode");
        Map<Household, Double> counts = new HashMap<>();
        for (Home home : homes) {
            Function<Fate, List<Integer>> byKind = fate -> {
                int[] people = new int[kinds.size()];
                home.people.stream()
                        .filter(person -> person.fate() == fate)
                        .forEach(person -> people[kinds.indexOf(kindOf.apply(home, person))]++);
                return IntStream.of(people).boxed().toList();
            };
            Household pattern = new Household(
                    home.size(), byKind.apply(Fate.INDEX), byKind.apply(Fate.INFECTED), byKind.apply(Fate.ESCAPED));
            if (MixedFinalSize.combinations(pattern.infected()) > MixedFinalSize.MOST_COMBINATIONS) {
                throw sheet.error(
                        home.line(),
                        "this household has too many cases of too many kinds for the exact solver: one more than the"
                                + " cases in each class and category, multiplied together, may be "
                                + MixedFinalSize.MOST_COMBINATIONS + " at most; merge some with --recode");
            }
            counts.merge(pattern, home.count, Double::sum);
        }
        return new HouseholdStudy(
                classes.stream()
                        .map(name -> name.isEmpty() ? Objects.requireNonNullElse(reference, "none") : name)
                        .toList(),
                counts,
                sampling,
                adjustments.stream().map(Adjustment::factor).toList(),
                kinds);
    }
}
