package immunity.calibration.internal;

import immunity.calibration.EngineCheck;
import immunity.engine.Workers;
import immunity.model.Waning;
import immunity.targets.Report;
import immunity.targets.Target;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A whole calibration: from goals to the multipliers that meet them, and back to the evidence. */
public final class Calibrator {
    private final Models models;
    private final Goals goals;
    private final List<Solution> solutions;
    private final List<Check.Row> rows;
    private final Optional<EngineCheck> engine;
    private final Review review;

    /**
     * Calibrates to goals, and checks the result against the rows that they came from. It calls back three times for
     * each band.
     *
     * @param table whether the multipliers are exact for each day, and not logistic curves
     * @param households how many the engine runs to check the theory; 0 for no check
     */
    public Calibrator(Goals goals, List<Report> given, Models models, boolean table, int households, Runnable step) {
        this.goals = goals;
        this.models = models;
        Drawing drawing = models.drawing();
        models.runs()
                .ifPresent(
                        runs -> goals.classes().forEach(goal -> goal.targets().forEach(runs::requireReaches)));

        // Invert the map for the best goal under the best model, and again for each draw of the two.
        solutions = Workers.map(drawing.threads(), goals.classes(), goal -> {
            Solution solution = new Solution(
                    goal, models.forClass(goal.targets().get(0).immunity()).best(), table);
            goal.aims().forEach(aim -> step.run());
            return solution;
        });
        for (Solution solution : solutions) {
            solution.draw(models.forClass(solution.immunity()));
            solution.written().forEach(band -> step.run());
        }

        // Put what will be written through the map, to meet the user's rows, and run it on the engine.
        rows = Workers.map(
                        drawing.threads(),
                        solutions,
                        solution -> solution.check().against(given))
                .stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingLong(row -> row.report().line()))
                .toList();
        engine = models.theory()
                .filter(theory -> households > 0)
                .map(theory -> EngineCheck.run(
                        written(),
                        goals.lastDay(),
                        theory,
                        EngineCheck.experiment(theory, households, drawing.seed(), drawing.threads()),
                        step));
        models.runs().ifPresent(runs -> RunsReview.of(runs, models, solutions, goals.findings()));
        review = new Review(
                goals,
                solutions,
                rows,
                table,
                engine.map(EngineCheck::verdict),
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

    public <T> List<T> ofEachBand(Function<Solution, List<T>> part) {
        return solutions.stream().map(part).flatMap(List::stream).toList();
    }

    public List<Solution.Entry> entries() {
        return ofEachBand(Solution::entries);
    }

    public List<Waning> written() {
        return ofEachBand(Solution::written);
    }

    public List<Target> shownTargets() {
        return ofEachBand(solution -> solution.shown().targets());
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
