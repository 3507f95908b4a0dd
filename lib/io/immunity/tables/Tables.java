package immunity.tables;

import immunity.calibration.Draws;
import immunity.calibration.EngineCheck;
import immunity.calibration.Fit;
import immunity.calibration.Realised;
import immunity.engine.Estimate;
import immunity.engine.Sweep;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Households;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The library's results as Tablesaw tables, with the columns of the files that they are saved in. */
public final class Tables {
    private Tables() {}

    /** The rows in which a text column has this value, such as one class or one outcome. */
    public static Table where(Table table, String column, Object value) {
        return table.where(table.stringColumn(column).isEqualTo(value.toString()));
    }

    /** The rows of one class and outcome. */
    public static Table curve(Table table, String immunity, Outcome outcome) {
        return table.where(table.stringColumn("immunity")
                .isEqualTo(immunity)
                .and(table.stringColumn("outcome").isEqualTo(outcome.toString())));
    }

    /** The rows in which a numeric column has one of these values. */
    public static Table at(Table table, String column, double... values) {
        return table.where(
                table.numberColumn(column).eval(cell -> DoubleStream.of(values).anyMatch(value -> value == cell)));
    }

    /** The households of each size, with their residents' mean severity. */
    public static Table households(Households households) {
        TableBuilder table = new TableBuilder("households", "size", "households", "symptoms", "hospitalisation");
        for (Households.Size size : households.sizes()) {
            table.row(
                    size.members(),
                    size.count(),
                    size.mix().risk(Outcome.SYMPTOMS),
                    size.mix().risk(Outcome.HOSPITALISATION));
        }
        return table.build();
    }

    /** Study estimates, with the middle of each window as {@code day}. */
    public static Table studies(List<Study> studies) {
        TableBuilder table =
                new TableBuilder("studies", "immunity", "outcome", "from", "to", "day", "ve", "ve_low", "ve_high");
        if (studies.isEmpty()) {
            return table.row("", "", 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
                    .build()
                    .emptyCopy(); // A row gives the columns their types.
        }
        for (Study study : studies) {
            Window window = study.window();
            table.row(
                    study.immunity(),
                    study.outcome(),
                    window.from(),
                    window.to(),
                    window.middle(),
                    study.estimate(),
                    study.lower(),
                    study.upper());
        }
        return table.build();
    }

    /** {@code targets.csv}. The two lists hold the same classes in the same order. */
    public static Table targets(List<Target> baseline, List<Target> targets) {
        TableBuilder table = new TableBuilder("targets", "immunity", "outcome", "day", "baseline", "target");
        eachDay(
                targets.size(),
                i -> Curve.LAST_DAY,
                (i, outcome, day) -> table.row(
                        targets.get(i).immunity(),
                        outcome,
                        day,
                        baseline.get(i).at(outcome, day),
                        targets.get(i).at(outcome, day)));
        return table.build();
    }

    /** A sweep table, beside a theory that maps (k, v) to an attack rate. */
    public static Table sweep(Sweep sweep, DoubleBinaryOperator theory) {
        TableBuilder table = new TableBuilder(
                "sweep",
                "k",
                "v",
                "outbreaks",
                "hsar",
                "hsar_low",
                "hsar_high",
                "ve",
                "ve_low",
                "ve_high",
                "hsar_theory",
                "ve_theory",
                "hsar_binomial_low",
                "hsar_binomial_high",
                "ve_binomial_low",
                "ve_binomial_high");
        for (Sweep.Cell cell : sweep.cells()) {
            double hsar = theory.applyAsDouble(cell.k(), cell.v());
            Estimate binomial = cell.asBinomial().hsar().interval();
            Estimate binomialVe = cell.asBinomial().effectiveness();
            table.row(
                    cell.k(),
                    cell.v(),
                    sweep.outbreaksPerCell(),
                    cell.hsar().interval(),
                    cell.effectiveness(),
                    hsar,
                    1 - hsar / theory.applyAsDouble(cell.k(), 0),
                    binomial.low(),
                    binomial.high(),
                    binomialVe.low(),
                    binomialVe.high());
        }
        return table.build();
    }

    /** {@code parameters.csv}. Every curve must be a {@link Logistic}. */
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

    /** {@code multipliers.csv}. The targets, in the same order, say which days are extrapolated. */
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

    /** {@code resultant-protection.csv}. The target is missing where no target of that class gives the outcome. */
    public static Table protection(List<Realised> realised, List<Target> targets) {
        Map<String, Target> byClass = targets.stream().collect(Collectors.toMap(Target::name, target -> target));
        TableBuilder table =
                new TableBuilder("protection", "immunity", "outcome", "day", "target", "realised", "extrapolated");
        eachDay(realised.size(), i -> realised.get(i).lastDay(), (i, outcome, day) -> {
            Target target = byClass.getOrDefault(
                    realised.get(i).ages().label(realised.get(i).immunity()),
                    byClass.get(realised.get(i).immunity()));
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

    /** {@code engine-check.csv}. */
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

    /** Adds {@code column_low} and {@code column_high} to a table that has every class, outcome and day in order. */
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

    /** {@code draws.csv}: so many sets of parameters, each with its attack rate if those differ. */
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

    /** {@code studies-fit.csv}, of one or more estimates. Those that name no design have this one. */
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

    /** The rows of one class, age band and outcome. */
    public static Table curve(Table table, String immunity, AgeBand ages, Outcome outcome) {
        Table rows = curve(table, immunity, outcome);
        return rows.containsColumn("age") ? where(rows, "age", ages) : rows;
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

    private interface Visitor {
        void visit(int immunity, Outcome outcome, int day);
    }

    private static void eachDay(int classes, IntUnaryOperator lastDay, Visitor visitor) {
        for (int immunity = 0; immunity < classes; immunity++) {
            for (Outcome outcome : Outcome.ALL) {
                for (int day = 0; day <= lastDay.applyAsInt(immunity); day++) {
                    visitor.visit(immunity, outcome, day);
                }
            }
        }
    }
}
