package immunity.tables.internal;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the labels that several formats share: immunity classes, outcomes and age bands. */
public final class Labels {
    public static final int MOST_CLASSES = 500;
    private static final int LONGEST_CLASS_NAME = 200;

    private static final Map<Outcome, Pattern> SYNONYMS = Map.of(
            Outcome.ACQUISITION,
            Pattern.compile("(any)?infections?"),
            Outcome.SYMPTOMS,
            Pattern.compile("symptomatic(infection|disease|illness)?"),
            Outcome.HOSPITALISATION,
            Pattern.compile("hospital(admissions?|isations|ised)?"),
            Outcome.CRITICAL,
            Pattern.compile("(criticalcare|intensivecare|icu)(admissions?)?"),
            Outcome.DEATH,
            Pattern.compile("deaths|mortality"));

    /** Finds the band in 0-9, age_70+, "V1_0-9_years" or "Age 10 to 19". */
    private static final Pattern BAND =
            Pattern.compile("(?i)(?<![\\d.-])(\\d{1,3}) ?(?:(?:-|–|—|to|_to_) ?(\\d{1,3})(?![\\d-])"
                    + "|(?:[ _]?y(?:ears|rs)?)?[ _.]?(?:\\+|plus|(?:and|or)[ _.](?:over|older|above|more|up)))");

    /** Finds "under 5" and "&lt;5", or "over 65" and "≥65". */
    private static final Pattern ONE_ENDED =
            Pattern.compile("(?i)(?:(under|below|<)|over|≥|>=)[ _.]?(\\d{1,3})(?![\\d.])");

    /** Finds the hyphen that a program has replaced in a heading, as in age_0_9 or X10.19. */
    private static final Pattern LOST_HYPHEN = Pattern.compile("(?<=\\d)[ _.](?=\\d{1,3}(?:[ _.]?y\\w*)?$)");

    private final Map<String, String> classes = new HashMap<>();
    private final Map<String, String> studies = new HashMap<>();
    private final Map<String, String> lookalikes = new HashMap<>();
    private final Sheet sheet;

    public Labels(Sheet sheet) {
        this.sheet = sheet;
    }

    /** A class. Names that differ only in case are one class, spelt as it first appeared. */
    public String immunity(String name) {
        Require.that(
                name.length() <= LONGEST_CLASS_NAME,
                "a class name may have " + LONGEST_CLASS_NAME + " characters at most");
        String spelling = classes.computeIfAbsent(
                name.toLowerCase(Locale.ROOT),
                key -> askIfAlike(
                        "class",
                        ImmunityClass.named(key.replace(" ", ""))
                                .map(Object::toString)
                                .orElse(name)));
        Require.that(classes.size() <= MOST_CLASSES, "there are more classes than the limit of " + MOST_CLASSES);
        return spelling;
    }

    /** The same for a study. */
    public String study(String name) {
        return studies.computeIfAbsent(name.toLowerCase(Locale.ROOT), key -> askIfAlike("study", name));
    }

    /** Signs count, since HIV+ is not HIV-, and so does all of a number. It returns the name. */
    private String askIfAlike(String what, String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKC);
        String key = plain.matches("-?\\d+([.,]\\d+)?") ? plain : Names.key(name) + plain.replaceAll("\\P{Sm}", "");
        String alike = lookalikes.computeIfAbsent(what + key, first -> name);
        if (!alike.equals(name)) {
            sheet.ask(
                    "Are " + Names.quoted(alike) + " and " + Names.quoted(name) + " one " + what + ", or two?",
                    List.of("to give them one name, or names that differ in a letter, "
                            + sheet.layout().advice("recode", "COLUMN:THEIRS=NAME", "rename one")));
        }
        return name;
    }

    public static Outcome outcome(Row row) {
        String word = row.text("outcome");
        return findOutcome(word)
                .orElseThrow(() -> row.fault(
                        "outcome",
                        "unknown " + row.heading("outcome") + " " + Names.quoted(word) + "; ours are "
                                + Outcome.ALL
                                + ", each among all people and not given the one before;"
                                + " onward-transmission.java takes transmission"));
    }

    /** Whether a word names onward transmission, which is not one of the five outcomes. */
    public static boolean isTransmission(String word) {
        return !isQualified(word) && Names.key(word).equals("transmission");
    }

    /** Whether a label has a sign that negates or bounds it, and which matching by its letters would lose. */
    public static boolean isQualified(String label) {
        return label.chars().anyMatch(c -> "!≠~<>≤≥".indexOf(c) >= 0);
    }

    /** The outcome that a word names, if any. */
    public static Optional<Outcome> findOutcome(String word) {
        String key = isQualified(word) ? "" : Names.key(word);
        return Outcome.ALL.stream()
                .filter(outcome -> outcome.toString().equals(key)
                        || requireNonNull(SYNONYMS.get(outcome)).matcher(key).matches())
                .findFirst();
    }

    /** The age band that a cell or a heading names, if any. */
    public static Optional<AgeBand> findBand(String text) {
        boolean heading = text.chars().anyMatch(Character::isLetter);
        Matcher band = BAND.matcher(heading ? LOST_HYPHEN.matcher(text).replaceFirst("-") : text);
        if (!band.find()) {
            return ONE_ENDED
                    .matcher(text)
                    .results()
                    .filter(end ->
                            Integer.parseInt(end.group(2)) > 0 && Integer.parseInt(end.group(2)) <= AgeBand.OLDEST)
                    .map(end -> end.group(1) == null
                            ? new AgeBand(Integer.parseInt(end.group(2)), AgeBand.OLDEST)
                            : new AgeBand(0, Integer.parseInt(end.group(2)) - 1))
                    .findFirst();
        }
        int from = Integer.parseInt(band.group(1));
        int to = band.group(2) == null ? AgeBand.OLDEST : Math.min(AgeBand.OLDEST, Integer.parseInt(band.group(2)));
        return from <= to ? Optional.of(new AgeBand(from, to)) : Optional.empty();
    }

    public static AgeBand band(Row row, String column) {
        String text = row.text(column);
        return findBand(text.equalsIgnoreCase("all") ? "0+" : text)
                .orElseThrow(() -> row.fault(
                        column,
                        row.heading(column) + " is " + Names.quoted(text)
                                + ", which is not an age band such as 10-19 or 70+"
                                + (text.matches("\\d{5}|\\S+[-/.]\\S+")
                                        ? "; a spreadsheet may have turned it into a date"
                                        : "")));
    }
}
