package immunity.calibration.internal;

import immunity.model.Curve;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.Response;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** A class's five logistic curves: the paper's recursive fit, refined jointly to lower the worst realised error. */
public final class LogisticCurves {
    /** Sums of ever higher powers of the errors lead from least squares to the worst error. */
    private static final int[] POWERS = {2, 6, 16, 48};

    /** The weight of a squared-error term, which keeps the outcomes that are not the worst from drifting. */
    private static final double STAY_CLOSE = 0.03;

    /** A search that is still creeping along a flat valley at this gap has nothing of use left to find. */
    private static final double CLOSE_ENOUGH = 1e-3;

    private LogisticCurves() {}

    /**
     * Each curve is fitted on the days that have data for it. The callback hears of it if the last search ran out of
     * steps while still improving.
     */
    public static Waning of(Target target, Response theory, Consumer<String> warnings) {
        double[] days = Days.withData(List.of(target), Days.STEPS);
        Curve v = day -> Inverse.perAttempt(theory, target.at(Outcome.ACQUISITION, day));
        List<Logistic> start = RecursiveFit.of(target, v, days, () -> {}).curves().values().stream()
                .map(Logistic.class::cast)
                .toList();
        List<Shape> shapes = Outcome.ALL.stream()
                .map(outcome -> shape(target, outcome, start.get(outcome.ordinal())))
                .toList();

        JointFit fit = new JointFit(theory, shapes, days);
        List<Outcome> given = List.copyOf(target.curves().keySet());
        double[][] wanted = DoubleStream.of(days)
                .mapToObj(day -> Outcome.ALL.stream()
                        .mapToDouble(y -> target.isExtrapolated(y, day) ? Double.NaN : target.at(y, day))
                        .toArray())
                .toArray(double[][]::new);

        List<Logistic> best = start;
        double worst = largest(errors(fit.realised(start), wanted, given));
        double[] x = fit.coordinates(start);
        boolean converged = true;
        for (int i = 0; i < POWERS.length && worst > 1e-9; i++) {
            int power = POWERS[i];
            double scale = worst;
            LeastSquares.Result result =
                    fit.minimise(realised -> powered(errors(realised, wanted, given), scale, power), x, 1e-3);
            x = result.point();
            converged = result.converged();
            double reached = largest(errors(fit.realised(fit.curves(x)), wanted, given));
            if (reached < worst) {
                worst = reached;
                best = fit.curves(x);
            }
        }
        if (!converged && worst > CLOSE_ENOUGH) {
            warnings.accept("the search for the logistic curves of " + target.name()
                    + " did not converge; the gap that it reached is shown");
        }
        List<Logistic> curves = best;
        return new Waning(target.immunity(), Outcome.each(outcome -> curves.get(outcome.ordinal())), target.ages());
    }

    /** A curve that the recursion found to be flat stays flat. */
    private static Shape shape(Target target, Outcome outcome, Logistic start) {
        if (!target.has(outcome)) {
            return Shape.NONE;
        }
        return start.isFlat() ? Shape.FLAT : Shape.FREE;
    }

    private static double[] errors(double[][] realised, double[][] wanted, List<Outcome> given) {
        double[] errors = new double[realised.length * given.size()];
        Arrays.setAll(errors, i -> {
            int y = given.get(i % given.size()).ordinal();
            int day = i / given.size();
            return Double.isNaN(wanted[day][y]) ? 0 : realised[day][y] - wanted[day][y];
        });
        return errors;
    }

    /** Residuals whose squares are (error/scale)^power plus the small squared-error term. */
    private static double[] powered(double[] errors, double scale, int power) {
        double[] residuals = new double[errors.length];
        Arrays.setAll(residuals, i -> {
            double relative = errors[i] / scale;
            double square = Math.min(relative * relative, 1e4);
            double steep = 1;
            for (int p = 2; p < power; p += 2) {
                steep *= square;
            }
            return relative * Math.sqrt(steep + STAY_CLOSE * STAY_CLOSE);
        });
        return residuals;
    }

    private static double largest(double[] errors) {
        return DoubleStream.of(errors).map(Math::abs).max().orElseThrow();
    }
}
