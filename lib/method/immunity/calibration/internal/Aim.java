package immunity.calibration.internal;

import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Study;
import immunity.targets.Target;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * What one age band of a class should show in one kind of study, and the doubt about that.
 *
 * @param basis where each curve comes from
 * @param uncertain the outcomes whose limits mean something
 * @param draws curves that are as plausible as the best; none if nothing says how uncertain it is
 */
public record Aim(
        ReportedCurves curves,
        Map<Outcome, Basis> basis,
        Set<Outcome> uncertain,
        List<DoubleFunction<Map<Outcome, Double>>> draws) {
    /** Where a curve comes from. */
    public enum Basis {
        /** The class has rows for this outcome. */
        GIVEN,
        /** The pooled model predicts it from other classes. */
        BORROWED,
        /** It is a share of the protection against a later outcome. */
        ASSUMED,
        /** There is no curve, and the multiplier is 1. */
        NONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A table's curves are aims as they stand. A draw moves all of them together, towards their limits. */
    public static Aim of(ReportedCurves given, int lastDay, double share, Drawing drawing) {
        Map<Outcome, Basis> basis = new EnumMap<>(Outcome.class);
        Set<Outcome> uncertain = EnumSet.noneOf(Outcome.class);
        given.rows().forEach(row -> basis.put(row.study().outcome(), Basis.GIVEN));
        given.rows().stream()
                .map(Report::study)
                .filter(Study::hasInterval)
                .forEach(row -> uncertain.add(row.outcome()));
        if (basis.isEmpty()) {
            given.target().curves().keySet().forEach(outcome -> basis.put(outcome, Basis.GIVEN));
            uncertain.addAll(given.hasLimits() ? basis.keySet() : Set.of());
        }
        Outcome earliest = Collections.min(basis.keySet());
        boolean assumed = basis.putIfAbsent(Outcome.ACQUISITION, Basis.ASSUMED) == null;
        if (uncertain.contains(earliest)) {
            uncertain.add(Outcome.ACQUISITION);
        }

        ReportedCurves curves = given.map(one -> (assumed
                        ? one.with(Outcome.ACQUISITION, day -> acquisition(one.at(earliest, day), share))
                        : one)
                .until(lastDay));
        double[] normals = Drawing.normals(
                uncertain.isEmpty() ? 0 : drawing.draws(),
                Seeds.derive(drawing.seed(), given.target().name().hashCode()));
        return new Aim(
                curves,
                basis,
                uncertain,
                DoubleStream.of(normals)
                        .mapToObj(z -> shifted(curves, z / Estimate.Z95))
                        .toList());
    }

    /** The protection from acquisition that takes a share of that from a later outcome, in log relative risk. */
    public static double acquisition(double later, double share) {
        return share == 1 ? later : 1 - StrictMath.pow(1 - later, share);
    }

    public Target target() {
        return curves.target();
    }

    /** The same, up to another day. Its curves must reach at least as far as its data do. */
    public Aim until(int day) {
        return new Aim(curves.map(one -> one.until(day)), basis, uncertain, draws);
    }

    /** The best curves with their 95% limits, which are NaN where nothing says how uncertain a curve is. */
    public Estimate at(Outcome outcome, double day) {
        boolean known = uncertain.contains(outcome);
        return new Estimate(
                target().at(outcome, day),
                known ? curves.low().at(outcome, day) : Double.NaN,
                known ? curves.high().at(outcome, day) : Double.NaN);
    }

    /** Other curves in place of these. Each draw keeps its place between the curves and their limits. */
    Aim movedTo(ReportedCurves other) {
        UnaryOperator<DoubleFunction<Map<Outcome, Double>>> move = draw -> day -> {
            Map<Outcome, Double> protection = draw.apply(day);
            protection.replaceAll((outcome, value) -> {
                double step = value - target().at(outcome, day);
                double from = (step > 0 ? curves.high() : curves.low()).at(outcome, day) - target().at(outcome, day);
                double to = (step > 0 ? other.high() : other.low()).at(outcome, day)
                        - other.target().at(outcome, day);
                return Math.max(
                        0,
                        Math.min(1, other.target().at(outcome, day) + step * (Math.abs(from) < 1e-3 ? 1 : to / from)));
            });
            return protection;
        };
        return new Aim(other, basis, uncertain, draws.stream().map(move).toList());
    }

    /** Curves that lie this share of the way to the upper limits, or to the lower if negative, and stay in order. */
    private static DoubleFunction<Map<Outcome, Double>> shifted(ReportedCurves curves, double share) {
        Target limit = share > 0 ? curves.high() : curves.low();
        return day -> {
            Map<Outcome, Double> protection = curves.target().at(day);
            double floor = 0;
            for (Map.Entry<Outcome, Double> one : protection.entrySet()) {
                floor = Math.max(
                        floor,
                        Math.min(1, one.getValue() + Math.abs(share) * (limit.at(one.getKey(), day) - one.getValue())));
                one.setValue(floor);
            }
            return protection;
        };
    }
}
