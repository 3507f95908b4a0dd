package immunity.tables;

import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
}
