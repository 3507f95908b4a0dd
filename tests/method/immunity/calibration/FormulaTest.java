package immunity.calibration;

import static immunity.calibration.Formula.about;
import static immunity.calibration.Formula.positive;
import static immunity.calibration.Formula.share;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import immunity.Fixtures;
import immunity.model.DailyCurve;
import immunity.model.Logistic;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private static final Formula LOGISTIC = (t, c) -> c[0] / (1 + Math.exp(-c[1] * (t - c[2])));
    private static final double[] DAYS =
            IntStream.rangeClosed(0, 365).asDoubleStream().toArray();

    @ParameterizedTest
    @CsvSource({"0.9, 0.01, -200", "0.5, 0.3, 20", "0.8, -0.02, 300", "0.3, -0.01, -50", "0.7, 0.05, 340"})
    void itRecoversALogisticOfAnySignAndSteepness(double height, double rate, double midpoint) {
        Logistic truth = new Logistic(height, rate, midpoint);
        double[] c =
                LOGISTIC.fit(DAYS, DoubleStream.of(DAYS).map(truth::at).toArray(), share(), about(0.01), about(90));
        DoubleStream.of(DAYS).forEach(day -> assertEquals(truth.at(day), LOGISTIC.at(day, c), 1e-4));
    }

    /** The best line through (0, 0), (1, 0) and (2, 3) is −0.5 + 1.5x. Held to a slope of 1, it starts at 0. */
    @Test
    void itGivesTheLeastSquaresLineWithinTheLimits() {
        Formula line = (x, c) -> c[0] + c[1] * x;
        double[] x = {0, 1, 2};
        double[] y = {0, 0, 3};
        assertArrayEquals(new double[] {-0.5, 1.5}, line.fit(x, y, about(1), positive(1)), 1e-3);
        assertArrayEquals(new double[] {0, 1}, line.fit(x, y, about(1), share()), 1e-3);
    }

    @Test
    void aFormulaThatGivesNoNumberIsRefused() {
        Formula broken = (x, c) -> Math.log(-1 - c[0]);
        Fixtures.assertRefused(() -> broken.fit(DAYS, DAYS, share()), "did not converge");
    }

    @Test
    void onlyALogisticIsCalledOne() {
        double[] c = {0.9, 0.02, 100};
        assertEquals(new Logistic(0.9, 0.02, 100), LOGISTIC.curve(c, 365));
        Formula gompertz = (t, b) -> b[0] * Math.exp(-Math.exp(-b[1] * (t - b[2])));
        assertEquals(
                0.9 / Math.E,
                assertInstanceOf(DailyCurve.class, gompertz.curve(c, 365)).at(100),
                1e-12);
    }
}
