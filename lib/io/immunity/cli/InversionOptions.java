package immunity.cli;

import immunity.calibration.SweepInversion;
import immunity.calibration.SweepInversion.Point;
import immunity.engine.Sweep;
import immunity.model.Design;
import immunity.model.Require;
import immunity.model.Structure;
import immunity.sheets.Layout;
import immunity.tables.TableBuilder;
import immunity.tables.internal.results.ResultFiles;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tech.tablesaw.api.Table;

/** The options that choose between the paper's method and the exact one. */
public final class InversionOptions extends Settled {
    private enum Method {
        PAPER,
        EXACT
    }

    @Option(
            names = "--inversion",
            paramLabel = "paper|exact",
            description = "paper (default): invert a simulated sweep, then fit each curve in"
                    + " turn. exact: invert the exact theory, then refine the curves together.")
    private @Nullable Method method;

    @Option(
            names = "--sweep",
            paramLabel = "FILE",
            description = "Reuse this household-sweep.csv, and do not simulate a new one.")
    private @Nullable Path sweep;

    /** Whether either option was given. */
    public boolean given() {
        return method != null || sweep != null;
    }

    /** Whether the exact theory is inverted, as it must be for any design but the paper's. */
    public boolean isExact(HouseholdTheory theory) {
        boolean papers = theory.design().equals(Design.HOUSEHOLD);
        Require.that(
                papers || (method != Method.PAPER && sweep == null),
                "the paper's sweep is of the household design; use --inversion exact");
        Require.that(method != Method.EXACT || sweep == null, "--inversion exact uses no sweep; leave out --sweep");
        return settle("--inversion", method == Method.EXACT || !papers ? Method.EXACT : Method.PAPER) == Method.EXACT;
    }

    /** The k, v and hsar of the user's sweep, or else an earlier script's table. Exact inversion needs neither. */
    public Table sweep(Script script, HouseholdTheory theory, Supplier<Table> earlier) {
        TableBuilder rows = new TableBuilder("sweep", "k", "v", "hsar");
        points(script, theory).ifPresent(all -> all.forEach(one -> rows.row(one.k(), one.v(), one.hsar())));
        return rows.build().isEmpty() ? earlier.get() : rows.build();
    }

    /** The points that need no simulation. Whatever is wrong with them, or with the pressure, is refused here. */
    private Optional<List<Point>> points(Script script, HouseholdTheory theory) {
        double k = theory.setting().k();
        if (isExact(theory)) {
            return Optional.of(Sweep.PROTECTIONS.stream()
                    .map(v -> new Point(k, v, theory.hsar(v)))
                    .toList());
        }
        if (!theory.setting().disease().structure().equals(Structure.PAPER)) {
            script.notice("the paper's inversion fits its pair formula, which holds only for its own model;"
                    + " --inversion exact suits any structure");
        }
        if (sweep == null) {
            SweepInversion.requireWithin(Sweep.PRESSURES, theory.setting(), "add --inversion exact");
            return Optional.empty();
        }
        List<Point> points = ResultFiles.sweep(script.inputs().sources().user(sweep, Layout.PLAIN), theory.setting());
        try {
            SweepInversion.requireWithin(
                    points.stream().map(Point::k).toList(),
                    theory.setting(),
                    "use --inversion exact in place of --sweep");
            new SweepInversion(points, k).perAttempt(0);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(sweep + ": " + e.getMessage(), e);
        }
        List<String> unpaired = unpaired(points, k);
        if (!unpaired.isEmpty()) {
            script.notice(sweep + ": left out the rows at v = " + String.join(", ", unpaired)
                    + ", which only one of the two pressures around k = " + Require.brief(k) + " has");
        }
        return Optional.of(points);
    }

    /** The values of v that cannot be interpolated to a k within the sweep. */
    private static List<String> unpaired(List<Point> points, double k) {
        NavigableSet<Double> swept = new TreeSet<>(points.stream().map(Point::k).toList());
        List<Double> near = Stream.of(swept.floor(k), swept.ceiling(k))
                .flatMap(side -> points.stream().filter(point -> Objects.equals(point.k(), side)))
                .map(Point::v)
                .sorted()
                .toList();
        return near.stream()
                .filter(v -> Collections.frequency(near, v) == 1)
                .map(Require::brief)
                .toList();
    }
}
