package immunity.tables.internal.protection;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.tables.DesignChoice;
import immunity.tables.internal.Ages;
import immunity.tables.internal.Points;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads protection as curves: ours, a user's or Golding's. */
final class CurveFile {
    /** A later outcome may fall this far below an earlier one, as it does where each was estimated on its own. */
    private static final double WIDEST_CROSSING = 0.05;

    private final ProtectionFile file;
    private final Sheet sheet;
    private final Map<Key, Curves> classes = new LinkedHashMap<>();

    private record Key(String immunity, AgeBand ages) {}

    /** The points of one class, with their limits, the days that were observed, its rows, and the design. */
    private record Curves(
            Map<Outcome, Points> values,
            Map<Outcome, Points> low,
            Map<Outcome, Points> high,
            Map<Outcome, Window> observed,
            Map<List<Object>, Report> rows,
            Optional<Design> design) {
        Curves(Optional<Design> design) {
            this(
                    new EnumMap<>(Outcome.class),
                    new EnumMap<>(Outcome.class),
                    new EnumMap<>(Outcome.class),
                    new EnumMap<>(Outcome.class),
                    new LinkedHashMap<>(),
                    design);
        }
    }

    /** Without options for the design, its columns are ignored. */
    CurveFile(ProtectionFile file, @Nullable DesignChoice options) {
        this.file = file;
        sheet = file.sheet();
        if (file.times().areWindows()) {
            throw sheet.errorInHeader("these are estimates over windows of time, but curves are needed");
        }
        sheet.columns().release("study");
        Designs designs = new Designs(sheet, options);
        file.read((row, immunity, outcome, estimate) -> {
            double day = file.times().day(row);
            Optional<Design> design = Optional.ofNullable(designs.of(row));
            Curves curves = classes.computeIfAbsent(new Key(immunity, Ages.of(row)), key -> new Curves(design));
            Require.that(
                    curves.design.equals(design),
                    "the curves of one class need one design; to mix designs, give them as"
                            + " estimates, with days_from and days_to");
            try {
                curves.values.computeIfAbsent(outcome, key -> new Points()).add(row, day, estimate.value());
            } catch (IllegalArgumentException clash) {
                throw new IllegalArgumentException(
                        clash.getMessage()
                                + "; a row with one day is a point of a curve,"
                                + " and estimates that may disagree need a window, as days_from and days_to",
                        clash);
            }
            Study point = new Study(
                    immunity, outcome, new Window(day, day), estimate.value(), estimate.low(), estimate.high());
            curves.rows.putIfAbsent(
                    List.of(outcome, day), new Report(point, "", row.line(), design.orElse(null), Ages.of(row)));
            if (point.hasInterval()) {
                curves.low
                        .computeIfAbsent(outcome, key -> new Points())
                        .add(row, day, estimate.low() - estimate.value());
                curves.high
                        .computeIfAbsent(outcome, key -> new Points())
                        .add(row, day, estimate.high() - estimate.value());
            }
            if (!row.cell("extrapolated").equalsIgnoreCase("true")) {
                curves.observed.merge(outcome, new Window(day, day), Window::spanning);
            }
        });
        Ages.requireWhole(sheet, classes.keySet(), Key::immunity, Key::ages);
    }

    /**
     * The curves as the file gives them, up to its last day or for a year. Each class must have the required outcomes.
     */
    List<ReportedCurves> curves(Set<Outcome> required) {
        double last = classes.values().stream()
                .flatMap(curves -> curves.values.values().stream())
                .mapToDouble(points -> points.span().to())
                .max()
                .orElseThrow();
        int lastDay = Math.max(Curve.LAST_DAY, (int) Math.ceil(last - 0.5));
        List<ReportedCurves> all = new ArrayList<>();
        classes.forEach((key, curves) -> {
            if (!curves.values.keySet().containsAll(required)) {
                throw sheet.errorInHeader(Names.quoted(key.immunity) + " needs rows for each of " + required);
            }
            requireOrdered(key.ages.label(key.immunity), curves.values);
            Target target = target(key, curves, lastDay);
            all.add(new ReportedCurves(
                    target,
                    limit(target, curves, curves.low),
                    limit(target, curves, curves.high),
                    curves.design.orElse(null),
                    List.copyOf(curves.rows.values())));
        });
        return ProtectionFile.inPaperOrder(all, curves -> curves.target().immunity());
    }

    private Target target(Key key, Curves given, int lastDay) {
        Map<Outcome, DailyCurve> curves = new EnumMap<>(Outcome.class);
        given.values.forEach((outcome, points) -> {
            curves.put(outcome, points.daily());
            given.observed.putIfAbsent(outcome, points.span());
        });
        return new Target(key.immunity, curves, given.observed, lastDay, key.ages);
    }

    /** A limit keeps its distance from the curve across points that have none. */
    private static Target limit(Target target, Curves given, Map<Outcome, Points> distances) {
        Target limit = target;
        for (Map.Entry<Outcome, Points> distance : distances.entrySet()) {
            Points values = requireNonNull(given.values.get(distance.getKey()));
            limit = limit.with(
                    distance.getKey(),
                    day -> Math.max(
                            0, Math.min(1, values.at(day) + distance.getValue().at(day))));
        }
        return limit;
    }

    /** Golding's own model puts death below hospitalisation, so that one pair is let through in his format. */
    private void requireOrdered(String immunity, Map<Outcome, Points> outcomes) {
        outcomes.forEach((later, high) -> outcomes.forEach((earlier, low) -> {
            if (earlier.compareTo(later) >= 0 || (file.isGoldings() && later == Outcome.DEATH)) {
                return;
            }
            Stream.concat(high.days().stream(), low.days().stream())
                    .filter(day -> high.span().contains(day) && low.span().contains(day))
                    .filter(day -> Math.max(0, high.at(day)) < low.at(day) - WIDEST_CROSSING - 1e-9)
                    .findFirst()
                    .ifPresent(day -> {
                        throw sheet.error(
                                high.line(day),
                                "on day " + Require.brief(day) + ", " + Names.quoted(immunity) + " has protection from "
                                        + later + " (" + Require.brief(high.at(day)) + ") below that from " + earlier
                                        + " (" + Require.brief(low.at(day))
                                        + ", line " + low.line(day) + "); a later outcome may be lower by "
                                        + WIDEST_CROSSING + " at most");
                    });
        }));
    }
}
