package immunity.sheets;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the dates of one file. Whether 01/02/2022 is in January or February is never guessed. */
public final class Dates {
    private static final Pattern TIME_OF_DAY =
            Pattern.compile("(?i)[ T]\\d{1,2}:\\d\\d[\\d:.]*( ?[AP]M)?( ?Z| ?[+-][\\d:]+)?$");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.]?)(\\d{1,2})\\2(\\d{1,2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d\\d)");
    private static final Pattern WEEKDAY = Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ");
    private static final Pattern DAY_THEN_NAME = Pattern.compile(
            "(?<day>\\d{1,2})(?:st|nd|rd|th)?[-/. ]*(?<month>[A-Za-z]{3,9})[-/., ]*(?<year>\\d{4}|\\d\\d)");
    private static final Pattern NAME_THEN_DAY = Pattern.compile(
            "(?<month>[A-Za-z]{3,9})[-. ]+(?<day>\\d{1,2})(?:st|nd|rd|th)?[-, ]+(?<year>\\d{4}|\\d\\d)");
    private static final LocalDate SPREADSHEET_DAY_ZERO = LocalDate.of(1899, 12, 30);

    private final Sheet file;
    private final List<String> columns;
    private final Map<String, LocalDate> parsed = new HashMap<>();
    private @Nullable Boolean dayFirst;
    private boolean orderMattered;

    /** Without an order, one is taken from the first date in these columns that can only be read one way. */
    public Dates(Sheet file, List<String> columns, @Nullable Boolean dayFirst) {
        this.file = file;
        this.columns = columns;
        this.dayFirst = dayFirst;
    }

    public LocalDate of(Row row, String column) {
        return parsed.computeIfAbsent(row.text(column), text -> {
            try {
                LocalDate date = parse(withoutTime(text));
                if (date.getYear() >= 1900 && date.getYear() <= 2200) {
                    return date;
                }
                throw new DateTimeException("the year is implausible");
            } catch (DateTimeException e) {
                throw new IllegalArgumentException(
                        row.heading(column) + " is " + Names.quoted(text) + ", which is not a date"
                                + (dayFirst == null ? "" : " in the order " + order(dayFirst))
                                + "; write it as year-month-day",
                        e);
            }
        });
    }

    /** Once every date is read, says so if an order was given that none of them needed. */
    public void reportIdleOrder() {
        if (dayFirst != null && !orderMattered) {
            file.notice("--date-order has no effect, because no date here depends on it");
        }
    }

    private LocalDate parse(String text) {
        if (text.matches("[2-7]\\d{4}")) {
            return SPREADSHEET_DAY_ZERO.plusDays(Integer.parseInt(text));
        }
        Matcher match = YEAR_FIRST.matcher(text);
        if (match.matches() && text.length() >= 8) {
            return LocalDate.of(number(match, 1), number(match, 3), number(match, 4));
        }
        match = YEAR_LAST.matcher(text);
        if (match.matches()) {
            boolean british = number(match, 1) == number(match, 3) || isDayFirst(match);
            return LocalDate.of(year(match.group(4)), number(match, british ? 3 : 1), number(match, british ? 1 : 3));
        }
        for (Pattern named : List.of(DAY_THEN_NAME, NAME_THEN_DAY)) {
            match = named.matcher(WEEKDAY.matcher(text).replaceFirst(""));
            if (match.matches()) {
                return LocalDate.of(
                        year(match.group("year")), month(match.group("month")), Integer.parseInt(match.group("day")));
            }
        }
        throw new DateTimeException("no known form");
    }

    private boolean isDayFirst(Matcher date) {
        orderMattered = true;
        if (dayFirst == null) {
            file.survey(row -> columns.stream()
                    .filter(column -> dayFirst == null && !row.lacks(column))
                    .forEach(column -> {
                        Matcher other = YEAR_LAST.matcher(withoutTime(row.text(column)));
                        if (other.matches() && Math.max(number(other, 1), number(other, 3)) > 12) {
                            dayFirst = number(other, 1) > 12;
                            file.notice("dates are read as " + order(dayFirst) + ", because line " + row.line()
                                    + " has " + other.group());
                        }
                    }));
        }
        if (dayFirst == null) {
            throw new IllegalArgumentException(
                    "the date " + Names.quoted(date.group()) + " is ambiguous: the day or the"
                            + " month could be first; write year-month-day, or set --date-order dmy or mdy");
        }
        return dayFirst;
    }

    private static String order(boolean dayFirst) {
        return dayFirst ? "day/month/year" : "month/day/year";
    }

    private static String withoutTime(String text) {
        return TIME_OF_DAY.matcher(text).replaceFirst("");
    }

    private static Month month(String name) {
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("no such month"));
    }

    private static int year(String digits) {
        return Integer.parseInt(digits) + (digits.length() == 2 ? 2000 : 0);
    }

    private static int number(Matcher match, int group) {
        return Integer.parseInt(match.group(group));
    }
}
