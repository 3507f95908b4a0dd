package immunity.calibration;

import immunity.calibration.internal.studies.StudyFits;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Target;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The targets that evidence implies, under the design that a model's results are shown in, and the doubt about them.
 *
 * @param draws for each target, curves that are as plausible as it is; none if nothing says how uncertain it is
 * @param predictions what the fit makes of each study estimate
 * @param summary the spreads that were estimated, in words
 * @param warnings misfit, and any failure to converge
 */
public record Fit(
        List<Target> targets,
        List<List<DoubleFunction<Map<Outcome, Double>>>> draws,
        List<Prediction> predictions,
        String summary,
        List<String> warnings) {

    /**
     * An estimate beside the fit.
     *
     * @param fitted the curve's mean over the window under the estimate's own design, with the 95% interval in which a
     *     new study of the same precision should fall
     * @param residual how far the estimate lies above the curve, in standard deviations of such a study
     * @param ownResidual the same in standard errors of the estimate alone, as if studies did not differ
     */
    public record Prediction(Report report, Estimate fitted, double residual, double ownResidual) {}

    /** How much to draw, and with what. */
    public record Sampling(int draws, long seed, int threads) {
        /** The best fit alone. */
        public static final Sampling NONE = new Sampling(0, 0, 1);
    }

    public Fit {
        targets = List.copyOf(targets);
        draws = List.copyOf(draws);
        predictions = List.copyOf(predictions);
        warnings = List.copyOf(warnings);
    }

    /**
     * Curves are targets as they stand, once they are under the right design. A draw moves all of a class's together.
     */
    public static Fit ofCurves(List<ReportedCurves> given, Model model, int lastDay, Sampling sampling) {
        List<ReportedCurves> curves = Workers.map(
                sampling.threads,
                given,
                one -> one.map(target -> {
                    Design design = one.design();
                    return design == null || model.isOwn(design)
                            ? target.until(lastDay)
                            : target.until(lastDay).withValues(day -> model.convert(target.at(day), design));
                }));
        List<List<DoubleFunction<Map<Outcome, Double>>>> draws = curves.stream()
                .map(one -> DoubleStream.of(Draws.normals(
                                one.hasLimits() ? sampling.draws : 0,
                                Seeds.derive(sampling.seed, one.target().name().hashCode())))
                        .mapToObj(z -> shifted(one, z / Estimate.Z95))
                        .toList())
                .toList();
        return new Fit(curves.stream().map(ReportedCurves::target).toList(), draws, List.of(), "", List.of());
    }

    /** Fits the model of docs/study-model.md to all the estimates together, or else to each class alone. */
    public static Fit ofStudies(List<Report> reports, Model model, int lastDay, boolean pooled, Sampling sampling) {
        return StudyFits.fit(reports, model, model::riskRatios, lastDay, pooled, sampling);
    }

    /** Predicts the estimates of each study from all the other studies, if there are any. */
    public static List<Prediction> leavingOut(List<Report> reports, Model model, Sampling sampling) {
        return StudyFits.leavingOut(reports, model, model::riskRatios, sampling);
    }

    /** Curves that lie this share of the way from the target to its upper limit, or to its lower if negative. */
    private static DoubleFunction<Map<Outcome, Double>> shifted(ReportedCurves curves, double share) {
        Target limit = share > 0 ? curves.high() : curves.low();
        return day -> {
            Map<Outcome, Double> protection = curves.target().at(day);
            protection.replaceAll((outcome, value) ->
                    Math.max(0, Math.min(1, value + Math.abs(share) * (limit.at(outcome, day) - value))));
            return protection;
        };
    }
}
