package immunity.calibration;

import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.Z;
import static immunity.Fixtures.assertMean;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.Quoted;
import immunity.calibration.internal.Doubt;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The curves of a fit to several studies, and their bands, describe the average study. */
class PooledBiasTest {
    private static final Model MODEL = Model.of(THEORY);
    private static final List<Outcome> OUTCOMES =
            List.of(Outcome.ACQUISITION, Outcome.SYMPTOMS, Outcome.HOSPITALISATION);
    private static final List<Window> WINDOWS = List.of(new Window(0, 90), new Window(90, 200), new Window(200, 360));

    /** A row's standard error in log relative risk. */
    private static final double ERROR = 0.08;

    /** The spread between studies, in logit protection, where they differ. */
    private static final double BETWEEN = 0.3;

    /** Which studies report a class's outcome. */
    enum Layout {
        SHARED,
        BY_CLASS,
        BY_OUTCOME,
        /** A study of each outcome, and one more that reports the first class. */
        LINKED;

        List<String> studies(int immunity, Outcome outcome) {
            return switch (this) {
                case SHARED -> List.of("a", "b");
                case BY_CLASS -> List.of("a" + immunity, "b" + immunity);
                case BY_OUTCOME -> List.of(outcome.name());
                case LINKED -> immunity == 0 ? List.of(outcome.name(), "link") : List.of(outcome.name());
            };
        }
    }

    /** Simulated rows, and by class and outcome the protection that a study with no shift sees on each day. */
    record Table(List<Report> rows, Map<String, Map<Outcome, DoubleUnaryOperator>> truth) {
        double truth(Study row) {
            return row.window().mean(truth.get(row.immunity()).get(row.outcome()));
        }
    }

    /** For one table: the mean of the curves less the truth, and the shares of bands wholly above and below it. */
    record Score(double error, double above, double below) {}

    @ParameterizedTest
    @ValueSource(strings = {"pooled-three", "pooled-alike", "pooled-twenty"})
    void curvesRunThroughTheRowsOfTheCases(String name) {
        List<Report> rows = Fixtures.inputs(null, new ArrayList<>())
                .evidence(Path.of("tests/resources/cases", name + ".csv"))
                .reports();
        Fit fit = fit(rows, Fit.Sampling.NONE);
        assertEquals(0, residual(fit), 0.008);
        assertEquals(List.of(), fit.warnings());
    }

    @ParameterizedTest
    @EnumSource
    void curvesRunThroughSimulatedRows(Layout layout) {
        assertCentred(simulate(layout, 10, 0, 1), row -> row);
    }

    @Test
    void soDoThoseOfAgeBands() {
        List<AgeBand> bands = List.of(new AgeBand(0, 64), new AgeBand(65, AgeBand.OLDEST));
        assertCentred(simulate(Layout.SHARED, 6, 0, 2), row -> {
            Study own = row.study();
            int number = Integer.parseInt(own.immunity());
            Study banded =
                    new Study("c" + number / 2, own.outcome(), own.window(), own.estimate(), own.lower(), own.upper());
            return new Report(banded, row.source(), row.line(), null, bands.get(number % 2));
        });
    }

    /** The rows are the same under either design, so one study seems to be shifted from the other. */
    @Test
    void soDoThoseOfMixedDesigns() {
        assertCentred(
                simulate(Layout.SHARED, 4, 0, 3),
                row -> new Report(
                        row.study(),
                        row.source(),
                        row.line(),
                        Design.of(row.source().equals("a") ? Design.Kind.RATE : Design.Kind.EXPOSURE),
                        row.ages()));
    }

    /** Two studies lie 0.4 above and below the truth, and only the higher one reports the last class. */
    @Test
    void aStudyIsCorrectedWhereItReportsAlone() {
        Table table = simulate(Layout.SHARED, 5, 4, new HashMap<>(Map.of("a", 0.4, "b", -0.4)), 0);
        List<Report> rows = table.rows().stream()
                .filter(row -> row.source().equals("a") || !row.name().equals("4"))
                .toList();
        double[] errors = fit(rows, Fit.Sampling.NONE).predictions().stream()
                .filter(one -> one.report().name().equals("4"))
                .mapToDouble(one -> Math.log((1 - one.fitted().value())
                        / (1 - table.truth(one.report().study()))))
                .toArray();
        assertEquals(0, StatUtils.mean(errors), Z * ERROR / Math.sqrt(errors.length));
    }

