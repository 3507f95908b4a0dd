package immunity.cli;

import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.calibration.Plan;
import immunity.model.Require;
import immunity.tables.Evidence;
import immunity.tables.Inputs;
import immunity.targets.Window;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code calibrate} reads, and what it is asked to make of it. */
public final class CalibrationOptions extends Settled {
    private enum CurveKind {
        LOGISTIC,
        TABLE
    }

    @Parameters(paramLabel = "FILE", description = "Curves or study estimates; docs/formats.md describes both.")
    private Path file = Path.of("");

    @Mixin
    private final EvidenceOptions layout = new EvidenceOptions();

    @Option(
            names = "--curve",
            paramLabel = "table|logistic",
            description = "table (default): exact daily multipliers. logistic: three parameters a curve.")
    private CurveKind kind = CurveKind.TABLE;

    @Option(names = "--days", paramLabel = "N", description = "The last day (default: 365, or the last in the data).")
    private @Nullable Integer days;

    @Option(names = "--draws", paramLabel = "N", description = "Joint draws of the parameters to write (default: 200).")
    private int draws = Fit.Sampling.FEWEST;

    @Mixin
    private final MissingOutcomeOptions missing = new MissingOutcomeOptions();

    /** What the options ask for. The engine can check only our own model. */
    public Plan plan(Script script, Evidence evidence, Model model) {
        return new Plan(
                kind == CurveKind.TABLE,
                lastDay(evidence),
                missing.pooled(),
                missing.infectionShare(),
                new Fit.Sampling(draws(), script.seed(), script.threads()),
                model.theory().isPresent() ? script.sample(Plan.TABLE.households()) : 0);
    }

    /** Reads the file, or refuses it with every question that it and the options leave open. */
    public Evidence evidence(Inputs inputs, ModelOptions model) {
        return inputs.evidence(file, layout.layout(), model.designChoice(), (open, draft) -> {
            model.ask(open, draft, inputs);
            missing.ask(open, draft);
        });
    }

    public int lastDay(Evidence evidence) {
        return settle(
                "--days",
                days == null ? evidence.lastDay() : (int) Require.between("--days", days, 1, Window.LATEST_DAY));
    }

    /** The number of draws to write. */
    public int draws() {
        return (int) Require.between("--draws", draws, 1, 10_000);
    }
}
