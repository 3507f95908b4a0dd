package immunity.tables.internal.protection;

import static java.util.Objects.requireNonNull;

import immunity.model.Require;
import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.sheets.Numbers;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.TimeUnit;
import immunity.targets.Window;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the time of a row, in days: a point on a curve, or a study's window in two columns or one. */
final class Times {
    static final List<String> COLUMNS = List.of("day|days", "days_from|day_from", "days_to|day_to");

    private static final Pattern FILLER =
            Pattern.compile("since|after|post|in|of|last|dose|vaccination|vaccine|vax|infection|peak|follow|up"
                    + "|time|timepoint|t|window|interval|period");
    private static final String NUMBER = "\\d[\\d.,]*";
    private static final Pattern WINDOW = Pattern.compile(
            "(?i)(?:(?<after>≥|>=?)|(?<before>≤|<=?))? ?(?<from>" + NUMBER + ")(?: ?(?:\\p{Pd}|−|to) ?<? ?(?<to>"
                    + NUMBER + "))? ?(?<plus>\\+)? ?(?<unit>\\p{L}+)?(?<later>\\+| or (?:more|later|longer))?");

    private final Sheet sheet;
    private final boolean windows;
    private final Map<String, TimeUnit> units = new HashMap<>();
    private boolean inDoubt;

    Times(Sheet sheet, List<Row> rows) {
        this.sheet = sheet;
        List<String> used = sheet.has("day") ? List.of("day") : List.of("days_from", "days_to");
        windows = used.size() == 2 || rows.stream().anyMatch(row -> isWindow(WINDOW.matcher(row.cell("day"))));
        used.forEach(column -> units.put(column, unit(column, used, rows)));
        String heading = sheet.columns().heading("day");
        if (!windows && !sheet.columns().isChosen("day") && heading.matches("(?i).*(dose|vac|vax|infection).*")) {
            String same = "add " + sheet.layout().option("column", "days_from=" + heading) + " "
                    + sheet.layout().option("column", "days_to=" + heading);
            sheet.ask(
                    "Does " + Names.quoted(heading)
                            + " count from the dose, or from the peak of immunity that follows it?",
                    List.of(
                            "if the rows are points on a curve from the peak, "
                                    + sheet.columns().advice("day", heading),
                            "if they are estimates at a time since the dose, " + same));
        }
    }

    /** Finds the columns of time that a table has, and returns those that it needs. */
    static List<String> recognise(Columns columns) {
        if (!columns.has("day") || columns.has("days_from") || columns.has("days_to")) {
            columns.recognise("days_from", heading -> isHeading(heading, "from|start|min|begin|lower|low"));
            columns.recognise("days_to", heading -> isHeading(heading, "to|end|max|stop|until|upper|high"));
        }
        if (columns.has("days_from") || columns.has("days_to")) {
            columns.passOver("day");
            return List.of("days_from", "days_to");
        }
        // A column headed just "year" is more often the year of publication, so any other comes first.
        columns.recognise(
                "day", heading -> isHeading(heading, "") && !Names.key(heading).equals("year"));
        columns.recognise("day", heading -> isHeading(heading, ""));
        return List.of("day");
    }

    static boolean isHeading(String heading) {
        return isHeading(heading, "|from|start|min|to|end|max");
    }

    /** Whether the rows are averages over windows, and not points on curves. */
    boolean areWindows() {
        return windows;
    }

    /** Whether the user is being asked for the unit. Meanwhile no row is left out for its time. */
    boolean isInDoubt() {
        return inDoubt;
    }

    double day(Row row) {
        return days(row, "day");
    }

    /** A row's window. One with no end is taken to last so many days. */
    Window window(Row row, double openDays) {
        double from;
        double to;
        Matcher cell = WINDOW.matcher(row.cell("day"));
        if (sheet.has("days_from")) {
            from = days(row, "days_from");
            to = row.lacks("days_to") || row.cell("days_to").matches("(?i)inf|∞|\\+")
                    ? from + openDays
                    : days(row, "days_to");
        } else if (isWindow(cell)) {
            double first = days(row, "day", cell.group("from"), cell.group("unit"));
            boolean upTo = cell.group("before") != null;
            from = upTo ? 0 : first;
            to = cell.group("to") != null
                    ? days(row, "day", cell.group("to"), cell.group("unit"))
                    : upTo ? first : first + openDays;
        } else {
            from = day(row);
            to = from;
        }
        Require.that(
                to >= from,
                sheet.has("day")
                        ? "the window ends before it starts"
                        : row.heading("days_to") + " is before " + row.heading("days_from"));
        return new Window(from, to);
    }

