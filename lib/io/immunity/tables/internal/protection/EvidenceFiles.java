package immunity.tables.internal.protection;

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
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the evidence that a model is calibrated to. */
public final class EvidenceFiles {
    private EvidenceFiles() {}

    /** A user's curves or study estimates. Without options for the design, its columns are ignored. */
    public static Evidence read(Sources sources, Source source, @Nullable DesignChoice design) {
        ProtectionFile file = new ProtectionFile(source);
        if (design == null && file.sheet().has("design")) {
            source.notice("warning: the designs have no effect. Another model's runs imitate"
                    + " one kind of study, and every row is taken to be of that kind");
        }
        if (!file.times().areWindows()) {
            return ofCurves(new CurveFile(file, design).curves(Set.of()), source::notice);
        }
        RuleNumbers rules = RuleNumbers.read(sources);
        List<Report> studies = StudyFile.reports(file, rules.daysToPeak(), rules.openWindowDays(), design);
        source.notice("day 0 is " + Require.brief(rules.daysToPeak()) + " days after the dose;"
                + " an open-ended window is taken to last " + Require.brief(rules.openWindowDays())
                + " days; days outside the windows are marked as extrapolated");
        reportMissing(studies, source::notice);
        return new Evidence(List.of(), studies.stream().map(Report::study).toList(), List.of(), studies);
    }

    /** The estimates in {@code ve-studies.csv}. */
    public static List<Report> published(Sources sources, @Nullable DesignChoice design) {
        RuleNumbers rules = RuleNumbers.read(sources);
        return StudyFile.reports(
                new ProtectionFile(sources.data("ve-studies.csv")), rules.daysToPeak(), rules.openWindowDays(), design);
    }

    /** Gives each class a curve for acquisition, keeps its outcomes in order, and says what that assumed. */
    private static Evidence ofCurves(List<ReportedCurves> given, Consumer<String> notices) {
        List<ReportedCurves> completed = new ArrayList<>();
        for (ReportedCurves curves : given) {
            Target target = curves.target();
            Outcome earliest = reportMissing(target.name(), target.curves().keySet(), notices);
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
                String curve = target.name() + " " + outcome;
                if (window.from() > 0 || window.to() < target.lastDay() - 0.5) {
                    notices.accept(curve + " covers " + window
                            + "; other days hold the nearest value, and are marked as extrapolated");
                }
                if (new Window(0, target.lastDay())
                                .mean(day -> ordered.target().at(outcome, day) - target.at(outcome, day))
                        > 1e-9) {
                    notices.accept(curve + " is raised where it falls below the outcome before it");
                } else if (curves.rows().stream()
                        .map(Report::study)
                        .anyMatch(row -> row.outcome() == outcome && isRaised(row, curves, ordered))) {
                    notices.accept(
                            curve + " has its limits raised where they fall below those of the outcome before it");
                }
            });
            completed.add(ordered);
        }
        return new Evidence(completed.stream().map(ReportedCurves::target).toList(), List.of(), completed, List.of());
    }

    private static boolean isRaised(Study row, ReportedCurves given, ReportedCurves ordered) {
        double day = row.window().from();
        return row.hasInterval()
                && ordered.low().at(row.outcome(), day) + ordered.high().at(row.outcome(), day)
                        > given.low().at(row.outcome(), day) + given.high().at(row.outcome(), day) + 1e-9;
    }

    /** Says how missing outcomes are treated, and returns the earliest one that is given. */
    private static Outcome reportMissing(String immunity, Collection<Outcome> given, Consumer<String> notices) {
        Outcome earliest = Collections.min(given);
        if (earliest != Outcome.ACQUISITION) {
            notices.accept(
                    immunity + " has no acquisition rows, so that curve is made from its protection from " + earliest);
        }
        List<Outcome> missing = Outcome.ALL.stream()
                .skip(1)
                .filter(outcome -> !given.contains(outcome))
                .toList();
        if (!missing.isEmpty()) {
            notices.accept(immunity + " has no rows for " + missing + "; a missing outcome adds no protection");
        }
        return earliest;
    }

    /** What stands in for a missing estimate is up to the fit, so this can only say what a fit may do. */
    private static void reportMissing(List<Report> studies, Consumer<String> notices) {
        Set<Outcome> given =
                studies.stream().map(report -> report.study().outcome()).collect(Collectors.toSet());
        reportMissing("the file", given, notices);
        long curves = studies.stream()
                .map(report -> List.of(report.name(), report.study().outcome()))
                .distinct()
                .count();
        if (curves
                < given.size() * studies.stream().map(Report::name).distinct().count()) {
            notices.accept("some classes lack outcomes that others have; a pooled fit borrows them");
        }
    }
}
