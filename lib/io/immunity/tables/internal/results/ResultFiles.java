package immunity.tables.internal.results;

import immunity.calibration.SweepInversion;
import immunity.calibration.internal.Findings;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Waning;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.Unique;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Caution;
import immunity.tables.internal.Labels;
import immunity.tables.internal.Points;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** Reads back what the scripts write: parameters, multipliers, draws and sweeps. */
public final class ResultFiles {
    private record Key(String draw, String immunity, AgeBand ages) {}

    /** An attack rate that has been rounded to three decimals is within this. */
    private static final double SAME_THEORY = 1e-3;

    private ResultFiles() {}

    /**
     * Reads either {@code immunity,outcome,L,k,T} or {@code immunity,outcome,day,multiplier}, with a set for each value
     * of any column {@code draw}. The callback hears what each row says it was made for.
     */
    public static List<List<Waning>> draws(Source source, Consumer<MadeFor> madeFor) {
        Sheet file = new Sheet(
                source,
                MadeFor.after("immunity|class", "outcome", "L", "k", "T", "day|days", "multiplier", "age", "draw"));
        if (file.has("multiplier") || file.has("day")) {
            file.require(
                    List.of("immunity", "outcome", "day", "multiplier"),
                    file.has("outcome")
                            ? ""
                            : "a transmission.csv holds only f_T, and cannot stand for the other multipliers");
            return byClass(file, madeFor, Points::new, Points::daily, ResultFiles::addMultiplier);
        }
        file.require("immunity", "outcome", "L", "k", "T");
        return byClass(
                file,
                madeFor,
                Unique<String, Curve>::new,
                only -> only.values().get(0),
                (row, only) -> only.put(row, "", new Logistic(row.number("L"), row.number("k"), row.number("T"))));
    }

    /** A script's own table of targets, as it stands: nothing is put in order or filled in. */
    public static List<Target> targets(Table table) {
        String[] keys = table.containsColumn("age") ? new String[] {"immunity", "age"} : new String[] {"immunity"};
        Table given = table.dropWhere(table.doubleColumn("target").isMissing());
        int lastDay = (int) given.intColumn("day").max();
        return given.splitOn(keys).asTableList().stream()
                .map(rows -> target(rows, lastDay))
                .toList();
    }

    private static Target target(Table rows, int lastDay) {
        String immunity = rows.getString(0, "immunity");
        Map<Outcome, DailyCurve> curves = new EnumMap<>(Outcome.class);
        Map<Outcome, Window> observed = new EnumMap<>(Outcome.class);
        for (Table own : rows.splitOn("outcome").asTableList()) {
            Outcome outcome = Names.choose("outcome", own.getString(0, "outcome"), Outcome.ALL);
            IntColumn days = own.intColumn("day");
            DoubleColumn values = own.doubleColumn("target");
            Require.that(
                    days.asList()
                                    .equals(IntStream.rangeClosed(0, lastDay)
                                            .boxed()
                                            .toList())
                            && values.min() >= 0
                            && values.max() <= 1,
                    immunity + " " + outcome + " needs one target, from 0 to 1, for each day in turn");
            curves.put(outcome, new DailyCurve(values.asDoubleArray()));
            if (own.containsColumn("extrapolated")) {
                NumericColumn<Integer> seen =
                        days.where(own.stringColumn("extrapolated").isEqualTo("false"));
                // A window between two days holds no day, so every day stays extrapolated.
                observed.put(outcome, seen.isEmpty() ? new Window(0.5, 0.5) : new Window(seen.min(), seen.max()));
            }
        }
        String ages = rows.containsColumn("age") ? rows.getString(0, "age") : "0+";
        return new Target(
                immunity, curves, observed, lastDay, Labels.findBand(ages).orElseThrow());
    }