    private double days(Row row, String column) {
        Matcher cell = WINDOW.matcher(row.cell(column));
        boolean withUnit = cell.matches() && !isWindow(cell) && cell.group("unit") != null;
        return withUnit
                ? days(row, column, cell.group("from"), cell.group("unit"))
                : days(row, column, row.cell(column), null);
    }

    private double days(Row row, String column, String number, @Nullable String unitInCell) {
        TimeUnit unit = unitInCell == null
                ? requireNonNull(units.get(column))
                : TimeUnit.in(unitInCell.equals("d") ? "days" : unitInCell)
                        .orElseThrow(() -> row.fault(
                                column,
                                row.heading(column) + " is " + Names.quoted(row.cell(column))
                                        + ", which is not a number of days, weeks, months or years"));
        String heading = row.heading(column);
        if (!number.isEmpty() && !Numbers.isNumber(number)) {
            throw row.fault(
                    column, heading + " is " + Names.quoted(number) + ", which is not a time, such as 90 or 6 months");
        }
        // 1.825 may be 1825 days, but nobody counts thousands of months.
        double count = row.reading(
                column,
                () -> unit == TimeUnit.DAYS ? row.count(heading, number) : Numbers.parse(heading, number, false));
        return Require.between(
                unit == TimeUnit.DAYS ? heading : heading + ", in days,", count * unit.days(), 0, Window.LATEST_DAY);
    }

    /** A heading that says days yields to the option, because it may only be our name for the column. */
    private TimeUnit unit(String column, List<String> used, List<Row> rows) {
        String heading = sheet.columns().heading(column);
        TimeUnit option = sheet.layout().timeUnit();
        Optional<TimeUnit> headed = Stream.concat(Stream.of(column), used.stream())
                .flatMap(each -> TimeUnit.in(sheet.columns().heading(each)).stream())
                .findFirst();
        if (option != null && headed.isPresent() && headed.get() != TimeUnit.DAYS && headed.get() != option) {
            throw sheet.errorInHeader(
                    Names.quoted(heading) + " is in " + headed.get() + ", but --time-unit says " + option);
        }
        if (option == null
                && headed.isEmpty()
                && rows.stream()
                        .anyMatch(row -> !row.lacks(column)
                                && TimeUnit.in(row.cell(column)).isEmpty())) {
            sheet.ask(
                    "In which unit does the table count time?",
                    List.of(
                            Names.quoted(heading) + " has "
                                    + Names.list(rows.stream()
                                            .map(row -> row.cell(column))
                                            .distinct()
                                            .limit(5)
                                            .toList()),
                            anyUnit(sheet)));
            inDoubt = true;
        }
        TimeUnit unit = option != null ? option : headed.orElse(TimeUnit.DAYS);
        if (option == null && unit != TimeUnit.DAYS) {
            sheet.notice("times are read in " + unit + " of " + Require.brief(unit.days()) + " days");
        }
        return unit;
    }

    static String anyUnit(Sheet sheet) {
        return sheet.layout().advice("time-unit", "UNIT", "head it with its unit") + " (days, weeks, months or years)";
    }

    private static boolean isWindow(Matcher cell) {
        return cell.matches()
                && Stream.of("after", "before", "to", "plus", "later").anyMatch(group -> cell.group(group) != null);
    }

    /** Whether a heading is about time, and is left with one of these words once units and filler are taken out. */
    private static boolean isHeading(String heading, String role) {
        List<String> words = Names.words(heading);
        String rest = words.stream()
                .filter(word ->
                        TimeUnit.in(word).isEmpty() && !FILLER.matcher(word).matches())
                .collect(Collectors.joining());
        boolean aboutTime = TimeUnit.in(heading).isPresent()
                || words.stream().anyMatch(word -> word.matches("time|timepoint|t|window"));
        return rest.matches(role) && (aboutTime || rest.matches("from|to|start|end"));
    }
}
