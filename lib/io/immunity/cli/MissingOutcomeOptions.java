package immunity.cli;

import immunity.model.Require;
import immunity.sheets.Questions;
import immunity.tables.internal.protection.Draft;
import immunity.tables.internal.protection.OpenQuestions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what stands in for the outcomes that a class has no rows for. */
public final class MissingOutcomeOptions {
    @Option(names = "--no-pooling", description = "Fit each class to its own studies alone.")
    private boolean alone;

    @Option(
            names = "--infection-share",
            paramLabel = "S",
            description = "With no rows for acquisition: its relative risk is that of the earliest outcome"
                    + " given, to this power from 0 to 1 .")
    private @Nullable Double share;

    public boolean pooled() {
        return !alone;
    }

    void ask(Questions open, Draft draft) {
        if (share == null) {
            OpenQuestions.ofSplit(open, draft, pooled());
        }
    }

    /** The share, or null if none was given. */
    public @Nullable Double infectionShare() {

        return share == null ? null : Require.probability("--infection-share", share);
    }
}
