package immunity.cli;

import immunity.calibration.Model;
import immunity.calibration.ResponseCurve;
import immunity.engine.Estimate;
import immunity.model.AgeBand;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Layout;
import immunity.tables.DesignChoice;
import immunity.tables.Evidence;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which model is being calibrated: ours, at some pressure and under some design, or another. */
public final class ModelOptions {
    /** They describe our model or its study, so they can say nothing about somebody else's runs. */
    private static final String OURS =
            "--(households.*|size-exponent|infectious.*|k|hsar.*|design|coverage|attack-rate)";

    @Mixin
    private final DesignOptions design = new DesignOptions();

    @Mixin
    private final PressureOptions pressure = new PressureOptions();

    @Option(
            names = "--hsar-interval",
            paramLabel = "LOW,HIGH",
            split = ",",
            hideParamSyntax = true,
            description = "A 95%% interval for the attack rate, to carry into the multipliers.")
    private List<Double> interval = new ArrayList<>();

    @Option(
            names = "--response",
            paramLabel = "FILE",
            description = "Runs of your own model, as v,hsar or v,ve, in place of ours.")
    private @Nullable Path response;

    @Option(names = "--response-column", paramLabel = "OURS=THEIRS", description = "Which of its columns is which.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--response-where", paramLabel = "COLUMN=VALUE", description = "Keep these of its rows.")
    private List<String> filters = new ArrayList<>();

    /** What the options say of the design; null for another model, whose runs have settled that. */
    public @Nullable DesignChoice designChoice() {
        return response == null ? design.choice() : null;
    }

    /** The chosen model, ready for so many draws. It prints what it is. */
    public Model model(Script script, Evidence evidence, int draws) {
        Layout layout = Layout.of("--response-", null, columns, filters);
        if (response != null) {
            List<String> refused = script.optionsGiven().stream()
                    .filter(option -> option.matches(OURS))
                    .toList();
            Require.that(
                    refused.isEmpty(),
                    String.join(" and ", refused)
                            + " cannot go with --response: the runs already stand for your"
                            + " model, its exposure and its study");
            if (script.optionsGiven().contains("--data")) {
                script.notice("with --response, only target-rules.csv is read from --data");
            }
            return Model.of(script.inputs().response(response, layout), draws, script.seed());
        }
        Require.that(layout.isEmpty(), "--response-column and --response-where need --response FILE");
        HouseholdTheory theory = pressure.theory(script.inputs())
                .under(design.design(script, evidence.designs()))
                .requireSolvable();
        double hsar = theory.hsar(0);
        Require.that(
                interval.isEmpty()
                        || (interval.size() == 2 && interval.get(0) <= hsar + 1e-9 && hsar - 1e-9 <= interval.get(1)),
                "--hsar-interval needs LOW,HIGH on either side of the attack rate, " + Require.brief(hsar));
        script.say(
                "Infection pressure k = %.5f: an attack rate of %.3f without immunity. Design: %s.",
                theory.setting().k(), hsar, theory.design());
        return Model.of(theory);
    }

    /** Checks that another model's runs reach the targets; for ours, says so if the design was only assumed. */
    public void review(Script script, Model model, List<Target> targets) {
        if (model.response() instanceof ResponseCurve curve) {
            try {
                targets.forEach(curve::requireReaches);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(response + ": " + e.getMessage(), e);
            }
            if (targets.stream().anyMatch(target -> !target.ages().equals(AgeBand.ALL))) {
                script.notice("the runs say nothing of age, so each band is calibrated as if everybody were in it");
            }
        } else {
            design.explainDefault(script, model, targets.get(0).at(Outcome.ACQUISITION, 0));
        }
    }

    /** The model at each end of the interval for the attack rate; none, if there is no interval. */
    public List<Model> limits(Model model) {
        return model.theory().stream()
                .flatMap(theory -> interval.stream().map(hsar -> {
                    try {
                        return Model.of(
                                HouseholdTheory.atHsar(theory.setting(), hsar).under(theory.design()));
                    } catch (IllegalArgumentException e) {
                        throw new IllegalArgumentException("--hsar-interval: " + e.getMessage(), e);
                    }
                }))
                .toList();
    }

    /** The attack rate at each of some standard normal values, which reach the interval's ends at ±1.96. */
    public double[] attackRates(Model model, double[] normals) {
        if (interval.isEmpty()) {
            return new double[0];
        }
        double hsar = model.theory().orElseThrow().hsar(0);
        return DoubleStream.of(normals)
                .map(z -> Math.max(
                        0, Math.min(1, hsar + Math.abs(z) / Estimate.Z95 * (interval.get(z > 0 ? 1 : 0) - hsar))))
                .toArray();
    }
}
