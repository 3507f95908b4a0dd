package immunity.calibration;

import immunity.calibration.internal.Aim;
import immunity.calibration.internal.Check;
import immunity.calibration.internal.Drawing;
import immunity.calibration.internal.Findings;
import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Goals;
import immunity.calibration.internal.Inverse;
import immunity.calibration.internal.Models;
import immunity.calibration.internal.Review;
import immunity.calibration.internal.studies.Misfit;
import immunity.calibration.internal.studies.Predicted;
import immunity.calibration.internal.studies.StudyFits;
import immunity.engine.Estimate;
import immunity.engine.Workers;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Target;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The targets that evidence implies, under the design that a model's results are shown in, and the doubt about them.
 *
 * @param draws for each target, curves that are as plausible as it is; none if nothing says how uncertain it is
 * @param predictions what the fit makes of each study estimate
 * @param summary the spreads that were estimated, in words
 * @param warnings misfit, and any failure to converge
 * @param notices what stands in for the outcomes that a class lacks
 */
public record Fit(
        List<Target> targets,
        List<List<DoubleFunction<Map<Outcome, Double>>>> draws,
        List<Prediction> predictions,
        String summary,
        List<String> warnings,
        List<String> notices,
        boolean converged) {
    /**
     * An estimate beside the fit.
     *
     * @param fitted the curve's mean over the window under the estimate's own design, with the 95% interval in which a
     *     new study of the same precision should fall
     * @param residual how far the estimate lies above the curve, in standard deviations of such a study
     * @param ownResidual the same in standard errors of the estimate alone, as if studies did not differ
     */
    public record Prediction(Report report, Estimate fitted, double residual, double ownResidual) {
        private static List<Prediction> of(List<Predicted> all) {
            return all.stream()
                    .map(one -> new Prediction(one.report(), one.fitted(), one.residual(), one.ownResidual()))
                    .toList();
        }
    }

    /** How much to draw, and with what. */
    public record Sampling(int draws, long seed, int threads) {
        /** The best fit alone. */
        public static final Sampling NONE = new Sampling(0, 0, 1);

        /** Bands rest on at least this many draws. */
        public static final int FEWEST = Drawing.FEWEST;

        private Drawing drawing() {
            return new Drawing(draws, seed, threads);
        }
    }

    public Fit {
        targets = List.copyOf(targets);
        draws = List.copyOf(draws);
        predictions = List.copyOf(predictions);
        warnings = List.copyOf(warnings);
        notices = List.copyOf(notices);
    }

    /** Predicts the estimates of each study from all the other studies, if there are any. */
    public static List<Prediction> leavingOut(List<Report> reports, Model model, Sampling sampling) {
        ForwardMap map = model.map();
        return Prediction.of(new StudyFits(map, draw -> map, 1, sampling.drawing()).leavingOut(reports));
    }

    /** Fits the estimates if there are any, and otherwise takes the curves. {@link Plan} explains the share. */
    public static Fit of(
            List<ReportedCurves> curves,
            List<Report> reports,
            Model model,
            int lastDay,
            boolean pooled,
            @Nullable Double infectionShare,
            Sampling sampling) {
        Models models = Models.certain(model.theory(), model.response(), sampling.drawing());
        Goals goals = Goals.of(curves, reports, models, lastDay, infectionShare, pooled);
        List<Aim> aims = Workers.map(
                        sampling.threads,
                        goals.classes(),
                        goal -> goal.shown(models.best(), Inverse.REFUSE).aims())
                .stream()
                .flatMap(List::stream)
                .toList();
        Findings findings = goals.findings();
        Misfit.warnOfRows(goals.predictions(), row -> row.fitted().value(), "", findings);
        List<Check.Row> points = goals.classes().stream()
                .flatMap(goal -> goal.aims().stream())
                .flatMap(aim -> aim.curves().rows().stream()
                        .map(row -> new Check.Row(
                                row,
                                aim.target()
                                        .at(
                                                row.study().outcome(),
                                                row.study().window().from()))))
                .toList();
        Review.warnOfPoints(points, Review.TABLE_GAP, findings);
        return new Fit(
                aims.stream().map(Aim::target).toList(),
                aims.stream().map(Aim::draws).toList(),
                Prediction.of(goals.predictions()),
                goals.summary(),
                findings.warnings(),
                findings.notices(),
                findings.failures().isEmpty());
    }
}
