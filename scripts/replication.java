//SOURCES ../lib/Setup.java
//FILES replication.java

// # Where do we differ from the paper?
//
// These are the checks behind the replication report, and the test of how much our assumed inputs matter. The report,
// `paper/README.md`, defines each finding.

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import immunity.targets.*;
import immunity.theory.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

@Command(
        name = "replication",
        description = "The numbers in the replication report, and the sensitivity to assumed inputs.",
        footer = "  jbang scripts/replication.java --out results/replication")
class Replication extends Script {
    @Override
    protected void run() {
        HouseholdTheory theory = inputs().theory();
        Setting setting = theory.setting();
        List<Target> nine = inputs().targets();
        List<Target> targets = nine.subList(0, sample(nine.size())); // Under --quick, only the first class.
        findings.row("k", setting.k());
        shifts();

        // The paper's description of its households, against the census.
        Households all = setting.households();
        findings.row("mean_size", all.meanSize())
                .row("mean_size_shared", all.shared().meanSize())
                .row("pairs_share", all.ofSize(2).count() / all.shared().count())
                .row("paper_pairs_share", (double) HouseholdExperiment.PAIRS / HouseholdExperiment.HOUSEHOLDS)
                .row("paper_pair_runs", HouseholdExperiment.PAIRS * HouseholdExperiment.REPEATS);

        // How far V_E falls below v, and what that costs a model that takes one for the other.
        for (int k : new int[] {1, 8, 32}) {
            HouseholdTheory at = new HouseholdTheory(setting.withK(k));
            findings.row("ve_k" + k, at.effectiveness(0.5)).row("binomial_coverage_k" + k, at.binomialCoverage(0));
        }
        for (int size : new int[] {2, 5}) {
            findings.row("hsar_size" + size, new HouseholdTheory(setting.withSize(size)).hsar(0));
        }

        // The paper's inversion, given exact attack rates so that no noise enters. On the grid of k, all that is left
        // is the error of the pair formula's form; between grid points, interpolation adds to it.
        List<SweepInversion.Point> exactSweep = new ArrayList<>();
        for (double k : Sweep.PRESSURES) {
            HouseholdTheory at = new HouseholdTheory(setting.withK(k));
            Sweep.PROTECTIONS.forEach(v -> exactSweep.add(new SweepInversion.Point(k, v, at.hsar(v))));
        }
        for (double k : Sweep.PRESSURES) {
            findings.row("pair_form_k" + Require.brief(k), inversionError(exactSweep, setting.withK(k)));
        }
        findings.row("pair_form_default", inversionError(exactSweep, setting));

        // What each simplification costs, as the worst gap between realised protection and its target.
        costs("default", theory, targets);
        costs("k32", new HouseholdTheory(setting.withK(32)), targets);
        HouseholdTheory eight = new HouseholdTheory(setting.withK(8));
        findings.row(
                "recursion_hospital_k8",
                worst(
                        targets,
                        target -> new Realised(dailyRecursion(target, eight), eight)
                                .worstGap(target, Outcome.HOSPITALISATION)));

        // How well the fit to studies predicts each of the bundled ones from the others.
        List<Report> reports = inputs().reports();
        List<Fit.Prediction> leftOut = Fit.leavingOut(
                reports, Model.of(theory), new Fit.Sampling(sample(Fit.Sampling.FEWEST), seed(), threads()));
        predictions("all", leftOut);
        predictions(
                "shared",
                leftOut.stream()
                        .filter(one -> reports.stream()
                                .anyMatch(other -> other.name()
                                                .equals(one.report().name())
                                        && !other.source().equals(one.report().source())))
                        .toList());

        if (targets.size() == nine.size()) {
            findings.row("left_out_rmse_written", writtenError(reports, theory));
        }

        show("Findings", findings.build());
        results().add("replication", findings.build());
        sensitivity(setting);
    }

