package immunity.tables.internal.results;

import immunity.calibration.Draws;
import immunity.calibration.EngineCheck;
import immunity.calibration.Fit;
import immunity.calibration.Realised;
import immunity.engine.Estimate;
import immunity.model.AgeBand;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.tables.TableBuilder;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Target;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Lays out the tables of a calibration, which go by class, age band and outcome. */
public final class ClassTables {
    private ClassTables() {}

    public static Table parameters(List<Waning> parameters) {
        TableBuilder table = new TableBuilder("parameters", "immunity", "outcome", "L", "k", "T");
        for (Waning waning : parameters) {
            waning.curves().forEach((outcome, curve) -> {
                if (!(curve instanceof Logistic logistic)) {
                    throw new IllegalArgumentException(curve + " has no L, k and T; tabulate its multipliers");
                }
                table.row(waning.immunity(), outcome, logistic.height(), logistic.rate(), logistic.midpoint());
            });
        }
        return withAges(table.build(), parameters.stream().map(Waning::ages).toList(), i -> Outcome.ALL.size());
    }

    public static Table multipliers(List<Waning> parameters, List<Target> targets) {
        TableBuilder table =
                new TableBuilder("multipliers", "immunity", "outcome", "day", "multiplier", "extrapolated");
        eachDay(
                parameters.size(),
                i -> targets.get(i).lastDay(),
                (i, outcome, day) -> table.row(
                        parameters.get(i).immunity(),
                        outcome,
                        day,
                        parameters.get(i).curve(outcome).at(day),
                        targets.get(i).isExtrapolated(outcome, day)));
        return withAges(
                table.build(),
                parameters.stream().map(Waning::ages).toList(),
                i -> Outcome.ALL.size() * (targets.get(i).lastDay() + 1));
    }

    public static Table protection(List<Realised> realised, List<Target> targets) {
        List<Optional<Target>> matched = realised.stream()
                .map(one -> targets.stream()
                        .filter(target -> target.immunity().equals(one.immunity())
                                && one.ages().shareIn(target.ages()) == 1)
                        .findFirst())
                .toList();
        TableBuilder table =
                new TableBuilder("protection", "immunity", "outcome", "day", "target", "realised", "extrapolated");
        eachDay(realised.size(), i -> realised.get(i).lastDay(), (i, outcome, day) -> {
            Target target = matched.get(i).orElse(null);
            table.row(
                    realised.get(i).immunity(),
                    outcome,
                    day,
                    target == null ? Double.NaN : target.at(outcome, day),
                    realised.get(i).at(outcome, day),
                    target != null && target.isExtrapolated(outcome, day));
        });
        return withAges(
                table.build(),
                realised.stream().map(Realised::ages).toList(),
                i -> Outcome.ALL.size() * (realised.get(i).lastDay() + 1));
    }

    public static Table engineCheck(EngineCheck check) {
        TableBuilder table = new TableBuilder(
                "engine check", "immunity", "outcome", "day", "realised", "engine", "engine_low", "engine_high");
        check.points()
                .forEach(point ->
                        table.row(point.immunity(), point.outcome(), point.day(), point.exact(), point.simulated()));
        return withAges(
                table.build(),
                check.points().stream().map(EngineCheck.Point::ages).toList(),
                i -> 1);
    }

    public static Table withBands(Table table, String column, List<Draws> draws) {
        TableBuilder bands = new TableBuilder("bands", column + "_low", column + "_high");
        eachDay(draws.size(), i -> table.rowCount() / draws.size() / Outcome.ALL.size() - 1, (i, outcome, day) -> {
            Estimate band = column.equals("target")
                    ? draws.get(i).target(outcome, day)
                    : draws.get(i).multiplier(outcome, day);
            bands.row(band.low(), band.high());
        });
        return table.addColumns(bands.build().columnArray());
    }

    public static Table draws(List<Draws> classes, int count, double[] attackRates) {
        List<Waning> all = IntStream.range(0, count)
                .boxed()
                .flatMap(draw -> classes.stream().map(one -> one.parameters().get(draw)))
                .toList();
        Table table = parameters(all);
        int rowsEach = table.rowCount() / count;
        table.insertColumn(
                0, IntColumn.create("draw", IntStream.range(0, table.rowCount()).map(row -> 1 + row / rowsEach)));
        return attackRates.length == 0
                ? table
                : table.addColumns(DoubleColumn.create(
                        "hsar", IntStream.range(0, table.rowCount()).mapToDouble(row -> attackRates[row / rowsEach])));
    }

    public static Table studiesFit(List<Fit.Prediction> predictions, String design) {
        TableBuilder table = new TableBuilder(
                "studies fit",
                "immunity",
                "outcome",
                "line",
                "study",
                "design",
                "from",
                "to",
                "day",
                "ve",
                "ve_low",
                "ve_high",
                "fitted",
                "fitted_low",
                "fitted_high",
                "residual",
                "own_residual");
        for (Fit.Prediction prediction : predictions) {
            Report report = prediction.report();
            Study study = report.study();
            table.row(
                    study.immunity(),
                    study.outcome(),
                    (int) report.line(),
                    report.source(),
                    report.design() == null ? design : report.design(),
                    study.window().from(),
                    study.window().to(),
                    study.window().middle(),
                    new Estimate(study.estimate(), study.lower(), study.upper()),
                    prediction.fitted(),
                    prediction.residual(),
                    prediction.ownResidual());
        }
        return withAges(
                table.build(),
                predictions.stream()
                        .map(prediction -> prediction.report().ages())
                        .toList(),
                i -> 1);
    }

    /** Puts a column {@code age} after the class, unless everything is for all ages. Each band has so many rows. */
    private static Table withAges(Table table, List<AgeBand> bands, IntUnaryOperator rows) {
        if (bands.stream().allMatch(AgeBand.ALL::equals)) {
            return table;
        }
        return table.insertColumn(
                1,
                StringColumn.create(
                        "age",
                        IntStream.range(0, bands.size())
                                .boxed()
                                .flatMap(i ->
                                        Collections.nCopies(
                                                rows.applyAsInt(i), bands.get(i).toString())
                                                .stream())));
    }

    interface Visitor {
        void visit(int immunity, Outcome outcome, int day);
    }

    static void eachDay(int classes, IntUnaryOperator lastDay, Visitor visitor) {
        for (int immunity = 0; immunity < classes; immunity++) {
            for (Outcome outcome : Outcome.ALL) {
                for (int day = 0; day <= lastDay.applyAsInt(immunity); day++) {
                    visitor.visit(immunity, outcome, day);
                }
            }
        }
    }
}