    /** However many rows two studies have, their average is known only as well as that of any two studies. */
    @Test
    void bandsKeepTheDoubtAboutTheAverageOfFewStudies() {
        double shift = 0.3;
        Table table = simulate(Layout.SHARED, 6, 5, new HashMap<>(Map.of("a", shift, "b", -shift)), 0);
        Fit fit = fit(table.rows(), new Fit.Sampling(100, 1, 2));
        double truth = table.truth().get("0").get(Outcome.SYMPTOMS).applyAsDouble(120);
        double[] logRisks = fit.draws().get(0).stream()
                .mapToDouble(draw -> Math.log(1 - draw.apply(120).get(Outcome.SYMPTOMS)))
                .toArray();
        // The standard error of the mean of the two shifts is the size of either. Draws come in pairs.
        double ratio = Math.sqrt(StatUtils.variance(logRisks)) / (truth * shift);
        assertEquals(0, Math.log(ratio), Z / Math.sqrt(logRisks.length));
        assertMean(Math.log(1 - truth), logRisks);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"1, 8", "3, 4", "14, 2", "60, 1"})
    void curvesAreUnbiasedAtAnySize(int classes, int tables) {
        for (Layout layout : Layout.values()) {
            for (int number = 0; number < tables; number++) {
                assertCentred(simulate(layout, classes, 0, Seeds.derive(classes, number)), row -> row);
            }
        }
    }

    @Tag("slow")
    @Test
    void bandsHoldTheAverageStudy() {
        int[] few = {1, 2, 3, 5, 14};
        Map<String, Double> shares = Map.of(
                "held_alike",
                held(0, 20, few),
                "held_differing",
                held(BETWEEN, 20, few),
                "held_alike_60",
                held(0, 4, 60),
                "held_differing_60",
                held(BETWEEN, 4, 60));
        assertEquals(shares.keySet(), Quoted.check(Path.of("docs/study-model.md"), "## The average study", shares));
    }

    /** The share of bands that hold the truth. A table's bands share its studies, so errors are taken over tables. */
    static double held(double between, int tables, int... sizes) {
        Layout[] layouts = Layout.values();

        List<Score> scores = Workers.map(
                2,
                IntStream.range(0, tables).boxed().toList(),
                number -> score(
                        simulate(layouts[number % 4], sizes[number % sizes.length], between, Seeds.derive(6, number)),
                        number));
        assertMean(0, scores.stream().mapToDouble(Score::error).toArray());
        double[] held =
                scores.stream().mapToDouble(one -> 1 - one.above - one.below).toArray();
        double share = StatUtils.mean(held);
        assertTrue(
                share >= 0.95 - Z * Math.sqrt(StatUtils.variance(held) / held.length), () -> "the bands hold " + share);
        return share;
    }

    /** The mean residual is within the noise of the rows' own mean. */
    private static void assertCentred(Table table, UnaryOperator<Report> relabel) {
        Fit fit = fit(table.rows().stream().map(relabel).toList(), Fit.Sampling.NONE);
        double variance = table.rows().stream()
                .mapToDouble(row -> Math.pow(ERROR * (1 - table.truth(row.study())), 2))
                .sum();
        assertTrue(fit.converged());
        assertEquals(0, residual(fit), Z * Math.sqrt(variance) / table.rows().size());
    }

    static double residual(Fit fit) {
        return fit.predictions().stream()
                .mapToDouble(one -> one.fitted().value() - one.report().study().estimate())
                .average()
                .orElseThrow();
    }

    static Score score(Table table, long seed) {
        Fit fit = fit(table.rows(), new Fit.Sampling(Fit.Sampling.FEWEST, seed, 1));
        assertTrue(fit.converged());
        List<Estimate> errors = new ArrayList<>();
        for (int i = 0; i < fit.targets().size(); i++) {
            for (Outcome outcome : OUTCOMES) {
                for (double day : new double[] {30, 150, 300}) {
                    double truth = table.truth()
                            .get(fit.targets().get(i).immunity())
                            .get(outcome)
                            .applyAsDouble(day);
                    errors.add(Doubt.around(
                            fit.targets().get(i).at(outcome, day) - truth,
                            fit.draws().get(i).stream()
                                    .mapToDouble(draw -> draw.apply(day).get(outcome) - truth)
                                    .toArray()));
                }
            }
        }
        return new Score(
                errors.stream().mapToDouble(Estimate::value).average().orElseThrow(),
                (double) errors.stream().filter(error -> error.low() > 0).count() / errors.size(),
                (double) errors.stream().filter(error -> error.high() < 0).count() / errors.size());
    }

    static Table simulate(Layout layout, int classes, double between, long seed) {
        return simulate(layout, classes, seed, new HashMap<>(), between);
    }

    /**
     * Protection from infection falls exponentially to a floor, and each later stage stops a constant share of the
     * rest. The prior expects neither. A study that is not given a shift in logit protection draws one.
     */
    private static Table simulate(Layout layout, int classes, long seed, Map<String, Double> shifts, double between) {
        Random random = new Random(Seeds.derive(seed, 0));
        Table table = new Table(new ArrayList<>(), new HashMap<>());
        for (int immunity = 0; immunity < classes; immunity++) {
            String name = String.valueOf(immunity);
            double peak = random.nextDouble(0.4, 0.85);
            double floor = random.nextDouble(0, 0.5);
            double scale = random.nextDouble(150, 500);
            double passing = 1;
            for (Outcome outcome : OUTCOMES) {
                double passes = passing;
                DoubleUnaryOperator truth =
                        day -> 1 - passes * (1 - peak * (floor + (1 - floor) * Math.exp(-day / scale)));
                table.truth().computeIfAbsent(name, key -> new HashMap<>()).put(outcome, truth);
                for (String study : layout.studies(immunity, outcome)) {
                    double shift = shifts.computeIfAbsent(study, key -> between * random.nextGaussian());
                    for (Window window : WINDOWS) {
                        double risk = window.mean(day -> 1 / (1 + Math.exp(logit(truth.applyAsDouble(day)) + shift)))
                                * Math.exp(ERROR * random.nextGaussian());
                        double factor = Math.exp(Estimate.Z95 * ERROR);
                        Study seen = new Study(name, outcome, window, 1 - risk, 1 - risk * factor, 1 - risk / factor);
                        table.rows().add(new Report(seen, study, table.rows().size(), null, AgeBand.ALL));
                    }
                }
                passing *= random.nextDouble(0.4, 0.8);
            }
        }
        return table;
    }

    private static double logit(double protection) {
        return Math.log(protection / (1 - protection));
    }

    static Fit fit(List<Report> rows, Fit.Sampling sampling) {
        return Fit.of(List.of(), rows, MODEL, 365, true, null, sampling);
    }
}
