package immunity.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.junit.jupiter.api.Test;

class FinalSizeTest {
    /** Heasman and Reid (1961); the estimate is that of the R package chainbinomial 0.1.5. */
    @Test
    void recoversThePublishedCommonColdEstimate() {
        int[][] outbreaks = {{423, 131, 60, 36, 14}, {55, 27, 8, 2}};
        UnivariateObjectiveFunction logLikelihood = new UnivariateObjectiveFunction(p -> IntStream.of(0, 1)
                .mapToDouble(i -> {
                    FinalSize sizes = FinalSize.of(i + 1, Kernel.binomial(p), 4 - i, Kernel.binomial(p));
                    return IntStream.rangeClosed(0, 4 - i)
                            .mapToDouble(n -> outbreaks[i][n] * Math.log(sizes.probability(n)))
                            .sum();
                })
                .sum());
        double best = new BrentOptimizer(1e-12, 1e-12)
                .optimize(new MaxEval(500), logLikelihood, GoalType.MAXIMIZE, new SearchInterval(0.01, 0.9))
                .getPoint();
        assertEquals(0.1113308, best, 1e-7);
    }

    /** Ball's equations alternate in sign and are useless here in doubles, so they are solved with 200 digits. */
    @Test
    void matchesBallsEquationsWithAHundredMembers() {
        int n = 99;
        BigDecimal b = new BigDecimal("0.025");
        MathContext digits = new MathContext(200);
        Kernel stay = Kernel.exponentialStay(b.doubleValue(), n);
        FinalSize solved = FinalSize.of(1, stay, n, stay);
        List<BigDecimal> expected = new ArrayList<>();
        for (int l = 0; l <= n; l++) {
            BigDecimal inverseEscape = BigDecimal.ONE.add(b.multiply(BigDecimal.valueOf(n - l)));
            BigDecimal rest = choose(n, l);
            for (int j = 0; j < l; j++) {
                rest = rest.subtract(
                        choose(n - j, l - j).multiply(expected.get(j)).multiply(inverseEscape.pow(j + 1)), digits);
            }
            expected.add(rest.divide(inverseEscape.pow(l + 1), digits));
            assertEquals(1, solved.probability(l) / expected.get(l).doubleValue(), 1e-11);
        }
    }

    @Test
    void oneStayInfectsAsTheRacesSay() {
        Kernel stay = Kernel.exponentialStay(0.5, 2);
        assertEquals(1 / 2.0, stay.probability(0, 2), 1e-15);
        assertEquals(1 / 2.0 * 2 / 3, stay.probability(1, 2), 1e-15);
        assertEquals(1 / 2.0 / 3, stay.probability(2, 2), 1e-15);
    }

    private static BigDecimal choose(int n, int r) {
        BigDecimal result = BigDecimal.ONE;
        for (int i = 1; i <= r; i++) {
            result = result.multiply(BigDecimal.valueOf(n - r + i)).divide(BigDecimal.valueOf(i));
        }
        return result;
    }
}
