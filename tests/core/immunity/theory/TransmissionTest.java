package immunity.theory;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.Z;
import static immunity.Fixtures.assertRefused;
import static immunity.model.Outcome.ACQUISITION;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.calibration.ExactInversion;
import immunity.calibration.Model;
import immunity.engine.Contagion;
import immunity.engine.Engine;
import immunity.engine.HouseholdExperiment;
import immunity.engine.Listener;
import immunity.engine.Network;
import immunity.engine.Population;
import immunity.engine.Proportion;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Disease;
import immunity.model.Multipliers;
import immunity.model.Setting;
import immunity.model.Structure;
import immunity.model.Transition;
import immunity.model.Waning;
import immunity.sheets.Layout;
import immunity.tables.Tables;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** f_T, in the theory, on the engine and through the inversion. */
class TransmissionTest {
    private static final Design RATE = Design.of(Design.Kind.RATE);
    private static final Multipliers F = new Multipliers(0.42, 0.72, 0.3, 1, 1, 0.7);

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/onward.csv", numLinesToSkip = 1)
    void theoryMatchesTheReference(ArgumentsAccessor row) {
        HouseholdTheory theory = new HouseholdTheory(setting(row));
        Multipliers f = multipliers(row);
        assertEquals(row.getDouble(8), theory.transmission(f), 1e-6);
        assertEquals(row.getDouble(8), theory.under(RATE).transmission(f), 1e-6);
        assertEquals(row.getDouble(9), theory.protection(f).get(ACQUISITION), 1e-6);
        assertEquals(row.getDouble(10), theory.under(RATE).protection(f).get(ACQUISITION), 1e-6);
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/onward.csv", numLinesToSkip = 1)
    void theEngineAgreesWithTheReference(ArgumentsAccessor row) {
        Setting setting = setting(row);
        Multipliers f = multipliers(row);
        double hsar = new HouseholdTheory(setting).hsar(0);
        HouseholdExperiment households = new HouseholdExperiment(setting, 30_000, 7, 2);
        assertNear(hsar * (1 - row.getDouble(8)), households.hsarFrom(setting.k(), f));
        assertNear(
                hsar * (1 - row.getDouble(9)), households.risks(setting.k(), f).get(ACQUISITION));
        double unprotected =
                new HouseholdTheory(setting, RATE).compare(f).unprotectedRisks().get(ACQUISITION);
        assertNear(
                unprotected * (1 - row.getDouble(10)),
                new HouseholdExperiment(setting, RATE, 30_000, 7, 2)
                        .risks(setting.k(), f)
                        .get(ACQUISITION));
    }

    @Test
    void theFinalSizeHasTheSameMeanAsTheDesignSolver() {
        Setting setting = SETTING.withDisease(SETTING.disease().with(new Structure(0.5, 4, 0.8)))
                .withSize(5);
        HouseholdTheory theory = new HouseholdTheory(setting);
        assertEquals(theory.risks(F).get(ACQUISITION), theory.finalSize(5, F).mean() / 4, 1e-7);
    }

    /** The bands share an f_E, so they are merged into one kind, and the result is still exact. */
    @Test
    void bandsMayDifferInItAlone() {
        Map<AgeBand, Multipliers> bands = new LinkedHashMap<>();
        bands.put(new AgeBand(0, 19), F.withTransmission(0.1));
        bands.put(new AgeBand(20, AgeBand.OLDEST), F.withTransmission(1));
        Design contacts = Design.of(Design.Kind.CONTACTS);
        List<Comparison> exact =
                List.copyOf(THEORY.under(contacts).compare(bands).values());
        List<HouseholdExperiment.Groups> seen =
                new HouseholdExperiment(SETTING, contacts, 100_000, 3, 2).compare(SETTING.k(), bands, 0);
        for (int band = 0; band < 2; band++) {
            assertNear(
                    exact.get(band).protectedRisks().get(ACQUISITION),
                    seen.get(band).protectedRisks().get(ACQUISITION));
        }
    }

    /** Nobody has symptoms, so the chance of infecting an only housemate is b/(1 + b), for b attempts on average. */
    @ParameterizedTest
    @ValueSource(doubles = {10, 60})
    void itIsFixedOnTheDayOfExposure(double exposure) {
        int pairs = 20_000;
        Population.Builder people = new Population.Builder(List.of(Fixtures.everybody(0, 0, 0, 0)), 2 * pairs);
        Network.Builder groups = new Network.Builder();
        IntStream.range(0, pairs).forEach(pair -> groups.household(people.add(0, 0), people.add(0)));
        Waning dose = new Waning("dose1", Map.of()).withTransmission(day -> day == exposure ? day / 100 : 1);
        Disease disease = SETTING.disease();
        Engine engine = new Engine(
                groups.build(people.build()),
                Contagion.withoutReinfection(disease, 20, List.of(dose)),
                5,
                Listener.NONE);
        IntStream.range(0, pairs).forEach(pair -> engine.attemptFromOutside(2 * pair, exposure));
        double b = exposure / 100 * 20 * disease.meanAttempts(Transition.A_TO_R);
        Fixtures.assertShare(b / (1 + b), engine.runUntil(Double.POSITIVE_INFINITY) - pairs, pairs);
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/onward.csv", numLinesToSkip = 1)
    void theInversionGivesBackTheReferencesMultiplier(ArgumentsAccessor row) {
        ExactInversion inversion = new ExactInversion(new HouseholdTheory(setting(row)));
        assertEquals(
                row.getDouble(7),
                inversion.transmission(row.getDouble(8), multipliers(row).withTransmission(1)),
                1e-5);
    }

    @Test
    void theInversionStopsAtBothEnds() {
        ExactInversion inversion = new ExactInversion(THEORY);
        assertEquals(1, inversion.transmission(0.05, F));
        assertEquals(0, inversion.transmission(1, F));
    }

    @Test
    void copiesKeepIt() {
        assertEquals(0.7, F.with(ACQUISITION, 0.1).transmission());
        assertEquals(F, Waning.constant("a", F).forAges(new AgeBand(0, 9)).at(3));
        assertEquals(F, Waning.daily("a", day -> F).at(3));
    }

    @Test
    void whatCannotUseItRefusesIt() {
        List<Waning> one = List.of(Waning.constant("dose1", F));
        assertRefused(() -> THEORY.under(RATE).tabulated(1e-3).protection(F), "f_T");
        assertRefused(() -> Model.of(THEORY).realised(one, 10, 1), "f_T");
        assertRefused(() -> Tables.parameters(one), "f_T");
        assertRefused(() -> Tables.multipliers(one, Fixtures.TARGETS), "f_T");
        Waning daily = Waning.daily("dose1", day -> Multipliers.NONE.withTransmission(0.5));
        assertRefused(() -> Tables.curves(List.of(daily)), "f_T");
        assertRefused(
                () -> Fixtures.INPUTS
                        .response(Path.of("examples/covasim-runs.csv"), Layout.PLAIN)
                        .protection(F),
                "f_T");
    }

    private static void assertNear(double expected, Proportion seen) {
        assertEquals(0, seen.standardErrorsFrom(expected), Z);
    }

    private static Setting setting(ArgumentsAccessor row) {
        Structure structure = new Structure(row.getDouble(0), row.getDouble(1), row.getDouble(2));
        return SETTING.withDisease(SETTING.disease().with(structure)).withK(row.getDouble(3));
    }

    private static Multipliers multipliers(ArgumentsAccessor row) {
        return new Multipliers(row.getDouble(4), row.getDouble(5), row.getDouble(6), 1, 1, row.getDouble(7));
    }
}
