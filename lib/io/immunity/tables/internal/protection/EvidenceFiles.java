package immunity.tables.internal.protection;

import immunity.calibration.internal.Findings;
import immunity.calibration.internal.Goal;
import immunity.model.Outcome;
import immunity.model.Require;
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
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the evidence that a model is calibrated to. */
public final class EvidenceFiles {
    /** A row that moves by less than this is the same to three decimals. */
    private static final double VISIBLE = 0.0005;

    private static final String RAISED = "is raised where it falls below the outcome before it";

    private EvidenceFiles() {}

    /** A user's curves or study estimates. Without options for the design, its columns are ignored. */
    public static Evidence read(Sources sources, Source source, @Nullable DesignChoice design) {
        ProtectionFile file = new ProtectionFile(source);
        if (design == null && file.sheet().has("design")) {
            source.notice("the designs have no effect. Another model's runs imitate"
                    + " one kind of study, and every row is taken to be of that kind");
        }
        return read(sources, source, file, design);
    }

    /** The rows for transmission alone, in the place of acquisition. */
    public static Evidence onward(Sources sources, Source source) {
        return read(sources, source, new ProtectionFile(source, true), null);
    }

    private static Evidence read(Sources sources, Source source, ProtectionFile file, @Nullable DesignChoice design) {
        Findings found = new Findings(file.isOnward());
        // The other outcomes are not missing from rows for transmission.
        Findings missing = file.isOnward() ? new Findings() : found;
        List<ReportedCurves> curves = List.of();
        List<Report> studies = List.of();
        if (file.times().areWindows()) {
            RuleNumbers rules = RuleNumbers.read(sources);
            studies = StudyFile.reports(file, rules.daysToPeak(), rules.openWindowDays(), design);
            found.notice("day 0 is " + Require.brief(rules.daysToPeak()) + " days after the dose;"
                    + " an open-ended window is taken to last " + Require.brief(rules.openWindowDays())
                    + " days; days outside the windows are marked as extrapolated");
            reportMissing(studies, missing);
        } else {
            curves = new CurveFile(file, design)
                    .curves(Set.of()).stream()
                            .map(given -> completed(given, found, missing))
                            .toList();
        }
        List<Target> targets = curves.stream().map(ReportedCurves::target).toList();
        Evidence read =
                new Evidence(targets, studies.stream().map(Report::study).toList(), curves, studies);
        Goal.grouped(read.rows(), row -> row.name() + " " + row.study().outcome())
                .forEach(rows -> warnIfShareOfPeak(rows, found));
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
    private static ReportedCurves completed(ReportedCurves curves, Findings found, Findings missing) {
        Target target = curves.target();
        Outcome earliest = reportMissing(target.name(), target.curves().keySet(), missing);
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

    /** Says how missing outcomes are treated, and returns the earliest one that is given. */
    private static Outcome reportMissing(String immunity, Collection<Outcome> given, Findings found) {
        Outcome earliest = Collections.min(given);
        if (earliest != Outcome.ACQUISITION) {
            found.notice(
                    immunity, "has no acquisition rows, so that curve is made from its protection from " + earliest);
        }
        reportLater(immunity, given, found);
        return earliest;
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
