package immunity.tables;

import immunity.calibration.EngineCheck;
import immunity.calibration.Realised;
import immunity.engine.Estimate;
import immunity.engine.Sweep;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Disease;
import immunity.model.Households;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Setting;
import immunity.model.Stratum;
import immunity.model.Waning;
import immunity.tables.internal.results.ClassTables;
import immunity.tables.internal.results.Fingerprint;
import immunity.tables.internal.results.MadeFor;
import immunity.tables.internal.results.ResultFiles;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import tech.tablesaw.api.Table;

/** The library's results as Tablesaw tables, with the columns of the files that they are saved in. */
public final class Tables {
    private Tables() {}

    /** The rows in which a text column has this value, such as one class or one outcome. */
    public static Table where(Table table, String column, Object value) {
        return table.where(table.stringColumn(column).isEqualTo(value.toString()));
    }

    /** The rows of one class and outcome. If there are none, a note on standard error says what the table has. */
    public static Table curve(Table table, String immunity, Outcome outcome) {
        return expected(expected(table, "immunity", immunity), "outcome", outcome);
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

    /** The parameters of a disease, by their names in {@code disease.csv}. */
    public static Table disease(Disease disease) {
        TableBuilder table = new TableBuilder("disease", "parameter", "value");
        for (Disease.Parameter parameter : Disease.Parameter.values()) {
            table.row(parameter, disease.get(parameter));
        }
        return table.build();
    }

    /** For each age band and ethnicity, the chance of each outcome given the one before, without immunity. */
    public static Table severity(List<Stratum> strata) {
        TableBuilder table = new TableBuilder(
                "severity", "age", "ethnicity", "share", "symptoms", "hospitalisation", "critical", "death");
        strata.forEach(one -> table.row(
                one.age(),
                one.ethnicity(),
                one.share(),
                one.symptoms(),
                one.hospitalisation(),
                one.critical(),
                one.death()));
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
        ClassTables.eachDay(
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

    /** The classes in a table of targets that has a row for each day. */
    public static List<Target> classes(Table targets) {
        return ResultFiles.targets(targets);
    }

    /** The columns L, k and T if every curve is a {@link Logistic}, and otherwise a multiplier for each day. */
    public static Table curves(List<Waning> parameters) {
        return ClassTables.curves(parameters);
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
        return ClassTables.parameters(parameters);
    }

    /** A copy of such a table that records the design, the pressure and the model for which it was calibrated. */
    public static Table madeFor(Table parameters, HouseholdTheory theory) {
        return MadeFor.of(theory.design(), theory).recordIn(parameters.copy());
    }

    /** A copy of a sweep that records its disease, households and structure. */
    public static Table madeIn(Table sweep, Setting setting) {
        return Fingerprint.of(setting).recordIn(sweep.copy());
    }

    /** {@code multipliers.csv}. The targets, in the same order, say which days are extrapolated. */
    public static Table multipliers(List<Waning> parameters, List<Target> targets) {
        return ClassTables.multipliers(parameters, targets);
    }

    /** {@code resultant-protection.csv}. The target is missing where no target of that class gives the outcome. */
    public static Table protection(List<Realised> realised, List<Target> targets) {
        return ClassTables.protection(realised, targets);
    }

    /** {@code engine-check.csv}. */
    public static Table engineCheck(EngineCheck check) {
        return ClassTables.engineCheck(check);
    }

    /** The rows of one class, age band and outcome. */
    public static Table curve(Table table, String immunity, AgeBand ages, Outcome outcome) {
        Table rows = curve(table, immunity, outcome);
        return rows.containsColumn("age") ? expected(rows, "age", ages) : rows;
    }

    /** Released programs rely on getting an empty table, so a value that is not there cannot be refused. */
    private static Table expected(Table table, String column, Object value) {
        Table rows = where(table, column, value);
        if (rows.isEmpty() && !table.isEmpty()) {
            System.err.println("Note: no row has the " + column + " \"" + value + "\"; the choices are "
                    + table.stringColumn(column).asList().stream().distinct().toList());
        }
        return rows;
    }
}
