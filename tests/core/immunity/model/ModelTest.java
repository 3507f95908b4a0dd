package immunity.model;

import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTest {
    @ParameterizedTest
    @ValueSource(doubles = {-0.1, 1.1, Double.NaN, Double.POSITIVE_INFINITY})
    void probabilitiesAreCheckedOnConstruction(double bad) {
        assertRefused(() -> Multipliers.NONE.with(Outcome.DEATH, bad), "death multiplier");
        assertRefused(() -> new DailyCurve(0.5, bad), "between 0 and 1");
        assertRefused(() -> Fixtures.everybody(0.5, bad, 0, 0), "hospitalisation");
    }

    @Test
    void logisticFollowsThePapersFormula() {
        Logistic curve = new Logistic(0.8, 0.02, 100);
        assertEquals(0.4, curve.at(100));
        assertEquals(0.8 / (1 + Math.E), curve.at(50), 1e-15);
        assertEquals(1, Logistic.flat(1).at(0));
    }

    @Test
    void logisticMayNotExceedOneAtAnyTime() {
        assertRefused(() -> new Logistic(1.2, 0.001, 5000), "highest multiplier");
        assertEquals(0.6, new Logistic(1.2, -0.01, 0).bound());
    }

    @Test
    void dailyCurveInterpolatesAndThenHolds() {
        Curve curve = new DailyCurve(0.2, 0.6, 0.4);
        assertArrayEquals(
                new double[] {0.3, 0.5, 0.4},
                DoubleStream.of(0.25, 1.5, 900).map(curve::at).toArray(),
                1e-15);
        assertEquals(0.6, curve.bound());
    }

    @Test
    void sizesAreAllottedByLargestRemainder() {
        Mix mix = Mix.of(Fixtures.everybody(1, 0, 0, 0));
        Households households = new Households(List.of(
                new Households.Size(2, 47, mix), new Households.Size(3, 37.5, mix), new Households.Size(4, 15.5, mix)));
        assertArrayEquals(new int[] {5, 4, 1}, households.allot(10));
    }

    @Test
    void classesAreDosesTimesInfection() {
        assertEquals("dose3", ImmunityClass.of(3, false).toString());
        assertEquals("infection", ImmunityClass.of(0, true).toString());
        assertEquals("dose4+infection", ImmunityClass.of(4, true).toString());
    }

    @Test
    void theMovesAreThePapersAndEachBranchStartsWithItsOutcome() {
        assertEquals(
                "SE EP EA AR PI IH IR HC HR CD CR RS",
                Stream.of(Transition.values())
                        .map(move -> move.from().name() + move.to())
                        .collect(Collectors.joining(" ")));
        for (State state : List.of(State.E, State.I, State.H, State.C)) {
            assertEquals(
                    List.of(true, false),
                    Transition.leaving(state).stream()
                            .map(move -> move.outcome().isPresent())
                            .toList());
        }
    }
}
