package immunity.tables;

import immunity.calibration.ResponseCurve;
import immunity.engine.SyntheticPopulation;
import immunity.estimation.HouseholdStudy;
import immunity.estimation.Sampling;
import immunity.model.Disease;
import immunity.model.Households;
import immunity.model.Notice;
import immunity.model.Setting;
import immunity.model.Stratum;
import immunity.sheets.Layout;
import immunity.sheets.Questions;
import immunity.sheets.Source;
import immunity.tables.internal.ModelFiles;
import immunity.tables.internal.Sources;
import immunity.tables.internal.households.HouseholdFile;
import immunity.tables.internal.outbreaks.OutbreakFile;
import immunity.tables.internal.people.NetworkFiles;
import immunity.tables.internal.protection.Draft;
import immunity.tables.internal.protection.EvidenceFiles;
import immunity.tables.internal.protection.ShiftFile;
import immunity.tables.internal.protection.TargetFiles;
import immunity.tables.internal.results.RunsFile;
import immunity.tables.internal.results.TransmissionFile;
import immunity.targets.Report;
import immunity.targets.Rules;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** The model's inputs: the bundled tables, any that a data directory replaces, and the user's own files. */
public final class Inputs {
    /** Layouts that say nothing, but whose refusals advise the scripts' options. */
    private static final Layout HOUSEHOLDS = Layout.of("--households-", null, List.of(), List.of());

    private static final Layout EVIDENCE = Layout.of("--", null, List.of(), List.of());

    /** The household attack rate of Omicron in Madewell et al. (2022), which sets the default infection pressure. */
    public static final double DEFAULT_HSAR = 0.427;

    /** The code page assumed for a file that is not Unicode. */
    public static final String DEFAULT_CODE_PAGE = "windows-1252";

    private final Sources sources;

    /**
     * @param data a directory whose files replace the bundled ones of the same name, or null
     * @param codePage the encoding of files that are not Unicode
     * @param notices hears of each assumption made in reading
     */
    public Inputs(@Nullable Path data, Charset codePage, Consumer<String> notices) {
        this(data, new Source.Reading(codePage, BadInputException::new, notice -> notices.accept(notice.toString())));
    }

    private Inputs(@Nullable Path data, Source.Reading reading) {
        sources = new Sources(data, reading);
    }

    /** The same, with a listener that gets each notice as a value. */
    public static Inputs telling(@Nullable Path data, Charset codePage, Consumer<Notice> listener) {
        return new Inputs(data, new Source.Reading(codePage, BadInputException::new, listener));
    }

    /** The bundled inputs, with notices on standard error. */
    public static Inputs bundled() {
        return new Inputs(null, Charset.forName(DEFAULT_CODE_PAGE), System.err::println);
    }

    public Disease disease() {
        return ModelFiles.disease(sources);
    }

    public List<Stratum> strata() {
        return ModelFiles.strata(sources.data("severity.csv"));
    }

    public Households households() {
        return HouseholdFile.read(sources, sources.data("households.csv"));
    }

    /** A household table in any supported form. */
    public Households households(Path file) {
        return households(file, HOUSEHOLDS);
    }

    /** The same, laid out as the user says. */
    public Households households(Path file, Layout layout) {
        return HouseholdFile.read(sources, sources.user(file, layout));
    }

    /** A Tablesaw table of households, with the checks and notices that its CSV would get. */
    public Households households(Table table) {
        return households(table, HOUSEHOLDS);
    }

    /** The same, laid out as the user says. */
    public Households households(Table table, Layout layout) {
        return HouseholdFile.read(sources, sources.user(table, layout));
    }

    /** The disease and the households at infection pressure k. */
    public Setting setting(double k) {
        return new Setting(disease(), households(), k);
    }

    /** The exact theory at the default infection pressure. */
    public HouseholdTheory theory() {
        return HouseholdTheory.atHsar(setting(1), DEFAULT_HSAR);
    }

    /** The antibody model's curves. */
    public List<Target> baseline() {
        return TargetFiles.antibodyBaseline(sources.data("antibody-model.csv"));
    }

    /** A baseline from a file of curves, such as Golding's release. */
    public List<Target> baseline(Path file) {
        return TargetFiles.baseline(sources.user(file, Layout.PLAIN));
    }

    /** The published estimates, with days counted from peak immunity. */
    public List<Study> studies() {
        return EvidenceFiles.published(sources, null).stream()
                .map(Report::study)
                .toList();
    }

    /** The same, with their sources and designs. */
    public List<Report> reports() {
        return EvidenceFiles.published(sources, DesignChoice.NONE);
    }

    /** The paper's rules, with any shifts fitted for this baseline. */
    public Rules rules(List<Target> baseline) {
        return TargetFiles.rules(sources, baseline);
    }

    /**
     * The shift that each study would give alone, and all of them together, for each curve whose shift is fitted. The
     * column {@code used} says which studies {@link #rules} fits to.
     */
    public Table shiftsByStudy(List<Target> baseline) {
        return new ShiftFile(sources, baseline).byStudy();
    }