    /** The paper's one shift: fitted to the studies that it cites, to each study alone, and to all of ours. */
    private void shifts() {
        List<Target> baseline = inputs().baseline();
        Shift shift = inputs().rules(baseline).shifts().get(0);
        findings.row("shift", shift.logOdds());
        Table byStudy = inputs().shiftsByStudy(baseline);
        Table used =
                Tables.where(byStudy.dropWhere(byStudy.stringColumn("study").isEqualTo("those used")), "used", "yes");
        if (used.rowCount() > 1) {
            findings.row("shift_error", used.doubleColumn("shift").standardDeviation() / Math.sqrt(used.rowCount()));
        }
        for (Row study : byStudy) {
            findings.row("shift_" + study.getString("study").replace(' ', '_'), study.getDouble("shift"));
        }
    }

    private void predictions(String label, List<Fit.Prediction> predictions) {
        findings.row("left_out_" + label, (double) predictions.size())
                .row(
                        "left_out_rmse_" + label,
                        Math.sqrt(predictions.stream()
                                .mapToDouble(one -> Math.pow(
                                        one.fitted().value()
                                                - one.report().study().estimate(),
                                        2))
                                .average()
                                .orElse(Double.NaN)))
                .row(
                        "left_out_held_" + label,
                        predictions.stream()
                                .mapToDouble(one ->
                                        one.fitted().covers(one.report().study().estimate()) ? 1 : 0)
                                .average()
                                .orElse(Double.NaN));
    }

    /** The same test on what a user gets: the realised curves in the table that calibrate writes by default. */
    private double writtenError(List<Report> reports, HouseholdTheory theory) {
        int lastDay = new Evidence(List.of(), inputs().reports()).lastDay();
        Plan plan = new Plan(true, lastDay, true, null, Fit.Sampling.NONE, 0);
        List<List<Double>> errors = Workers.map(
                threads(), reports.stream().map(Report::source).distinct().toList(), study -> {
                    List<Report> rest = reports.stream()
                            .filter(report -> !report.source().equals(study))
                            .toList();
                    Table written = Objects.requireNonNull(new Evidence(List.of(), rest)
                            .calibrate(Model.of(theory), plan)
                            .tables()
                            .get("resultant-protection"));
                    return reports.stream()
                            .filter(report -> report.source().equals(study))
                            .map(Report::study)
                            .flatMap(row -> {
                                Table own = Tables.where(written, "immunity", row.immunity());
                                double[] days = Tables.where(own, "outcome", row.outcome())
                                        .doubleColumn("realised")
                                        .asDoubleArray();
                                return days.length == 0
                                        ? Stream.empty()
                                        : Stream.of(row.window().mean(new DailyCurve(days)::at) - row.estimate());
                            })
                            .toList();
                });
        return Math.sqrt(errors.stream()
                .flatMap(List::stream)
                .mapToDouble(error -> error * error)
                .average()
                .orElse(Double.NaN));
    }

