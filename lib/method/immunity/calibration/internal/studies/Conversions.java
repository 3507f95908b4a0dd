package immunity.calibration.internal.studies;

import immunity.calibration.internal.Aim;
import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.ForwardMap.Band;
import immunity.calibration.internal.Inverse;
import immunity.calibration.internal.Polyline;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Carries the fitted curves into the designs of the rows that have another: through the inverse, and then the forward
 * map. That is too costly for every step of a search, so each day's tangent is kept until the curves move away from it.
 */
final class Conversions {
    /** The change in log relative risk over which a slope is taken. */
    private static final double NUDGE = -0.05;

    /** How far any of a class's log relative risks may move before its tangent is taken again. */
    private static final double STALE = 0.005;

    /**
     * A row's relative risk is that of the curves, times {@code scale} and the first stage's to the power {@code tilt}.
     */
    record Tangent(double scale, double tilt) {
        static final Tangent SAME = new Tangent(1, 0);
    }

    /**
     * By band and outcome: the log relative risks of the curves, and the ratios between the designs there and nearby.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Known(double[][] logRisks, double[][] ratios, double[][] nudged) {}

    private final ForwardMap map;
    private final @Nullable Design from;
    private final double share;
    private final Runnable unconverged;
    private final Map<List<Object>, Known> known = new HashMap<>();

    Conversions(ForwardMap map, @Nullable Design from, double share, Runnable unconverged) {
        this.map = map;
        this.from = from;
        this.share = share;
        this.unconverged = unconverged;
    }

    /** The tangent for a row on a day, when the bands of its class have these log relative risks at each stage. */
    Tangent at(Report row, double day, List<AgeBand> ages, double[][] logRisks) {
        Design to = map.foreign(row.design());
        Known near = known.compute(
                Arrays.asList(row.study().immunity(), to, day),
                (key, last) -> last != null && Polyline.distance(last.logRisks, logRisks) <= STALE
                        ? last
                        : new Known(logRisks, ratios(ages, to, logRisks, 0), ratios(ages, to, logRisks, NUDGE)));
        int band = ages.indexOf(row.ages());
        int y = row.study().outcome().ordinal();
        double tilt = FastMath.log(near.nudged[band][y] / near.ratios[band][y]) / NUDGE;
        return new Tangent(near.ratios[band][y] * FastMath.exp(-tilt * first(near.logRisks[band])), tilt);
    }

    private double[][] ratios(List<AgeBand> ages, @Nullable Design to, double[][] logRisks, double nudge) {
        double[][] wanted = ForwardMap.byBand(
                ages.size(),
                (band, outcome) -> outcome == Outcome.ACQUISITION && Double.isNaN(logRisks[band][0])
                        ? Aim.acquisition(-FastMath.expm1(first(logRisks[band]) + nudge), share)
                        : -FastMath.expm1(logRisks[band][outcome.ordinal()] + nudge));
        return new Inverse(map, ages.stream().map(band -> new Band(band, from)).toList(), 1e-5, unconverged)
                .riskRatios(
                        wanted, ages.stream().map(band -> new Band(band, to)).toList());
    }

    private static double first(double[] logRisks) {
        return DoubleStream.of(logRisks)
                .filter(log -> !Double.isNaN(log))
                .findFirst()
                .orElseThrow();
    }
}
