package immunity.engine;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertMean;
import static immunity.Fixtures.assertShare;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.model.Curve;
import immunity.model.DailyCurve;
import immunity.model.Disease;
import immunity.model.ImmunityClass;
import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.State;
import immunity.model.Stratum;
import immunity.model.Transition;
import immunity.model.Waning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EngineTest {
    private static final int N = 100_000;
    private static final Disease DISEASE = SETTING.disease();
    private static final Stratum MILD = Fixtures.everybody(0, 0, 0, 0);

    static Stream<Curve> fastCurves() {
        return Stream.of(
                day -> 0.5 + 0.5 * Math.sin(3 * day),
                new Logistic(0.8, 2, 5),
                new Logistic(1, -1.5, 4),
                new DailyCurve(0, 0.7, 0, 0, 0.7, 0.1, 0, 0.6));
    }

    /** The case is latent for a gamma time l, and then infectious at rate β until an exponential time. */
    @ParameterizedTest
    @MethodSource("fastCurves")
    void thinningMatchesNumericalIntegration(Curve success) {
        double k = 20;
        double beta = k * 0.05 * 0.5;
        double step = 0.01;
        GammaDistribution latency = new GammaDistribution(4, 2.65 / 4);
        // Step the probability of "infectious, with the contact still susceptible" through time.
        double waiting = 0;
        double infected = 0;
        for (double t = 0; t < 150; t += step) {
            double arriving = latency.probability(t, t + step) / 2;
            double hazard = beta * success.at(t + step / 2);
            double leaving = (waiting + arriving) * -Math.expm1(-(hazard + 1 / 5.16) * step);
            infected += leaving * hazard / (hazard + 1 / 5.16);
            waiting += 2 * arriving - leaving;
        }
        List<Waning> everyClass = ImmunityClass.ALL.stream()
                .map(name -> new Waning(name.toString(), Map.of(Outcome.ACQUISITION, success)))
                .toList();
        Engine engine = new Engine(
                Log.groupsOf(2, N, MILD, 0), Contagion.withoutReinfection(DISEASE, k, everyClass), 1, Listener.NONE);
        IntStream.range(0, N).forEach(pair -> engine.infect(2 * pair, 0));
        assertShare(infected, engine.runUntil(Double.POSITIVE_INFINITY), N);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.6, 4})
    void latencyIsGamma(double shape) {
        Log log = courses(DISEASE.with(Disease.Parameter.LATENT_SHAPE, shape), Fixtures.everybody(0.5, 0, 0, 0));
        double[] latencies = log.stays(Transition.E_TO_P, Transition.E_TO_A);
        GammaDistribution gamma = new GammaDistribution(shape, 2.65 / shape);
        assertMean(2.65, latencies);
        for (double quantile : new double[] {0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99}) {
            double day = gamma.inverseCumulativeProbability(quantile);
            assertShare(
                    quantile,
                    DoubleStream.of(latencies).filter(latency -> latency < day).count(),
                    N);
        }
    }

    /** Competing exits with these rates would send 10/11 of cases to hospital, or 5/7 if weighted by η_H. */
    @Test
    void exitsDoNotCompete() {
        Disease disease = DISEASE.with(Disease.Parameter.SYMPTOMATIC_DAYS_TO_HOSPITAL, 1)
                .with(Disease.Parameter.SYMPTOMATIC_DAYS_TO_RECOVERY, 10);
        Log log = courses(disease, Fixtures.everybody(1, 0.2, 0.5, 0.4));
        assertShare(0.2, log.into(State.H).count(), N);
        assertShare(0.2 * 0.5 * 0.4, log.into(State.D).count(), N);
        assertMean(1, log.stays(Transition.I_TO_H));
        assertMean(10, log.stays(Transition.I_TO_R));
        assertMean(3.93, log.stays(Transition.H_TO_C, Transition.H_TO_R));
        assertMean(10.7, log.stays(Transition.C_TO_D, Transition.C_TO_R));
        assertMean(21, log.stays(Transition.R_TO_S));
    }

    /** With stays of almost no length, an infection on day 50 is a recovery on day 50. */
    @Test
    void classAndClockFollowDosesAndRecovery() {
        Disease instant = new Disease(parameter -> parameter == Disease.Parameter.LATENT_SHAPE ? 1 : 1e-9);
        List<String> asked = new ArrayList<>();
        List<Waning> spies = ImmunityClass.ALL.stream()
                .map(name -> new Waning(name.toString(), Map.of(Outcome.ACQUISITION, clock -> {
                    asked.add(name + " " + Math.round(clock));
                    return 0;
                })))
                .toList();
        Engine engine = new Engine(
                Log.groupsOf(1, 1, MILD, 0, 100), Contagion.withReinfection(instant, 1, spies), 1, Listener.NONE);
        DoubleStream.of(30, 80, 99, 100, 130).forEach(day -> engine.attemptFromOutside(0, day));
        engine.runUntil(50);
        engine.infect(0, 50);
        engine.runUntil(365);
        assertEquals(
                List.of(
                        "dose1 30",
                        "dose1+infection 30",
                        "dose1+infection 49",
                        "dose2+infection 0",
                        "dose2+infection 30"),
                asked);
    }

    @ParameterizedTest
    @CsvSource({"10, 0.1192029", "-90, 0.5", "-190, 0.8807971", "11, 1"})
    void aPastDoseHasWanedAndAFutureOneGivesNothing(double doseDay, double expected) {
        Log log = attemptsOnDayTen(MILD, doseDay, Map.of(Outcome.ACQUISITION, new Logistic(1, 0.02, 100)));
        assertShare(expected, log.into(State.E).count(), N);
    }

    @Test
    void laterMultipliersAreThoseAtExposure() {
        Curve halfUntilExposure = clock -> clock <= 10 ? 0.5 : 1;
        Log log = attemptsOnDayTen(Fixtures.everybody(1, 1, 1, 1), 0, Outcome.each(outcome -> halfUntilExposure));
        for (Outcome outcome : Outcome.ALL) {
            assertShare(
                    Math.pow(0.5, outcome.ordinal() + 1),
                    log.into(outcome.state()).count(),
                    N);
        }
    }

    /** The paper's sixth rule: a vaccinated case is as infectious as any other in the same state. */
    @Test
    void immunityDoesNotReduceOnwardTransmission() {
        Population.Builder people = new Population.Builder(List.of(MILD), 0);
        Network.Builder pairs = new Network.Builder();
        IntStream.range(0, N).forEach(pair -> pairs.group(1, people.add(0, 0), people.add(0)));
        Log log = new Log();
        List<Waning> vaccine = List.of(Waning.constant("dose1", Multipliers.leaky(0.5)));
        Engine engine =
                new Engine(pairs.build(people.build()), Contagion.withoutReinfection(DISEASE, 8, vaccine), 1, log);
        IntStream.range(0, N).forEach(pair -> engine.attemptFromOutside(2 * pair, 0));
        engine.runUntil(Double.POSITIVE_INFINITY);
        long cases = log.into(State.E).filter(move -> move.person() % 2 == 0).count();
        assertShare(0.2 / (0.2 + 1 / 5.16), log.into(State.E).count() - cases, cases);
    }

    /** Each pair member is infected by the other, over and over; nobody may be exposed unless susceptible. */
    @Test
    void reinfectionWaitsForTheReturnToSusceptible() {
        Log log = new Log();
        Disease disease = DISEASE.with(Disease.Parameter.RECOVERED_DAYS, 1);
        Engine engine =
                new Engine(Log.groupsOf(4, 200, MILD), Contagion.withReinfection(disease, 100, List.of()), 1, log);
        IntStream.range(0, 200).forEach(group -> engine.infect(4 * group, 0));
        assertTrue(engine.runUntil(100) > 2 * 800);
        Map<Integer, Log.Move> last = new HashMap<>();
        for (Log.Move move : log.moves) {
            Log.Move before = last.put(move.person(), move);
            assertEquals(
                    before == null ? State.S : before.move().to(), move.move().from());
            assertTrue(before == null || before.day() <= move.day());
        }
    }

    private static Log courses(Disease disease, Stratum stratum) {
        Log log = new Log();
        Engine engine =
                new Engine(Log.groupsOf(1, N, stratum), Contagion.withReinfection(disease, 1, List.of()), 1, log);
        IntStream.range(0, N).forEach(person -> engine.infect(person, 0));
        return log;
    }

    private static Log attemptsOnDayTen(Stratum stratum, double doseDay, Map<Outcome, Curve> curves) {
        Log log = new Log();
        Engine engine = new Engine(
                Log.groupsOf(1, N, stratum, doseDay),
                Contagion.withoutReinfection(DISEASE, 1, List.of(new Waning("dose1", curves))),
                1,
                log);
        IntStream.range(0, N).forEach(person -> engine.attemptFromOutside(person, 10));
        engine.runUntil(Double.POSITIVE_INFINITY);
        return log;
    }
}
