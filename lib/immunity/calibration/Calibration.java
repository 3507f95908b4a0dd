package immunity.calibration;

import immunity.model.Curve;
import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The ways from a target to model parameters. Every target must give protection from acquisition. */
public final class Calibration {
    /** Sums of ever higher powers of the errors lead from least squares to the worst error. */
    private static final int[] POWERS = {2, 6, 16, 48};

    /** The weight of a squared-error term, which keeps the outcomes that are not the worst from drifting. */
    private static final double STAY_CLOSE = 0.03;

    private Calibration() {}

    /** No calibration: v = V_E, and each later multiplier is a ratio of targets. */
    public static Waning plugIn(Target target) {
        return Waning.daily(
                target.immunity(), day -> Multipliers.of(outcome -> Math.min(1, target.ratio(outcome, day))));
    }

    /** Daily multipliers that realise the target exactly, wherever multipliers in [0, 1] can. */
    public static Waning table(Target target, HouseholdTheory theory) {
        ExactInversion inversion = new ExactInversion(theory);
        return Waning.daily(target.immunity(), day -> inversion.multipliers(target.at(day)));
    }

    /** Five logistic curves: the paper's recursive fit, refined jointly to lower the worst realised error. */
    public static Waning logistic(Target target, HouseholdTheory theory) {
        Curve v = new ExactInversion(theory).perAttempt(target);
        List<Logistic> start = Outcome.ALL.stream()
                .map(outcome -> RecursiveFit.curve(target, v, outcome))
                .toList();
        List<Shape> shapes = Outcome.ALL.stream()
                .map(outcome -> shape(target, outcome, start.get(outcome.ordinal())))
                .toList();
        double[] days = RecursiveFit.days(Curve.LAST_DAY);
        JointFit fit = new JointFit(theory, shapes, days);
        List<Outcome> given = List.copyOf(target.curves().keySet());
        double[][] wanted = DoubleStream.of(days)
                .mapToObj(day -> Outcome.ALL.stream()
                        .mapToDouble(outcome -> target.at(outcome, day))
                        .toArray())
                .toArray(double[][]::new);

        List<Logistic> best = start;
        double worst = largest(errors(fit.realised(start), wanted, given));
        double[] x = fit.coordinates(start);
        for (int i = 0; i < POWERS.length && worst > 1e-9; i++) {
            int power = POWERS[i];
            double scale = worst;
            x = fit.minimise((at, realised) -> powered(errors(realised, wanted, given), scale, power), x, 1e-3);
            double reached = largest(errors(fit.realised(fit.curves(x)), wanted, given));
            if (reached < worst) {
                worst = reached;
                best = fit.curves(x);
            }
        }
        return waning(target.immunity(), best);
    }

    static Waning waning(String immunity, List<Logistic> curves) {
        return new Waning(immunity, Outcome.each(outcome -> curves.get(outcome.ordinal())));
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
            return realised[i / given.size()][y] - wanted[i / given.size()][y];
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
