package immunity.calibration;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.THEORY;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.model.DailyCurve;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.targets.ReportedCurves;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The parts that a program can put together by itself. */
class DrawsTest {
    private static final Model MODEL = Model.of(THEORY);

    /** The rows are of a challenge study, so the multipliers' limits are 1 less the rows'. */
    @Test
    void limitsOnACurveAreCarriedThroughItsDesign() {
        Fit fit = Fit.ofCurves(
                List.of(new ReportedCurves(flat(0.5), flat(0.3), flat(0.6), Design.of(Design.Kind.EXPOSURE))),
                MODEL,
                365,
                new Fit.Sampling(Draws.FEWEST, 1, 1));
        Draws draws = new Draws(
                best(fit.targets().get(0)), fit.draws().get(0), MODEL, List.of(), Draws.normals(Draws.FEWEST, 1));
        assertEquals(0.4, draws.multiplier(Outcome.ACQUISITION, 9).low(), 0.002);
        assertEquals(0.7, draws.multiplier(Outcome.ACQUISITION, 9).high(), 0.002);
        assertEquals(
                THEORY.effectiveness(0.6), draws.target(Outcome.ACQUISITION, 9).high(), 0.002);
    }

    @Test
    void theEndsOfABandMeetTheTargetAtTheEndsOfTheAttackRate() {
        List<HouseholdTheory> ends =
                List.of(HouseholdTheory.atHsar(SETTING, 0.3), HouseholdTheory.atHsar(SETTING, 0.6));
        Draws draws = new Draws(
                best(flat(0.5)),
                List.of(),
                MODEL,
                ends.stream().map(end -> new Draws.Limit(flat(0.5), end)).toList(),
                Draws.normals(Draws.FEWEST, 1));
        assertEquals(
                0.5,
                ends.get(0)
                        .effectiveness(
                                1 - draws.multiplier(Outcome.ACQUISITION, 0).high()),
                0.002);
        assertEquals(
                0.5,
                ends.get(1)
                        .effectiveness(
                                1 - draws.multiplier(Outcome.ACQUISITION, 0).low()),
                0.002);
        assertEquals(Draws.FEWEST, draws.parameters().size());
    }

    private static Draws.Best best(Target target) {
        return new Draws.Best(target, target, Calibration.logistic(target, THEORY), Calibration.table(target, THEORY));
    }

    private static Target flat(double protection) {
        return new Target("x", Map.of(Outcome.ACQUISITION, new DailyCurve(protection)));
    }
}
