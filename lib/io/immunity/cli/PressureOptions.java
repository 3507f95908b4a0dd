package immunity.cli;

import immunity.model.Require;
import immunity.model.Setting;
import immunity.tables.Inputs;
import immunity.theory.HouseholdTheory;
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
                    + " household contacts without immunity (default: 0.427).")
    private @Nullable Double hsar;

    /** The exact theory of the chosen households at the chosen pressure. */
    public HouseholdTheory theory(Inputs inputs) {
        Require.that(k == null || hsar == null, "give --k or --hsar, not both");
        Setting setting = setting(inputs);
        if (k != null) {
            return new HouseholdTheory(setting.withK(Require.between("--k", k, Setting.LOWEST_K, Setting.HIGHEST_K)));
        }
        try {
            return HouseholdTheory.atHsar(setting, hsar == null ? Inputs.DEFAULT_HSAR : hsar);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("--hsar: " + e.getMessage(), e);
        }
    }
}
