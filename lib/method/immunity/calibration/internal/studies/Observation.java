package immunity.calibration.internal.studies;

import immunity.engine.Estimate;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Window;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** One estimate as the likelihood sees it: a log relative risk, averaged over a window, with a standard error. */
final class Observation {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(8, 0, 1);

    /** An interval that rounding has closed up is taken to be this precise. */
    private static final double LEAST_ERROR = 0.005;

    /** The lower limit that is assumed for an estimate of 100% that has none. */
    private static final double ASSUMED_LIMIT = 0.5;

    /** With no events the likelihood is exp(−m·RR), and it is 0.025 at the upper 95% limit of RR. */
    private static final double EVENTS_AT_LIMIT = -FastMath.log(0.025);

    /** Studies differ in proportion to the protection, but even with none they differ by this share. */
    static final double LEAST_LOADING = 0.1;

    final Report report;
    final int group;
    final int stages;
    final int study;
    final int curve;
    final int[] parameters;
    final double[] days;
    final double error;

    private final double[][] ramps;
    private final double[] weights;

    /** At each day, how the curves are carried into the row's own design. */
    final Conversions.Tangent[] tangents;

    /** What a shift of 1 in logit protection takes off the log relative risk: the fitted protection. */
    private double loading = 0.5;

    Observation(Report report, WaningModel model, double errorIfUnknown) {
        this.report = report;
        group = model.group(report);
        stages = model.stagesUpTo(report.study().outcome());
        study = model.study(report);
        curve = model.curve(report);
        parameters = IntStream.concat(IntStream.of(model.parametersOf(group, stages)), IntStream.of(study, curve))
                .sorted()
                .toArray();
        Window window = report.study().window();
        int points = window.to() > window.from() ? RULE.getNumberOfPoints() : 1;
        days = IntStream.range(0, points)
                .mapToDouble(i -> window.from() + RULE.getPoint(i) * (window.to() - window.from()))
                .toArray();
        weights = IntStream.range(0, points)
                .mapToDouble(i -> points == 1 ? 1 : RULE.getWeight(i))
                .toArray();
        ramps = DoubleStream.of(days).mapToObj(model::ramps).toArray(double[][]::new);
        tangents =
                DoubleStream.of(days).mapToObj(day -> Conversions.Tangent.SAME).toArray(Conversions.Tangent[]::new);
        error = error(report.study()).orElse(errorIfUnknown);
    }

    /**
     * The standard error that an interval implies. An upper limit of 100% says nothing, so then the lower one serves.
     */
    static OptionalDouble error(Study study) {
        if (!study.hasInterval() || study.estimate() == 1) {
            return OptionalDouble.empty();
        }
        double width = study.upper() < 1
                ? FastMath.log((1 - study.lower()) / (1 - study.upper())) / 2
                : FastMath.log((1 - study.lower()) / (1 - study.estimate()));
        return OptionalDouble.of(Math.max(LEAST_ERROR, width / Estimate.Z95));
    }

    boolean hasNoEvents() {
        return report.study().estimate() == 1;
    }

    double loading() {
        return loading;
    }

    /** Moves the loading a share of the way to that of a fitted log relative risk, and returns the whole way. */
    double load(double logRisk, double stride) {
        double way = Math.max(LEAST_LOADING, -FastMath.expm1(logRisk)) - loading;
        loading += stride * way;
        return Math.abs(way);
    }

    /** The log of the mean relative risk over the window. It fills in any slopes, by level and by log rate. */
    double logRisk(double[] coefficients, double @Nullable [] slopes) {
        double mean = 0;
        double[] passes = new double[stages];
        for (int point = 0; point < days.length; point++) {
            double tilt = tangents[point].tilt();
            double risk = weights[point] * tangents[point].scale();
            for (int stage = 0; stage < stages; stage++) {
                passes[stage] = WaningModel.passes(coefficients, stage, ramps[point]);
                risk *= passes[stage];
            }
            risk *= tilt == 0 ? 1 : FastMath.exp(tilt * FastMath.log(passes[0]));
            mean += risk;
            for (int c = 0; slopes != null && c < slopes.length; c++) {
                int knot = c % WaningModel.COEFFICIENTS - 1;
                slopes[c] += risk
                        * (c < WaningModel.COEFFICIENTS ? 1 + tilt : 1)
                        * (1 - passes[c / WaningModel.COEFFICIENTS])
                        * (knot < 0 ? -1 : coefficients[c] * ramps[point][knot]);
            }
        }
        if (slopes != null) {
            MathArrays.scaleInPlace(1 / mean, slopes);
        }
        return FastMath.log(mean);
    }

    /** The variance about the truth, with a further spread in logit protection. */
    double variance(double spread) {
        return hasNoEvents() ? 1 : error * error + loading * loading * spread * spread;
    }

    /** How far the estimate lies above a prediction, in standard deviations; with no events, its deviance residual. */
    double residual(double logRisk, double spread) {
        return residual(report.study(), logRisk, Math.sqrt(variance(spread)));
    }

    static double residual(Study estimate, double logRisk, double deviation) {
        if (estimate.estimate() == 1) {
            double limit = Math.max(1e-3, 1 - (estimate.hasInterval() ? estimate.lower() : ASSUMED_LIMIT));
            return Math.sqrt(2 * EVENTS_AT_LIMIT * FastMath.exp(logRisk) / limit);
        }
        return (logRisk - FastMath.log(1 - estimate.estimate())) / deviation;
    }

    /** The slope of {@link #residual} in the log relative risk. */
    double slope(double logRisk, double spread) {
        return hasNoEvents() ? residual(logRisk, spread) / 2 : 1 / Math.sqrt(variance(spread));
    }
}
