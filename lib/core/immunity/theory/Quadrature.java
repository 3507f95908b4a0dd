package immunity.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/**
 * The distribution of a positive quantity, as a few points with positive weights.
 *
 * <p>Each octave of values is reduced to the Gauss rule that has its first ten moments. The mean of e^(−sx) is then
 * right to about 1e-9 whatever s is, and sums and products of such quantities stay small.
 */
final class Quadrature {
    private static final int POINTS_PER_OCTAVE = 5;
    private static final double NEGLIGIBLE = 1e-17;

    /** Values below this share of the mean all count as one octave. */
    private static final double FLOOR = 0x1p-32;

    final double[] values;
    final double[] weights;

    private record Point(double value, double weight) {}

    private Quadrature(List<Point> points) {
        values = points.stream().mapToDouble(Point::value).toArray();
        weights = points.stream().mapToDouble(Point::weight).toArray();
    }

    /** A gamma distribution, by the trapezium rule in log x, which converges geometrically. */
    static Quadrature gamma(double mean, double shape) {
        if (mean == 0 || shape > 1e12) {
            return new Quadrature(List.of(new Point(mean, 1)));
        }
        double step = Math.min(0.2, 0.4 / Math.sqrt(shape));
        List<Point> points = new ArrayList<>();
        double total = 0;
        for (int direction : new int[] {1, -1}) {
            double weight = 1;
            for (double y = direction > 0 ? 0 : -step; weight > NEGLIGIBLE; y += direction * step) {
                weight = FastMath.exp(shape * (y - FastMath.expm1(y)));
                total += weight;
                points.add(new Point(mean * FastMath.exp(y), weight));
            }
        }
        double sum = total;
        return reduced(
                points.stream()
                        .map(point -> new Point(point.value, point.weight / sum))
                        .toList(),
                FLOOR);
    }

    /** The distribution of the sum or product of this and an independent quantity. */
    Quadrature combined(Quadrature other, DoubleBinaryOperator operation) {
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            for (int j = 0; j < other.values.length; j++) {
                points.add(
                        new Point(operation.applyAsDouble(values[i], other.values[j]), weights[i] * other.weights[j]));
            }
        }
        return reduced(points, FLOOR);
    }

    /** A mixture, in which values below a share of the mean count as one octave. */
    static Quadrature mixture(List<Quadrature> parts, double[] shares, double floor) {
        List<Point> points = new ArrayList<>();
        for (int part = 0; part < shares.length; part++) {
            Quadrature one = parts.get(part);
            for (int i = 0; i < one.values.length; i++) {
                points.add(new Point(one.values[i], shares[part] * one.weights[i]));
            }
        }
        return reduced(points, floor);
    }

    double mean(DoubleUnaryOperator function) {
        double mean = 0;
        for (int i = 0; i < values.length; i++) {
            mean += weights[i] * function.applyAsDouble(values[i]);
        }
        return mean;
    }

    private static Quadrature reduced(List<Point> points, double floor) {
        double least = floor
                * points.stream()
                        .mapToDouble(point -> point.value * point.weight)
                        .sum();
        return new Quadrature(points.stream()
                .filter(point -> point.weight > NEGLIGIBLE * NEGLIGIBLE)
                .collect(Collectors.groupingBy(
                        point -> Math.getExponent(Math.max(least, point.value)), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(octave -> gauss(octave).stream())
                .filter(point -> point.weight > NEGLIGIBLE)
                .toList());
    }

    /** Stieltjes's recurrence gives the Jacobi matrix; its eigenvalues are the points (Golub and Welsch's method). */
    private static List<Point> gauss(List<Point> points) {
        if (points.size() <= POINTS_PER_OCTAVE) {
            return points;
        }
        DoubleSummaryStatistics range =
                points.stream().mapToDouble(Point::value).summaryStatistics();
        double width = Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin());
        double mass = points.stream().mapToDouble(Point::weight).sum();
        double[] x = points.stream()
                .mapToDouble(point -> (point.value - range.getMin()) / width)
                .toArray();
        double[] current = points.stream()
                .mapToDouble(point -> Math.sqrt(point.weight / mass))
                .toArray();
        double[] previous = new double[x.length];
        double[] diagonal = new double[POINTS_PER_OCTAVE];
        double[] beside = new double[POINTS_PER_OCTAVE];
        int n = 0;
        for (double norm = 0; n < POINTS_PER_OCTAVE && (n == 0 || norm > 1e-7); n++) {
            for (int i = 0; i < x.length; i++) {
                diagonal[n] += x[i] * current[i] * current[i];
            }
            double[] next = new double[x.length];
            for (int i = 0; i < x.length; i++) {
                next[i] = (x[i] - diagonal[n]) * current[i] - norm * previous[i];
            }
            norm = MathArrays.safeNorm(next);
            beside[n] = norm;
            previous = current;
            current = MathArrays.scale(1 / norm, next);
        }
        EigenDecomposition jacobi = new EigenDecomposition(Arrays.copyOf(diagonal, n), Arrays.copyOf(beside, n - 1));
        return IntStream.range(0, n)
                .mapToObj(i -> new Point(
                        Math.max(0, range.getMin() + width * jacobi.getRealEigenvalue(i)),
                        mass * FastMath.pow(jacobi.getEigenvector(i).getEntry(0), 2)))
                .toList();
    }
}
