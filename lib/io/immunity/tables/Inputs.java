package immunity.tables;

import immunity.calibration.ResponseCurve;
import immunity.calibration.SweepInversion;
import immunity.engine.Network;
import immunity.engine.SyntheticPopulation;
import immunity.estimation.HouseholdStudy;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Disease;
import immunity.model.Households;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Stratum;
import immunity.model.Waning;
import immunity.sheets.Layout;
import immunity.sheets.Names;
import immunity.sheets.Source;
import immunity.targets.AntibodyModel;
import immunity.targets.Report;
import immunity.targets.Rules;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model's inputs: the bundled tables, any that a data directory replaces, and the user's own files. */
public final class Inputs {
    /** The household attack rate of Omicron in Madewell et al. (2022), which sets the default infection pressure. */
    public static final double DEFAULT_HSAR = 0.427;

    /** The code page assumed for a file that is not Unicode. */
    public static final String DEFAULT_CODE_PAGE = "windows-1252";

    private static final List<String> BUNDLED = List.of(
            "adjustments.csv",
            "antibody-model.csv",
            "disease.csv",
            "groups.csv",
            "households.csv",
            "imports.csv",
            "severity.csv",
            "target-rules.csv",
            "vaccination.csv",
            "ve-studies.csv");

    private final Map<String, Path> replacements = new HashMap<>();
    private final Source.Reading reading;
    private final Consumer<String> notices;

    /**
     * @param data a directory whose files replace the bundled ones of the same name, or null
     * @param codePage the encoding of files that are not Unicode
     * @param notices hears of each assumption made in reading
     */
    public Inputs(@Nullable Path data, Charset codePage, Consumer<String> notices) {
        reading = new Source.Reading(codePage, notices, BadInputException::new);
        this.notices = notices;
        if (data != null) {
            findReplacements(data);
        }
    }

    /** The bundled inputs, with notices on standard error. */
    public static Inputs bundled() {
        return new Inputs(null, Charset.forName(DEFAULT_CODE_PAGE), System.err::println);
    }

    public Disease disease() {
        return ModelFiles.disease(data("disease.csv"));
    }

    public List<Stratum> strata() {
        return ModelFiles.strata(data("severity.csv"));
    }

    public Households households() {
        return households(data("households.csv"));
    }

    /** A household table in any supported form. */
    public Households households(Path file) {
        return households(file, Layout.of("--households-", null, List.of(), List.of()));
    }

    /** The same, laid out as the user says. */
    public Households households(Path file, Layout layout) {
        return households(user(file, layout));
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
        List<AntibodyModel.Parameter> names = List.of(AntibodyModel.Parameter.values());
        return new AntibodyModel(
                        ModelFiles.parameters(data("antibody-model.csv"), names, AntibodyModel.Parameter::check))
                .baseline();
    }

    /** A baseline from a file of curves, such as Golding's release. */
    public List<Target> baseline(Path file) {
        return new CurveFile(new ProtectionFile(user(file)), null)
                .curves(EnumSet.range(Outcome.ACQUISITION, Outcome.HOSPITALISATION)).stream()
                        .map(curves -> {
                            Require.that(
                                    curves.target().ages().equals(AgeBand.ALL),
                                    file + ": the paper's rules are for all ages; give curves by age to calibrate");
                            return curves.target().until(Curve.LAST_DAY);
                        })
                        .toList();
    }

    /** The published estimates, with days counted from peak immunity. */
    public List<Study> studies() {
        return reports(new ProtectionFile(data("ve-studies.csv")), null).stream()
                .map(Report::study)
                .toList();
    }

    /** The same, with their sources and designs. */
    public List<Report> reports() {
        return reports(new ProtectionFile(data("ve-studies.csv")), DesignChoice.NONE);
    }

    /**
     * The paper's rules, with any shifts fitted for this baseline. The fit takes an open-ended window at its first day:
     * stretching it would compare studies with late waning that rule 3 goes on to remove.
     */
    public Rules rules(List<Target> baseline) {
        ToDoubleFunction<String> numbers = ruleNumbers();
        return new Rules(
                ModelFiles.shifts(
                        data("adjustments.csv"),
                        baseline,
                        () -> StudyFile.studies(
                                new ProtectionFile(data("ve-studies.csv")), numbers.applyAsDouble("days_to_peak"), 0)),
                numbers.applyAsDouble("critical_multiplier_early"),
                numbers.applyAsDouble("critical_multiplier_late"),
                numbers.applyAsDouble("plateau_day"));
    }

    /** The antibody baseline after the paper's rules. */
    public List<Target> targets() {
        List<Target> baseline = baseline();
        return rules(baseline).applyTo(baseline);
    }

    /** A user's curves or study estimates. */
    public Evidence evidence(Path file) {
        return evidence(file, Layout.of("--", null, List.of(), List.of()), DesignChoice.NONE);
    }

    /**
     * The same, laid out as the user says. Rows may override the options for the design; with null, they are ignored.
     */
    public Evidence evidence(Path file, Layout layout, @Nullable DesignChoice design) {
        Source source = user(file, layout);
        ProtectionFile protection = new ProtectionFile(source);
        if (!protection.times().areWindows()) {
            return Evidence.ofCurves(new CurveFile(protection, design).curves(Set.of()), source::notice);
        }
        List<Report> studies = reports(protection, design);
        source.notice("day 0 is " + Require.brief(ruleNumbers().applyAsDouble("days_to_peak")) + " days after the dose;"
                + " an open-ended window is taken to last "
                + Require.brief(ruleNumbers().applyAsDouble("open_window_days"))
                + " days; days outside the windows are marked as extrapolated");
        return Evidence.ofStudies(studies, source::notice);
    }

