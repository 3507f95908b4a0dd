package immunity.tables;

import static immunity.model.Outcome.ACQUISITION;
import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Check;
import immunity.calibration.internal.Findings;
import immunity.calibration.internal.Goal;
import immunity.calibration.internal.Review;
import immunity.calibration.internal.studies.Misfit;
import immunity.calibration.internal.studies.Predicted;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Multipliers;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.tables.OnwardEvidence.Acquisition;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.lang3.StringUtils;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** What f_T does to some rows for the five outcomes, each under its own design, in the classes that have an f_T. */
record SideEffect(Evidence five, List<Waning> calibrated, HouseholdTheory theory) {
    private static final String REMEDY = "give lowered-targets.csv to calibrate, with --measure fraction"
            + " and your options for the model and the study; then run this again with that multipliers.csv";

    /** Takes what the study model predicts for the rows, if they are estimates. */
    Optional<Acquisition> judge(List<Predicted> predictions, double daysToPeak, Consumer<String> doubts) {
        List<Check.Row> rows = five.rows().stream()
                .filter(row -> row.study().outcome() == ACQUISITION)
                .flatMap(row -> own(row).stream().map(one -> new Check.Row(row, shown(row, one::at))))
                .toList();
        Map<Report, Double> reachable = new HashMap<>();
        Findings findings = new Findings(outcome -> outcome + " with f_T");
        for (List<Check.Row> curve : Goal.grouped(rows, row -> row.report().name())) {
            String name = findings.curve(curve.get(0).report().name(), ACQUISITION);
            List<Check.Row> open =
                    curve.stream().filter(row -> !isOutOfReach(row)).toList();
            open.forEach(row -> reachable.put(row.report(), row.realised()));
            if (open.size() < curve.size()) {
                doubts.accept(name + " is above some of its rows even with f_E = 1, since f_T alone protects more than"
                        + " they show; no target can offset that, so check that the two kinds of row agree");
            }
            if (isMissed(open)) {
                findings.warn(name, "misses its rows", REMEDY);
            }
        }
        List<Predicted> own = predictions.stream()
                .filter(row -> reachable.containsKey(row.report()))
                .toList();
        Misfit.warnOfRows(own, row -> requireNonNull(reachable.get(row.report())), REMEDY, findings);
        findings.warnings().forEach(doubts);
        String gap = "For acquisition, with f_T, " + StringUtils.uncapitalize(Review.describe(rows, areEstimates()));
        Optional<Table> lowered = findings.warnings().isEmpty() ? Optional.empty() : Optional.of(lowered(daysToPeak));
        return rows.isEmpty() ? Optional.empty() : Optional.of(new Acquisition(gap, lowered));
    }

    /** A curve must meet each row. A shift past every estimate is no scatter, though the study model allows it. */
    private boolean isMissed(List<Check.Row> rows) {
        if (!areEstimates()) {
            return rows.stream().anyMatch(row -> Math.abs(row.gap()) > Review.TABLE_GAP);
        }
        return !rows.isEmpty()
                && rows.stream()
                        .allMatch(row -> row.realised() > row.report().study().upper());
    }

    private boolean areEstimates() {
        return !five.reports().isEmpty();
    }

    /** Whether a row would be exceeded even if no attempt were blocked. */
    private boolean isOutOfReach(Check.Row row) {
        Study given = row.report().study();
        Waning waning = own(row.report()).orElseThrow();
        double most = (given.hasInterval() && areEstimates() ? given.upper() : given.estimate()) + Review.TABLE_GAP;
        return row.realised() > most
                && shown(row.report(), day -> waning.at(day).with(ACQUISITION, 1)) > most;
    }

    /** The rows as a table for {@code calibrate}, in which a window's days count from the dose. */
    private Table lowered(double daysToPeak) {
        TableBuilder lowered = new TableBuilder(
                "lowered",
                "study",
                "immunity",
                "age",
                "outcome",
                "day",
                "protection",
                "lower",
                "upper",
                "design",
                "coverage",
                "attack_rate");
        for (Report row : five.rows()) {
            Study given = row.study();
            Window days = given.window();
            double factor =
                    own(row).map(one -> factor(row, one.at(days.middle()))).orElse(1.0);
            DoubleUnaryOperator lower = v -> Math.max(Math.min(0, v), 1 - factor * (1 - v));
            String window = Require.brief(days.from() + daysToPeak) + " to " + Require.brief(days.to() + daysToPeak);
            Design design = row.design();
            lowered.row(
                    row.source(),
                    given.immunity(),
                    row.ages(),
                    given.outcome(),
                    areEstimates() ? window : days.from(),
                    lower.applyAsDouble(given.estimate()),
                    lower.applyAsDouble(given.lower()),
                    lower.applyAsDouble(given.upper()),
                    design == null ? "" : design.kind(),
                    design != null && design.isMixed() ? design.coverage() : Double.NaN,
                    design != null && design.attackRate() > 0 ? design.attackRate() : Double.NaN);
        }
        Table table = lowered.build();
        return table.removeColumns(table.columns().stream()
                .filter(column -> column.countMissing() == column.size())
                .toArray(Column<?>[]::new));
    }

    private Optional<Waning> own(Report row) {
        return calibrated.stream()
                .filter(one -> row.ages().equals(AgeBand.ALL) && one.immunity().equalsIgnoreCase(row.name()))
                .findFirst();
    }

    private double shown(Report row, DoubleFunction<Multipliers> onDay) {
        ToDoubleFunction<Multipliers> risk = risk(row);
        return row.study().window().mean(day -> 1 - risk.applyAsDouble(onDay.apply(day)));
    }

    /** How many times the relative risk rises without f_T, at about the f_E which meets the row with it. */
    private double factor(Report row, Multipliers f) {
        ToDoubleFunction<Multipliers> risk = risk(row);
        double off = (1 - row.study().estimate()) / Math.max(1e-9, risk.applyAsDouble(f));
        Multipliers near = f.with(ACQUISITION, Math.min(1, f.acquisition() * off));
        double with = risk.applyAsDouble(near);
        return with == 0 ? 1 : risk.applyAsDouble(near.withTransmission(1)) / with;
    }

    /** The relative risk of a row's outcome, under its design. */
    private ToDoubleFunction<Multipliers> risk(Report row) {
        Response study = (row.design() == null ? theory : theory.under(row.design())).within(1e-4);
        return f -> 1 - requireNonNull(study.protection(f).get(row.study().outcome()));
    }
}
