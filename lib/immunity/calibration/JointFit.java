package immunity.calibration;

import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits all of a class's logistic curves together, against the protection that they realise in the exact theory. */
final class JointFit {
    private static final int OUTCOMES = Outcome.ALL.size();

    private final HouseholdTheory theory;
    private final List<Shape> shapes;
    private final double[] days;

    /** Prepares to fit curves of these shapes, one per outcome, by their effect on these days. */
    JointFit(HouseholdTheory theory, List<Shape> shapes, double[] days) {
        this.theory = theory;
        this.shapes = shapes;
        this.days = days;
    }

    /** The joint coordinates of five curves. */
    double[] coordinates(List<Logistic> curves) {
        return IntStream.range(0, OUTCOMES)
                .boxed()
                .flatMapToDouble(y -> DoubleStream.of(shapes.get(y).coordinates(curves.get(y))))
                .toArray();
    }

    /** The five curves at some joint coordinates. */
    List<Logistic> curves(double[] x) {
        List<Logistic> curves = new ArrayList<>();
        int offset = 0;
        for (Shape shape : shapes) {
            curves.add(shape.curve(x, offset));
            offset += shape.parameters();
        }
        return curves;
    }

    /** What five curves realise, as [day][outcome]. */
    double[][] realised(List<Logistic> curves) {
        return Stream.of(multipliers(curves)).map(this::protection).toArray(double[][]::new);
    }

    /** Minimises the sum of squared residuals, which depend on the coordinates and on what they realise. */
    double[] minimise(BiFunction<double[], double[][], double[]> residuals, double[] start, double tolerance) {
        if (start.length == 0) {
            return start;
        }
        return LeastSquares.minimiseNear(
                point -> {
                    UnaryOperator<double[][]> tangent = tangent(multipliers(curves(point)));
                    return x -> residuals.apply(x, tangent.apply(multipliers(curves(x))));
                },
                start,
                tolerance);
    }

    /**
     * Realised protection as a linear function of the multipliers, near the given ones. Slopes in all fifteen
     * coordinates then cost five more solutions of the theory per day.
     */
    private UnaryOperator<double[][]> tangent(double[][] centre) {
        double[][] values = new double[days.length][];
        double[][][] slopes = new double[days.length][OUTCOMES][OUTCOMES];
        for (int d = 0; d < days.length; d++) {
            values[d] = protection(centre[d]);
            for (int y = 0; y < OUTCOMES; y++) {
                double step = centre[d][y] > 0.5 ? -LeastSquares.STEP : LeastSquares.STEP;
                double[] nudged = centre[d].clone();
                nudged[y] += step;
                double[] moved = shapes.get(y) == Shape.NONE ? values[d] : protection(nudged);
                for (int z = 0; z < OUTCOMES; z++) {
                    slopes[d][y][z] = (moved[z] - values[d][z]) / step;
                }
            }
        }
        return f -> {
            double[][] result = new double[days.length][];
            for (int d = 0; d < days.length; d++) {
                result[d] = values[d].clone();
                for (int y = 0; y < OUTCOMES; y++) {
                    for (int z = 0; z < OUTCOMES; z++) {
                        result[d][z] += slopes[d][y][z] * (f[d][y] - centre[d][y]);
                    }
                }
            }
            return result;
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

    private double[] protection(double[] f) {
        Map<Outcome, Double> protection = theory.protection(new Multipliers(f[0], f[1], f[2], f[3], f[4]));
        return protection.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