    private static double inversionError(List<SweepInversion.Point> sweep, Setting setting) {
        Inversion inversion = new SweepInversion(sweep, setting.k());
        HouseholdTheory theory = new HouseholdTheory(setting);
        return IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> Math.abs(theory.effectiveness(inversion.perAttempt(i / 100.0)) - i / 100.0))
                .max()
                .orElseThrow();
    }

    private void costs(String label, HouseholdTheory theory, List<Target> targets) {
        // Only perAttempt is taken from the exact inversion, so fit() is the paper's recursion.
        Inversion recursive = effectiveness -> new ExactInversion(theory).perAttempt(effectiveness);
        BiConsumer<String, Function<Target, Waning>> cost = (method, parameters) -> findings.row(
                method + "_" + label,
                worst(targets, target -> new Realised(parameters.apply(target), theory).worstGap(target)));
        cost.accept("plug_in", Calibration::plugIn);
        cost.accept("recursive_logistic", recursive::fit);
        cost.accept("recursive_daily", target -> dailyRecursion(target, theory));
        cost.accept("joint_logistic", target -> Calibration.logistic(target, theory));
        cost.accept("joint_daily", target -> Calibration.table(target, theory));
    }

    /** The paper's recursion without its logistic curves: the exact v, and ratios of targets for the rest. */
    private static Waning dailyRecursion(Target target, HouseholdTheory theory) {
        Curve v = new ExactInversion(theory).perAttempt(target);
        Waning ratios = Calibration.plugIn(target);
        return Waning.daily(target.immunity(), day -> ratios.at(day).with(Outcome.ACQUISITION, 1 - v.at(day)));
    }

    private double worst(List<Target> targets, Function<Target, Double> gap) {
        return Collections.max(Workers.map(threads(), targets, gap));
    }

    /** Halves and doubles each parameter. The pressure is retuned each time, so that the attack rate stays the same. */
    private void sensitivity(Setting setting) {
        ToDoubleBiFunction<Setting, Double> v =
                (changed, hsar) -> new ExactInversion(HouseholdTheory.atHsar(changed, hsar)).perAttempt(TARGET);
        double hsar = Inputs.DEFAULT_HSAR;
        double central = v.applyAsDouble(setting, hsar);
        TableBuilder rows =
                new TableBuilder("sensitivity", "input", "low", "high", "v_at_low", "v_at_high", "v_default");
        for (Disease.Parameter parameter : Disease.Parameter.values()) {
            double value = setting.disease().get(parameter);
            DoubleUnaryOperator vAt = changed ->
                    v.applyAsDouble(setting.withDisease(setting.disease().with(parameter, changed)), hsar);
            rows.row(
                    parameter,
                    value / 2,
                    value * 2,
                    vAt.applyAsDouble(value / 2),
                    vAt.applyAsDouble(value * 2),
                    central);
        }
        rows.row(
                "household_size",
                2,
                5,
                v.applyAsDouble(setting.withSize(2), hsar),
                v.applyAsDouble(setting.withSize(5), hsar),
                central);
        rows.row("hsar", 0.29, 0.6, v.applyAsDouble(setting, 0.29), v.applyAsDouble(setting, 0.6), central);
        Table table = rows.build();
        show("The v that gives V_E = " + TARGET + ", as each input changes", table);
        results().add("sensitivity", table);

        Figure figure = new Figure("The v that gives an effectiveness of " + TARGET, 1)
                .panelSize(820, 480)
                .caption("Disease parameters are halved and doubled at a fixed attack rate. Then all"
                        + " households have 2 or 5 members, and last the attack rate itself is 0.29 or 0.6. "
                        + STAND_INS);
        Panel panel = figure.panel("").x("Protection per attempt, v", 0.4, 0.7).y("", -table.rowCount() + 0.5, 0.5);
        for (int row = 0; row < table.rowCount(); row++) {
            panel.label(table.getString(row, "input").replace('_', ' '), 0.465, -row, 13)
                    .box(
                            Mark.FILLED,
                            Pen.numbered(0, "lower value"),
                            central,
                            -row,
                            table.doubleColumn("v_at_low").get(row),
                            -row + 0.35)
                    .box(
                            Mark.FILLED,
                            Pen.numbered(5, "higher value"),
                            central,
                            -row - 0.35,
                            table.doubleColumn("v_at_high").get(row),
                            -row);
        }
        panel.draw(
                Mark.DASHED,
                new Pen("default inputs", Pen.BLACK.colour()),
                new double[] {central, central},
                new double[] {-table.rowCount() + 0.5, 0.5});
        results().add("sensitivity", figure);
    }

    /** The effectiveness whose v is followed as the assumptions change. */
    private static final double TARGET = 0.5;

    private final TableBuilder findings = new TableBuilder("findings", "finding", "value");

    public static void main(String[] args) {
        new Replication().exit(args);
    }
}
