package immunity.cli;

import immunity.calibration.Fit;
import immunity.calibration.Judgement;
import immunity.calibration.Model;
import immunity.model.AgeBand;
import immunity.model.Require;
import immunity.tables.Evidence;
import immunity.tables.Tables;
import immunity.tables.internal.results.ClassTables;
import immunity.targets.ReportedCurves;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tech.tablesaw.api.Table;

/** The options that say which targets a model should show, to which kind of study, and at which pressure. */
public class TargetOptions extends Settled {
    @Mixin
    final PressureOptions pressure = new PressureOptions();

    @Mixin
    final BaselineOptions baseline = new BaselineOptions();

    @Option(
            names = "--targets",
            paramLabel = "FILE",
            description = "Use these curves or study estimates as the targets, in place of the paper's.")
    @Nullable
    Path targetsFile;

    @Mixin
    private final EvidenceOptions layout = new EvidenceOptions();

    @Mixin
    private final MissingOutcomeOptions missing = new MissingOutcomeOptions();

    @Mixin
    final DesignOptions design = new DesignOptions();

    @Option(names = "--days", paramLabel = "N", description = "The last day (default: 365, or the last in the files).")
    private @Nullable Integer days;

    @Nullable
    Evidence evidence;

    /** The exact theory at the chosen pressure, under the design that the options or the targets name. */
    public HouseholdTheory theory(Script script) {
        Require.that(
                targetsFile != null || layout.layout().isEmpty(), "options for a table's layout need --targets FILE");
        Require.that(
                targetsFile == null || !baseline.given(), "--targets takes the place of --baseline; give one of them");
        evidence = targetsFile == null
                ? null
                : script.inputs().evidence(targetsFile, layout.layout(), design.choice(), missing::ask);
        return pressure.theory(script.inputs())
                .under(design.design(script, evidence == null ? List.of(Optional.empty()) : evidence.designs()));
    }

    /**
     * The targets to invert, in order of class, outcome and day: the user's, which {@link #theory} reads, or else an
     * earlier script's. Each age band's are restated as if everybody had its multipliers.
     */
    public Table targets(Script script, HouseholdTheory theory, Supplier<Table> earlier) {
        List<Target> asked = fit(script, theory, earlier, 0);
        if (asked.stream().anyMatch(target -> !target.ages().equals(AgeBand.ALL))) {
            script.notice("each age band's targets are restated for the fit, as if everybody had its multipliers. The"
                    + " fit's gaps are from those, so a band that the others shield may still exceed its own target;"
                    + " Figure 5, from resultant-protection.java, shows whether it does");
        }
        return ClassTables.targets(Model.of(theory).forAllAges(asked, script.threads()));
    }

    /** Unless {@code --days} says otherwise, they run to this day at least. */
    final List<Target> fit(Script script, HouseholdTheory theory, Supplier<Table> earlier, int atLeast) {
        Evidence given = evidence != null
                ? evidence
                : new Evidence(
                        Tables.classes(earlier.get()).stream()
                                .map(ReportedCurves::of)
                                .toList(),
                        List.of());
        int lastDay = days == null
                ? Math.max(given.lastDay(), atLeast)
                : (int) Require.between("--days", days, 1, Window.LATEST_DAY);
        Model model = Model.of(theory);
        given.requireSettled(model, missing.infectionShare(), missing.pooled());
        Fit fit = Fit.of(
                given.reportedCurves(),
                given.reports(),
                model,
                settle("--days", lastDay),
                missing.pooled(),
                missing.infectionShare(),
                Fit.Sampling.NONE);
        fit.notices().forEach(script::notice);
        fit.warnings().forEach(script::warn);
        if (!fit.converged()) {
            script.require(new Judgement(Judgement.Grade.FAIL, "the fit of the targets did not converge."));
        }
        if (given.reportedCurves().stream().anyMatch(ReportedCurves::hasLimits)) {
            script.notice("the targets' intervals have no effect here; calibrate carries them into bands");
        }
        return fit.targets();
    }
}
