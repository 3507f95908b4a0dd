package immunity.tables.internal.results;

import static java.util.Objects.requireNonNullElse;

import immunity.calibration.Judgement;
import immunity.calibration.Plan;
import immunity.calibration.internal.Aim;
import immunity.calibration.internal.Calibrator;
import immunity.calibration.internal.Check;
import immunity.calibration.internal.Solution;
import immunity.calibration.internal.Solution.Entry;
import immunity.engine.Estimate;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.tables.TableBuilder;
import immunity.tables.internal.Caution;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** The tables of a whole calibration. Those that {@link ClassTables} lays out gain columns for doubt and basis. */
public final class CalibrationTables {
    private final Calibrator calibration;
    private final Plan plan;
    private final List<Entry> entries;

    /** The design that results are shown under. */
    private final String design;

    public CalibrationTables(Calibrator calibration, Plan plan) {
        this.calibration = calibration;
        this.plan = plan;
        design = calibration
                .models()
                .theory()
                .map(theory -> theory.design().toString())
                .orElse("response");
        entries = calibration.entries();
    }

    /** By name, in the order in which they are to be written. */
    public Map<String, Table> all() {
        Map<String, Table> all = new LinkedHashMap<>();
        MadeFor madeFor = calibration.models().theory().map(this::madeFor).orElse(MadeFor.ANOTHER_MODEL);
        if (!plan.table()) {
            all.put("parameters", madeFor.recordIn(parameters()));
        }
        all.put("multipliers", madeFor.recordIn(multipliers()));
        if (!plan.table() && plan.sampling().draws() > 0) {
            all.put("draws", madeFor.recordIn(draws()));
        }
        if (plan.table()
                && calibration.solutions().stream()
                        .anyMatch(solution -> solution.doubt().isPresent())) {
            all.put("multiplier-draws", madeFor.recordIn(multiplierDraws()));
        }
        if (!calibration.goals().predictions().isEmpty()) {
            all.put("studies-fit", ClassTables.studiesFit(calibration.goals().predictions(), design));
        }
        if (!calibration.rows().isEmpty() && calibration.models().best().isOurs()) {
            all.put("data-check", dataCheck());
        }
        calibration.engine().ifPresent(check -> all.put("engine-check", ClassTables.engineCheck(check)));
        all.put("resultant-protection", protection());
        Judgement verdict = calibration.review().verdict();
        List<String> doubts = verdict.grade() == Judgement.Grade.FAIL
                ? List.of(verdict.toString())
                : calibration.goals().findings().warnings();
        all.replaceAll((name, table) -> Caution.HANDED_ON.contains(name) ? Caution.recordIn(table, doubts) : table);
        return all;
    }

    public Table summary() {
        TableBuilder table = new TableBuilder(
                "summary",
                "immunity",
                "outcome",
                "basis",
                "design",
                "target",
                "low",
                "high",
                "v",
                "multiplier",
                "shows",
                "plug_in_shows",
                "worst_plug_in",
                "worst_calibrated");
        entries.stream()
                .filter(entry -> entry.basis() != Aim.Basis.NONE)
                .forEach(entry -> table.row(
                        entry.target().name(),
                        entry.outcome(),
                        entry.basis(),
                        name(entry.design()),
                        // A logistic is not held to the target on a day that has no data.
                        plan.table() || !entry.target().isExtrapolated(entry.outcome(), 0)
                                ? entry.stated(0).wanted()
                                : new Estimate(Double.NaN, Double.NaN, Double.NaN),
                        entry.outcome() == Outcome.ACQUISITION
                                ? 1 - entry.multiplier(0).value()
                                : Double.NaN,
                        entry.multiplier(0).value(),
                        entry.stated(0).realised(),
                        entry.stated(0).pluggedIn(),
                        entry.plugInGap(),
                        entry.gap()));
        Table all = table.build();
        if (entries.stream().allMatch(entry -> entry.design() == null)) {
            all.removeColumns("design");
        }
        // A curve through another model's runs would only give back what it was solved for.
        return calibration.models().best().isOurs() ? all : all.removeColumns("shows", "worst_calibrated");
    }

    /** If all the rows are of one design, the multipliers are for that, whichever they are shown under. */
    private MadeFor madeFor(HouseholdTheory theory) {
        List<Design> designs = calibration.rows().stream()
                .map(row -> requireNonNullElse(row.report().design(), theory.design()))
                .distinct()
                .toList();
        return MadeFor.of(
                designs.size() > 1 ? null : designs.stream().findFirst().orElse(theory.design()), theory);
    }

