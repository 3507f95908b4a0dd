package immunity.calibration;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.TARGETS;
import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.engine.HouseholdExperiment;
import immunity.engine.Sweep;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepInversionTest {
    private static final List<SweepInversion.Point> SWEEP = SweepInversion.points(
            Sweep.run(new HouseholdExperiment(SETTING, HouseholdExperiment.HOUSEHOLDS, 5, 2), () -> {}));

    /** An independent fit missed by 0.0101 at most. Holding η_P below 1 misses by 0.015 or more at most of these. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 3, 6.01408, 8, 12, 24, 32})
    void theExactEffectivenessOfItsVIsCloseToTheTarget(double k) {
        Inversion inversion = new SweepInversion(SWEEP, k);
        HouseholdTheory theory = new HouseholdTheory(SETTING.withK(k));
        for (int percent = 0; percent <= 100; percent++) {
            assertEquals(
                    percent / 100.0,
                    theory.effectiveness(inversion.perAttempt(percent / 100.0)),
                    k < 32 ? 0.008 : 0.013);
        }
    }

    /** With the noise of --quick. A curve that rose anywhere would make v jump, or run backwards. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void everySmallSweepGivesACurveWithOneRoot(long seed) {
        List<SweepInversion.Point> small = SweepInversion.points(
                Sweep.run(new HouseholdExperiment(SETTING, HouseholdExperiment.HOUSEHOLDS / 20, seed, 2), () -> {}));
        for (double k : Sweep.PRESSURES) {
            Inversion inversion = new SweepInversion(small, k);
            for (int percent = 0; percent < 100; percent++) {
                double step = inversion.perAttempt((percent + 1) / 100.0) - inversion.perAttempt(percent / 100.0);
                assertTrue(step > 0 && step < 0.15, "k = " + k + ", V_E = " + percent + "%");
            }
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
        assertRefused(() -> new SweepInversion(SWEEP, k), "the sweep covers only k from 1 to 32");
    }
}
