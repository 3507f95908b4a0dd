package immunity.tables;

import static immunity.model.Outcome.ACQUISITION;
import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Check;
import immunity.calibration.internal.Findings;
import immunity.calibration.internal.Review;
import immunity.calibration.internal.studies.Misfit;
import immunity.calibration.internal.studies.Predicted;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Multipliers;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** What f_T does to some rows for the five outcomes, each under its own design, in the classes that have an f_T. */
record SideEffect(Evidence five, List<Waning> calibrated, HouseholdTheory theory) {
    private static final String REMEDY =
            "give lowered-targets.csv to calibrate, with --curve table and the same options"
                    + " for the model and the study, and run this again with its multipliers.csv and your own file";

    /** Takes what the study model predicts for the rows, if they are estimates. */
    Optional<Table> judge(
            List<Predicted> predictions, double daysToPeak, Consumer<String> notes, Consumer<String> doubts) {
        Map<Report, Check.Row> shown = new LinkedHashMap<>();
        five.rows().stream()
                .filter(row -> row.study().outcome() == ACQUISITION)
                .forEach(row -> own(row).ifPresent(waning -> shown.put(row, new Check.Row(row, shown(row, waning)))));
        Findings findings = new Findings(outcome -> outcome + ", with f_T");
        if (predictions.isEmpty()) {
            shown.values().stream()
                    .filter(row -> Math.abs(row.gap()) > Review.TABLE_GAP)
                    .forEach(row -> findings.warn(
                            row.report().name(), "misses its rows for acquisition once it has f_T", REMEDY));
        } else {
            List<Predicted> own = predictions.stream()
                    .filter(row -> shown.containsKey(row.report()))
                    .toList();
            Misfit.warnOfRows(
                    own, row -> requireNonNull(shown.get(row.report())).realised(), REMEDY, findings);
        }
        findings.warnings().forEach(doubts);
        notes.accept("V_E, with f_T, against the rows for acquisition at all ages. "
                + Review.describe(List.copyOf(shown.values()), !predictions.isEmpty()));
        return findings.warnings().isEmpty() ? Optional.empty() : Optional.of(lowered(daysToPeak));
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
                    five.reports().isEmpty() ? days.from() : window,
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

    private double shown(Report row, Waning waning) {
        return row.study().window().mean(day -> 1 - risk(row, waning.at(day)));
    }

    /** How many times the relative risk rises without f_T, at about the f_E which meets the row with it. */
    private double factor(Report row, Multipliers f) {
        double off = (1 - row.study().estimate()) / Math.max(1e-9, risk(row, f));
        Multipliers near = f.with(ACQUISITION, Math.min(1, f.acquisition() * off));
        return risk(row, near) == 0 ? 1 : risk(row, near.withTransmission(1)) / risk(row, near);
    }

    private double risk(Report row, Multipliers f) {
        HouseholdTheory study = row.design() == null ? theory : theory.under(row.design());
        return 1
                - requireNonNull(
                        study.within(1e-4).protection(f).get(row.study().outcome()));
    }
}
