package immunity.cli;

import static java.util.Objects.requireNonNullElse;

import immunity.model.Require;
import immunity.model.Setting;
import immunity.sheets.Questions;
import immunity.tables.Inputs;
import immunity.tables.internal.results.MadeFor;
import immunity.theory.HouseholdTheory;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the households and the infection pressure in them. */
public final class PressureOptions extends HouseholdOptions {
    @Option(names = "--k", paramLabel = "X", description = "Infection pressure, as a multiple of beta0.")
    private @Nullable Double k;

    @Option(
            names = "--hsar",
            paramLabel = "X",
            description = "Infection pressure, as the attack rate among"
                    + " household contacts without immunity. The paper's chapters take 0.427, Omicron's.")
    private @Nullable Double hsar;

    /** Takes the pressure and the structure that a table records, unless an option or an earlier table gives them. */
    public void adopt(List<MadeFor> table) {
        if (recorded == null || !recorded.hasPressure()) {
            recorded =
                    table.stream().filter(made -> made.hsar() > 0).findFirst().orElse(recorded);
        }
    }

    /** Asks for the pressure, unless an option or a table gives it. */
    public void ask(Questions open) {
        if (k == null && hsar == null && (recorded == null || !recorded.hasPressure())) {
            open.ask(
                    "How much were the people in the study exposed?",
                    List.of(
                            "add --hsar SHARE, the household attack rate:"
                                    + " the share of a case's housemates who are infected if none"
                                    + " has immunity, for your disease, where and when the study was done",
                            "it is not the share of the whole study who were infected; " + Inputs.DEFAULT_HSAR
                                    + " is Omicron's",
                            "or add --k PRESSURE, the model's own scale for it"));
        }
    }

    /** The household attack rate, or NaN unless {@code --hsar} gives it. */
    double statedHsar() {
        return requireNonNullElse(hsar, Double.NaN);
    }

    /** The exact theory of the chosen households at the chosen pressure. */
    public HouseholdTheory theory(Inputs inputs) {
        Require.that(k == null || hsar == null, "give --k or --hsar, not both");
        HouseholdTheory theory = at(setting(inputs));
        settle("--k", theory.setting().k());
        settle("--hsar", k == null ? rate() : theory.hsar(0));
        return theory;
    }

    private double rate() {
        return requireNonNullElse(hsar, recorded == null ? Inputs.DEFAULT_HSAR : recorded.hsar());
    }

    private HouseholdTheory at(Setting setting) {
        if (k != null) {
            return new HouseholdTheory(setting.withK(Require.between("--k", k, Setting.LOWEST_K, Setting.HIGHEST_K)));
        }
        try {
            return hsar == null && recorded != null
                    ? recorded.theory(setting)
                    : HouseholdTheory.atHsar(setting, rate());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("--hsar: " + e.getMessage(), e);
        }
    }
}
