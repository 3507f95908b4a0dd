package immunity.tables;

import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.calibration.Plan;
import immunity.calibration.internal.Calibrator;
import immunity.calibration.internal.Check;
import immunity.calibration.internal.Drawing;
import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Goal;
import immunity.calibration.internal.Goals;
import immunity.calibration.internal.Models;
import immunity.calibration.internal.Review;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Notice;
import immunity.model.Waning;
import immunity.sheets.Questions;
import immunity.tables.internal.protection.OpenQuestions;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about protection: either curves, ready to calibrate to, or study estimates. The other is empty.
 *
 * @param reportedCurves the curves, with their limits and designs
 * @param reports the studies, with their sources, lines, ages and designs
 * @param file what messages call it
 * @param ratio what each estimate is 1 minus
 * @param warnings any caution that the table records, which reaches the verdict
 */
public record Evidence(
        List<ReportedCurves> reportedCurves, List<Report> reports, String file, Ratio ratio, List<Notice> warnings) {
    /** What two groups were compared by. Each suits fewer designs than the one before. */
    public enum Ratio {
        /** Risks, or whatever the design compares, as far as the table says. */
        RISKS,
        HAZARDS,
        UNSTATED,
        ODDS
    }

    public Evidence {
        reportedCurves = List.copyOf(reportedCurves);
        reports = List.copyOf(reports);
        warnings = List.copyOf(warnings);
    }

    /** Curves or estimates that come from no file. */
    public Evidence(List<ReportedCurves> reportedCurves, List<Report> reports) {
        this(reportedCurves, reports, "the evidence", Ratio.RISKS, List.of());
    }

    /** The curves alone. */
    public List<Target> curves() {
        return reportedCurves.stream().map(ReportedCurves::target).toList();
    }

    /** The estimates alone. */
    public List<Study> studies() {
        return reports.stream().map(Report::study).toList();
    }

    /** Day 365, or the last day in the data if that is later. */
    public int lastDay() {
        return IntStream.concat(
                        curves().stream().mapToInt(Target::lastDay),
                        studies().stream().mapToInt(study -> (int) Math.min(
                                Window.LATEST_DAY, Math.ceil(study.window().to()))))
                .reduce(Curve.LAST_DAY, Math::max);
    }

    /** The design that each estimate, or each class of curves, names for itself; empty if it names none. */
    public List<Optional<Design>> designs() {
        return Stream.concat(
                        reportedCurves.stream().map(one -> Optional.ofNullable(one.design())),
                        reports.stream().map(one -> Optional.ofNullable(one.design())))
                .toList();
    }

    /** The user's own rows: the study estimates, or the points of the curves. */
    public List<Report> rows() {
        return reports.isEmpty()
                ? reportedCurves.stream().flatMap(one -> one.rows().stream()).toList()
                : reports;
    }

    /** Finds the multipliers under which a model shows this evidence, and checks them against it. */
    public Calibrated calibrate(Model model, Plan plan) {
        return calibrate(model, plan, () -> {});
    }

    /** The same, calling back three times for each class and age band. */
    public Calibrated calibrate(Model model, Plan plan, Runnable step) {
        return new Calibrated(calibrator(model, plan, step), plan);
    }

    Calibrator calibrator(Model model, Plan plan, Runnable step) {
        requireSettled(model, plan.infectionShare(), plan.pooled());
        Fit.Sampling asked = plan.sampling();
        Models models = new Models(
                model.theory(),
                model.attackRate(),
                model.response(),
                model.replicates(),
                new Drawing(asked.draws(), asked.seed(), asked.threads()).enoughForBands());
        int lastDay = Objects.requireNonNullElse(plan.lastDay(), lastDay());
        Goals goals = Goals.of(reportedCurves, reports, models, lastDay, plan.infectionShare(), plan.pooled());
        warnings.forEach(goals.findings()::add);

        return new Calibrator(goals, rows(), models, plan.table(), plan.households(), step);
    }

    /** Refuses, with all its questions, unless a model can be calibrated to this. {@link Plan} explains the share. */
    public void requireSettled(Model model, @Nullable Double infectionShare, boolean pooled) {
        Questions open = new Questions(cause -> new BadInputException(file, cause));
        OpenQuestions.of(open, this, model, infectionShare, pooled);
        open.put();
    }

    /** How far any parameters are from these rows, each under its own design, in a sentence. */
    public String gap(Model model, List<Waning> parameters, int lastDay) {

        List<Report> rows = rows();
        return Review.describe(
                Goal.grouped(parameters, Waning::immunity).stream()
                        .flatMap(bands -> new Check(
                                        ForwardMap.of(
                                                model.theory(),
                                                model.response(bands.get(0).immunity())),
                                        bands,
                                        lastDay)
                                .against(rows).stream())
                        .toList(),
                !reports.isEmpty());
    }
}
