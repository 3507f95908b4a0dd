package immunity.calibration;

import static immunity.Fixtures.assertRefused;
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
        ResponseCurve curve = ResponseCurve.of(runs, true);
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
}
