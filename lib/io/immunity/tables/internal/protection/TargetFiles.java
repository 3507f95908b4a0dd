package immunity.tables.internal.protection;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Source;
import immunity.tables.TableBuilder;
import immunity.tables.internal.ModelFiles;
import immunity.tables.internal.RuleNumbers;
import immunity.tables.internal.Sources;
import immunity.targets.AntibodyModel;
import immunity.targets.ReportedCurves;
import immunity.targets.Rules;
import immunity.targets.Target;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Reads what the paper's targets are built from: a baseline, and the rules that adjust it. */
public final class TargetFiles {
    private static final String C50_TRANSMISSION = "c50_transmission";

    private TargetFiles() {}

    public static List<Target> antibodyBaseline(Source source) {
        return new AntibodyModel(antibodies(source)::applyAsDouble).baseline();
    }

    /** The same model's curves for transmission, as rows that the reader takes. */
    public static Table antibodyTransmission(Source source) {
        ToDoubleFunction<Object> values = antibodies(source);
        double c50 = values.applyAsDouble(C50_TRANSMISSION);
        Require.that(!Double.isNaN(c50), source.name() + ": there is no row for " + C50_TRANSMISSION);
        AntibodyModel model = new AntibodyModel(values::applyAsDouble);
        TableBuilder rows = new TableBuilder("Golding's curves", "immunity", "outcome", "day", "protection");
        for (ImmunityClass immunity : ImmunityClass.ALL) {
            Curve curve = model.curve(immunity, c50);
            IntStream.rangeClosed(0, Curve.LAST_DAY)
                    .forEach(day -> rows.row(immunity, "transmission", day, curve.at(day)));
        }
        return rows.build();
    }

    private static ToDoubleFunction<Object> antibodies(Source source) {
        List<Object> names = new ArrayList<>(List.of(AntibodyModel.Parameter.values()));
        names.add(C50_TRANSMISSION);
        return ModelFiles.parameters(
                source,
                names,
                Map.of(C50_TRANSMISSION, Double.NaN),
                (name, value) -> name instanceof AntibodyModel.Parameter parameter
                        ? parameter.check(value)
                        : Require.between(C50_TRANSMISSION, value, -100, 100));
    }

    /** A baseline that is given as curves. */
    public static List<Target> baseline(Source source) {
        List<ReportedCurves> given = new CurveFile(new ProtectionFile(source), null)
                .curves(EnumSet.range(Outcome.ACQUISITION, Outcome.HOSPITALISATION));
        Require.that(
                given.stream().allMatch(curves -> curves.target().ages().equals(AgeBand.ALL)),
                source.name() + ": the paper's rules are for all ages; give curves by age to calibrate");
        if (given.stream().anyMatch(ReportedCurves::hasLimits)) {
            source.notice("the intervals have no effect on a baseline; calibrate carries them into bands");
        }
        return given.stream()
                .map(curves -> curves.target().until(Curve.LAST_DAY))
                .toList();
    }

    public static Rules rules(Sources sources, List<Target> baseline) {
        RuleNumbers numbers = RuleNumbers.read(sources);
        return new Rules(
                new ShiftFile(sources, baseline).shifts(),
                numbers.criticalEarly(),
                numbers.criticalLate(),
                numbers.plateauDay());
    }
}
