package immunity.calibration.internal;

import immunity.calibration.internal.ForwardMap.Band;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.ReportedCurves;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The aims of all the age bands of one class. They share households, so they are met together. */
public record Goal(List<Aim> aims) {
    /** Targets that are certain, and under the model's own design. */
    public static Goal of(List<Target> bands) {
        return new Goal(bands.stream()
                .map(target -> new Aim(ReportedCurves.of(target), Map.of(), Set.of(), List.of()))
                .toList());
    }

    /** No calibration: v = V_E, and each later multiplier is a ratio of targets. */
    public static Waning plugIn(Target target) {
        return Waning.daily(
                        target.immunity(),
                        target.lastDay(),
                        day -> Multipliers.of(outcome -> Math.min(1, target.ratio(outcome, day))))
                .forAges(target.ages());
    }

    /** Gathers the items that share a name, such as the bands of a class, in the order in which the names appear. */
    public static <T> List<List<T>> grouped(List<T> items, Function<T, String> name) {
        return List.copyOf(items.stream()
                .collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    public List<Target> targets() {
        return aims.stream().map(Aim::target).toList();
    }

    public int lastDay() {
        return aims.get(0).target().lastDay();
    }

    /** The same, up to the end of its data or to some day, whichever is later. */
    Goal withAllData(int atLeast) {
        double end = Days.data(targets()).stream().mapToDouble(Window::to).reduce(atLeast, Math::max);
        return new Goal(aims.stream()
                .map(aim -> aim.until((int) Math.min(Window.LATEST_DAY, Math.ceil(end))))
                .toList());
    }

    /** Each band, under the design that its aim is stated in. */
    List<Band> bands(ForwardMap map) {
        return aims.stream()
                .map(aim ->
                        new Band(aim.target().ages(), map.foreign(aim.curves().design())))
                .toList();
    }

    /** Each band, under the model's own design. */
    List<Band> asShown() {
        return aims.stream().map(aim -> new Band(aim.target().ages(), null)).toList();
    }

    double[][] wanted(double day) {
        return ForwardMap.byBand(
                aims.size(), (band, outcome) -> aims.get(band).target().at(outcome, day));
    }

    /** What one draw wants. A band that is certain wants the same in all of them. */
    public double[][] wanted(int draw, double day) {
        return aims.stream()
                .map(aim -> ForwardMap.values(
                        aim.draws().isEmpty()
                                ? aim.target().at(day)
                                : aim.draws().get(draw).apply(day)))
                .toArray(double[][]::new);
    }

    /** The days on which a curve or one of its limits turns by more than some size. */
    double[] corners(double size) {
        return Days.corners(
                Days.curves(aims.stream()
                        .map(Aim::curves)
                        .flatMap(curves -> Stream.of(curves.target(), curves.low(), curves.high()))
                        .distinct()
                        .toList()),
                lastDay(),
                size);
    }

    /** The multipliers that meet the goal on each day, wherever multipliers in [0, 1] can. */
    public List<Waning> table(ForwardMap map, Runnable unconverged) {
        List<Band> bands = bands(map);
        Polyline f = new Inverse(map, bands, unconverged)
                .over(map.couples(bands) ? corners(ForwardMap.CORNER) : Days.every(lastDay()), this::wanted);
        return IntStream.range(0, aims.size())
                .mapToObj(band -> Waning.daily(
                                aims.get(band).target().immunity(),
                                lastDay(),
                                day -> ForwardMap.multipliers(f.at(day)[band]))
                        .forAges(bands.get(band).ages()))
                .toList();
    }

    /**
     * For each band, what its exact multipliers would show if everybody had them. Logistic curves are fitted to that.
     */
    public List<Target> asIfAlone(ForwardMap map, Runnable unconverged) {
        List<Band> bands = bands(map);
        if (!map.couples(bands)) {
            return targets();
        }
        List<Waning> table = table(map, unconverged);
        return IntStream.range(0, aims.size())
                .mapToObj(band -> aims.get(band)
                        .target()
                        .withValues(day -> map.alone(bands.get(band).design())
                                .protection(table.get(band).at(day))))
                .toList();
    }

    /** The same goal as the model's own design sees it: through the inverse under its designs, and then forward. */
    public Goal shown(ForwardMap map, Runnable unconverged) {
        if (bands(map).equals(asShown())) {
            return this;
        }
        Inverse inverse = new Inverse(map, bands(map), unconverged);
        UnaryOperator<double[][]> ratios = wanted -> inverse.riskRatios(wanted, asShown());
        List<Target> best = converted(ReportedCurves::target, ratios);
        boolean certain = aims.stream().allMatch(aim -> aim.uncertain().isEmpty());
        List<Target> low = certain ? best : converted(ReportedCurves::low, ratios);
        List<Target> high = certain ? best : converted(ReportedCurves::high, ratios);
        return new Goal(IntStream.range(0, aims.size())
                .mapToObj(band ->
                        aims.get(band).movedTo(new ReportedCurves(best.get(band), low.get(band), high.get(band), null)))
                .toList());
    }

    private List<Target> converted(Function<ReportedCurves, Target> which, UnaryOperator<double[][]> ratios) {
        Goal goal = of(aims.stream().map(Aim::curves).map(which).toList());
        Polyline daily =
                Polyline.of(goal.corners(ForwardMap.CORNER), ForwardMap.DAILY, day -> ratios.apply(goal.wanted(day)));
        return IntStream.range(0, aims.size())
                .mapToObj(band ->
                        goal.targets().get(band).withValues(day -> scaled(goal.wanted(day)[band], daily.at(day)[band])))
                .toList();
    }

    private static Map<Outcome, Double> scaled(double[] protection, double[] riskRatios) {
        Map<Outcome, Double> scaled = ForwardMap.byOutcome(protection);
        scaled.replaceAll((outcome, value) -> Math.max(0, 1 - (1 - value) * riskRatios[outcome.ordinal()]));
        return scaled;
    }
}
