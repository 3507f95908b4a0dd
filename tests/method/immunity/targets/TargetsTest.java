package immunity.targets;

import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.TARGETS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class TargetsTest {
    private static final List<Target> BASELINE = INPUTS.baseline();

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/antibody-baseline.csv", numLinesToSkip = 1)
    void theBaselineMatchesTheReference(String immunity, String outcome, int day, double protection) {
        Target target = BASELINE.get(ImmunityClass.named(immunity).orElseThrow().ordinal());
        assertEquals(protection, target.at(Outcome.valueOf(outcome.toUpperCase(Locale.ROOT)), day), 1e-6);
    }

    @Test
    void aShiftAddsToTheLogOddsOfOneCurve() {
        Rules rules = new Rules(List.of(new Shift("dose1", Outcome.SYMPTOMS, Math.log(3))), 0.5, 0.5, 152);
        List<Target> shifted = rules.steps().get(0).applyTo(BASELINE);
        double before = BASELINE.get(0).at(Outcome.SYMPTOMS, 10);
        assertEquals(3 * before / (1 + 2 * before), shifted.get(0).at(Outcome.SYMPTOMS, 10), 1e-15);
        assertEquals(BASELINE.get(1).at(10), shifted.get(1).at(10));
    }

    @Test
    void aFittedShiftIsTheMeanDifferenceInLogOdds() {
        Target even = new Target("x", Map.of(Outcome.DEATH, new DailyCurve(0.5)));
        List<Study> studies = DoubleStream.of(0.75, 0.9)
                .mapToObj(ve -> new Study("x", Outcome.DEATH, new Window(0, 30), ve, Double.NaN, Double.NaN))
                .toList();
        assertEquals(
                (Math.log(3) + Math.log(9)) / 2,
                Shift.fit(even, Outcome.DEATH, studies).logOdds(),
                1e-7);
    }

    @Test
    void criticalCareRisesLinearlyToItsPlateau() {
        for (Target target : TARGETS) {
            assertArrayEquals(
                    new double[] {0.52, 0.63, 0.74, 0.74},
                    DoubleStream.of(0, 76, 152, 365)
                            .map(day -> ratio(target, Outcome.CRITICAL, day))
                            .toArray(),
                    1e-9);
        }
    }

    @Test
    void hospitalisationGivenSymptomsStopsWaningAtFiveMonths() {
        for (Target target : TARGETS) {
            double held = ratio(target, Outcome.HOSPITALISATION, 152);
            assertTrue(ratio(target, Outcome.HOSPITALISATION, 151) < held);
            assertEquals(held, ratio(target, Outcome.HOSPITALISATION, 365), 1e-12);
            assertEquals(target.at(Outcome.CRITICAL, 200), target.at(Outcome.DEATH, 200));
        }
    }

    @Property(seed = "1", tries = 30)
    void outcomesStayOrderedWhateverTheShift(
            @ForAll @DoubleRange(min = -8, max = 8) double logOdds, @ForAll @IntRange(max = 2) int outcome) {
        Rules rules = new Rules(List.of(new Shift("dose2", Outcome.ALL.get(outcome), logOdds)), 0.52, 0.74, 152);
        Target target = rules.applyTo(BASELINE.subList(1, 2)).get(0);
        for (int day = 0; day <= Curve.LAST_DAY; day++) {
            List<Double> values = List.copyOf(target.at(day).values());
            assertEquals(values.stream().sorted().toList(), values);
        }
    }

    private static double ratio(Target target, Outcome outcome, double day) {
        return (1 - target.at(outcome, day)) / (1 - target.at(Outcome.ALL.get(outcome.ordinal() - 1), day));
    }
}
