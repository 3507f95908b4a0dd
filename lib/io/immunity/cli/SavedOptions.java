package immunity.cli;

import immunity.tables.Inputs;
import immunity.tables.Saved;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that bring in multipliers from an earlier run. */
public final class SavedOptions {
    @Option(
            names = "--parameters",
            paramLabel = "FILE",
            description = "Your multipliers.csv or parameters.csv. The run takes the design, pressure and structure"
                    + " that it records, unless an option gives them.")
    private @Nullable Path file;

    @Option(
            names = "--other-model",
            description = "Use it though it was made for another disease, households or simulator.")
    @SuppressWarnings("UnusedVariable") // A saved table looks for it among the options that were given.
    private boolean anyway;

    public @Nullable Path file() {
        return file;
    }

    /** Reads the file, if there is one, and has the other options fall back on what it records. */
    public Optional<Saved> read(Inputs inputs, DesignOptions design, PressureOptions pressure) {
        Optional<Saved> saved = Optional.ofNullable(file).map(inputs::saved);
        saved.ifPresent(own -> {
            design.adopt(own.madeFor());
            pressure.adopt(own.madeFor());
        });
        return saved;
    }
}
