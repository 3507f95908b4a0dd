package immunity.calibration;

import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.Quoted;
import immunity.calibration.internal.Doubt;
import immunity.engine.Estimate;
import immunity.engine.Seeds;
import immunity.engine.Workers;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.sheets.Layout;
import immunity.tables.DesignChoice;
import immunity.tables.Evidence;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFitTest {
    private static final Model MODEL = Model.of(THEORY);
    private static final Fit.Sampling SAMPLING = new Fit.Sampling(200, 1, 2);

    /** The windows are long and the curve is steep, so fitting at their middles would not recover it. */
    @Test
    void recoversACurveFromItsWindowAverages() {
        Logistic truth = new Logistic(0.9, 0.03, 100);
        List<Study> studies = Stream.of(
                        new Window(0, 40),
                        new Window(0, 200),
                        new Window(60, 120),
                        new Window(100, 300),
                        new Window(250, 360))
                .map(window -> {
                    double mean = window.mean(day -> THEORY.effectiveness(1 - truth.at(day)));
                    return new Study("x", Outcome.ACQUISITION, window, mean, mean - 0.01, mean + 0.01);
                })
                .toList();
        Fit fit = fit(studies.stream().map(Report::of).toList());
        Waning curve = Calibration.logistic(fit.targets().get(0), THEORY);
        IntStream.of(0, 50, 100, 200, 365)
                .forEach(day -> assertEquals(truth.at(day), curve.at(day).acquisition(), 0.03));
        assertEquals(List.of(), fit.warnings());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            fit-overlapping,        ACQUISITION, 0,    0,    0.5,  0.8
            fit-overlapping,        ACQUISITION, 90,   90,   0.5,  0.8
            fit-spike,              SYMPTOMS,    0,    0,    0.55, 0.9
            fit-no-events,          ACQUISITION, 0,    86,   0.78, 0.83
            fit-before-peak,        ACQUISITION, 1,    46,   0.78, 0.82
            fit-before-peak,        ACQUISITION, 47,   106,  0.58, 0.62
            fit-before-peak,        ACQUISITION, 107,  186,  0.38, 0.42
            fit-sparse-acquisition, ACQUISITION, 0,    186,  0.19, 0.21
            fit-five-years,         ACQUISITION, 1825, 1825, 0.099, 0.101
            fit-decades,            SYMPTOMS,    166,  1811, 0.93, 0.97
            fit-decades,            SYMPTOMS,    3637, 7286, 0.62, 0.70
            """)
    void casesAverageWhatTheyShould(String name, Outcome outcome, double from, double to, double least, double most) {
        Fit fit = fit(name);
        double mean = new Window(from, to).mean(day -> fit.targets().get(0).at(outcome, day));
        assertTrue(least <= mean && mean <= most && fit.targets().get(0).lastDay() >= to, () -> "the mean is " + mean);
        assertEquals(List.of(), fit.warnings());
    }

    @Test
    void misfitIsNamed() {
        assertContains(fit("fit-pooled").warnings().toString(), "misfit");
        assertContains(fit("fit-rising").warnings().toString(), "misfit", "may only wane");
    }

    @Test
    void waningWithinAWeekIsFitted() {
        Target target = read("fit-fast").curves().get(0);
        assertEquals(0, new Realised(Calibration.table(target, THEORY), THEORY).worstGap(target), 1e-9);
        // The target ends in a corner, which no logistic can turn: a search of them all finds none within 0.06.
        ToDoubleFunction<Curve> worst = curve -> IntStream.rangeClosed(0, 24)
                .mapToDouble(step -> step / 4.0)
                .map(day -> Math.abs(THEORY.effectiveness(1 - curve.at(day)) - target.at(Outcome.ACQUISITION, day)))
                .max()
                .orElseThrow();
        double best = 1;
        for (double rate = 0.4; rate < 1.4; rate += 0.01) {
            for (double midpoint = 2; midpoint < 4.5; midpoint += 0.01) {
                best = Math.min(best, worst.applyAsDouble(new Logistic(1, rate, midpoint)));
            }
        }
        assertTrue(best > 0.06);
        assertEquals(
                best, worst.applyAsDouble(Calibration.logistic(target, THEORY).curve(Outcome.ACQUISITION)), 0.007);
        Target fitted = fit(List.of(estimate(0, 1, 0.9, 0.1), estimate(2, 4, 0.5, 0.05), estimate(5, 7, 0.1, 0.03)))
                .targets()
                .get(0);
        assertEquals(0.5, fitted.at(Outcome.ACQUISITION, 3), 0.05);
        assertEquals(0.1, fitted.at(Outcome.ACQUISITION, 6), 0.05);
    }

    @Test
    void oneWindowWanesWithAWideBandAndEnoughDataOverrideThat() {
        Fit sparse = fit(List.of(estimate(0, 60, 0.6, 0.05)));
        Estimate late = band(sparse, 365);
        assertTrue(late.value() < 0.5 && late.high() - late.low() > 0.3, late::toString);
        Fit flat = fit(IntStream.range(0, 12)
                .mapToObj(month -> estimate(30 * month, 30 * month + 30, 0.6, 0.02))
                .toList());
        assertEquals(0.6, flat.targets().get(0).at(Outcome.ACQUISITION, 365), 0.02);
    }

    @Test
    void bundledClassesAllWaneAndOneDoseNeverBeatsThree() {
        Fit fit = Fit.of(List.of(), INPUTS.reports(), MODEL, 730, true, 1.0, Fit.Sampling.NONE);
        assertFalse(fit.warnings().toString().contains("converge"));
        fit.targets()
                .forEach(target ->
                        target.curves().values().forEach(curve -> assertTrue(curve.at(365) < curve.at(0) - 0.01)));
        Target one = fit.targets().get(0);
        Target three = fit.targets().get(2);
        assertEquals("dose1 dose3", one.name() + " " + three.name());
        one.curves()
                .forEach((outcome, curve) -> IntStream.rangeClosed(0, 730)
                        .forEach(day -> assertTrue(curve.at(day) <= three.at(outcome, day))));
    }

    @Test
    void theOrderOfRowsChangesNothing() {
        List<Report> shuffled = new ArrayList<>(INPUTS.reports());
        Collections.shuffle(shuffled, new Random(1));
        Fit.Sampling few = new Fit.Sampling(4, 1, 2);
        assertEquals(
                Fit.of(List.of(), INPUTS.reports(), MODEL, 365, true, 1.0, few).predictions(),
                Fit.of(List.of(), shuffled, MODEL, 365, true, 1.0, few).predictions());
    }

    @Test
    void withoutPoolingAClassIsAsItWouldBeAlone() {
        List<Report> own = INPUTS.reports().stream()
                .filter(report -> report.name().equals("dose1"))
                .toList();
        Map<Outcome, Double> alone = Fit.of(List.of(), own, MODEL, 365, true, 1.0, Fit.Sampling.NONE)
                .targets()
                .get(0)
                .at(300);
        assertEquals(
                alone,
                Fit.of(List.of(), INPUTS.reports(), MODEL, 365, false, 1.0, Fit.Sampling.NONE)
                        .targets()
                        .get(0)
                        .at(300));
        assertNotEquals(
                alone,
                Fit.of(List.of(), INPUTS.reports(), MODEL, 365, true, 1.0, Fit.Sampling.NONE)
                        .targets()
                        .get(0)
                        .at(300));
    }

    /**
     * In designs.csv, f_E = 0.5 at k = 6 shows 0.4148 in the paper's households, 0.3535 among contacts and 0.4453 as a
     * rate.
     */
    @Test
    void eachRowIsFittedUnderItsOwnDesign() {
        List<Report> reports = Map.of(
                        Design.Kind.CONTACTS, 0.35352533, Design.Kind.RATE, 0.44530167, Design.Kind.EXPOSURE, 0.5)
                .entrySet()
                .stream()
                .map(seen -> new Report(
                        estimate(0, 0, seen.getValue(), 0.01).study(), "", 0, Design.of(seen.getKey()), AgeBand.ALL))
                .toList();
        Fit fit = Fit.of(
                List.of(), reports, Model.of(new HouseholdTheory(SETTING.withK(6))), 365, true, 1.0, Fit.Sampling.NONE);
        assertEquals(0.41484392, fit.targets().get(0).at(Outcome.ACQUISITION, 0), 0.001);
    }

    /** Only one of the five kinds of true curve is logistic. */
    @Tag("slow")
    @Test
    void bandsHoldTheTruthOfSimulatedTables() {
        int tables = 300;
        List<double[]> held = Workers.map(2, IntStream.range(0, tables).boxed().toList(), table -> {
            Random random = new Random(Seeds.derive(1, table));
            DoubleUnaryOperator truth =
                    truth(table % 5, 0.5 + 0.45 * random.nextDouble(), 150 + 450 * random.nextDouble());
            Fit fit =
                    Fit.of(List.of(), simulate(truth, random), MODEL, 365, true, 1.0, new Fit.Sampling(200, table, 1));
            return DoubleStream.of(0, 60, 120, 240, 365)
                    .map(day -> band(fit, day).covers(truth.applyAsDouble(day)) ? 1 : 0)
                    .toArray();
        });
        double share = held.stream().flatMapToDouble(DoubleStream::of).average().orElseThrow();
        assertEquals(
                Set.of("coverage"),
                Quoted.check(Path.of("docs/study-model.md"), "## Checks and limits", Map.of("coverage", share)));
        assertTrue(share >= 0.90 && share <= 0.98, () -> "the bands hold " + share);
    }

    private static DoubleUnaryOperator truth(int kind, double peak, double scale) {
        return switch (kind) {
            case 0 -> day -> 1 / (1 + (1 - peak) / peak * Math.exp(1.5 * day / scale));
            case 1 -> day -> peak * Math.exp(-0.7 * day / scale);
            case 2 -> day -> peak * (1 - day / (300 + scale));
            case 3 -> day -> peak * (0.5 + 0.5 * Math.exp(-3 * day / scale));
            default -> day -> peak * Math.exp(-Math.pow(day / (100 + scale), 2));
        };
    }

    /** Two to six studies, which differ in logit protection, each count cases in up to four windows. */
    private static List<Report> simulate(DoubleUnaryOperator truth, Random random) {
        List<Report> reports = new ArrayList<>();
        double between = 0.4 * random.nextDouble();
        for (int study = 2 + random.nextInt(5); study > 0; study--) {
            double shift = between * random.nextGaussian();
            double length = 40 + random.nextInt(60);
            double controls = 100 * Math.exp(2.5 * random.nextDouble());
            for (int window = random.nextInt(4); window >= 0; window--) {
                Window days = new Window(window * length, (window + 1) * length);
                double risk = days.mean(
                        day -> 1 / (1 + Math.exp(shift) * truth.applyAsDouble(day) / (1 - truth.applyAsDouble(day))));
                UniformRandomProvider counts = Seeds.generator(random.nextLong());
                double dosed =
                        Math.max(0.5, PoissonSampler.of(counts, controls * risk).sample());
                double others = PoissonSampler.of(counts, controls).sample();
                Study seen = estimate(days.from(), days.to(), 1 - dosed / others, Math.sqrt(1 / dosed + 1 / others))
                        .study();
                reports.add(new Report(seen, "study " + study, reports.size(), null, AgeBand.ALL));
            }
        }
        return reports;
    }

    private static Estimate band(Fit fit, double day) {
        return Doubt.around(
                fit.targets().get(0).at(Outcome.ACQUISITION, day),
                fit.draws().get(0).stream()
                        .mapToDouble(draw -> draw.apply(day).get(Outcome.ACQUISITION))
                        .toArray());
    }

    /** An estimate with this standard error in log relative risk. */
    private static Report estimate(double from, double to, double ve, double error) {
        double factor = Math.exp(Estimate.Z95 * error);
        return Report.of(new Study(
                "x", Outcome.ACQUISITION, new Window(from, to), ve, 1 - (1 - ve) * factor, 1 - (1 - ve) / factor));
    }

    private static Fit fit(List<Report> reports) {
        return Fit.of(List.of(), reports, MODEL, 365, true, 1.0, SAMPLING);
    }

    private static Fit fit(String name) {
        return Fit.of(
                read(name).reportedCurves(),
                read(name).reports(),
                MODEL,
                read(name).lastDay(),
                true,
                1.0,
                SAMPLING);
    }

    private static Evidence read(String name) {
        return Fixtures.inputs(null, new ArrayList<>())
                .evidence(
                        Path.of("tests/resources/cases", name + ".csv"),
                        new Layout(
                                "--",
                                null,
                                List.of("ignore=*"),
                                List.of(),
                                List.of(),
                                List.of(),
                                List.of(),
                                Layout.Measure.FRACTION,
                                null),
                        DesignChoice.NONE);
    }
}
