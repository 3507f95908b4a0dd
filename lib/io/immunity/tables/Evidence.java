package immunity.tables;

import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a file says about protection: either curves, ready to calibrate to, or study estimates. The other is empty.
 *
 * @param reportedCurves the curves again, with their limits and designs
 * @param reports the studies again, with their sources, lines, ages and designs
 */
public record Evidence(
        List<Target> curves, List<Study> studies, List<ReportedCurves> reportedCurves, List<Report> reports) {
    public Evidence {
        curves = List.copyOf(curves);
        studies = List.copyOf(studies);
        reportedCurves = List.copyOf(reportedCurves);
        reports = List.copyOf(reports);
    }

    /** Curves or estimates of which nothing more is known. */
    public Evidence(List<Target> curves, List<Study> studies) {
        this(
                curves,
                studies,
                curves.stream().map(ReportedCurves::of).toList(),
                studies.stream().map(Report::of).toList());
    }

    /** Gives each class a curve for acquisition, keeps its outcomes in order, and says what that assumed. */
    static Evidence ofCurves(List<ReportedCurves> given, Consumer<String> notices) {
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
                }
            });
            completed.add(ordered);
        }
        return new Evidence(completed.stream().map(ReportedCurves::target).toList(), List.of(), completed, List.of());
    }

    static Evidence ofStudies(List<Report> reports, Consumer<String> notices) {
        reports.stream()
                .collect(Collectors.groupingBy(
                        Report::name,
                        LinkedHashMap::new,
                        Collectors.mapping(report -> report.study().outcome(), Collectors.toSet())))
                .forEach((name, outcomes) -> reportMissing(name, outcomes, notices));
        return new Evidence(List.of(), reports.stream().map(Report::study).toList(), List.of(), reports);
    }

    /** Day 365, or the last day in the data if that is later. */
    public int lastDay() {
        return IntStream.concat(
                        curves.stream().mapToInt(Target::lastDay),
                        studies.stream().mapToInt(study -> (int) Math.min(
                                Window.LATEST_DAY, Math.ceil(study.window().to()))))
                .reduce(Curve.LAST_DAY, Math::max);
    }

    /** The designs that rows name for themselves; an empty one stands for rows that name none. */
    public Set<Optional<Design>> designs() {
        return Stream.concat(
                        reportedCurves.stream().map(one -> Optional.ofNullable(one.design())),
                        reports.stream().map(one -> Optional.ofNullable(one.design())))
                .collect(Collectors.toSet());
    }

    /** The targets that this evidence implies for a model. Study estimates are pooled across classes if asked. */
    public Fit fit(Model model, int lastDay, boolean pooled, Fit.Sampling sampling) {
        return reports.isEmpty()
                ? Fit.ofCurves(reportedCurves, model, lastDay, sampling)
                : Fit.ofStudies(reports, model, lastDay, pooled, sampling);
    }

    /** The studies of each class. */
    public List<List<Study>> studiesByClass() {
        return List.copyOf(studies.stream()
                .collect(Collectors.groupingBy(Study::immunity, LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    /** Says how missing outcomes are treated, and returns the earliest one that is given. */
    private static Outcome reportMissing(String immunity, Collection<Outcome> given, Consumer<String> notices) {
        Outcome earliest = Collections.min(given);
        if (earliest != Outcome.ACQUISITION) {
            notices.accept(immunity + " has no acquisition rows, so its protection from " + earliest
                    + " is taken as protection from acquisition");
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
}