    /** A sweep is only of use in its own model, so any difference from a setting is refused. */
    public static List<SweepInversion.Point> sweep(Source source, Setting setting) {
        Unique<List<Double>, SweepInversion.Point> points = new Unique<>();
        Fingerprint.Differences differ = (then, now, advice, options) -> source.questions()
                .ask(
                        "This sweep is for " + then + ", but this run has " + now + ". Which do you mean?",
                        List.of("for the sweep's model, use " + advice, "for this run's, leave out --sweep"));
        Sheet file = new Sheet(source, MadeFor.after("k", "v", "hsar", "hsar_theory"));
        file.require("k", "v", "hsar").forEachRow(row -> {
            SweepInversion.Point point =
                    new SweepInversion.Point(row.number("k"), row.fraction("v"), row.fraction("hsar"));
            points.put(row, List.of(point.k(), point.v()), point);
            Caution.repeat(file, row);
            Fingerprint model = Fingerprint.in(row);
            if (model != null) {
                model.compareWith(setting, differ);
            } else if (!row.lacks("hsar_theory")) {
                double ours = new HouseholdTheory(setting.withK(point.k())).hsar(point.v());
                if (Math.abs(row.fraction("hsar_theory") - ours) > SAME_THEORY) {
                    String advice = "its own --households and --data, and its options for the structure";
                    differ.in("the model that gave its hsar_theory", "another", advice);
                }
            }
        });
        source.questions().put();
        return points.values();
    }

    /** Says where a table of multipliers ends. A logistic has no end. */
    static void noteEnd(Sheet file, Stream<Curve> curves) {
        curves.flatMap(curve -> curve instanceof DailyCurve table ? Stream.of(table.lastDay()) : Stream.empty())
                .max(Integer::compare)
                .ifPresent(last -> file.notice("it ends on day " + last + "; each curve is held at its last value"));
    }

    static void addMultiplier(Row row, Points points) {
        String name = row.heading("multiplier") + ", the share of the risk that immunity leaves,";
        double day = Require.between(row.heading("day"), row.count("day"), 0, Window.LATEST_DAY);
        points.add(row, day, Require.probability(name, row.number("multiplier")));
    }

    /** Gathers the rows of each class and outcome in a T, and then turns each T into a curve. */
    private static <T> List<List<Waning>> byClass(
            Sheet file,
            Consumer<MadeFor> madeFor,
            Supplier<T> empty,
            Function<T, Curve> finish,
            BiConsumer<Row, T> add) {
        // The first release wrote a name such as "# v" without quotes. Unlike a comment, it has all five outcomes.
        Map<String, Set<String>> hashed = new HashMap<>();
        file.keepHashed(row -> {
            hashed.computeIfAbsent(row.cell(0), key -> new HashSet<>()).add(row.cell("outcome"));
            return false;
        });
        file.survey(row -> {});
        file.keepHashed(row -> hashed.getOrDefault(row.cell(0), Set.of()).size() == Outcome.ALL.size());
        Labels labels = new Labels(file);
        Map<Key, Map<Outcome, T>> classes = new LinkedHashMap<>();
        file.forEachRow(row -> {
            madeFor.accept(MadeFor.in(file, row));
            add.accept(
                    row,
                    classes.computeIfAbsent(
                                    new Key(
                                            file.has("draw") ? row.id("draw") : "",
                                            labels.immunity(row.text("immunity")),
                                            Ages.of(row)),
                                    key -> new EnumMap<>(Outcome.class))
                            .computeIfAbsent(Labels.outcome(row), key -> empty.get()));
        });
        Map<String, List<Waning>> draws = new LinkedHashMap<>();
        Findings found = new Findings();
        classes.forEach((key, outcomes) -> {
            Map<Outcome, Curve> curves = new EnumMap<>(Outcome.class);
            outcomes.forEach((outcome, rows) -> curves.put(outcome, finish.apply(rows)));
            if (curves.size() < Outcome.ALL.size()) {
                found.notice(
                        key.ages.label(key.immunity),
                        "has only " + curves.keySet() + "; a missing outcome adds no protection");
            }
            draws.computeIfAbsent(key.draw, draw -> new ArrayList<>()).add(new Waning(key.immunity, curves, key.ages));
        });
        found.notices().forEach(file::notice);
        noteEnd(file, draws.values().stream().flatMap(List::stream).flatMap(one -> one.curves().values().stream()));
        draws.values().forEach(set -> Ages.requireWhole(file, set, Waning::immunity, Waning::ages));
        return draws.values().stream().map(List::copyOf).toList();
    }
}
