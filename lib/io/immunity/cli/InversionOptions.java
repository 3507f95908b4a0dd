package immunity.cli;

import immunity.calibration.ExactInversion;
import immunity.calibration.Inversion;
import immunity.calibration.SweepInversion;
import immunity.engine.HouseholdExperiment;
import immunity.engine.Sweep;
import immunity.model.Design;
import immunity.model.Require;
import immunity.model.Structure;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose between the paper's method and the exact one. */
public final class InversionOptions {
    private enum Method {
        PAPER,
        EXACT
    }

    @Option(
            names = "--inversion",
            paramLabel = "paper|exact",
            description = "paper (default): invert a simulated sweep, then fit each curve in"
                    + " turn. exact: invert the exact theory, then refine the curves together.")
    private @Nullable Method method;

    @Option(
            names = "--sweep",
            paramLabel = "FILE",
            description = "Reuse this household-sweep.csv, and do not simulate a new one.")
    private @Nullable Path sweep;

    /** Whether either option was given. */
    public boolean given() {
        return method != null || sweep != null;
    }

    /** The chosen inversion. The paper's runs a sweep first, unless it was given one. */
    public Inversion inversion(Script script, HouseholdTheory theory) {
        double k = theory.setting().k();
        Require.that(
                theory.design().equals(Design.HOUSEHOLD) || (method != Method.PAPER && sweep == null),
                "the paper's sweep is of the household design; use --inversion exact");
        if (method == Method.EXACT || !theory.design().equals(Design.HOUSEHOLD)) {
            Require.that(sweep == null, "--inversion exact uses no sweep; leave out --sweep");
            return new ExactInversion(theory);
        }
        if (!theory.setting().disease().structure().equals(Structure.PAPER)) {
            script.notice("the paper's inversion fits its pair formula, which holds only for its own model;"
                    + " --inversion exact suits any structure");
        }
        if (sweep == null) {
            SweepInversion.requireWithin(Sweep.PRESSURES, k);
            return new SweepInversion(
                    SweepInversion.points(script.sweep(theory.setting(), HouseholdExperiment.HOUSEHOLDS)), k);
        }
        List<SweepInversion.Point> points = script.inputs().sweep(sweep);
        try {
            return new SweepInversion(points, k);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(sweep + ": " + e.getMessage(), e);
        }
    }
}
