package immunity.calibration;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.TARGETS;
import static immunity.Fixtures.THEORY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.calibration.internal.ForwardMap;
import immunity.calibration.internal.Inverse;
import immunity.calibration.internal.RecursiveFit;
import immunity.engine.HouseholdExperiment;
import immunity.engine.Workers;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Disease;
import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Setting;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationTest {
    private static final HouseholdTheory PAIRS = new HouseholdTheory(SETTING.withSize(2));

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"6.01408, 0.08", "32, 0.35"})
    void bothKindsOfCurveMeetTheTargetsAndTheEngineAgrees(double k, double lostByPluggingIn) {
        HouseholdTheory theory = new HouseholdTheory(SETTING.withK(k));
        List<Waning> tables = Workers.map(2, TARGETS, target -> Calibration.table(target, theory));
        List<Waning> logistics = Workers.map(2, TARGETS, target -> Calibration.logistic(target, theory));
        assertEquals(0, worstGap(tables, theory), 1e-6);
        assertEquals(0, worstGap(logistics, theory), 0.031);
        assertEquals(
                lostByPluggingIn,
                worstGap(TARGETS.stream().map(Calibration::plugIn).toList(), theory),
                0.005);
        for (List<Waning> parameters : List.of(tables, logistics)) {
            EngineCheck check =
                    EngineCheck.run(parameters, theory, new HouseholdExperiment(SETTING, 20_000, 7, 2), () -> {});
            assertTrue(check.verdict().passed() && check.verdict().comparisons() > 100, check.verdict()::toString);
        }
    }

    @Test
    void theEngineCheckFailsWhenTheEngineIsWrong() {
        Setting wrong = SETTING.withDisease(SETTING.disease().with(Disease.Parameter.ASYMPTOMATIC_DAYS, 7));
        EngineCheck check = EngineCheck.run(
                List.of(Calibration.plugIn(TARGETS.get(1))),
                THEORY,
                new HouseholdExperiment(wrong, 20_000, 7, 2),
                () -> {});
        assertFalse(check.verdict().passed());
    }

    @Test
    void sixtyAndNinetyPercentInPairsGiveAQuarter() {
        Target target = flat(Map.of(Outcome.ACQUISITION, 0.6, Outcome.SYMPTOMS, 0.6, Outcome.HOSPITALISATION, 0.9));
        for (Waning waning : List.of(Calibration.table(target, PAIRS), Calibration.logistic(target, PAIRS))) {
            assertEquals(0.25, waning.at(100).hospitalisation(), 1e-9);
            assertEquals(1, waning.at(100).symptoms(), 1e-9);
            assertEquals(1, waning.at(100).death());
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1", "0, 1", "0.5, 1", "0.3, 0.7"})
    void flatTargetsAreMetEvenAtZeroAndOne(double acquisition, double severe) {
        Target target =
                flat(Outcome.each(outcome -> outcome.compareTo(Outcome.HOSPITALISATION) < 0 ? acquisition : severe));
        assertEquals(0, new Realised(Calibration.table(target, THEORY), THEORY).worstGap(target), 1e-3);
        assertEquals(0, new Realised(Calibration.logistic(target, THEORY), THEORY).worstGap(target), 1e-3);
        assertEquals(1 - acquisition, Calibration.plugIn(target).at(0).acquisition());
    }

    @Test
    void theRecursionRecoversLogisticMultipliers() {
        Logistic success = new Logistic(0.9, 0.02, 120);
        Logistic symptoms = new Logistic(0.7, -0.01, 200);
        Target target = new Target(
                "x",
                Map.of(
                        Outcome.ACQUISITION, DailyCurve.of(day -> 1 - success.at(day)),
                        Outcome.SYMPTOMS, DailyCurve.of(day -> 1 - success.at(day) * symptoms.at(day))));
        Waning fitted = RecursiveFit.of(target, day -> 1 - success.at(day));
        for (int day = 0; day <= Curve.LAST_DAY; day += 73) {
            assertEquals(success.at(day), fitted.at(day).acquisition(), 1e-4);
            assertEquals(symptoms.at(day), fitted.at(day).symptoms(), 1e-4);
        }
    }

    @Property(seed = "1")
    void inversionRoundTrips(
            @ForAll @Size(5) List<@DoubleRange(min = 0.02, max = 0.99) Double> f,
            @ForAll @DoubleRange(min = 0.1, max = 200) double k) {
        HouseholdTheory theory = new HouseholdTheory(SETTING.withK(k));
        Multipliers original = Multipliers.of(outcome -> f.get(outcome.ordinal()));
        double[][] asked = {ForwardMap.values(theory.protection(original))};
        Inverse inverse = new Inverse(
                new ForwardMap(theory), List.of(new ForwardMap.Band(AgeBand.ALL, null)), Inverse.EXACT, Inverse.REFUSE);
        Multipliers found = ForwardMap.multipliers(inverse.of(asked, null)[0]);
        Map<Outcome, Double> realised = theory.protection(found);
        theory.protection(original).forEach((outcome, wanted) -> assertEquals(wanted, realised.get(outcome), 1e-8));
        assertEquals(original.acquisition(), found.acquisition(), 1e-6);
    }

    @Property(seed = "2", tries = 15)
    void multipliersStayInRangeAndOutcomesStayOrdered(
            @ForAll @Size(5) List<@DoubleRange(min = 0, max = 1) Double> first,
            @ForAll @Size(5) List<@DoubleRange(min = 0, max = 1) Double> last) {
        Target target = new Target(
                        "x",
                        Outcome.each(outcome -> DailyCurve.of(day -> Math.min(
                                1,
                                (first.get(outcome.ordinal()) * (365 - day) + last.get(outcome.ordinal()) * day)
                                        / 365))))
                .ordered();
        for (Waning waning : List.of(Calibration.logistic(target, PAIRS), Calibration.table(target, PAIRS))) {
            for (double day : new double[] {0, 0.5, 180, 365, 1e4, 1e300}) {
                waning.curves().values().forEach(curve -> assertEquals(0.5, curve.at(day), 0.5));
                List<Double> realised =
                        List.copyOf(PAIRS.protection(waning.at(day)).values());
                IntStream.range(1, 5).forEach(y -> assertTrue(realised.get(y) >= realised.get(y - 1) - 1e-12));
            }
        }
    }

    private static Target flat(Map<Outcome, Double> protection) {
        return new Target(
                "x",
                protection.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, entry -> new DailyCurve(entry.getValue()))));
    }

    private static double worstGap(List<Waning> parameters, HouseholdTheory theory) {
        return IntStream.range(0, TARGETS.size())
                .mapToDouble(i -> new Realised(parameters.get(i), theory).worstGap(TARGETS.get(i)))
                .max()
                .orElseThrow();
    }
}
