package immunity.cli;

import immunity.tables.Inputs;
import immunity.targets.Target;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that chooses the baseline from which targets are built. */
public final class BaselineOptions {
    @Option(
            names = "--baseline",
            paramLabel = "FILE",
            description = "Golding's released curves, in place of the bundled antibody model.")
    private @Nullable Path baseline;

    public boolean given() {
        return baseline != null;
    }

    public List<Target> curves(Inputs inputs) {
        return baseline == null ? inputs.baseline() : inputs.baseline(baseline);
    }
}
