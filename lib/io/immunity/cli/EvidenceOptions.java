package immunity.cli;

import immunity.sheets.Layout;
import immunity.sheets.TimeUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a table of curves or study estimates is laid out. */
public final class EvidenceOptions extends TableOptions {
    @Option(names = "--by", paramLabel = "COLUMN", description = "A separate class for each value, such as a variant.")
    private List<String> by = new ArrayList<>();

    @Option(
            names = "--measure",
            paramLabel = "NAME",
            description = "How estimates are written: fraction or percent for effectiveness, risk-ratio, or under"
                    + " the design rate any other ratio.")
    private Layout.@Nullable Measure measure;

    @Option(
            names = "--time-unit",
            paramLabel = "days|weeks|months|years",
            description = "The unit of time, if the headings do not say.")
    private @Nullable TimeUnit timeUnit;

    @Override
    public Layout layout() {
        return new Layout("--", sheet, columns, constants, filters, recodes, by, measure, timeUnit, skippedLines);
    }
}
