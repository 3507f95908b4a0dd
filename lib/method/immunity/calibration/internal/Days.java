package immunity.calibration.internal;

import immunity.model.Curve;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Chooses the days on which curves are fitted or solved. Between them, the curves are all but straight. */
public final class Days {
    /** A year is fitted at 48 even steps, the twentieth of which meets the kink in the paper's targets. */
    public static final int STEPS = 48;

    /** How far a curve may stray from a line, how much its steepness counts, and how many days may be added for it. */
    private record Rule(double bend, double steep, int most) {}

    /** A straight but steep stretch needs points too, because neither a logistic nor a multiplier is straight there. */
    private static final Rule FITTING = new Rule(0.01, 0.2, 48);

    /** Corners are close enough for a curve to change by no more than about twice this between two of them. */
    private static final double RISE = 0.15;

    /** The day between two others on which some curve strays furthest. */
    private record Stretch(double from, double day, double to, double bend) {}

    private Days() {}

    /** For a fit: even steps, and then the days on which some target strays furthest from the lines between them. */
    public static double[] following(List<Target> targets, int steps) {
        return choose(curves(targets), new Window(0, targets.get(0).lastDay()), steps, FITTING);
    }

    /** The same among the days that have data, with the first and the last of each curve's. */
    static double[] withData(List<Target> targets, int steps) {
        List<Window> all = data(targets);
        return DoubleStream.concat(
                        DoubleStream.of(choose(
                                curves(targets),
                                all.stream().reduce(Window::spanning).orElseThrow(),
                                steps,
                                FITTING)),
                        all.stream().flatMapToDouble(one -> DoubleStream.of(one.from(), one.to())))
                .distinct()
                .sorted()
                .toArray();
    }

    /** The days that the data behind each curve cover. */
    static List<Window> data(List<Target> targets) {
        return targets.stream()
                .flatMap(target -> target.curves().keySet().stream().map(target::data))
                .toList();
    }

    /** The whole days on which the curves turn, so that no corner or spike of more than some size lies between two. */
    static double[] corners(List<Curve> curves, int lastDay, double size) {
        return choose(curves, new Window(0, lastDay), 1, new Rule(size, size / RISE, Integer.MAX_VALUE));
    }

    public static double[] every(int lastDay) {
        return IntStream.rangeClosed(0, lastDay).asDoubleStream().toArray();
    }

    static List<Curve> curves(List<Target> targets) {
        return targets.stream()
                .<Curve>flatMap(target -> target.curves().values().stream())
                .toList();
    }

    private static double[] choose(List<Curve> curves, Window span, int steps, Rule rule) {
        TreeSet<Double> days = new TreeSet<>(Set.of(span.from()));
        PriorityQueue<Stretch> worst = new PriorityQueue<>(
                Comparator.comparingDouble(Stretch::bend).reversed().thenComparingDouble(Stretch::day));
        for (int i = 1; i <= steps; i++) {
            double next = i == steps ? span.to() : span.from() + (span.to() - span.from()) * i / steps;
            worst.add(stretch(curves, days.last(), next, rule));
            days.add(next);
        }
        for (int added = 0; added < rule.most && worst.element().bend > rule.bend; added++) {
            Stretch split = worst.remove();
            days.add(split.day);
            worst.add(stretch(curves, split.from, split.day, rule));
            worst.add(stretch(curves, split.day, split.to, rule));
        }
        return days.stream().mapToDouble(day -> day).toArray();
    }

    private static Stretch stretch(List<Curve> curves, double from, double to, Rule rule) {
        Stretch worst = new Stretch(from, from, to, 0);
        for (double day = Math.floor(from) + 1; day < to; day++) {
            for (Curve curve : curves) {
                double before = curve.at(day) - curve.at(from);
                double after = curve.at(to) - curve.at(day);
                double offLine = Math.abs((before * (to - day) - after * (day - from)) / (to - from));
                double bend = Math.max(offLine, rule.steep * Math.min(Math.abs(before), Math.abs(after)));
                worst = bend > worst.bend ? new Stretch(from, day, to, bend) : worst;
            }
        }
        return worst;
    }
}