    /** A {@code parameters.csv} or a {@code multipliers.csv}. */
    public List<Waning> parameters(Path file) {
        return ResultFiles.parameters(user(file));
    }

    /** The same, completed for the engine: a class that the file lacks takes the curves for one dose fewer. */
    public List<Waning> nineClasses(Path file) {
        Source source = user(file);
        return ResultFiles.nineClasses(ResultFiles.parameters(source), source);
    }

    /** The same for each draw of a {@code draws.csv}. Either of the other files is one draw. */
    public List<List<Waning>> draws(Path file) {
        Source source = user(file);
        return ResultFiles.draws(source).stream()
                .map(set -> ResultFiles.nineClasses(set, source))
                .toList();
    }

    /** The curve through the runs of another model. */
    public ResponseCurve response(Path file, Layout layout) {
        return ResultFiles.response(user(file, layout));
    }

    /** A household study. The reference names its unprotected class, if that has none of the usual names. */
    public HouseholdStudy householdStudy(Path file, Layout layout, @Nullable String reference) {
        return new OutbreakFile(user(file, layout), reference).read();
    }

    /** A sweep table. */
    public List<SweepInversion.Point> sweep(Path file) {
        return ResultFiles.sweep(user(file));
    }

    /** Infection attempts from abroad, per million people per day. */
    public double importsPerMillion() {
        String name = "imports_per_million_per_day";
        return ModelFiles.parameters(
                        data("imports.csv"), List.of(name), (key, value) -> Require.between(key, value, 0, 1e5))
                .applyAsDouble(name);
    }

    /** The recipe for a synthetic network, for a run that starts on this date. */
    public SyntheticPopulation syntheticPopulation(Households households, LocalDate start, @Nullable DateOrder order) {
        return new SyntheticPopulation(
                households,
                ModelFiles.groupTypes(data("groups.csv")),
                ModelFiles.rollouts(data("vaccination.csv"), effectDay(start), order));
    }

    /** A user's network, for a run that starts on this date. */
    public Network network(Path people, Path memberships, LocalDate start, @Nullable DateOrder order) {
        return network(
                        new PopulationFiles(people, Layout.PLAIN, memberships, List.of(), List.of(), order),
                        households(),
                        start,
                        1)
                .network();
    }

    /** The same in either layout. Missing ages are drawn from the households' residents, with this seed. */
    public PopulationFiles.Read network(PopulationFiles files, Households households, LocalDate start, long seed) {
        Groups groups = new Groups(ModelFiles.groupTypes(data("groups.csv")));
        PeopleFile people = new PeopleFile(
                Source.of(files.people(), files.layout(), Source.NETWORK_MEGABYTES, reading),
                files,
                households,
                groups,
                start,
                effectDay(start),
                seed);
        if (files.memberships() != null) {
            groups.read(Source.of(files.memberships(), Layout.PLAIN, Source.NETWORK_MEGABYTES, reading), people, files);
        }
        return groups.build(people.people());
    }

    private Households households(Source source) {
        return new HouseholdFile(source, strata()).read(() -> households(builtIn("households.csv")));
    }

    private List<Report> reports(ProtectionFile file, @Nullable DesignChoice design) {
        ToDoubleFunction<String> numbers = ruleNumbers();
        return StudyFile.reports(
                file, numbers.applyAsDouble("days_to_peak"), numbers.applyAsDouble("open_window_days"), design);
    }

    private ToDoubleFunction<LocalDate> effectDay(LocalDate start) {
        double daysToPeak = ruleNumbers().applyAsDouble("days_to_peak");
        return date -> ChronoUnit.DAYS.between(start, date) + daysToPeak;
    }

    private ToDoubleFunction<String> ruleNumbers() {
        return ModelFiles.parameters(
                data("target-rules.csv"),
                List.of(
                        "critical_multiplier_early",
                        "critical_multiplier_late",
                        "plateau_day",
                        "days_to_peak",
                        "open_window_days"),
                (name, value) -> name.startsWith("critical")
                        ? Require.probability(name, value)
                        : Require.between(name, value, name.equals("plateau_day") ? 1 : 0, Window.LATEST_DAY));
    }

    private Source data(String name) {
        Path replacement = replacements.get(name);
        return replacement == null ? builtIn(name) : user(replacement);
    }

    private Source builtIn(String name) {
        return Source.bundled("/immunity/data/" + name, reading);
    }

    private Source user(Path file) {
        return user(file, Layout.PLAIN);
    }

    private Source user(Path file, Layout layout) {
        return Source.of(file, layout, Source.TABLE_MEGABYTES, reading);
    }

    private void findReplacements(Path data) {
        try (Stream<Path> files = Files.list(data)) {
            files.sorted().forEach(file -> {
                String name = String.valueOf(file.getFileName())
                        .toLowerCase(Locale.ROOT)
                        .replaceFirst("\\.(xlsx|csv\\.gz)$", ".csv");
                if (BUNDLED.contains(name)) {
                    // They come in the order .csv, .csv.gz, .xlsx.
                    Path earlier = replacements.putIfAbsent(name, file);
                    if (earlier != null) {
                        notices.accept(file + " is not used, because " + earlier + " is");
                    }
                } else {
                    Names.nearest(name, BUNDLED)
                            .ifPresent(near -> notices.accept(file + " is not used; did you mean " + near + "?"));
                }
            });
        } catch (IOException e) {
            throw new BadInputException(data.toString(), "this is not a directory that can be read");
        }
        if (replacements.isEmpty()) {
            notices.accept(data + " has none of " + BUNDLED + ", so the bundled files are used");
        }
    }
}
