package immunity.theory;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.model.Households;
import immunity.model.Mix;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Setting;
import immunity.model.Stratum;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class HouseholdTheoryTest {
    @ParameterizedTest
    @CsvFileSource(resources = "/reference/household-hsar.csv", numLinesToSkip = 1)
    void attackRatesMatchTheReference(String size, double k, double v, double hsar) {
        Setting setting = size.equals("all") ? SETTING : SETTING.withSize(Integer.parseInt(size));
        assertEquals(hsar, new HouseholdTheory(setting.withK(k)).hsar(v), 1e-8);
        if (size.equals("2")) {
            assertEquals(hsar, PairTheory.of(setting.withK(k)).hsar(v), 1e-8);
        }
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/realised-protection.csv", numLinesToSkip = 1)
    void realisedProtectionMatchesTheReference(
            double k, double fE, double fP, double fH, double vE, double vP, double vH) {
        Map<Outcome, Double> protection =
                new HouseholdTheory(SETTING.withK(k)).protection(new Multipliers(fE, fP, fH, 1, 1));
        assertEquals(vE, protection.get(Outcome.ACQUISITION), 1e-8);
        assertEquals(vP, protection.get(Outcome.SYMPTOMS), 1e-8);
        assertEquals(vH, protection.get(Outcome.HOSPITALISATION), 1e-8);
    }

    @Test
    void theDefaultPressureIsTheReferenceOne() {
        assertEquals(6.01408, SETTING.k(), 5e-6);
    }

    @Test
    void pairFormulasMatchFractionsWorkedByHand() {
        PairTheory pair = new PairTheory(2, 0.5, 6, 4, 0.6, 0.2);
        assertEquals(1 / 2.0, pair.infectsWhileAsymptomatic(0.5), 1e-15);
        assertEquals(1 / 5.0, pair.infectsWhilePresymptomatic(0.5), 1e-15);
        assertEquals(41 / 60.0, pair.infectsWhileSymptomatic(0.5), 1e-15);
        assertEquals(81 / 125.0, pair.hsar(0.5), 1e-15);
        assertEquals(2077 / 2625.0, pair.unprotectedHsar(), 1e-15);
        assertEquals(1 - 81 / 125.0 * 2625 / 2077, pair.effectiveness(0.5), 1e-15);
    }

    @Test
    void risksInPairsAreProductsAlongTheCourse() {
        Setting setting = alike(Fixtures.everybody(0.5, 0.4, 0.3, 0.2));
        double infected = PairTheory.of(setting).hsar(0.25);
        Map<Outcome, Double> risks = new HouseholdTheory(setting).risks(new Multipliers(0.75, 0.9, 0.8, 0.7, 0.6));
        assertEquals(infected * 0.45 * 0.32 * 0.21, risks.get(Outcome.CRITICAL), 1e-15);
        assertEquals(infected * 0.45 * 0.32 * 0.21 * 0.12, risks.get(Outcome.DEATH), 1e-15);
    }

    @Test
    void anOutcomeThatNeverHappensGivesNoNaN() {
        Map<Outcome, Double> protection =
                new HouseholdTheory(alike(Fixtures.everybody(0.5, 0, 0, 0))).protection(Multipliers.leaky(0.5));
        assertEquals(protection.get(Outcome.SYMPTOMS), protection.get(Outcome.DEATH));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 1.5, 42.7, -0.1, Double.NaN})
    void anUnreachableAttackRateIsRefused(double hsar) {
        assertRefused(() -> HouseholdTheory.atHsar(SETTING, hsar), "cannot be reached", "between");
    }

    private static Setting alike(Stratum stratum) {
        return new Setting(SETTING.disease(), new Households(List.of(new Households.Size(2, 1, Mix.of(stratum)))), 8);
    }
}
