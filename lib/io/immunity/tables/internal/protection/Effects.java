package immunity.tables.internal.protection;

import immunity.engine.Estimate;
import immunity.model.Require;
import immunity.sheets.Layout;
import immunity.sheets.Names;
import immunity.sheets.Numbers;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * Reads protection and its interval as people report them: as fractions, percentages or ratios, in one cell or three.
 * Which of those a file holds is settled before any row is read.
 */
final class Effects {
    private static final Pattern LEVEL = Pattern.compile("(?<![\\d.])(50|80|89|90|95|99)(?![\\d.])");

    private static final String NUMBER = "[-−–+]?(?:\\d*[.,·])?\\d+ ?%?";
    private static final String PAIR = "(?:(?<level>\\d\\d(?:\\.\\d)?) ?% ?Cr?I[:,]? ?)?(?<lower>" + NUMBER
            + ") ?(?:\\p{Pd}{1,2}?|−|to|[,;]) ?(?<upper>" + NUMBER + ")";
    private static final Pattern LIMITS = Pattern.compile("(?i)[(\\[]? ?" + PAIR + " ?[)\\]]?");
    private static final Pattern WITH_LIMITS =
            Pattern.compile("(?i)(?<value>" + NUMBER + ") ?[(\\[] ?" + PAIR + " ?[)\\]][*†‡]*");
    private static final Pattern UNREPORTED =
            Pattern.compile("(?i)nr|ne|nc|not (reported|estimable)|ref\\.?|reference|[-−]?(inf|∞)");

    private final Sheet sheet;
    private final String value;
    private final String lower;
    private final String upper;
    private final boolean ratio;
    private final boolean percent;
    /** Whether the heading or an option rules out that the values are ratios. */
    private final boolean certain;

    /** Prepares to read the named columns; only the first need exist. */
    Effects(Sheet sheet, String value, String lower, String upper, List<Row> rows) {
        this.sheet = sheet;
        this.value = value;
        this.lower = lower;
        this.upper = upper;
        Layout.Measure measure = sheet.layout().measure();
        String heading = sheet.columns().heading(value);
        boolean headedRatio = EffectHeadings.isRatio(heading);
        boolean headedEffectiveness = EffectHeadings.isEffectiveness(heading);
        ratio = measure == null ? headedRatio && !headedEffectiveness : measure == Layout.Measure.RATIO;
        percent = measure == null
                ? !ratio && Stream.of(value, lower, upper).anyMatch(this::isHeadedPercent)
                : measure == Layout.Measure.PERCENT;
        certain = measure != null || headedEffectiveness || headedRatio || !value.equals("protection");
        requireHeadedLimits(rows);
        if (measure == null && !ratio && !percent) {
            requireFractions(rows);
        }
        if (!headedEffectiveness && value.equals("protection")) {
            requireOneMeasure(rows);
        }
        if (percent && measure == null) {
            requirePercentages(rows);
        }
        String readAs = " read as " + (ratio ? "a ratio, so protection is 1 minus it" : "effectiveness");
        if (measure == null && !EffectHeadings.names(heading, ratio)) {
            String subject = value.equals("protection") ? Names.quoted(heading) : "a class's heading";
            sheet.warn(subject + " does not plainly name its measure, and is" + readAs, stating(sheet));
        } else if (measure == null && ratio) {
            sheet.notice(Names.quoted(heading) + " is" + readAs);
        }
    }

    /** How the user can say what the estimates are. */
    static String stating(Sheet sheet) {
        return "to say what it holds, "
                + sheet.layout().advice("measure", "MEASURE", "head it VE or RR, or give calibrate --measure")
                + " (fraction or percent for effectiveness, or ratio for an odds, risk or hazard ratio;"
                + " a logarithm must be converted first)";
    }

    /** Whether the values are ratios that the heading does not call ratios of risks, or were made from such. */
    boolean mayBeOdds() {
        String heading = sheet.columns().heading(value);
        return (ratio && !EffectHeadings.isRiskRatio(heading))
                || heading.matches(".*([OH]R\\b|(?i:odds|hazard|1\\W+a?[oh]r\\b)).*");
    }

    boolean areRatios() {
        return ratio;
    }

    boolean isMissing(Row row) {
        return isUnreported(row.cell(value)) && !row.cell(value).matches("(?i).*(inf|∞)");
    }

