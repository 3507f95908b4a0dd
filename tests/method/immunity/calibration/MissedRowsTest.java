package immunity.calibration;

import static immunity.Fixtures.THEORY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Quoted;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.AgeBand;
import immunity.model.Outcome;
import immunity.tables.Evidence;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** How often tables from the prior and the likelihood of docs/study-model.md are said to have missed rows. */
@Tag("slow")
class MissedRowsTest {
    private static final Model MODEL = Model.of(THEORY);
    private static final int TABLES = 300;
    private static final double LAST = 360;
    private static final double[] KNOTS = {0, LAST / 6, LAST / 2, LAST};

    @Test
    void soundTablesSeldomGetTheWarning() {
        Map<String, Double> shares = Map.of(
                "missed_table", share(true, 0, 0),
                "missed_logistic", share(false, 0, 0),
                "missed_within", share(true, 0.1, 0),
                "missed_between", share(true, 0.1, 0.3));

        assertTrue(shares.get("missed_table") <= 0.05, shares::toString);
        assertEquals(shares.keySet(), Quoted.check(Path.of("docs/study-model.md"), "## Misfit", shares));
    }

    /** The spreads within and between studies are exponential, with these means. */
    private static double share(boolean table, double within, double between) {
        List<List<String>> warnings =
                Workers.map(2, IntStream.range(0, TABLES).boxed().toList(), number -> {
                    Random random = new Random(Seeds.derive(3, number));
                    List<Report> rows = simulate(
                            random,
                            1 + number % 6,
                            within * random.nextExponential(),
                            between * random.nextExponential());
                    Evidence evidence = new Evidence(List.of(), rows);
                    return evidence.calibrate(MODEL, new Plan(table, null, true, null, Fit.Sampling.NONE, 0))
                            .warnings();
                });
        return (double) warnings.stream()
                        .filter(all -> all.toString().contains("misses its rows"))
                        .count()
                / TABLES;
    }

    /** Classes have infection and then hospital, until there are so many curves. Two studies each give some windows. */
    private static List<Report> simulate(Random random, int curves, double within, double between) {
        double[] level = {0.5 + 2 * random.nextGaussian(), -0.5 + 2 * random.nextGaussian()};
        double all = -Math.log(Math.sqrt(365 * LAST)) + random.nextGaussian();
        double[] stages = {all + 0.5 * random.nextGaussian(), all + 0.5 * random.nextGaussian()};
        double[] knots = random.doubles(KNOTS.length)
                .map(unused -> 0.8 * random.nextGaussian())
                .toArray();
        double[] shifts = {between * random.nextGaussian(), between * random.nextGaussian()};
        List<Report> rows = new ArrayList<>();
        for (int first = 0; first < curves; first += 2) {
            double classLevel = random.nextGaussian();
            double classRate = 0.4 * random.nextGaussian();
            DoubleUnaryOperator risk = day -> 1;
            for (int stage = 0; stage < Math.min(2, curves - first); stage++) {
                double a = level[stage] + classLevel + 0.6 * random.nextGaussian();
                double b = stages[stage] + classRate + 0.3 * random.nextGaussian();
                double[] rates = IntStream.range(0, KNOTS.length)
                        .mapToDouble(j -> Math.exp(b + knots[j] + 0.6 * random.nextGaussian()))
                        .toArray();
                DoubleUnaryOperator before = risk;
                risk = day -> before.applyAsDouble(day) / (1 + Math.exp(a - waned(rates, day)));
                for (int study = 0; study < shifts.length; study++) {
                    int windows = (study == 0 ? 2 : 0) + random.nextInt(4);
                    for (int i = 0; i < windows; i++) {
                        Window days = new Window(LAST * i / windows, LAST * (i + 1) / windows);
                        double truth = days.mean(risk);
                        double error = 0.05 * Math.pow(6, random.nextDouble());
                        double seen = truth
                                * Math.exp(error * random.nextGaussian()
                                        + Math.max(0.1, 1 - truth) * (shifts[study] + within * random.nextGaussian()));
                        double factor = Math.exp(Estimate.Z95 * error);
                        Outcome outcome = stage == 0 ? Outcome.ACQUISITION : Outcome.HOSPITALISATION;
                        Study estimate = new Study(
                                "class " + first, outcome, days, 1 - seen, 1 - seen * factor, 1 - seen / factor);
                        rows.add(new Report(estimate, "study " + study, rows.size(), null, AgeBand.ALL));
                    }
                }
            }
        }
        return rows;
    }

    /** The integral up to a day of a rate that is linear between the knots. */
    private static double waned(double[] rates, double day) {
        double sum = 0;
        for (int j = 1; j < KNOTS.length; j++) {
            double span = Math.max(0, Math.min(day, KNOTS[j]) - KNOTS[j - 1]);
            sum += span * (rates[j - 1] + (rates[j] - rates[j - 1]) * span / (KNOTS[j] - KNOTS[j - 1]) / 2);
        }
        return sum;
    }
}
