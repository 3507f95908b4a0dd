package immunity.calibration;

import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.THEORY;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Study;
import immunity.targets.Window;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFitTest {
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
        StudyFit fit = StudyFit.of(studies, THEORY);
        IntStream.of(0, 50, 100, 200, 365)
                .forEach(day -> assertEquals(truth.at(day), fit.waning().at(day).acquisition(), 0.005));
        assertEquals(List.of(), fit.notices());
    }

    /** An inverse-variance fit would give 0.80, and an unweighted one 1 − √(0.2·0.6) = 0.654. */
    @Test
    void precisionCountsButDisagreementLeavesRoom() {
        double fitted = fitOf(estimate(0.8, 0.795, 0.805), estimate(0.4, -0.2, 0.7))
                .target()
                .at(Outcome.ACQUISITION, 10);
        assertTrue(fitted > 0.67 && fitted < 0.75, () -> "fitted " + fitted);
    }

    @ParameterizedTest
    @CsvSource({"-0.3, 0", "0, 0", "0.6, 0.6", "1, 1"})
    void onePointGivesAConstantAndANotice(double estimate, double expected) {
        StudyFit fit = fitOf(estimate(estimate, Double.NaN, Double.NaN));
        assertEquals(expected, fit.target().at(Outcome.ACQUISITION, 0), 0.002);
        assertEquals(fit.waning().at(0), fit.waning().at(365));
        assertContains(fit.notices().toString(), "too few", "constant");
    }

    @Test
    void twoPointsGiveATwoParameterCurveAndLaterDaysAreExtrapolated() {
        StudyFit fit = fitOf(
                new Study("x", Outcome.SYMPTOMS, new Window(0, 0), 0.8, 0.7, 0.9),
                new Study("x", Outcome.SYMPTOMS, new Window(100, 100), 0.5, 0.4, 0.6));
        assertEquals(0.8, fit.target().at(Outcome.SYMPTOMS, 0), 0.002);
        assertEquals(0.5, fit.target().at(Outcome.SYMPTOMS, 100), 0.002);
        assertEquals(1, fit.waning().at(50).symptoms());
        assertContains(fit.notices().toString(), "L = 1");
        assertEquals(List.of(new Window(100, 365)), fit.target().extrapolated(Outcome.SYMPTOMS));
    }

    @Test
    void protectionNeverGrowsWithTime() {
        for (String immunity : List.of("dose2", "dose3", "dose2+infection")) {
            Waning fitted = StudyFit.of(
                            INPUTS.studies().stream()
                                    .filter(study -> study.immunity().equals(immunity))
                                    .toList(),
                            THEORY)
                    .waning();
            fitted.curves().values().forEach(curve -> assertTrue(curve.at(1000) >= curve.at(0)));
        }
    }

    private static Study estimate(double estimate, double lower, double upper) {
        return new Study("x", Outcome.ACQUISITION, new Window(0, 60), estimate, lower, upper);
    }

    private static StudyFit fitOf(Study... studies) {
        return StudyFit.of(List.of(studies), THEORY);
    }
}