    private Table parameters() {
        TableBuilder more = new TableBuilder("", "basis");
        entries.forEach(entry -> more.row(entry.basis()));
        return beside(ClassTables.parameters(calibration.ofEachBand(Solution::written)), more);
    }

    private Table multipliers() {
        TableBuilder more = new TableBuilder("", "multiplier_low", "multiplier_high", "basis");
        eachDay((entry, day) -> {
            Estimate f = entry.multiplier(day);
            more.row(f.low(), f.high(), entry.basis());
        });
        return beside(ClassTables.multipliers(calibration.written(), calibration.shownTargets()), more);
    }

    private Table protection() {
        List<ClassTables.Shown> bands = new ArrayList<>();
        for (Target target : calibration.shownTargets()) {
            int first = bands.size() * Outcome.ALL.size();
            bands.add(new ClassTables.Shown(
                    target.immunity(),
                    target.ages(),
                    target.lastDay(),
                    (outcome, day) ->
                            entries.get(first + outcome.ordinal()).shown(day).realised(),
                    target));
        }
        TableBuilder more = new TableBuilder("", "plug_in", "target_low", "target_high", "basis");
        eachDay((entry, day) -> {
            Solution.View shown = entry.shown(day);
            more.row(shown.pluggedIn(), shown.wanted().low(), shown.wanted().high(), entry.basis());
        });
        Table table = beside(ClassTables.protection(bands), more);
        // These are the columns in which any table of targets gives its design.
        calibration
                .models()
                .theory()
                .ifPresent(
                        theory -> MadeFor.add(table, "", theory.design().kind().toString(), theory.design()));
        return table;
    }

    private Table draws() {
        int count = plan.sampling().draws();
        TableBuilder more = new TableBuilder("", "basis", "gap");
        eachDraw((entry, draw) -> more.row(entry.basis(), entry.drawnGap(draw)));
        Table curves = ClassTables.draws(
                IntStream.range(0, count)
                        .mapToObj(draw -> calibration.ofEachBand(solution -> solution.logistic(draw)))
                        .toList(),
                IntStream.range(0, Double.isNaN(hsar(0)) ? 0 : count)
                        .mapToDouble(this::hsar)
                        .toArray());
        return beside(curves.setName("draws"), more);
    }

    private Table multiplierDraws() {
        ClassRows rows =
                new ClassRows("multiplier draws", "draw", "day", "multiplier", "target", "design", "hsar", "basis");
        eachDraw((entry, draw) -> entry.drawnDays(draw)
                .forEach(day -> rows.add(
                        entry,
                        draw + 1,
                        day.intValue(),
                        entry.drawnMultiplier(draw, day),
                        entry.drawnTarget(draw, day),
                        name(entry.design()),
                        hsar(draw),
                        entry.basis())));
        Table table = rows.build();
        IntColumn draws = table.intColumn("draw");
        table.removeColumns("draw").insertColumn(0, draws);
        return Double.isNaN(hsar(0)) ? table.removeColumns("hsar") : table;
    }

    private Table dataCheck() {
        ClassRows rows = new ClassRows("data check", "line", "design", "from", "to", "given", "realised", "gap");
        for (Check.Row row : calibration.rows()) {
            Report report = row.report();
            Study study = report.study();
            rows.add(
                    study.immunity(),
                    report.ages(),
                    study.outcome(),
                    (int) report.line(),
                    name(report.design()),
                    study.window().from(),
                    study.window().to(),
                    study.estimate(),
                    row.realised(),
                    row.gap());
        }
        return rows.build();
    }

    private static Table beside(Table table, TableBuilder more) {
        return table.addColumns(more.build().columnArray());
    }

    private void eachDay(ObjIntConsumer<Entry> action) {
        entries.forEach(
                entry -> IntStream.rangeClosed(0, entry.target().lastDay()).forEach(day -> action.accept(entry, day)));
    }

    private void eachDraw(ObjIntConsumer<Entry> action) {
        IntStream.range(0, plan.sampling().draws())
                .forEach(draw -> entries.forEach(entry -> action.accept(entry, draw)));
    }

    private String name(@Nullable Design own) {
        return own == null ? design : own.toString();
    }

    private double hsar(int draw) {
        return calibration.models().attackRate(draw);
    }
}
