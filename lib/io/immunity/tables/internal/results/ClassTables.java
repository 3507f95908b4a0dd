package immunity.tables.internal.results;

import immunity.calibration.EngineCheck;
import immunity.calibration.Realised;
import immunity.calibration.internal.studies.Predicted;
import immunity.engine.Estimate;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Target;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** Lays out the tables of a calibration, which go by class, age band and outcome. */
public final class ClassTables {
    private ClassTables() {}

    public static Table parameters(List<Waning> parameters) {
        requireNoTransmission(parameters);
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
        requireNoTransmission(parameters);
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

    public static Table curves(List<Waning> parameters) {
        if (each(parameters).allMatch(Logistic.class::isInstance)) {
            return parameters(parameters);
        }
        requireNoTransmission(parameters);
        int lastDay = lastDay(parameters);
        ClassRows table = new ClassRows("multipliers", "day", "multiplier");
        eachDay(parameters.size(), i -> lastDay, (i, outcome, day) -> {
            Waning one = parameters.get(i);
            table.add(
                    one.immunity(), one.ages(), outcome, day, one.curve(outcome).at(day));
        });
        return table.build();
    }

    /** The last day of any daily curve, or else 0. */
    public static int lastDay(List<Waning> parameters) {
        return each(parameters)
                .mapToInt(curve -> curve instanceof DailyCurve daily ? daily.lastDay() : 0)
                .reduce(0, Math::max);
    }

    private static Stream<Curve> each(List<Waning> parameters) {
        return parameters.stream().flatMap(waning -> waning.curves().values().stream());
    }

    public static Table targets(List<Target> targets) {
        Stream<Shown> asked =
                targets.stream().map(one -> new Shown(one.immunity(), one.ages(), one.lastDay(), one::at, one));
        return protection(asked.toList()).removeColumns("realised").setName("targets");
    }

    /** What one class and band shows on each day up to the last, and what it should show if anything says. */
    record Shown(
            String immunity,
            AgeBand ages,
            int lastDay,
            ToDoubleBiFunction<Outcome, Integer> realised,
            @Nullable Target target) {}

    public static Table protection(List<Realised> realised, List<Target> targets) {
        return protection(realised.stream()
                .map(one -> new Shown(
                        one.immunity(),
                        one.ages(),
                        one.lastDay(),
                        one::at,
                        targets.stream()
                                .filter(target -> target.immunity().equals(one.immunity())
                                        && one.ages().shareIn(target.ages()) == 1)
                                .findFirst()
                                .orElse(null)))
                .toList());
    }

    static Table protection(List<Shown> bands) {
        ClassRows table = new ClassRows("protection", "day", "target", "realised", "extrapolated");
        eachDay(bands.size(), i -> bands.get(i).lastDay, (i, outcome, day) -> {
            Shown band = bands.get(i);
            Target target = band.target;
            table.add(
                    band.immunity,
                    band.ages,
                    outcome,
                    day,
                    target == null ? Double.NaN : target.at(outcome, day),
                    band.realised.applyAsDouble(outcome, day),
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

    /** The parameters of each draw, with its attack rate if there are any. */
    public static Table draws(List<List<Waning>> draws, double[] attackRates) {
        Table table = parameters(draws.stream().flatMap(List::stream).toList());
        int[] draw = IntStream.range(0, table.rowCount())
                .map(row -> row / (table.rowCount() / draws.size()))
                .toArray();
        table.insertColumn(0, IntColumn.create("draw", IntStream.of(draw).map(i -> i + 1)));
        return attackRates.length == 0
                ? table
                : table.addColumns(
                        DoubleColumn.create("hsar", IntStream.of(draw).mapToDouble(i -> attackRates[i])));
    }

    public static Table studiesFit(List<Predicted> predictions, String design) {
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
        for (Predicted prediction : predictions) {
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

    /** Hears of each row of a table that goes by class, outcome and day. */
    public interface Visitor {
        void visit(int immunity, Outcome outcome, int day);
    }

    public static void eachDay(int classes, IntUnaryOperator lastDay, Visitor visitor) {
        for (int immunity = 0; immunity < classes; immunity++) {
            for (Outcome outcome : Outcome.ALL) {
                for (int day = 0; day <= lastDay.applyAsInt(immunity); day++) {
                    visitor.visit(immunity, outcome, day);
                }
            }
        }
    }

    private static void requireNoTransmission(List<Waning> parameters) {
        Require.that(
                parameters.stream().noneMatch(Waning::hasTransmission),
                "this table has the five outcomes, and no place for f_T; that goes in transmission.csv");
    }
}
