package immunity.tables;

import immunity.model.AgeBand;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.targets.Window;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the labels that several formats share: immunity classes, outcomes and age bands. */
final class Labels {
    static final int MOST_CLASSES = 500;
    private static final int LONGEST_CLASS_NAME = 200;

    private static final Map<String, Outcome> SYNONYMS = Map.of(
            "infection", Outcome.ACQUISITION,
            "symptomatic", Outcome.SYMPTOMS,
            "hospital", Outcome.HOSPITALISATION,
            "criticalcare", Outcome.CRITICAL,
            "icu", Outcome.CRITICAL,
            "deaths", Outcome.DEATH);

    /** Finds the band in 0-9, age_70+, "V1_0-9_years" or "Age 10 to 19". */
    private static final Pattern BAND =
            Pattern.compile("(?i)(?<![\\d.-])(\\d{1,3}) ?(?:(?:-|–|—|to|_to_) ?(\\d{1,3})(?![\\d-])"
                    + "|\\+|_?plus|(?:years )?(?:and|or) (?:over|older))");

    /** Finds the hyphen that a program has replaced in a heading, as in age_0_9 or X10.19. */
    private static final Pattern LOST_HYPHEN = Pattern.compile("(?<=\\d)[ _.](?=\\d{1,3}(?:[ _.]?y\\w*)?$)");

    private final Map<String, String> spellings = new HashMap<>();

    /** A row's class. Names that differ only in case are one class, spelt as it first appeared. */
    String immunity(Row row) {
        String name = row.text("immunity");
        Require.that(
                name.length() <= LONGEST_CLASS_NAME,
                "a class name may have " + LONGEST_CLASS_NAME + " characters at most");
        String lower = name.toLowerCase(Locale.ROOT);
        String spelling = spellings.computeIfAbsent(
                lower,
                key -> ImmunityClass.named(key.replace(" ", ""))
                        .map(Object::toString)
                        .orElse(name));
        Require.that(spellings.size() <= MOST_CLASSES, "there are more classes than the limit of " + MOST_CLASSES);
        return spelling;
    }

    static Outcome outcome(Row row) {
        String word = row.text("outcome");
        Outcome synonym = SYNONYMS.get(Names.key(word));
        return synonym != null ? synonym : Names.choose("outcome", word, Outcome.ALL);
    }

    /** A day from 0 to {@link Window#LATEST_DAY}. */
    static double day(Row row, String column) {
        return Require.between(column, row.count(column), 0, Window.LATEST_DAY);
    }

    /** The age band that a cell or a heading names, if any. */
    static Optional<AgeBand> findBand(String text) {
        boolean heading = text.chars().anyMatch(Character::isLetter);
        Matcher band = BAND.matcher(heading ? LOST_HYPHEN.matcher(text).replaceFirst("-") : text);
        if (!band.find()) {
            return Optional.empty();
        }
        int from = Integer.parseInt(band.group(1));
        int to = band.group(2) == null ? AgeBand.OLDEST : Math.min(AgeBand.OLDEST, Integer.parseInt(band.group(2)));
        return from <= to ? Optional.of(new AgeBand(from, to)) : Optional.empty();
    }

    static AgeBand band(Row row, String column) {
        String text = row.text(column);
        return findBand(text.equalsIgnoreCase("all") ? "0+" : text)
                .orElseThrow(() -> new IllegalArgumentException(column + " is " + Names.quoted(text)
                        + ", which is not an age band such as 10-19 or 70+;"
                        + " a spreadsheet may have turned it into a date"));
    }
}
