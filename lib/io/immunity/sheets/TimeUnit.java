package immunity.sheets;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The units in which tables count time. A month is a twelfth of 365.25 days. */
public enum TimeUnit {
    DAYS(1, "days?"),
    WEEKS(7, "weeks?|wks?"),
    MONTHS(365.25 / 12, "months?|mos?|mths?"),
    YEARS(365.25, "years?|yrs?");

    private final double days;
    private final Pattern spellings;

    TimeUnit(double days, String spellings) {
        this.days = days;
        this.spellings = Pattern.compile(spellings);
    }

    public double days() {
        return days;
    }

    /** The longest unit that a heading or a cell names, so that "day (months)" is in months. */
    public static Optional<TimeUnit> in(String text) {
        List<String> words = Names.words(text);
        return Stream.of(YEARS, MONTHS, WEEKS, DAYS)
                .filter(unit -> words.stream().anyMatch(unit.spellings.asMatchPredicate()))
                .findFirst();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
