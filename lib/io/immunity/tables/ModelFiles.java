package immunity.tables;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Disease;
import immunity.model.GroupType;
import immunity.model.Mix;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Rollout;
import immunity.model.Stratum;
import immunity.model.Structure;
import immunity.sheets.Dates;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.Unique;
import immunity.targets.Shift;
import immunity.targets.Study;
import immunity.targets.Target;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The small formats that describe the model: parameter lists, severity, adjustments, groups and vaccination. */
final class ModelFiles {
    private static final int MOST_STRATA = 1000;

    private ModelFiles() {}

    /** Reads {@code parameter,value}. Every name must be there, and pass its check. */
    static <P> ToDoubleFunction<P> parameters(Source source, List<P> names, ToDoubleBiFunction<P, Double> check) {
        return parameters(source, names, Map.of(), check);
    }

    /** Reads {@code disease.csv}, in which the rows of the model's structure are optional. */
    static Disease disease(Source source) {
        Structure paper = Structure.PAPER;
        Map<Object, Double> optional = Map.of(
                "size_exponent",
                paper.sizeExponent(),
                "infectious_shape",
                paper.infectiousShape(),
                "infectiousness_sd",
                paper.infectiousnessSd());
        List<Object> names = new ArrayList<>(List.of(Disease.Parameter.values()));
        names.addAll(Structure.NAMES);
        ToDoubleFunction<Object> values = parameters(
                source,
                names,
                optional,
                (name, value) -> name instanceof Disease.Parameter parameter
                        ? parameter.check(value)
                        : Structure.check(name.toString(), value));
        double[] structure = Structure.NAMES.stream().mapToDouble(values).toArray();
        return new Disease(values::applyAsDouble).with(new Structure(structure[0], structure[1], structure[2]));
    }

    private static <P> ToDoubleFunction<P> parameters(
            Source source, List<P> names, Map<P, Double> defaults, ToDoubleBiFunction<P, Double> check) {
        Sheet file = Sheet.withAll(source, "parameter|name", "value");
        Unique<P, Double> values = new Unique<>();
        file.forEachRow(row -> {
            P name = Names.choose("parameter", row.text("parameter"), names);
            values.put(row, name, check.applyAsDouble(name, row.number("value")));
        });
        defaults.forEach(values.asMap()::putIfAbsent);
        List<P> missing =
                names.stream().filter(name -> !values.asMap().containsKey(name)).toList();
        if (!missing.isEmpty()) {
            throw file.errorInHeader("there is no row for " + missing);
        }
        return name -> requireNonNull(values.asMap().get(name));
    }

    static List<Stratum> strata(Source source) {
        Sheet file =
                Sheet.withAll(source, "age", "ethnicity", "share", "symptoms", "hospitalisation", "critical", "death");
        Unique<List<Object>, Stratum> strata = new Unique<>();
        file.forEachRow(row -> {
            Stratum stratum = new Stratum(
                    Labels.band(row, "age"),
                    row.text("ethnicity"),
                    row.fraction("share"),
                    row.fraction("symptoms"),
                    row.fraction("hospitalisation"),
                    row.fraction("critical"),
                    row.fraction("death"));
            requireNoOverlap(stratum.age(), strata.values().stream().map(Stratum::age));
            strata.put(row, List.of(stratum.age(), Names.key(stratum.ethnicity())), stratum);
            Require.that(strata.asMap().size() <= MOST_STRATA, "there are more rows than the limit of " + MOST_STRATA);
        });
        // A fixed order keeps seeded results the same however the file is sorted.
        List<Stratum> sorted = strata.values().stream()
                .sorted(Comparator.comparingInt(
                                (Stratum stratum) -> stratum.age().from())
                        .thenComparing(stratum -> Names.key(stratum.ethnicity())))
                .toList();
        return file.build(() -> Mix.byAge(sorted, Map.of(sorted.get(0).age(), 1.0)))
                .strata();
    }

    /** Reads {@code adjustments.csv}, and fits each shift that says {@code fit}. */
    static List<Shift> shifts(Source source, List<Target> baseline, Supplier<List<Study>> studies) {
        Sheet file = Sheet.withAll(source, "immunity", "outcome", "log_odds_shift");
        List<String> classes = baseline.stream().map(Target::immunity).toList();
        Unique<List<Object>, Shift> shifts = new Unique<>();
        file.forEachRow(row -> {
            Target target = baseline.get(classes.indexOf(Names.choose("class", row.text("immunity"), classes)));
            Outcome outcome = Labels.outcome(row, file.layout());
            Require.that(target.has(outcome), "the baseline has no " + outcome + " curve to shift");
            shifts.put(
                    row,
                    List.of(target.immunity(), outcome),
                    row.text("log_odds_shift").equalsIgnoreCase("fit")
                            ? Shift.fit(target, outcome, studies.get())
                            : new Shift(target.immunity(), outcome, row.number("log_odds_shift")));
        });
        return shifts.values();
    }

    static List<GroupType> groupTypes(Source source) {

        Unique<String, GroupType> types = new Unique<>();
        Sheet.withAll(source, "type", "weight", "mean_size", "ages", "share").forEachRow(row -> {
            String key = Names.key(row.text("type"));
            Require.that(!key.equals(Groups.HOUSEHOLD), "households always have weight 1, and take no row here");
            types.put(
                    row,
                    key,
                    new GroupType(
                            row.text("type"),
                            row.number("weight"),
                            row.count("mean_size"),
                            Labels.band(row, "ages"),
                            row.fraction("share")));
        });
        return types.values();
    }

    /** Reads {@code vaccination.csv}; {@code effectDay} maps the date of a dose to the day on which it takes effect. */
    static List<Rollout> rollouts(Source source, ToDoubleFunction<LocalDate> effectDay, @Nullable DateOrder order) {
        Sheet file = Sheet.withAll(source, "age", "dose", "coverage", "date_10", "date_50", "date_90");
        Dates dates = DateOrder.dates(file, List.of("date_10", "date_50", "date_90"), order);
        Unique<List<Object>, Rollout> rollouts = new Unique<>();
        file.forEachRow(row -> {
            ToDoubleFunction<String> day = column -> effectDay.applyAsDouble(dates.of(row, column));
            Rollout rollout = new Rollout(
                    Labels.band(row, "age"),
                    row.whole("dose"),
                    row.fraction("coverage"),
                    day.applyAsDouble("date_10"),
                    day.applyAsDouble("date_50"),
                    day.applyAsDouble("date_90"));
            requireNoOverlap(rollout.ages(), rollouts.values().stream().map(Rollout::ages));
            rollouts.put(row, List.of(rollout.ages(), rollout.dose()), rollout);
        });
        rollouts.asMap().forEach((key, rollout) -> {
            Rollout before = rollouts.asMap().get(List.of(rollout.ages(), rollout.dose() - 1));
            if (rollout.dose() > 1 && (before == null || before.coverage() < rollout.coverage())) {
                throw file.error(
                        rollouts.line(key), "dose " + rollout.dose() + " covers more people than the dose before it");
            }
        });
        return rollouts.values();
    }

    private static void requireNoOverlap(AgeBand band, Stream<AgeBand> earlier) {
        earlier.forEach(other -> {
            if (!other.equals(band) && other.from() <= band.to() && band.from() <= other.to()) {
                throw new IllegalArgumentException("the age bands " + band + " and " + other + " overlap");
            }
        });
    }
}
