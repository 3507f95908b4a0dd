package immunity.cli;

import immunity.model.Setting;
import immunity.tables.Inputs;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that chooses the households. */
public class HouseholdOptions {
    @Option(
            names = "--households",
            paramLabel = "FILE",
            description = "Households by size, one row per household, or a census composition table.")
    private @Nullable Path households;

    public HouseholdOptions() {}

    /** The disease in the chosen households, at k = 1. */
    public final Setting setting(Inputs inputs) {
        return new Setting(
                inputs.disease(), households == null ? inputs.households() : inputs.households(households), 1);
    }
}
