package immunity.calibration.internal;

import static java.util.Objects.requireNonNullElse;

import immunity.calibration.internal.studies.Predicted;
import immunity.calibration.internal.studies.StudyFits;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What evidence asks of each class.
 *
 * @param predictions what the fit makes of each study estimate; none for curves
 * @param summary the spreads between and within the studies, in words
 */
public record Goals(List<Goal> classes, List<Predicted> predictions, String summary, Findings findings, int lastDay) {
    /**
     * Takes curves as they stand, or else fits the study estimates.
     *
     * @param stated the infection share, or null if the user gave none
     */
    public static Goals of(
            List<ReportedCurves> curves,
            List<Report> reports,
            Models models,
            int lastDay,
            @Nullable Double stated,
            boolean pooled) {
        Drawing drawing = models.drawing();
        double share = requireNonNullElse(stated, 1.0);
        StudyFits studies = new StudyFits(models.best(), models::drawn, share, drawing);
        List<Aim> aims = reports.isEmpty()
                ? curves.stream()
                        .map(one -> Aim.of(one, lastDay, share, drawing))
                        .toList()
                : studies.fit(reports, lastDay, pooled);
        Goals goals = new Goals(
                Goal.grouped(aims, aim -> aim.target().immunity()).stream()
                        .map(Goal::new)
                        .toList(),
                studies.predictions(),
                studies.summary(),
                studies.findings(),
                lastDay);

        aims.forEach(aim -> goals.explain(aim, stated));
        if (stated != null && aims.stream().noneMatch(aim -> aim.basis().containsValue(Aim.Basis.ASSUMED))) {
            goals.findings.notice("--infection-share has no effect, because every class"
                    + " has a curve for acquisition, of its own or borrowed");
        }
        if (!pooled && (reports.isEmpty() || aims.size() == 1)) {
            goals.findings.notice("--no-pooling has no effect on "
                    + (reports.isEmpty() ? "curves, which are taken as they stand" : "a single class"));
        }
        return goals;
    }

    /** Says what stands in for the outcomes that a class lacks.  */
    private void explain(Aim aim, @Nullable Double share) {
        String name = aim.target().name();
        Function<Aim.Basis, List<Outcome>> having = basis -> Outcome.ALL.stream()
                .filter(outcome -> aim.basis().getOrDefault(outcome, Aim.Basis.NONE) == basis)
                .toList();
        if (aim.basis().containsValue(Aim.Basis.BORROWED)) {
            findings.notice(
                    name,
                    "has no rows for " + having.apply(Aim.Basis.BORROWED)
                            + "; they are borrowed from the other classes, and marked so");
        }
        if (!having.apply(Aim.Basis.NONE).isEmpty()) {
            findings.notice(
                    name, "has no rows for " + having.apply(Aim.Basis.NONE) + "; a missing outcome adds no protection");
        }
        if (aim.basis().containsValue(Aim.Basis.ASSUMED)) {
            if (share == null) {
                throw new IllegalArgumentException(
                        name + " has no rows for acquisition, so it needs an infection share");
            }
            findings.notice(
                    name,
                    "has no acquisition rows, so its relative risk of acquisition is taken as that of "
                            + List.copyOf(aim.target().curves().keySet()).get(1) + " to the power "
                            + Require.brief(share));
        }
    }
}
