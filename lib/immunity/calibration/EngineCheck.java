package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.engine.Estimate;
import immunity.engine.HouseholdExperiment;
import immunity.engine.Proportion;
import immunity.engine.Verdict;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Parameters run on the engine, beside what the exact theory says that they realise. */
public record EngineCheck(List<Point> points, Verdict verdict) {
    /** The days whose multipliers are run. */
    public static final List<Integer> DAYS = List.of(0, 90, 180, 270, 365);

    /** Counts are too skewed for a normal test unless theory expects this many, and as many escapes. */
    private static final int FEWEST_EXPECTED = 100;

    /** One simulated protection, and its exact value. */
    public record Point(String immunity, Outcome outcome, int day, Estimate simulated, double exact) {}

    public EngineCheck {
        points = List.copyOf(points);
    }

    /**
     * Runs each class on each of {@link #DAYS} against one unprotected arm, and calls back after each class. The
     * multipliers are held at the day's values for the whole outbreak, as they are in the theory.
     */
    public static EngineCheck run(
            List<Waning> parameters, HouseholdTheory theory, HouseholdExperiment experiment, Runnable afterClass) {
        double k = theory.setting().k();
        Map<Outcome, Proportion> unprotected = experiment.risks(k, Multipliers.NONE);
        List<Double> gaps = new ArrayList<>(gaps(unprotected, theory.risks(Multipliers.NONE)));
        List<Point> points = new ArrayList<>();
        for (Waning waning : parameters) {
            for (int day : DAYS) {
                Multipliers f = waning.at(day);
                Map<Outcome, Proportion> risks = experiment.risks(k, f);
                gaps.addAll(gaps(risks, theory.risks(f)));
                theory.protection(f).forEach((outcome, exact) -> {
                    Estimate simulated = requireNonNull(risks.get(outcome))
                            .protectionAgainst(requireNonNull(unprotected.get(outcome)));
                    points.add(new Point(waning.immunity(), outcome, day, simulated, exact));
                });
            }
            afterClass.run();
        }
        return new EngineCheck(
                points,
                Verdict.of(gaps.stream().mapToDouble(Double::doubleValue).toArray()));
    }

    /** The number of points whose 95% interval holds the exact value. */
    public long covered() {
        return points.stream()
                .filter(point -> point.simulated.covers(point.exact))
                .count();
    }

    private static List<Double> gaps(Map<Outcome, Proportion> simulated, Map<Outcome, Double> exact) {
        List<Double> gaps = new ArrayList<>();
        exact.forEach((outcome, risk) -> {
            Proportion share = requireNonNull(simulated.get(outcome));
            if (share.contacts() * Math.min(risk, 1 - risk) >= FEWEST_EXPECTED) {
                gaps.add(share.standardErrorsFrom(risk));
            }
        });
        return gaps;
    }
}
