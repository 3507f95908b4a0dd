package immunity.cli;

import static java.util.Objects.requireNonNull;

import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.calibration.ResponseCurve;
import immunity.model.Design;
import immunity.model.Require;
import immunity.sheets.Layout;
import immunity.sheets.Questions;
import immunity.tables.DesignChoice;
import immunity.tables.Evidence;
import immunity.tables.Inputs;
import immunity.tables.internal.protection.Draft;
import immunity.tables.internal.protection.OpenQuestions;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which model is being calibrated: ours, at some pressure and under some design, or another. */
public final class ModelOptions {
    /** They describe how infection spreads in our model. */
    private static final String SPREAD = "--(households.*|size-exponent|infectious.*|k|hsar.*)";

    /** They describe our model or its study, so they can say nothing about somebody else's runs. */
    private static final String OURS = SPREAD + "|--(design|coverage|attack-rate)";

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
            description = "Runs of your own model, as v,hsar or v,ve and optionally outcome, in place of ours.")
    private @Nullable Path response;

    @Option(names = "--response-column", paramLabel = "OURS=THEIRS", description = "Which of its columns is which.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--response-where", paramLabel = "COLUMN=VALUE", description = "Keep these of its rows.")
    private List<String> filters = new ArrayList<>();

    @Option(
            names = "--response-recode",
            paramLabel = "COLUMN:THEIRS=OURS",
            description = "Translate one of its labels.")
    private List<String> recodes = new ArrayList<>();

    @Option(
            names = "--response-skip-line",
            paramLabel = "N",
            split = ",",
            description = "Leave out these of its lines.")
    private List<Long> skippedLines = new ArrayList<>();

    @Option(names = "--response-sheet", paramLabel = "NAME", description = "The sheet of that workbook.")
    private @Nullable String sheet;

    @Option(names = "--recovered-as-dosed", description = "Let its runs of the dosed serve for past infection too.")
    private boolean recoveredAsDosed;

    private @Nullable ResponseCurve runs;

    /** Asks whatever these options leave open. If the rows cannot be read yet, that is all that they might need. */
    void ask(Questions open, Draft draft, Inputs inputs) {
        Optional<Evidence> evidence = draft.evidence();
        if (response != null) {
            evidence.ifPresent(read -> OpenQuestions.ofRecovered(open, read, runs(inputs)));
            return;
        }
        List<Optional<Design>> rows =
                evidence.map(Evidence::designs).orElse(draft.hasDesigns() ? List.of() : List.of(Optional.empty()));
        Optional<Design> shown = design.ask(open, rows);
        if (!shown.map(own -> areChallenges(rows, own)).orElse(false)) {
            pressure.ask(open);
        }
        evidence.ifPresent(read -> {
            shown.ifPresent(own -> OpenQuestions.ofRatios(open, read, own, pressure.statedHsar()));
            OpenQuestions.ofReach(open, read, inputs.strata());
        });
    }

    /** What the options say of the design; null for another model, whose runs have settled that. */
    public @Nullable DesignChoice designChoice() {
        return response == null ? design.choice() : null;
    }

    /** The chosen model, ready for so many draws. It prints what it is. */
    public Model model(Script script, Evidence evidence, int draws) {

        if (response != null) {
            List<String> refused = script.optionsGiven().stream()
                    .filter(option -> option.matches(OURS))
                    .toList();
            Require.that(
                    refused.isEmpty(),
                    String.join(" and ", refused)
                            + " cannot go with --response: the runs already stand for your"
                            + " model, its exposure and its study");

            return Model.of(runs(script.inputs()), Math.max(Fit.Sampling.FEWEST, draws), script.seed());
        }
        Require.that(
                layout().isEmpty() && !recoveredAsDosed,
                "--recovered-as-dosed and the --response- options need --response FILE");
        HouseholdTheory theory = pressure.theory(script.inputs())
                .under(design.design(script, evidence.designs()))
                .requireSolvable();
        Model model = interval.isEmpty() ? Model.of(theory) : withInterval(theory);
        script.say(
                "Infection pressure k = %.5f: an attack rate of %.3f without immunity. Design: %s.",
                theory.setting().k(), theory.hsar(0), theory.design());
        if (areChallenges(evidence.designs(), theory.design())) {
            script.optionsGiven().stream()
                    .filter(option -> option.matches(SPREAD))
                    .forEach(option -> script.notice(option
                            + " has no effect on the multipliers, because a challenge study measures them directly"));
        }
        return model;
    }

    private static boolean areChallenges(List<Optional<Design>> rows, Design otherwise) {
        return rows.stream().allMatch(own -> own.orElse(otherwise).kind() == Design.Kind.EXPOSURE);
    }

    private Layout layout() {
        return Layout.of("--response-", sheet, columns, filters).mended(recodes, skippedLines);
    }

    private ResponseCurve runs(Inputs inputs) {
        if (runs == null) {
            ResponseCurve read = inputs.response(requireNonNull(response), layout());
            runs = recoveredAsDosed ? read.withRecoveredAsDosed() : read;
        }
        return runs;
    }

    private Model withInterval(HouseholdTheory theory) {
        Require.that(interval.size() == 2, "--hsar-interval needs LOW,HIGH");
        try {
            return Model.of(theory, interval.get(0), interval.get(1));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("--hsar-interval: " + e.getMessage(), e);
        }
    }
}