    /** A row's protection, with a 95% interval whose ends are NaN if the row has none. */
    Estimate of(Row row) {
        String[] cells = {row.cell(value), row.cell(lower), row.cell(upper)};
        String interval = value.equals("protection") ? row.cell("ci") : "";
        String level = Numbers.isNumber(interval) ? interval : null;
        Matcher limits = WITH_LIMITS.matcher(cells[0]);
        boolean inOneCell = limits.matches();
        if (inOneCell) {
            cells[0] = limits.group("value");
        } else if (level == null && !isUnreported(interval)) {
            limits = LIMITS.matcher(interval);
            inOneCell = limits.matches();
            if (!inOneCell) {
                throw row.fault(
                        "ci",
                        row.heading("ci") + " is " + Names.quoted(interval)
                                + ", which is not an interval such as 0.8 to 0.9");
            }
        }
        if (inOneCell && isUnreported(cells[1]) && isUnreported(cells[2])) {
            cells[1] = limits.group("lower");
            cells[2] = limits.group("upper");
            level = limits.group("level") == null ? level : limits.group("level");
        }
        // One percent sign usually speaks for all three numbers, but a row may also mix 85% with 0.8 and 0.9.
        boolean anyPercent = percent || (!ratio && Stream.of(cells).anyMatch(cell -> cell.endsWith("%")));
        double[] v = protections(row, cells, column -> anyPercent);
        if (anyPercent && !holds(v) && holds(protections(row, cells, this::isHeadedPercent))) {
            v = protections(row, cells, this::isHeadedPercent);
        }
        requirePossible(row, cells, v, anyPercent);
        return at95(v[0], v[1], Math.min(1, v[2]), level(level));
    }

    private double[] protections(Row row, String[] cells, Predicate<String> isPercent) {
        List<String> columns = List.of(value, lower, upper);
        double[] v = new double[cells.length];
        Arrays.setAll(
                v,
                i -> i > 0 && isUnreported(cells[i])
                        ? Double.NaN
                        : number(
                                row,
                                sheet.has(columns.get(i)) ? columns.get(i) : value,
                                cells[i],
                                isPercent.test(columns.get(i))));
        double[] read = ratio ? new double[] {complement(v[0]), complement(v[2]), complement(v[1])} : v;
        // Somebody who turns ratios into effectiveness by hand often leaves the limits in their old columns.
        if (read[1] > read[2] && read[2] <= read[0] && read[0] <= read[1]) {
            sheet.notice("some limits are in the wrong order, and are swapped");
            return new double[] {read[0], read[2], read[1]};
        }
        return read;
    }

    private static double number(Row row, String column, String text, boolean inPercent) {
        return row.reading(column, () -> Numbers.parse(row.heading(column), text, inPercent));
    }

    /** In decimal, so that a ratio of 0.15 gives the very same double as an effectiveness of 0.85. */
    private static double complement(double ratio) {
        return Double.isNaN(ratio)
                ? ratio
                : BigDecimal.ONE.subtract(BigDecimal.valueOf(ratio)).doubleValue();
    }

    private static boolean holds(double[] v) {
        return !(v[1] > v[0] || v[2] < v[0]);
    }

    private void requirePossible(Row row, String[] cells, double[] v, boolean inPercent) {
        boolean cappable = (certain || inPercent) && v[2] < 1.5;
        for (int i = 0; i < v.length; i++) {
            if (v[i] > 1 && !(i == 2 && cappable)) {
                String column = List.of(value, lower, upper).get(i);
                Require.that(!ratio, "a ratio cannot be negative; if these are logarithms, convert them first");
                throw row.fault(
                        column,
                        row.heading(sheet.has(column) ? column : value) + " is " + cells[i] + ", which is above "
                                + (inPercent
                                        ? "100%"
                                        : "1; if it is a percentage, it needs a percent sign, or " + anyMeasure()));
            }
        }
        if (v[2] > 1) {
            sheet.notice("upper limits above 100% are taken as 100%");
        }
        Require.that(
                holds(v),
                "the interval must hold the estimate, but " + cells[0] + " is not from " + cells[1] + " to "
                        + cells[2]);
        Require.between(row.heading(value) + ", as a fraction,", v[0], -10, 1);
    }

    /** One heading such as "95% CI" may stand over two columns, of which the first would pass for a level. */
    private void requireHeadedLimits(List<Row> rows) {
        int at = sheet.columns().position("ci");
        if (at >= 0
                && !sheet.has(lower)
                && sheet.columns().isUnnamed(at + 1)
                && rows.stream()
                        .anyMatch(row -> Numbers.isNumber(row.cell(at)) && Numbers.isNumber(row.cell(at + 1)))) {
            throw sheet.errorInHeader(
                    Names.quoted(sheet.columns().heading(at)) + " seems to head two columns; if those are the limits, "
                            + sheet.columns().advice("lower", "column " + (at + 1)) + " and "
                            + sheet.columns().advice("upper", "column " + (at + 2))
                            + "; if not, " + sheet.columns().advice("ignore", "column " + (at + 2)));
        }
    }

    /** If most values are too high to be fractions, that is one fault of the table and not one of each row. */
    private void requireFractions(List<Row> rows) {
        Function<Row, String> number = row -> row.cell(value).replaceFirst(" ?[(\\[].*", "");
        List<Row> high = rows.stream()
                .filter(row -> Numbers.isNumber(number.apply(row)) && Numbers.parse("", number.apply(row), false) > 2)
                .filter(row -> Stream.of(value, lower, upper, "ci")
                        .noneMatch(column -> row.cell(column).contains("%")))
                .toList();
        if (2L * high.size() > rows.stream().filter(row -> !isMissing(row)).count()) {
            Row first = high.get(0);
            throw sheet.error(
                    first.line(),
                    first.heading(value) + " is " + number.apply(first)
                            + ", which is above 1, like most; a percentage needs a percent sign, or "
                            + (certain ? measure("percent") : anyMeasure()));
        }
    }

