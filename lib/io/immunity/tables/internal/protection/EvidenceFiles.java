package immunity.tables.internal.protection;

import immunity.calibration.internal.Findings;
import immunity.calibration.internal.Goal;
import immunity.calibration.internal.Review;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.tables.DesignChoice;
import immunity.tables.Evidence;
import immunity.tables.internal.RuleNumbers;
import immunity.tables.internal.Sources;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.MathArrays.OrderDirection;
import org.jspecify.annotations.Nullable;

/** Reads the evidence that a model is calibrated to. */
public final class EvidenceFiles {
    /** A row that moves by less than this is the same to three decimals. */
    private static final double VISIBLE = 0.0005;

    /** Less harm than this, or less of a rise between estimates, is no sign that a table is misread. */
    private static final double SLIGHT = 0.05;

    private static final String RAISED = "is raised where it falls below the outcome before it";

    /** The rows for transmission, and a reader of the five outcomes' rows if some are for acquisition. */
    public record Onward(Evidence own, @Nullable Function<DesignChoice, Evidence> five, double daysToPeak) {}

    private EvidenceFiles() {}

    /** A user's curves or study estimates. Without options for the design, its columns are ignored. */
    public static Evidence read(Sources sources, Source source, @Nullable DesignChoice design) {
        ProtectionFile file = new ProtectionFile(source);
        if (design == null && file.sheet().has("design")) {
            source.notice("the designs have no effect. Another model's runs imitate"
                    + " one kind of study, and every row is taken to be of that kind");
        }
        Evidence evidence = read(sources, source, file, design, new Findings());
        Findings missing = new Findings();
        evidence.reportedCurves().forEach(curves -> reportMissing(curves, missing));
        if (!evidence.reports().isEmpty()) {
            reportMissing(evidence.reports(), missing);
        }
        missing.notices().forEach(source::notice);
        return evidence;
    }

    /** Reads the rows for transmission. */
    public static Onward onward(Sources sources, Source source) {
        OnwardRows rows = new OnwardRows();
        ProtectionFile file = new ProtectionFile(source, rows);
        if (file.any(Effects::mayBeOdds)) {
            OnwardRows.warnOfOdds(file.sheet());
        }
        Evidence own = read(sources, source, file, null, new Findings(outcome -> "transmission"));
        Topic rest = new Topic() {
            @Override
            void leave(Sheet sheet, Row row) {
                row.skip("for transmission");
            }
        };
        Function<DesignChoice, Evidence> five =
                design -> read(sources, source, new ProtectionFile(source, rest), design, new Findings());
        double daysToPeak =
                file.times().areWindows() ? RuleNumbers.read(sources).daysToPeak() : 0;
        return new Onward(own, rows.metAcquisition() ? five : null, daysToPeak);
    }

    private static Evidence read(
            Sources sources, Source source, ProtectionFile file, @Nullable DesignChoice design, Findings found) {
        List<ReportedCurves> curves = List.of();
        List<Report> studies = List.of();
        if (file.times().areWindows()) {
            RuleNumbers rules = RuleNumbers.read(sources);
            studies = StudyFile.reports(file, rules.daysToPeak(), rules.openWindowDays(), design);
            found.notice("day 0 is " + Require.brief(rules.daysToPeak()) + " days after the dose;"
                    + " an open-ended window is taken to last " + Require.brief(rules.openWindowDays())
                    + " days; days outside the windows are marked as extrapolated");
        } else {
            curves = new CurveFile(file, design)
                    .curves(Set.of()).stream()
                            .map(given -> completed(given, found))
                            .toList();
        }
        List<Target> targets = curves.stream().map(ReportedCurves::target).toList();
        Evidence read =
                new Evidence(targets, studies.stream().map(Report::study).toList(), curves, studies);
        Goal.grouped(read.rows(), row -> row.name() + " " + row.study().outcome())
                .forEach(rows -> warnIfShareOfPeak(rows, found));
        warnIfMostlyHarm(read.rows(), file);
        warnIfRising(read.rows(), !studies.isEmpty(), file.sheet(), found);
        found.all().forEach(notice -> source.tell(notice.kind(), notice.text(), notice.advice()));
        file.warnOfUnused();
        return new Evidence(targets, read.studies(), curves, studies, source.warnings());
    }

