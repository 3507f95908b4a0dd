package immunity.calibration;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.TARGETS;
import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.engine.HouseholdExperiment;
import immunity.engine.Sweep;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepInversionTest {
    private static final List<SweepInversion.Point> SWEEP = SweepInversion.points(
            Sweep.run(new HouseholdExperiment(SETTING, HouseholdExperiment.HOUSEHOLDS, 5, 2), () -> {}));

    @ParameterizedTest
    @ValueSource(doubles = {1, 3, 6.01408, 8, 12, 24, 32})
    void theExactEffectivenessOfItsVIsCloseToTheTarget(double k) {
        Inversion inversion = new SweepInversion(SWEEP, k);
        HouseholdTheory theory = new HouseholdTheory(SETTING.withK(k));
        for (int percent = 0; percent <= 100; percent++) {
            assertEquals(percent / 100.0, theory.effectiveness(inversion.perAttempt(percent / 100.0)), 0.025);
        }
    }

    @Test
    void thePapersMethodRealisesEveryTargetWithinFivePoints() {
        Inversion inversion = new SweepInversion(SWEEP, SETTING.k());
        for (Target target : TARGETS) {
            Waning fitted = inversion.fit(target);
            assertEquals(0, new Realised(fitted, THEORY).worstGap(target), 0.05);
            DoubleStream.of(0, 100, 1e6)
                    .forEach(day -> assertEquals(1, fitted.curve(Outcome.DEATH).at(day)));
        }
    }

    /** Attack rates proportional to k interpolate geometrically without error, and the form fits one race exactly. */
    @Test
    void recoversACurveOfItsOwnForm() {
        List<SweepInversion.Point> points = Stream.of(1.0, 4.0)
                .flatMap(k ->
                        Sweep.PROTECTIONS.stream().map(v -> new SweepInversion.Point(k, v, k / 2 * (1 - v) / (3 - v))))
                .toList();
        assertEquals(0.6, new SweepInversion(points, 2).perAttempt(0.5), 1e-3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.99, 32.1})
    void aPressureOutsideTheSweepIsRefusedWithTheRange(double k) {
        assertRefused(() -> new SweepInversion(SWEEP, k), "outside the sweep", "from 1 to 32");
    }

    @Test
    void rootsOutsideZeroToOneAreDiscarded() {
        assertEquals(0.5, SweepInversion.onlyRoot(v -> 1 - v * v, 0.25), 1e-9);
    }

    @Test
    void rootsWithMoreInfectionThanNoVaccineAreDiscarded() {
        assertRefused(() -> SweepInversion.onlyRoot(v -> 1 + v, -0.25), "no single v");
    }

    /** This H falls through 0.5 at v = 0.25, and creeps back through it at v = 0.9. */
    @Test
    void unstableRootsAreDiscarded() {
        DoubleUnaryOperator hsar = v -> Math.max(1 - 2 * v, 0.5 + 0.001 * (v - 0.9));
        assertEquals(0.25, SweepInversion.onlyRoot(hsar, 0.5), 1e-9);
    }
}
