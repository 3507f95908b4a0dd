package immunity.tables.internal.protection;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.Unique;
import immunity.tables.internal.Labels;
import immunity.tables.internal.ModelFiles;
import immunity.tables.internal.RuleNumbers;
import immunity.tables.internal.Sources;
import immunity.targets.AntibodyModel;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Rules;
import immunity.targets.Shift;
import immunity.targets.Study;
import immunity.targets.Target;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Supplier;

/** Reads what the paper's targets are built from: a baseline, and the rules that adjust it. */
public final class TargetFiles {
    private TargetFiles() {}

    public static List<Target> antibodyBaseline(Source source) {
        List<AntibodyModel.Parameter> names = List.of(AntibodyModel.Parameter.values());
        return new AntibodyModel(ModelFiles.parameters(source, names, AntibodyModel.Parameter::check)).baseline();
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

    /**
     * The fit of a shift takes an open-ended window at its first day: stretching it would compare studies with late
     * waning that rule 3 goes on to remove.
     */
    public static Rules rules(Sources sources, List<Target> baseline) {
        RuleNumbers numbers = RuleNumbers.read(sources);
        Supplier<List<Study>> studies = () ->
                StudyFile.reports(new ProtectionFile(sources.data("ve-studies.csv")), numbers.daysToPeak(), 0, null)
                        .stream()
                        .map(Report::study)
                        .toList();
        return new Rules(
                shifts(sources.data("adjustments.csv"), baseline, studies),
                numbers.criticalEarly(),
                numbers.criticalLate(),
                numbers.plateauDay());
    }

    /** Reads {@code adjustments.csv}, and fits each shift that says {@code fit}. */
    private static List<Shift> shifts(Source source, List<Target> baseline, Supplier<List<Study>> studies) {
        Sheet file = Sheet.withAll(source, "immunity", "outcome", "log_odds_shift");
        List<String> classes = baseline.stream().map(Target::immunity).toList();
        Unique<List<Object>, Shift> shifts = new Unique<>();
        file.forEachRow(row -> {
            Target target = baseline.get(classes.indexOf(Names.choose("class", row.text("immunity"), classes)));
            Outcome outcome = Labels.outcome(row, file.layout());
            Require.that(target.has(outcome), "the baseline has no " + outcome + " curve to shift");
            shifts.put(
                    row,
                    List.of(target.immunity(), outcome),
                    row.text("log_odds_shift").equalsIgnoreCase("fit")
                            ? Shift.fit(target, outcome, studies.get())
                            : new Shift(target.immunity(), outcome, row.number("log_odds_shift")));
        });
        return shifts.values();
    }
}
