package immunity.tables.internal.people;

import immunity.engine.SyntheticPopulation;
import immunity.model.GroupType;
import immunity.model.Households;
import immunity.model.Require;
import immunity.model.Rollout;
import immunity.sheets.Dates;
import immunity.sheets.Layout;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.Unique;
import immunity.tables.DateOrder;
import immunity.tables.PopulationFiles;
import immunity.tables.internal.Labels;
import immunity.tables.internal.ModelFiles;
import immunity.tables.internal.RuleNumbers;
import immunity.tables.internal.Sources;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Reads what an epidemic runs on: the recipe for a synthetic network, or a user's own people and groups. */
public final class NetworkFiles {
    private NetworkFiles() {}

    public static double importsPerMillion(Source source) {
        String name = "imports_per_million_per_day";
        return ModelFiles.parameters(source, List.of(name), (key, value) -> Require.between(key, value, 0, 1e5))
                .applyAsDouble(name);
    }

    public static SyntheticPopulation recipe(
            Sources sources, Households households, LocalDate start, @Nullable DateOrder order) {
        return new SyntheticPopulation(
                households,
                groupTypes(sources.data("groups.csv")),
                rollouts(sources.data("vaccination.csv"), effectDay(sources, start), order));
    }

    public static PopulationFiles.Read network(
            Sources sources, PopulationFiles files, Households households, LocalDate start, long seed) {
        Groups groups = new Groups(
                groupTypes(sources.data("groups.csv")), !files.missing().isEmpty());
        PeopleFile people = new PeopleFile(
                sources.network(files.people(), files.layout()),
                files,
                households,
                groups,
                start,
                effectDay(sources, start),
                seed);
        if (files.memberships() != null) {
            groups.read(sources.network(files.memberships(), Layout.PLAIN), people, files);
        }
        people.reportIdleCodes();
        return groups.build(people.people());
    }

    /** A reader for the dates in some columns. Without an order, the dates themselves must settle it. */
    static Dates dates(Sheet sheet, List<String> columns, @Nullable DateOrder order) {
        return new Dates(sheet, columns, order == null ? null : order == DateOrder.DMY);
    }

    private static ToDoubleFunction<LocalDate> effectDay(Sources sources, LocalDate start) {
        double daysToPeak = RuleNumbers.read(sources).daysToPeak();
        return date -> ChronoUnit.DAYS.between(start, date) + daysToPeak;
    }

    private static List<GroupType> groupTypes(Source source) {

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
    private static List<Rollout> rollouts(
            Source source, ToDoubleFunction<LocalDate> effectDay, @Nullable DateOrder order) {
        Sheet file = Sheet.withAll(source, "age", "dose", "coverage", "date_10", "date_50", "date_90");
        Dates dates = dates(file, List.of("date_10", "date_50", "date_90"), order);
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
            ModelFiles.requireNoOverlap(
                    rollout.ages(), rollouts.values().stream().map(Rollout::ages));
            rollouts.put(row, List.of(rollout.ages(), rollout.dose()), rollout);
        });
        dates.reportIdleOrder();
        rollouts.asMap().forEach((key, rollout) -> {
            Rollout before = rollouts.asMap().get(List.of(rollout.ages(), rollout.dose() - 1));
            if (rollout.dose() > 1 && (before == null || before.coverage() < rollout.coverage())) {
                throw file.error(
                        rollouts.line(key), "dose " + rollout.dose() + " covers more people than the dose before it");
            }
        });
        return rollouts.values();
    }
}
