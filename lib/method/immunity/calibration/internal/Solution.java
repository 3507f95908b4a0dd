package immunity.calibration.internal;

import static java.util.Objects.requireNonNull;

import immunity.calibration.ResponseCurve;
import immunity.calibration.internal.ForwardMap.Band;
import immunity.engine.Estimate;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.theory.Response;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One class, calibrated: its multipliers, the doubt about them, and what the forward map makes of them. */
public final class Solution {
    private final Goal goal;

    /** It is solved and judged for all of its data, even if an earlier last day cuts the tables short. */
    private final Goal whole;

    private final ForwardMap map;
    private final List<Band> bands;
    private final List<Band> asShown;
    private final Goal shown;

    private final boolean table;
    private final List<Waning> written;
    private final Check calibrated;
    private final Check pluggedIn;
    private final List<String> roughFits = new ArrayList<>();
    private final AtomicInteger unconverged = new AtomicInteger();
    private @Nullable Doubt doubt;
    private @Nullable Polyline certain;
    private boolean modelIsUncertain;

    /** Finds the best multipliers, as a table or as logistic curves. */
    Solution(Goal goal, ForwardMap map, boolean table) {
        this.goal = goal;
        this.map = map;
        whole = goal.withAllData(goal.lastDay());
        bands = goal.bands(map);
        asShown = goal.asShown();
        shown = goal.shown(map, unconverged::incrementAndGet);
        written = table ? whole.table(map, unconverged::incrementAndGet) : logisticCurves();
        this.table = table;

        calibrated = new Check(map, written, whole.lastDay());
        pluggedIn = new Check(map, whole.targets().stream().map(Goal::plugIn).toList(), whole.lastDay());
        // Solved now, while the classes are still spread over the threads.
        Stream.of(calibrated, pluggedIn)
                .forEach(check -> List.of(bands, asShown).forEach(check::under));
    }

    private List<Waning> logisticCurves() {
        List<Waning> curves = new ArrayList<>();
        for (Target target : goal.withAllData(1).asIfAlone(map, unconverged::incrementAndGet)) {
            Response response = map.alone(bands.get(curves.size()).design());
            curves.add(LogisticCurves.of(target, response, warning -> roughFits.add(target.name())));
        }
        return curves;
    }

    /** Makes the draws, unless nothing is uncertain. Then a table stands for all of its own draws. */
    void draw(Models models) {
        Drawing drawing = models.drawing();
        modelIsUncertain = models.differ(bands);
        if (drawing.draws() > 0
                && (modelIsUncertain
                        || goal.aims().stream().anyMatch(aim -> !aim.draws().isEmpty()))) {
            doubt = new Doubt(table ? goal : whole, models::drawn, drawing, !table, unconverged::incrementAndGet);
        } else if (table) {
            certain = Polyline.of(
                    goal.corners(ForwardMap.CORNER), ForwardMap.DAILY, day -> ForwardMap.multipliers(written, day));
        }
    }

    String immunity() {
        return written.get(0).immunity();
    }

    /** The goal as the model's own design shows it. */
    public Goal shown() {
        return shown;
    }

    /** The multipliers that are delivered, by band. */
    public List<Waning> written() {
        return written;
    }

    /** The logistic curves of one draw, which are the best ones if nothing is uncertain. */
    public List<Waning> logistic(int draw) {
        return doubt == null ? written : doubt.draws().get(draw).logistic();
    }

    public Optional<Doubt> doubt() {
        return Optional.ofNullable(doubt);
    }

    /** Every band and outcome. */
    public List<Entry> entries() {
        return IntStream.range(0, written.size())
                .boxed()
                .flatMap(band -> Outcome.ALL.stream().map(outcome -> new Entry(band, outcome)))
                .toList();
    }

    Check check() {
        return calibrated;
    }

    /** The bands whose logistic curves did not converge. */
    List<String> roughFits() {
        return roughFits;
    }

    boolean inverted() {
        return unconverged.get() == 0;
    }

    /** A draw's exact multipliers, which are the best ones if nothing about this class is uncertain. */
    private Polyline table(int draw) {
        return doubt == null ? requireNonNull(certain) : doubt.draws().get(draw).table();
    }

    /** The protection that is wanted on a day, and what the model shows when calibrated and when given that figure. */
    public record View(Estimate wanted, double realised, double pluggedIn) {}

    /** One outcome in one band. */
    public final class Entry {
        private final int band;
        private final Outcome outcome;

        private Entry(int band, Outcome outcome) {
            this.band = band;
            this.outcome = outcome;
        }

