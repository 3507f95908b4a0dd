package immunity.engine;

import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.TARGETS;
import static immunity.Fixtures.assertMean;
import static immunity.Fixtures.assertShare;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.calibration.Calibration;
import immunity.model.AgeBand;
import immunity.model.Disease;
import immunity.model.GroupType;
import immunity.model.State;
import immunity.model.Stratum;
import immunity.model.Waning;
import immunity.tables.CsvWriter;
import immunity.tables.EpidemicTables;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EpidemicTest {
    private static final Disease DISEASE = SETTING.disease();
    private static final List<Waning> IMMUNITY =
            TARGETS.stream().map(Calibration::plugIn).toList();
    private static final SyntheticPopulation RECIPE =
            INPUTS.syntheticPopulation(SETTING.households(), LocalDate.of(2022, 1, 1), null);

    /** The census is checked against each person's state, found by replaying their moves. */
    @Test
    void peopleAreConservedEveryDay() {
        int people = 5000;
        Log log = run(RECIPE.draw(people, 1), 200);
        Census census = new Census(people, 200);
        log.moves.forEach(move -> census.moved(move.person(), move.move(), move.day()));
        for (int day = 0; day <= 200; day++) {
            State[] states = new State[people];
            Arrays.fill(states, State.S);
            for (Log.Move move : log.moves) {
                states[move.person()] = move.day() <= day ? move.move().to() : states[move.person()];
            }
            int total = 0;
            for (State state : State.values()) {
                assertEquals(Collections.frequency(List.of(states), state), census.count(state, day));
                total += census.count(state, day);
            }
            assertEquals(people, total);
        }
        long everInfected = log.into(State.E).map(Log.Move::person).distinct().count();
        int reinfections =
                IntStream.rangeClosed(0, 200).map(census::reinfections).sum();
        assertTrue(reinfections > 0);
        assertEquals(
                everInfected + reinfections,
                IntStream.rangeClosed(0, 200).map(census::infections).sum());
    }

    @Test
    void theDeadStayDeadAndTakeNoDoses() {
        Log log = new Log();
        Network network = Log.groupsOf(500, 1, Fixtures.everybody(1, 1, 1, 0.5), -10, 60, 2000);
        Engine engine = new Engine(network, Contagion.withReinfection(DISEASE, 30, List.of()), 1, log);
        IntStream.range(0, 10).forEach(person -> engine.infect(person, 0));
        IntStream.range(0, 500).forEach(person -> engine.attemptFromOutside(person, 1000));
        engine.runUntil(3000);
        Map<Integer, Double> deaths = log.into(State.D).collect(Collectors.toMap(Log.Move::person, Log.Move::day));
        assertTrue(deaths.size() > 250 && deaths.size() < 500);
        assertTrue(log.moves.stream()
                .allMatch(move -> move.day() <= deaths.getOrDefault(move.person(), Double.MAX_VALUE)));
        for (int person = 0; person < 500; person++) {
            double died = deaths.getOrDefault(person, 3000.0);
            assertEquals(died < 60 ? 1 : died < 2000 ? 2 : 3, engine.dosesTaken(person, 3000));
        }
    }

    /** z = 1 − exp(−R₀(z·s + i)) is the share of susceptibles infected, for shares i of index cases and s of others. */
    @Test
    void oneLargeGroupMatchesTheFinalSizeEquation() {
        double r0 = 8 * 0.05 * (0.3 * 0.5 * 5.16 + 0.7 * (0.75 * 0.75 + 0.1 * 4.25 + 0.9 * 4.41));
        double z = new BrentSolver(1e-12).solve(100, x -> 1 - Math.exp(-r0 * (0.99 * x + 0.01)) - x, 0.1, 1);
        Network network = Log.groupsOf(50_000, 1, Fixtures.everybody(0.7, 0.1, 0, 0));
        assertMean(
                z,
                LongStream.range(0, 40)
                        .mapToDouble(seed -> {
                            Engine engine = new Engine(
                                    network, Contagion.withoutReinfection(DISEASE, 8, List.of()), seed, Listener.NONE);
                            IntStream.range(0, 500).forEach(person -> engine.infect(person, 0));
                            return engine.runUntil(Double.POSITIVE_INFINITY) / 49_500.0;
                        })
                        .toArray());
    }

    /**
     * Groups {0, 1} of weight 1 and {0, 1, 2} of weight 2, with asymptomatic cases who make n attempts per unit weight.
     * Persons 0 and 1 hit each other 2n times on average, and each exchanges n with person 2.
     */
    @Test
    void twoOverlappingGroupsMatchTheExactSolution() {
        int copies = 200_000;
        double n = 4 * 0.05 * 0.5 * 5.16;
        double neither = 1 / (1 + 3 * n);
        double onlyOne = (1 / (1 + n) - neither) / (1 + n);
        double onlyTwo = (1 / (1 + 2 * n) - neither) / (1 + n);
        Population.Builder people = new Population.Builder(List.of(Fixtures.everybody(0, 0, 0, 0)), 0);
        Network.Builder network = new Network.Builder();
        for (int copy = 0; copy < copies; copy++) {
            network.group(1, people.add(0), people.add(0)).group(2, 3 * copy, people.add(0), 3 * copy + 1);
        }
        Log log = new Log();
        Engine engine =
                new Engine(network.build(people.build()), Contagion.withoutReinfection(DISEASE, 4, List.of()), 1, log);
        IntStream.range(0, copies).forEach(copy -> engine.infect(3 * copy, 0));
        engine.runUntil(Double.POSITIVE_INFINITY);
        int[] infected = new int[copies];
        log.into(State.E).forEach(move -> infected[move.person() / 3] += move.person() % 3);
        double[] expected = {neither, onlyOne, onlyTwo, 1 - neither - onlyOne - onlyTwo};
        IntStream.range(0, 4)
                .forEach(set -> assertShare(
                        expected[set],
                        IntStream.of(infected).filter(i -> i == set).count(),
                        copies));
    }

    @Test
    void aDoseOnDayFiftyChangesNothingBeforeIt() {
        Stratum stratum = Fixtures.everybody(0.7, 0.1, 0.3, 0.3);
        for (double[][] doses : new double[][][] {{{}, {50}}, {{-200}, {-200, 50}}}) {
            List<Log.Move> without = run(Log.groupsOf(50, 100, stratum, doses[0]), 150).moves;
            List<Log.Move> with = run(Log.groupsOf(50, 100, stratum, doses[1]), 150).moves;
            List<Log.Move> early =
                    without.stream().filter(move -> move.day() < 50).toList();
            assertTrue(early.size() > 500);
            assertEquals(early, with.stream().filter(move -> move.day() < 50).toList());
            assertNotEquals(without, with);
        }
    }

    @ParameterizedTest
    @EnumSource(Disease.Parameter.class)
    void everyDiseaseParameterChangesTheEpidemic(Disease.Parameter parameter, @TempDir Path data) {
        String table = Fixtures.read(Path.of("data/disease.csv"));
        Fixtures.write(
                data,
                "disease.csv",
                table.replaceFirst("(?m)^" + parameter + ",[\\d.]+", parameter + "," + 1.5 * DISEASE.get(parameter)));
        Epidemic epidemic = new Epidemic(RECIPE.draw(5000, 1), 1000, 100);
        Function<Disease, String> output = disease -> CsvWriter.text(EpidemicTables.daily(Map.of(
                "none", List.of(epidemic.run(Contagion.withReinfection(disease, 8, List.of()), 1, () -> {})))));
        assertEquals(output.apply(DISEASE), output.apply(DISEASE));
        assertNotEquals(
                output.apply(DISEASE),
                output.apply(Fixtures.inputs(data, new ArrayList<>()).disease()));
    }

    @Test
    void importsArriveAtTheStatedRate() {
        Epidemic epidemic = new Epidemic(Log.groupsOf(1, 100_000, Fixtures.everybody(0, 0, 0, 0)), 500, 200);
        Census census = epidemic.run(Contagion.withoutReinfection(DISEASE, 1, List.of()), 1, () -> {})
                .census();
        assertShare(1 - Math.exp(-0.1), census.entries(State.E), 100_000);
    }

    /** vaccination.csv: 88.9% of those over 70 had a third dose, half of them by 13 January and 90% by 11 February. */
    @Test
    void syntheticDosesFollowTheRollout() {
        Population people = RECIPE.draw(200_000, 1).people();
        assertEquals(200_000, people.size());
        int[] old = IntStream.range(0, people.size())
                .filter(person -> people.stratum(person).age().from() == 70)
                .toArray();
        double[] days = IntStream.of(old)
                .mapToDouble(person -> people.doseDay(person, 3) - 14)
                .filter(Double::isFinite)
                .toArray();
        assertShare(0.889, days.length, old.length);
        assertShare(
                0.5 + 0.4 * 0.5 / 29,
                DoubleStream.of(days).filter(day -> day <= 12).count(),
                days.length);
        assertShare(
                0.9 + 0.4 * 0.5 / 29,
                DoubleStream.of(days).filter(day -> day <= 41).count(),
                days.length);
    }

    @Test
    void syntheticGroupsKeepToTheirAges() {
        GroupType school = new GroupType("school", 0.25, 20, new AgeBand(10, 14), 0.8);
        Network network = new SyntheticPopulation(SETTING.households(), List.of(school), List.of()).draw(100_000, 1);
        Map<Boolean, List<Integer>> byBand = IntStream.range(0, 100_000)
                .boxed()
                .collect(Collectors.partitioningBy(
                        person -> network.people().stratum(person).age().from() == 10));
        Predicate<Integer> atSchool =
                person -> IntStream.range(network.firstLink(person), network.firstLink(person + 1))
                        .anyMatch(link -> network.weight(link) == 0.25);
        assertShare(
                0.5 * 0.8,
                byBand.get(true).stream().filter(atSchool).count(),
                byBand.get(true).size());
        assertTrue(byBand.get(false).stream().noneMatch(atSchool));
    }

    private static Log run(Network network, int days) {
        Log log = new Log();
        Engine engine = new Engine(network, Contagion.withReinfection(DISEASE, 12, IMMUNITY), 1, log);
        IntStream.range(0, 100).forEach(i -> engine.attemptFromOutside(50 * i, i / 10.0));
        engine.runUntil(days);
        return log;
    }
}
