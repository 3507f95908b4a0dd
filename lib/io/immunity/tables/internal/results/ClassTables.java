package immunity.tables.internal.results;

import immunity.calibration.Draws;
import immunity.calibration.EngineCheck;
import immunity.calibration.Fit;
import immunity.calibration.Realised;
import immunity.engine.Estimate;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.tables.TableBuilder;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Target;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** Lays out the tables of a calibration, which go by class, age band and outcome. */
public final class ClassTables {
    private ClassTables() {}

    public static Table parameters(List<Waning> parameters) {
        ClassRows table = new ClassRows("parameters", "L", "k", "T");
        for (Waning waning : parameters) {
            waning.curves().forEach((outcome, curve) -> {
                if (!(curve instanceof Logistic logistic)) {
                    throw new IllegalArgumentException(curve + " has no L, k and T; tabulate its multipliers");
                }
                table.add(
                        waning.immunity(),
                        waning.ages(),
                        outcome,
                        logistic.height(),
                        logistic.rate(),
                        logistic.midpoint());
            });
        }
        return table.build();
    }

    public static Table multipliers(List<Waning> parameters, List<Target> targets) {
        ClassRows table = new ClassRows("multipliers", "day", "multiplier", "extrapolated");
        eachDay(
                parameters.size(),
                i -> targets.get(i).lastDay(),
                (i, outcome, day) -> table.add(
                        parameters.get(i).immunity(),
                        parameters.get(i).ages(),
                        outcome,
                        day,
                        parameters.get(i).curve(outcome).at(day),
                        targets.get(i).isExtrapolated(outcome, day)));
        return table.build();
    }

    public static Table protection(List<Realised> realised, List<Target> targets) {
        List<Optional<Target>> matched = realised.stream()
                .map(one -> targets.stream()
                        .filter(target -> target.immunity().equals(one.immunity())
                                && one.ages().shareIn(target.ages()) == 1)
                        .findFirst())
                .toList();
        ClassRows table = new ClassRows("protection", "day", "target", "realised", "extrapolated");
        eachDay(realised.size(), i -> realised.get(i).lastDay(), (i, outcome, day) -> {
            Target target = matched.get(i).orElse(null);
            table.add(
                    realised.get(i).immunity(),
                    realised.get(i).ages(),
                    outcome,
                    day,
                    target == null ? Double.NaN : target.at(outcome, day),
                    realised.get(i).at(outcome, day),
                    target != null && target.isExtrapolated(outcome, day));
        });
        return table.build();
    }

    public static Table engineCheck(EngineCheck check) {
        ClassRows table = new ClassRows("engine check", "day", "realised", "engine", "engine_low", "engine_high");
        check.points()
                .forEach(point -> table.add(
                        point.immunity(),
                        point.ages(),
                        point.outcome(),
                        point.day(),
                        point.exact(),
                        point.simulated()));
        return table.build();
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
        ClassRows table = new ClassRows(
                "studies fit",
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
            table.add(
                    study.immunity(),
                    report.ages(),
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
        return table.build();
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