    /** The estimates in {@code ve-studies.csv}. */
    public static List<Report> published(Sources sources, @Nullable DesignChoice design) {
        RuleNumbers rules = RuleNumbers.read(sources);
        return StudyFile.reports(
                new ProtectionFile(sources.data("ve-studies.csv")), rules.daysToPeak(), rules.openWindowDays(), design);
    }

    /** Gives a class a curve for acquisition, keeps its outcomes in order, and says what that assumed. */
    private static ReportedCurves completed(ReportedCurves curves, Findings found) {
        Target target = curves.target();
        Outcome earliest = Collections.min(target.curves().keySet());
        Map<Outcome, Window> observed = new EnumMap<>(target.observed());
        observed.put(Outcome.ACQUISITION, observed.get(earliest));
        ReportedCurves ordered = curves.map(one -> new Target(
                one.immunity(),
                one.with(Outcome.ACQUISITION, day -> one.at(earliest, day))
                        .ordered()
                        .curves(),
                observed,
                one.lastDay(),
                one.ages()));
        new EnumMap<>(target.observed()).forEach((outcome, window) -> {
            String curve = found.curve(target.name(), outcome);
            List<Report> rows = curves.rows().stream()
                    .filter(row -> row.study().outcome() == outcome)
                    .toList();
            if (window.from() > 0 || window.to() < target.lastDay() - 0.5) {
                found.notice(
                        curve + " (" + window + ")",
                        "stops short; other days hold the nearest value, and are marked as extrapolated");
            }
            rows.stream()
                    .filter(row -> row.study().estimate() < 0)
                    .findFirst()
                    .ifPresent(row -> found.warn(
                            curve + " (line " + row.line() + ")",
                            "is negative, and is taken as 0 there",
                            "the model cannot show harm, so write 0 if that is what you mean"));
            DoubleUnaryOperator raise = day -> ordered.target().at(outcome, day) - target.at(outcome, day);
            Optional<Report> raised = rows.stream()
                    .filter(row -> raise.applyAsDouble(row.study().window().from()) > VISIBLE)
                    .findFirst();
            if (raised.isPresent()) {
                found.warn(
                        curve + " (line " + raised.get().line() + ")",
                        RAISED,
                        "give the two the same value if that is what you mean");
            } else if (new Window(0, target.lastDay()).mean(raise) > 1e-9) {
                found.notice(curve, RAISED);
            } else if (rows.stream().anyMatch(row -> isRaised(row.study(), curves, ordered))) {
                found.notice(curve, "has its limits raised where they fall below those of the outcome before it");
            }
        });
        return ordered;
    }

    /** Rows that mostly show harm may be another measure than the one that they were read as. */
    private static void warnIfMostlyHarm(List<Report> rows, ProtectionFile file) {
        List<Study> harm = rows.stream()
                .map(Report::study)
                .filter(row -> row.estimate() < -SLIGHT)
                .toList();
        Function<DoubleUnaryOperator, String> then = risk -> harm.stream()
                .limit(3)
                .map(row -> String.format(Locale.ROOT, "%.2f", 1 - risk.applyAsDouble(row.estimate())))
                .collect(Collectors.joining(", ", "", harm.size() > 3 ? " and so on" : ""));
        String swapped = "; if a ratio's groups are swapped, protection is " + then.apply(v -> 1 / (1 - v));
        String logs = file.any(Effects::areRatios)
                ? ""
                : "; if they are logarithms of ratios, it is " + then.apply(Math::exp);
        if (2 * harm.size() > rows.size()) {
            file.sheet().warn("most rows show harm" + swapped + logs, "if so, convert them and their limits");
        }
    }

