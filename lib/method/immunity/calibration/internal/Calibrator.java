package immunity.calibration.internal;

import immunity.calibration.Draws;
import immunity.calibration.EngineCheck;
import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.calibration.Plan;
import immunity.calibration.ResponseCurve;
import immunity.engine.Workers;
import immunity.model.Waning;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A whole calibration: from evidence to goals, to the multipliers that meet them, and back to the evidence. */
public final class Calibrator {
    private final Models models;
    private final Goals goals;
    private final List<Solution> solutions;
    private final List<Check.Row> rows;
    private final Optional<EngineCheck> engine;
    private final Review review;

    /** Calibrates to curves, or to study estimates if there are any. It calls back three times for each band. */
    public Calibrator(
            List<ReportedCurves> curves, List<Report> studies, Model model, int lastDay, Plan plan, Runnable step) {
        Fit.Sampling asked = plan.sampling();
        Fit.Sampling sampling = new Fit.Sampling(
                asked.draws() == 0 ? 0 : Math.max(Draws.FEWEST, asked.draws()), asked.seed(), asked.threads());

        // What should each class show, and in which kind of study?
        models = new Models(model, sampling);
        goals = Goals.of(
                curves, studies, models.best(), models::drawn, lastDay, plan.infectionShare(), plan.pooled(), sampling);
        if (model.response() instanceof ResponseCurve runs) {
            goals.classes().forEach(goal -> goal.aims().forEach(aim -> runs.requireReaches(aim.target())));
        }

        // Invert the map for the best goal under the best model, and again for each draw of the two.
        solutions = Workers.map(sampling.threads(), goals.classes(), goal -> {
            Solution solution = new Solution(goal, models.best(), plan.table());
            goal.aims().forEach(aim -> step.run());
            return solution;
        });
        for (Solution solution : solutions) {
            solution.draw(models, sampling, plan.table());
            solution.written().forEach(band -> step.run());
        }

        // Put what will be written through the map, to meet the user's rows, and run it on the engine.
        List<Report> given = studies.isEmpty()
                ? curves.stream().flatMap(one -> one.rows().stream()).toList()
                : studies;
        rows = Workers.map(
                        sampling.threads(),
                        solutions,
                        solution -> solution.check().against(given))
                .stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingLong(row -> row.report().line()))
                .toList();
        engine = model.theory()
                .filter(theory -> plan.households() > 0)
                .map(theory -> EngineCheck.run(
                        written(),
                        lastDay,
                        theory,
                        EngineCheck.experiment(theory, plan.households(), sampling.seed(), sampling.threads()),
                        step));
        if (model.response() instanceof ResponseCurve runs) {
            RunsReview.of(runs, model.replicates(), solutions, goals.findings());
        }
        review = new Review(
                goals,
                solutions,
                rows,
                given.size(),
                plan.table(),
                engine,
                models.best().isOurs());
    }

    public Models models() {
        return models;
    }

    public Goals goals() {
        return goals;
    }

    public List<Solution> solutions() {
        return solutions;
    }

    public List<Solution.Entry> entries() {
        return solutions.stream()
                .flatMap(solution -> solution.entries().stream())
                .toList();
    }

    public List<Waning> written() {
        return solutions.stream()
                .flatMap(solution -> solution.written().stream())
                .toList();
    }

    public List<Check.Row> rows() {
        return rows;
    }

    public Optional<EngineCheck> engine() {
        return engine;
    }

    public Review review() {
        return review;
    }
}
