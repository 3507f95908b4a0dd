package immunity.tables.internal.protection;

import immunity.engine.Estimate;
import immunity.model.Require;
import immunity.sheets.Layout;
import immunity.sheets.Names;
import immunity.sheets.Numbers;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.tables.Evidence;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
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
    private static final Pattern DIGITS = Pattern.compile("\\d*[.,·]?\\d+");
    private static final Pattern UNREPORTED =
            Pattern.compile("(?i)nr|ne|nc|not (reported|estimable)|ref\\.?|reference|[-−]?(inf|∞)");

    private final Sheet sheet;
    private final String value;
    private final String lower;
    private final String upper;
    private final boolean ratio;
    private final boolean percent;
    /** Whether the user is being asked for the measure. Meanwhile no value is read. */
    private final boolean inDoubt;

    /** Prepares to read the named columns; only the first need exist. */
    Effects(Sheet sheet, String value, String lower, String upper, List<Row> rows) {
        this.sheet = sheet;
        this.value = value;
        this.lower = lower;
        this.upper = upper;
        Layout.Measure measure = sheet.layout().measure();
        String heading = sheet.columns().heading(value);
        ratio = measure == null
                ? EffectHeadings.isRatio(heading) && !EffectHeadings.isEffectiveness(heading)
                : measure == Layout.Measure.RATIO || measure == Layout.Measure.RISK_RATIO;
        percent = measure == null
                ? !ratio && Stream.of(value, lower, upper).anyMatch(this::isHeadedPercent)
                : measure == Layout.Measure.PERCENT;
        requireHeadedLimits(rows);
        if (!EffectHeadings.isEffectiveness(heading) && value.equals("protection")) {
            requireOneMeasure(rows);
        }
        Optional<String> doubt = measure == null ? doubt(heading, rows) : Optional.empty();
        inDoubt = doubt.isPresent();
        doubt.ifPresent(why -> ask(
                sheet,
                Names.quoted(heading) + " has "
                        + Names.list(rows.stream()
                                .map(row -> row.cell(value))
                                .distinct()
                                .limit(3)
                                .toList()) + ", and " + why));
        if (measure == null && ratio && !inDoubt) {
            sheet.notice(Names.quoted(heading) + " is read as a ratio, so protection is 1 minus it");
        }
    }

    /** Asks what the estimates are, unless the user has said. */
    static void ask(Sheet sheet, String why) {
        if (sheet.layout().measure() == null) {
            sheet.ask(
                    "What do the estimates measure?",
                    List.of(
                            why,
                            sheet.layout()
                                            .advice(
                                                    "measure",
                                                    "MEASURE",
                                                    "head them VE, VE (%) or RR, or give calibrate --measure")
                                    + ": fraction or percent for effectiveness;"
                                    + " risk-ratio for a ratio of risks; or ratio for one of"
                                    + " rates, hazards or odds. Logarithms must be converted first"));
        }
    }

    Evidence.Ratio ratio() {
        return inDoubt
                ? Evidence.Ratio.RISKS
                : EffectHeadings.ratio(
                        sheet.columns().heading(value), ratio, sheet.layout().measure() == Layout.Measure.RISK_RATIO);
    }

    boolean isMissing(Row row) {
        return isUnreported(row.cell(value)) && !row.cell(value).matches("(?i).*(inf|∞)");
    }

    /** A row's protection, with a 95% interval whose ends are NaN if the row has none. */
    Estimate of(Row row) {
        if (inDoubt) {
            return new Estimate(0.5, Double.NaN, Double.NaN);
        }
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
        boolean cappable = v[2] < 1.5;
        for (int i = 0; i < v.length; i++) {
            if (v[i] > 1 && !(i == 2 && cappable)) {
                String column = List.of(value, lower, upper).get(i);
                Require.that(!ratio, "a ratio cannot be negative; if these are logarithms, convert them first");
                throw row.fault(
                        column,
                        row.heading(sheet.has(column) ? column : value) + " is " + cells[i] + ", which is above "
                                + (inPercent
                                        ? "100%"
                                        : "1; if it is a percentage, it needs a percent sign, or "
                                                + sheet.layout().advice("measure", "percent", "a % in its heading")));
            }
        }
        if (v[2] > 1) {
            sheet.notice("upper limits above 100% are taken as 100%");
        }
        Require.that(
                holds(v),
                "the interval must hold the estimate, but " + cells[0] + " is not from " + cells[1] + " to " + cells[2]
                        + "; mend the limits" + withoutLimits());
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

    private String withoutLimits() {
        String options = Stream.of(lower, upper, "ci")
                .filter(sheet::has)
                .map(column -> " "
                        + sheet.layout()
                                .option("column", "ignore=" + sheet.columns().heading(column)))
                .collect(Collectors.joining());
        return options.isEmpty() || sheet.layout().prefix().isEmpty() ? "" : ", or to use none of them, add" + options;
    }

    /** Why a heading does not settle the measure, if it does not. */
    private Optional<String> doubt(String heading, List<Row> rows) {
        if (!EffectHeadings.names(heading, ratio)) {
            return Optional.of("its heading is not just the name of a measure");
        }
        double[] bare = rows.stream()
                .filter(row -> Stream.of(value, lower, upper, "ci")
                        .noneMatch(column -> row.cell(column).contains("%")))
                .map(row -> row.cell(value).replaceFirst(" ?[(\\[].*", ""))
                .filter(Numbers::isNumber)
                .mapToDouble(cell -> Numbers.parse("", cell, false))
                .toArray();
        long given = rows.stream().filter(row -> !isMissing(row)).count();
        if (!ratio && !percent && 2 * DoubleStream.of(bare).filter(x -> x > 2).count() > given) {
            return Optional.of("most are above 1, with no percent sign");
        }
        // A spreadsheet that shows 85% under a heading of "VE (%)" may save it as 0.85.
        boolean small = bare.length == given
                && rows.stream()
                        .flatMap(row -> DIGITS.matcher(row.cell(value)).results())
                        .allMatch(number -> Numbers.parse("", number.group(), false) <= 1)
                && DoubleStream.of(bare).anyMatch(x -> x > 0);
        return Optional.of("is headed as a percentage, but none is above 1")
                .filter(why -> percent && small && isHeadedPercent(value));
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

    /** Refuses a table in which a column says that some rows are ratios, and others effectiveness. */
    private void requireOneMeasure(List<Row> rows) {
        for (int position : sheet.columns().others()) {
            String heading = sheet.columns().heading(position);
            Optional<Row> ratios = rows.stream()
                    .filter(row -> EffectHeadings.isRatio(row.cell(position)))
                    .findFirst();
            if (Names.key(heading).matches(".*(measure|metric|statistic|effect|estimat|scale|type|unit).*")
                    && ratios.isPresent()
                    && rows.stream()
                            .map(row -> row.cell(position))
                            .anyMatch(cell -> EffectHeadings.isEffectiveness(cell) && !EffectHeadings.isRatio(cell))) {
                throw sheet.error(
                        ratios.get().line(),
                        heading + " is " + Names.quoted(ratios.get().cell(position))
                                + ", but other rows are effectiveness; convert them, or "
                                + sheet.layout().choosingRows());
            }
        }
    }

    /** The 95% in "lower 95%" is a level, and not a unit. */
    private boolean isHeadedPercent(String column) {
        return sheet.columns().heading(column).replaceAll("\\d ?%", "").matches("(?i).*(%|percent(?!ile)|pct).*");
    }

    private static boolean isUnreported(String cell) {
        return Row.isAbsent(cell) || UNREPORTED.matcher(cell).matches();
    }
}