        /** The band's curves, which also have its name, its ages and its days. */
        public Target target() {
            return goal.aims().get(band).target();
        }

        public Outcome outcome() {
            return outcome;
        }

        /** The design that the band's curves are stated in, or null if it is the model's own. */
        public @Nullable Design design() {
            return bands.get(band).design();
        }

        public Aim.Basis basis() {
            return goal.aims().get(band).basis().getOrDefault(outcome, Aim.Basis.NONE);
        }

        /** Protection under the design that the band's curves are stated in. */
        public View stated(double day) {
            return view(goal, bands, day);
        }

        /** The same, as the model's own design shows it. */
        public View shown(double day) {
            return view(shown, asShown, day);
        }

        /** An estimate of this curve, moved as the curve moves when the model's own design takes the place of its. */
        public Study shown(Report row) {
            Study given = row.study();
            ToDoubleFunction<Polyline> risk =
                    curves -> 1 - given.window().mean(day -> curves.at(day)[band][outcome.ordinal()]);
            double own = risk.applyAsDouble(calibrated.byDesign(row.design()));
            double ratio = own > 0 ? risk.applyAsDouble(calibrated.under(asShown)) / own : 1;
            return new Study(
                    given.immunity(),
                    outcome,
                    given.window(),
                    1 - ratio * (1 - given.estimate()),
                    1 - ratio * (1 - given.lower()),
                    1 - ratio * (1 - given.upper()));
        }

        /** It has a band if it has a curve, and that or an earlier curve or the model is uncertain. */
        public Estimate multiplier(double day) {
            double best = written.get(band).curve(outcome).at(day);
            boolean uncertain = (modelIsUncertain && restsOnModel())
                    || goal.aims().get(band).uncertain().stream().anyMatch(other -> other.compareTo(outcome) <= 0);
            Estimate alone = new Estimate(best, Double.NaN, Double.NaN);
            Estimate f = doubt != null && uncertain && target().has(outcome)
                    ? doubt.around(best, band, outcome, day)
                    : alone;
            return map.isOurs() || f.high() - f.low() > 1e-9 ? f : alone;
        }

        /** An outcome that shares a curve of runs with the one before is a ratio of targets, whatever that curve is. */
        private boolean restsOnModel() {
            return !(map.alone(design()) instanceof ResponseCurve runs)
                    || Outcome.ALL.subList(0, outcome.ordinal()).stream()
                            .filter(target()::has)
                            .noneMatch(earlier -> runs.forOutcome(earlier)
                                    .outcomes()
                                    .equals(runs.forOutcome(outcome).outcomes()));
        }

        /** The days between which a draw's exact multiplier is straight. */
        public Set<Double> drawnDays(int draw) {
            return target().has(outcome) ? table(draw).days() : Set.of(0.0);
        }

        public double drawnMultiplier(int draw, double day) {
            return table(draw).at(day)[band][outcome.ordinal()];
        }

        /** A draw's own target, under the band's design. */
        public double drawnTarget(int draw, double day) {
            return goal.wanted(draw, day)[band][outcome.ordinal()];
        }

        /** By how much the logistic curves of a draw's class miss its exact multipliers, in protection. */
        public double drawnGap(int draw) {
            return doubt == null ? Double.NaN : doubt.draws().get(draw).gap();
        }

        public double gap() {
            return gap(calibrated, worstDay(calibrated));
        }

        public double plugInGap() {
            return gap(pluggedIn, worstDay(pluggedIn));
        }

        /** The gap that even exact multipliers leave, on the day when the delivered ones do worst. */
        double leastGap() {
            double[][] wanted = goal.wanted(worstDay(calibrated));
            double[][] reached =
                    map.protection(bands, new Inverse(map, bands, unconverged::incrementAndGet).of(wanted, null));
            return Math.abs(reached[band][outcome.ordinal()] - wanted[band][outcome.ordinal()]);
        }

        private View view(Goal aims, List<Band> under, double day) {
            return new View(
                    aims.aims().get(band).at(outcome, day),
                    calibrated.under(under).at(day)[band][outcome.ordinal()],
                    pluggedIn.under(under).at(day)[band][outcome.ordinal()]);
        }

        private int worstDay(Check check) {
            return Collections.max(
                    IntStream.rangeClosed(0, whole.lastDay()).boxed().toList(),
                    Comparator.comparingDouble(day -> gap(check, day)));
        }

        /** A logistic answers only for the days that have data. */
        private double gap(Check check, int day) {
            return !table && target().isExtrapolated(outcome, day)
                    ? 0
                    : Math.abs(check.under(bands).at(day)[band][outcome.ordinal()] - target().at(outcome, day));
        }
    }
}