    /** So may a curve that only rises. Estimates scatter, so theirs count only if no curve in the table falls. */
    private static void warnIfRising(List<Report> rows, boolean estimates, Sheet sheet, Findings found) {
        List<List<Report>> curves =
                Goal.grouped(rows, row -> row.name() + " " + row.study().outcome() + " " + row.source());
        if (sheet.layout().measure() == null
                && (!estimates || curves.stream().noneMatch(one -> Double.isNaN(rise(one))))) {
            curves.stream()
                    .filter(one -> rise(one) > (estimates ? SLIGHT : Review.TABLE_GAP))
                    .forEach(one -> found.warn(
                            found.curve(one.get(0).name(), one.get(0).study().outcome()),
                            "only ever rises, so a ratio may have been taken for protection, or the reverse",
                            Effects.stating(sheet)));
        }
    }

    /** The change from a curve's first row to its last, or NaN if it falls anywhere or starts with harm. */
    private static double rise(List<Report> curve) {
        double[] values = curve.stream()
                .map(Report::study)
                .sorted(Comparator.comparingDouble((Study row) -> row.window().middle())
                        .thenComparingDouble(row -> -row.estimate()))
                .mapToDouble(Study::estimate)
                .toArray();
        return values[0] >= -SLIGHT && MathArrays.checkOrder(values, OrderDirection.INCREASING, false, false)
                ? values[values.length - 1] - values[0]
                : Double.NaN;
    }

    /** No study can show perfect protection without an interval, but waning is often given as a share of the peak. */
    private static void warnIfShareOfPeak(List<Report> curve, Findings found) {
        Report first = Collections.min(
                curve, Comparator.comparingDouble(row -> row.study().window().middle()));
        Study start = first.study();
        if (start.estimate() == 1
                && !(start.lower() < 1)
                && curve.stream().anyMatch(row -> row.study().estimate() < 1)) {
            found.warn(
                    found.curve(first.name(), start.outcome()) + " (line " + first.line() + ")",
                    "starts at exactly 100%, and may be a share of its peak",
                    "if so, multiply it by the protection at the peak; if not, give that row a lower limit");
        }
    }

    private static boolean isRaised(Study row, ReportedCurves given, ReportedCurves ordered) {
        double day = row.window().from();
        return row.hasInterval()
                && ordered.low().at(row.outcome(), day) + ordered.high().at(row.outcome(), day)
                        > given.low().at(row.outcome(), day) + given.high().at(row.outcome(), day) + 1e-9;
    }

    /** Says how a class's missing outcomes are treated. */
    private static void reportMissing(ReportedCurves curves, Findings found) {
        String immunity = curves.target().name();
        List<Outcome> given =
                curves.rows().stream().map(row -> row.study().outcome()).toList();
        Outcome earliest = Collections.min(given);
        if (earliest != Outcome.ACQUISITION) {
            found.notice(
                    immunity, "has no acquisition rows, so that curve is made from its protection from " + earliest);
        }
        reportLater(immunity, given, found);
    }

    private static void reportLater(String immunity, Collection<Outcome> given, Findings found) {
        List<Outcome> missing = Outcome.ALL.stream()
                .skip(1)
                .filter(outcome -> !given.contains(outcome))
                .toList();
        if (!missing.isEmpty()) {
            found.notice(immunity, "has no rows for " + missing + "; a missing outcome adds no protection");
        }
    }

    /** What stands in for a missing estimate is up to the fit, so this can only say what a fit may do. */
    private static void reportMissing(List<Report> studies, Findings found) {
        Set<Outcome> given =
                studies.stream().map(report -> report.study().outcome()).collect(Collectors.toSet());
        reportLater("the file", given, found);
        long curves = studies.stream()
                .map(report -> List.of(report.name(), report.study().outcome()))
                .distinct()
                .count();
        if (curves
                < given.size() * studies.stream().map(Report::name).distinct().count()) {
            found.notice("some classes lack outcomes that others have; a pooled fit borrows them");
        }
    }
}
