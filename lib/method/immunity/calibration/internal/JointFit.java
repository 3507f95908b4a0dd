package immunity.calibration.internal;

import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.theory.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Fits all of a class's logistic curves together, against the protection that they realise in a model. */
public final class JointFit {
    private static final int OUTCOMES = Outcome.ALL.size();
    private static final int AFFECT_SPREAD = Outcome.HOSPITALISATION.ordinal() + 1;

    private final Response theory;
    private final List<Shape> shapes;
    private final double[] days;

    /** Prepares to fit curves of these shapes, one per outcome, by their effect on these days. */
    public JointFit(Response theory, List<Shape> shapes, double[] days) {
        this.theory = theory;
        this.shapes = shapes;
        this.days = days;
    }

    /** The joint coordinates of five curves. */
    public double[] coordinates(List<Logistic> curves) {
        return IntStream.range(0, OUTCOMES)
                .boxed()
                .flatMapToDouble(y -> DoubleStream.of(shapes.get(y).coordinates(curves.get(y), days[days.length - 1])))
                .toArray();
    }

    /** The five curves at some joint coordinates. */
    public List<Logistic> curves(double[] x) {
        List<Logistic> curves = new ArrayList<>();
        int offset = 0;
        for (Shape shape : shapes) {
            curves.add(shape.curve(x, offset, days[days.length - 1]));
            offset += shape.parameters();
        }
        return curves;
    }

    /** What five curves realise, as [day][outcome]. */
    public double[][] realised(List<Logistic> curves) {
        double[][] f = multipliers(curves);
        return tangent(f).apply(f);
    }

    /** Minimises the sum of squared residuals, which depend on what the curves realise. */
    public LeastSquares.Result minimise(Function<double[][], double[]> residuals, double[] start, double tolerance) {
        if (start.length == 0) {
            return new LeastSquares.Result(start, 0, true);
        }
        return LeastSquares.minimiseNear(
                point -> {
                    UnaryOperator<double[][]> tangent = tangent(multipliers(curves(point)));
                    return x -> residuals.apply(tangent.apply(multipliers(curves(x))));
                },
                start,
                tolerance);
    }

    /**
     * Realised protection near the given multipliers. The costly part, the infection ratios, depends only on f_E, f_P
     * and f_H and is replaced by its tangent, so slopes in all fifteen coordinates take three more solutions per day.
     */
    private UnaryOperator<double[][]> tangent(double[][] centre) {
        double[][] ratios = new double[days.length][];
        double[][][] slopes = new double[days.length][AFFECT_SPREAD][OUTCOMES];
        for (int d = 0; d < days.length; d++) {
            ratios[d] = infectionRatios(centre[d]);
            for (int y = 0; y < AFFECT_SPREAD; y++) {
                double step = centre[d][y] > 0.5 ? -LeastSquares.STEP : LeastSquares.STEP;
                double[] nudged = centre[d].clone();
                nudged[y] += step;
                double[] moved = shapes.get(y) == Shape.NONE ? ratios[d] : infectionRatios(nudged);
                for (int z = 0; z < OUTCOMES; z++) {
                    slopes[d][y][z] = (moved[z] - ratios[d][z]) / step;
                }
            }
        }
        return f -> {
            double[][] protection = new double[days.length][OUTCOMES];
            for (int d = 0; d < days.length; d++) {
                double progression = 1;
                for (int z = 0; z < OUTCOMES; z++) {
                    double ratio = ratios[d][z];
                    for (int y = 0; y < AFFECT_SPREAD; y++) {
                        ratio += slopes[d][y][z] * (f[d][y] - centre[d][y]);
                    }
                    progression *= z == 0 ? 1 : f[d][z];
                    protection[d][z] = 1 - ratio * progression;
                }
            }
            return protection;
        };
    }

    private double[][] multipliers(List<Logistic> curves) {
        double[][] f = new double[days.length][OUTCOMES];
        for (int d = 0; d < days.length; d++) {
            for (int y = 0; y < OUTCOMES; y++) {
                f[d][y] = curves.get(y).at(days[d]);
            }
        }
        return f;
    }

    private double[] infectionRatios(double[] f) {
        Map<Outcome, Double> ratios = theory.infectionRatios(ForwardMap.multipliers(f));
        double[] values = new double[OUTCOMES];
        ratios.forEach((outcome, ratio) -> values[outcome.ordinal()] = ratio);
        return values;
    }
}