    /** The antibody baseline after the paper's rules. */
    public List<Target> targets() {
        List<Target> baseline = baseline();
        return rules(baseline).applyTo(baseline);
    }

    /** A user's curves or study estimates. */
    public Evidence evidence(Path file) {
        return evidence(file, EVIDENCE, DesignChoice.NONE);
    }

    /**
     * The same, laid out as the user says. Rows may override the options for the design; with null, they are ignored.
     */
    public Evidence evidence(Path file, Layout layout, @Nullable DesignChoice design) {
        return evidence(file, layout, design, (open, draft) -> {});
    }

    /** The same, with the caller's own questions in any refusal.  */
    public Evidence evidence(
            Path file, Layout layout, @Nullable DesignChoice design, BiConsumer<Questions, Draft> more) {
        return EvidenceFiles.read(sources, sources.user(file, layout), design, more);
    }

    /** A Tablesaw table of curves or study estimates, with the checks and notices that its CSV would get. */
    public Evidence evidence(Table table) {
        return evidence(table, EVIDENCE, DesignChoice.NONE);
    }

    /** The same, laid out as the user says. */
    public Evidence evidence(Table table, Layout layout, @Nullable DesignChoice design) {
        return EvidenceFiles.read(sources, sources.user(table, layout), design, (open, draft) -> {});
    }

    /** The rows for transmission in a user's curves or study estimates, with the caller's questions likewise. */
    public OnwardEvidence onward(Path file, Layout layout, BiConsumer<Questions, Draft> more) {
        return new OnwardEvidence(EvidenceFiles.onward(sources, sources.user(file, layout), more));
    }

    /** The same in a Tablesaw table. */
    public OnwardEvidence onward(Table table) {
        return new OnwardEvidence(EvidenceFiles.onward(sources, sources.user(table, EVIDENCE), (open, draft) -> {}));
    }

    /** The antibody model's protection from transmission, which the paper leaves out. */
    public Table onwardBaseline() {
        return TargetFiles.antibodyTransmission(sources.data("antibody-model.csv"));
    }

    /** A {@code transmission.csv}, which gives classes their f_T. */
    public TransmissionFile transmission(Path file) {
        return new TransmissionFile(
                sources.user(file, Layout.PLAIN), sources.log().options());
    }

    /** A {@code parameters.csv}, a {@code multipliers.csv}, or the draws of either. */
    public Saved saved(Path file) {
        return new Saved(sources, sources.user(file, Layout.PLAIN));
    }

    /** The same in a Tablesaw table. */
    public Saved saved(Table table) {
        return new Saved(sources, sources.user(table, Layout.PLAIN));
    }

    /** The curve through the runs of another model. */
    public ResponseCurve response(Path file, Layout layout) {
        return RunsFile.read(sources.user(file, layout));
    }

    /** A household study. The reference names its unprotected class, if that has none of the usual names. */
    public HouseholdStudy householdStudy(Path file, Layout layout, @Nullable String reference) {
        return householdStudy(file, layout, reference, null, List.of());
    }

    /** The same, with its sampling stated unless that is null, and the headings of the columns to adjust for. */
    public HouseholdStudy householdStudy(
            Path file, Layout layout, @Nullable String reference, @Nullable Sampling sampling, List<String> adjusted) {
        return new OutbreakFile(sources.user(file, layout), reference).read(sampling, adjusted);
    }

    /** A household study in a Tablesaw table. */
    public HouseholdStudy householdStudy(Table table, Layout layout, @Nullable String reference) {
        return householdStudy(table, layout, reference, null, List.of());
    }

    /** The same, with its sampling and the columns to adjust for. */
    public HouseholdStudy householdStudy(
            Table table,
            Layout layout,
            @Nullable String reference,
            @Nullable Sampling sampling,
            List<String> adjusted) {
        return new OutbreakFile(sources.user(table, layout), reference).read(sampling, adjusted);
    }

    /** Infection attempts from abroad, per million people per day. */
    public double importsPerMillion() {
        return NetworkFiles.importsPerMillion(sources.data("imports.csv"));
    }

    /** The recipe for a synthetic network, for a run that starts on this date. */
    public SyntheticPopulation syntheticPopulation(Households households, LocalDate start, @Nullable DateOrder order) {
        return NetworkFiles.recipe(sources, households, start, order);
    }

    /** A user's network, for a run that starts on this date. Missing ages are drawn from the households'. */
    public PopulationFiles.Read network(PopulationFiles files, Households households, LocalDate start, long seed) {
        return NetworkFiles.network(sources, files, households, start, seed);
    }

    /** One of the bundled tables of evidence, such as {@code polio-challenge.csv}, as it stands. */
    public Table published(String name) {
        sources.bundled(name); // It is logged among the run's inputs.
        return Table.read().csv(Inputs.class.getResourceAsStream("/immunity/data/" + name));
    }

    /** For the library's own packages: what it returns is internal. */
    public Sources sources() {
        return sources;
    }

    /** Gives a notice for each file of the data directory that nothing has read so far. */
    public void reportUnread() {
        sources.reportUnread();
    }
}
