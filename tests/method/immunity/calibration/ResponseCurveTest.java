package immunity.calibration;

import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.engine.Estimate;
import immunity.model.DailyCurve;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.sheets.Layout;
import immunity.tables.Inputs;
import immunity.targets.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ResponseCurveTest {
    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(null, notices);

    /** The recovered show 1 − 1.35(1 − v), give or take 0.02, so 0.5 needs v = 0.63. */
    @Test
    void theFewestRunsOfTheRecoveredLeaveOneToMeasureTheNoise() {
        List<ResponseCurve.Run> dosed = Stream.of(0.2, 0.4, 0.6, 0.8)
                .map(v -> new ResponseCurve.Run(v, v))
                .toList();
        List<ResponseCurve.Run> recovered = IntStream.range(0, 4)
                .mapToObj(i -> new ResponseCurve.Run(0.2 + 0.2 * i, -0.08 + 0.27 * i + (i % 2 == 0 ? 0.02 : -0.02)))
                .toList();
        ResponseCurve curve = ResponseCurve.byOutcome("the runs", Map.of(Outcome.ACQUISITION, dosed), false)
                .withRecovered(Map.of(Outcome.ACQUISITION, recovered))
                .forClass("infection");
        Estimate v = curve.perAttempt(
                0.5, IntStream.range(0, 200).mapToObj(curve::replicate).toList());
        assertTrue(v.low() < 0.63 && 0.63 < v.high(), v::toString);
    }

    /** The expected values are from a separate search in each simulator. */
    @ParameterizedTest
    @CsvSource({"covasim, 0.666", "epiworld, 0.519"})
    void findsTheVThatOtherSimulatorsNeed(String name, double v) {
        ResponseCurve curve =
                inputs.response(Path.of("tests/resources/reference/response-" + name + ".csv"), Layout.PLAIN);
        assertEquals(v, ExactInversion.perAttempt(curve, 0.5), 0.01);
    }

    static Stream<DoubleUnaryOperator> shapes() {
        return Stream.of(
                v -> v,
                v -> 1 - Math.pow(1 - v, 3),
                v -> v * v * (3 - 2 * v),
                v -> Math.min(1, 1.6 * v),
                v -> v / (1 + 5 * (1 - v)));
    }

    /** All or nothing, indirect protection, an S, a threshold, and high exposure. */
    @ParameterizedTest
    @MethodSource("shapes")
    void followsAnyRisingShapeThroughNoise(DoubleUnaryOperator truth) {
        Random random = new Random(1);
        double noise = 0.005;
        List<ResponseCurve.Run> runs = IntStream.range(0, 33)
                .mapToObj(i -> new ResponseCurve.Run(
                        i / 3 / 10.0,
                        Math.max(0, 0.5 * (1 - truth.applyAsDouble(i / 3 / 10.0) + noise * random.nextGaussian()))))
                .toList();
        ResponseCurve curve = ResponseCurve.byOutcome("the runs", Map.of(Outcome.ACQUISITION, runs), true);
        for (double effectiveness : new double[] {0.2, 0.5, 0.8}) {
            Estimate v = curve.perAttempt(effectiveness, Model.of(curve, 200, 1).replicates());
            assertEquals(effectiveness, truth.applyAsDouble(v.value()), Fixtures.Z * noise);
            assertTrue(v.low() < v.value() && v.value() < v.high() && v.high() - v.low() < 0.05, v::toString);
        }
    }

    @Test
    void laterOutcomesFollowThePapersRatios() {
        Target target = new Target(
                "x", Map.of(Outcome.ACQUISITION, new DailyCurve(0.6), Outcome.HOSPITALISATION, new DailyCurve(0.9)));
        Multipliers f = Calibration.table(target, read("v,ve/0.2,0.2/0.4,0.4/0.6,0.6/0.8,0.8"))
                .at(0);
        assertEquals(0.4, f.acquisition(), 1e-9);
        assertEquals(0.25, f.hospitalisation(), 1e-9);
        assertRefused(
                () -> read("v,ve/0.1,0.1/0.2,0.2/0.3,0.3/0.4,0.4").requireReaches(target),
                "reach only 0.400",
                "add runs at v = 0.7 and 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v,hsar/0.2,0.4/0.4,0.3/0.6,0.2/0.8,0.1/0.9,0.05     | add runs with v = 0
            v,hsar/0,0.4/0,0.41/0.5,0.2/0.5,0.21/0.9,0.05       | but there are 3; add runs
            v,hsar/0,0.4/0.2,0.41/0.4,0.39/0.6,0.41/0.8,0.4     | no clear trend
            v,hsar/0,0.01/0.2,0.1/0.4,0.2/0.6,0.3/0.8,0.4       | check that v is the share blocked
            k,v,hsar/1,0,0.1/2,0,0.2                            | line 3: the runs are at several values of k
            v,cases/0,10                                        | there is no column "hsar"
            """)
    void poorTablesAreRefused(String text, String advice) {
        assertRefused(() -> read(text), "runs.csv", advice);
    }

    private ResponseCurve read(String text) {
        return inputs.response(Fixtures.write(directory, "runs.csv", text.replace('/', '\n')), Layout.PLAIN);
    }

    /** Covasim showed each target to within 0.005 under these multipliers. */
    @Test
    void eachOutcomeFollowsItsOwnRuns() {
        ResponseCurve curve =
                inputs.response(Path.of("tests/resources/reference/response-covasim-outcomes.csv"), Layout.PLAIN);
        double[] wanted = {0.6, 0.7, 0.9, 0.93, 0.95};
        Target target = new Target("x", Outcome.each(outcome -> new DailyCurve(wanted[outcome.ordinal()])));
        Multipliers f = Calibration.table(target, curve).at(0);
        assertArrayEquals(
                new double[] {0.251, 0.737, 0.306, 0.679, 0.715},
                Outcome.ALL.stream().mapToDouble(f::get).toArray(),
                0.005);
    }

    /** At v = 0.6 the runs leave 0.4 of infections and 0.7 of admissions, and so 0.7 of deaths too. */
    @Test
    void anOutcomeWithoutRunsTakesTheCurveBefore() {
        ResponseCurve curve =
                read("v,outcome,ve/0.2,acquisition,0.2/0.4,acquisition,0.4/0.6,acquisition,0.6/0.8,acquisition,0.8"
                        + "/0.2,Hospitalization,0.1/0.4,Hospitalization,0.2"
                        + "/0.6,Hospitalization,0.3/0.8,Hospitalization,0.4");
        Map<Outcome, Double> seen = curve.protection(Multipliers.leaky(0.6));
        assertArrayEquals(
                new double[] {0.6, 0.6, 0.3, 0.3, 0.3},
                Outcome.ALL.stream().mapToDouble(seen::get).toArray(),
                1e-9);
    }

    /** Two curves of leaky vaccines and a line, as attack rates and as effectiveness, at single runs or replicates. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"5, 1, true", "5, 1, false", "6, 1, true", "7, 1, true", "7, 1, false", "20, 1, true", "5, 4, false"})
    void theIntervalCovers(int values, int repeats, boolean attackRates) {
        Random random = new Random(values);
        int trials = 600;
        int covered = 0;
        for (int trial = 0; trial < trials; trial++) {
            double exposure = new double[] {0, 0.5, 1.5}[trial % 3];
            List<ResponseCurve.Run> runs = IntStream.range(0, values * repeats)
                    .mapToObj(i -> {
                        double v = 0.9 * (i / repeats + (attackRates ? 0 : 1)) / (attackRates ? values - 1 : values);
                        double seen = v / (1 + exposure * (1 - v)) + 0.015 * random.nextGaussian();
                        return new ResponseCurve.Run(v, attackRates ? 0.4 * (1 - seen) : seen);
                    })
                    .toList();
            ResponseCurve curve = ResponseCurve.byOutcome("the runs", Map.of(Outcome.ACQUISITION, runs), attackRates);
            covered += curve.perAttempt(0.5, Model.of(curve, 200, trial).replicates())
                            .covers((1 + exposure) / (2 + exposure))
                    ? 1
                    : 0;
        }
        Fixtures.assertShare(0.95, covered, trials);
    }

    @Test
    void runsThatShareASeedCountOnce() {
        String runs = "/0.2,0.12/0.4,0.22/0.6,0.41/0.8,0.63/0.9,0.81";
        ResponseCurve once = read("v,ve" + runs);
        ResponseCurve thrice = read("v,ve" + runs.repeat(3));
        assertEquals(
                once.perAttempt(0.5, Model.of(once, 50, 1).replicates()),
                thrice.perAttempt(0.5, Model.of(thrice, 50, 1).replicates()));
        assertContains(notices.toString(), "each counts once");
    }
}