    /** The level that a cell or a heading gives. */
    private double level(@Nullable String cell) {
        double level = cell != null
                ? Numbers.parse("the level", cell, false)
                : Stream.of(lower, upper, "ci", value)
                        .filter(column -> sheet.has(column) && value.equals("protection"))
                        .flatMap(column ->
                                LEVEL.matcher(sheet.columns().heading(column)).results())
                        .mapToDouble(match -> Double.parseDouble(match.group()))
                        .findFirst()
                        .orElse(95);
        return Require.between("the confidence level", level > 1 ? level / 100 : level, 0.5, 0.9999);
    }

    /** Mirrors a lone limit, and scales an interval of another level, both in log relative risk. */
    private Estimate at95(double v, double low, double high, double level) {
        if (Double.isNaN(low) && (Double.isNaN(high) || high == 1)) {
            return new Estimate(v, Double.NaN, Double.NaN);
        }
        double risk = 1 - v;
        if (Double.isNaN(low) != Double.isNaN(high)) {
            sheet.notice("where an interval has only one limit, the other mirrors it in log relative risk");
        }
        double from = Double.isNaN(low) ? 1 - risk * risk / (1 - high) : low;
        double to = Double.isNaN(high) ? (risk == 0 ? 1 : 1 - risk * risk / (1 - low)) : high;
        if (level != 0.95 && risk > 0) {
            sheet.notice(Require.brief(100 * level) + "% intervals are converted to 95%, in log relative risk");
            double stretch = Erf.erfInv(0.95) / Erf.erfInv(level);
            from = 1 - risk * StrictMath.pow((1 - from) / risk, stretch);
            to = 1 - risk * StrictMath.pow((1 - to) / risk, stretch);
        }
        return new Estimate(v, Math.min(v, from), Math.max(v, to));
    }

    /** A column that says "odds ratio" may mean that the values are ratios, or only how they were derived. */
    private void requireOneMeasure(List<Row> rows) {
        for (int position : sheet.columns().others()) {
            String heading = sheet.columns().heading(position);
            boolean namesMeasures =
                    Names.key(heading).matches(".*(measure|metric|statistic|effect|estimat|scale|type|unit).*");
            Optional<Row> ratios = rows.stream()
                    .filter(row -> namesMeasures
                            ? EffectHeadings.isRatio(row.cell(position))
                            : EffectHeadings.mentionsRatio(row.cell(position)))
                    .findFirst();
            boolean mixed = namesMeasures
                    && rows.stream()
                            .anyMatch(row -> EffectHeadings.isEffectiveness(row.cell(position))
                                    && !EffectHeadings.isRatio(row.cell(position)));
            if (ratios.isPresent() && (mixed || !certain)) {
                String cell = ratios.get().cell(position);
                throw sheet.error(
                        ratios.get().line(),
                        heading + " is " + Names.quoted(cell)
                                + (mixed
                                        ? ", but other rows are effectiveness; convert them, or "
                                                + sheet.layout()
                                                        .advice("where", heading + "=" + cell, "save them apart")
                                                + " with --measure ratio"
                                        : "; say what "
                                                + Names.quoted(sheet.columns().heading(value)) + " holds: "
                                                + anyMeasure()));
            }
        }
    }

    /** A spreadsheet that shows 85% under a heading of "VE (%)" may save it as 0.85. */
    private void requirePercentages(List<Row> rows) {
        List<String> cells = rows.stream()
                .map(row -> row.cell(value))
                .filter(cell -> !isUnreported(cell))
                .toList();
        if (cells.stream()
                        .allMatch(cell -> Numbers.isNumber(cell)
                                && !cell.endsWith("%")
                                && Math.abs(Numbers.parse("", cell, false)) <= 1)
                && cells.stream().anyMatch(cell -> Numbers.parse("", cell, false) > 0)
                && Stream.of(lower, upper).noneMatch(column -> isHeadedPercent(column) && !isHeadedPercent(value))) {
            throw sheet.errorInHeader(Names.quoted(sheet.columns().heading(value))
                    + " is headed as a percentage, but no value is above 1; say what it holds: " + anyMeasure());
        }
    }

    private String anyMeasure() {
        return measure("MEASURE") + " (fraction, percent or ratio)";
    }

    private String measure(String measure) {
        return sheet.layout().advice("measure", measure, "give the file to calibrate with --measure " + measure);
    }

    /** The 95% in "lower 95%" is a level, and not a unit. */
    private boolean isHeadedPercent(String column) {
        return sheet.columns().heading(column).replaceAll("\\d ?%", "").matches("(?i).*(%|percent(?!ile)|pct).*");
    }

    private static boolean isUnreported(String cell) {
        return Row.isAbsent(cell) || UNREPORTED.matcher(cell).matches();
    }
}
