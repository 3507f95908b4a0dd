package immunity.cli;

import static java.util.Objects.requireNonNullElse;

import immunity.model.Disease;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Structure;
import immunity.sheets.Layout;
import immunity.tables.Inputs;
import immunity.tables.internal.results.Fingerprint;
import immunity.tables.internal.results.MadeFor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the households, and how infection passes in them. */
public class HouseholdOptions extends Settled {
    @Option(
            names = "--households",
            paramLabel = "FILE",
            description = "Households by size, one row per household, or a census composition table.")
    private @Nullable Path households;

    @Option(names = "--households-sheet", paramLabel = "NAME", description = "The sheet of that workbook.")
    private @Nullable String sheet;

    @Option(names = "--households-column", paramLabel = "OURS=THEIRS", description = "Which of its columns is which.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--households-where",
            paramLabel = "COLUMN=VALUE",
            description = "Keep these of its rows, such as one area's.")
    private List<String> filters = new ArrayList<>();

    @Option(
            names = "--households-recode",
            paramLabel = "COLUMN:THEIRS=OURS",
            description = "Translate one of its labels.")
    private List<String> recodes = new ArrayList<>();

    @Option(
            names = "--households-skip-line",
            paramLabel = "N",
            split = ",",
            description = "Leave out these of its lines.")
    private List<Long> skippedLines = new ArrayList<>();

    @Option(
            names = "--size-exponent",
            paramLabel = "X",
            description = "Attempts on each housemate fall as 1/(n - 1)^X (default: 1; 0 is density dependence).")
    private @Nullable Double sizeExponent;

    @Option(
            names = "--infectious-shape",
            paramLabel = "X",
            description = "Gamma shape of the infectious stays (default: 1, exponential).")
    private @Nullable Double infectiousShape;

    @Option(
            names = "--infectiousness-sd",
            paramLabel = "X",
            description = "How much cases differ in infectiousness, relative to the mean (default: 0).")
    private @Nullable Double infectiousnessSd;

    /** What an earlier result was made for, which stands in for any option that is not given. */
    @Nullable
    MadeFor recorded;

    public HouseholdOptions() {}

    /** The disease in the chosen households, at k = 1. */
    public final Setting setting(Inputs inputs) {
        Layout layout = Layout.of("--households-", sheet, columns, filters).mended(recodes, skippedLines);
        Require.that(households != null || layout.isEmpty(), "the --households- options need --households FILE");
        Disease disease = inputs.disease();
        Fingerprint model = recorded == null ? null : recorded.model();
        Structure own = model == null ? disease.structure() : model.structure(disease.structure());
        Structure structure = new Structure(
                settle("--size-exponent", requireNonNullElse(sizeExponent, own.sizeExponent())),
                settle("--infectious-shape", requireNonNullElse(infectiousShape, own.infectiousShape())),
                settle("--infectiousness-sd", requireNonNullElse(infectiousnessSd, own.infectiousnessSd())));
        return new Setting(
                disease.with(structure),
                households == null ? inputs.households() : inputs.households(households, layout),
                1);
    }
}
