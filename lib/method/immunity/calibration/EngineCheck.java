package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.engine.Estimate;
import immunity.engine.HouseholdExperiment;
import immunity.engine.Proportion;
import immunity.engine.Verdict;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.theory.Comparison;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Parameters run on the engine, beside what the exact theory says that they realise. */
public record EngineCheck(List<Point> points, Verdict verdict) {
    /** The days of a year whose multipliers are run. For another span they are stretched in proportion. */
    public static final List<Integer> DAYS = List.of(0, 90, 180, 270, 365);

    /** Counts are too skewed for a normal test unless theory expects this many, and as many escapes. */
    private static final int FEWEST_EXPECTED = 100;

    /** One simulated protection, and its exact value. The first is NaN if no unprotected person had the outcome. */
    public record Point(String immunity, Outcome outcome, int day, Estimate simulated, double exact, AgeBand ages) {}

    public EngineCheck {
        points = List.copyOf(points);
    }

    /**
     * Runs each class on each of {@link #DAYS} against one unprotected arm, and calls back after each class. The
     * multipliers are held at the day's values for the whole outbreak, as they are in the theory.
     */
    public static EngineCheck run(
            List<Waning> parameters, HouseholdTheory theory, HouseholdExperiment experiment, Runnable afterClass) {
        return run(parameters, Curve.LAST_DAY, theory, experiment, afterClass);
    }

    /** The same over any span of days. The experiment must have the theory's design. */
    public static EngineCheck run(
            List<Waning> parameters,
            int lastDay,
            HouseholdTheory theory,
            HouseholdExperiment experiment,
            Runnable afterClass) {
        double k = theory.setting().k();
        List<Double> gaps = new ArrayList<>();
        List<Point> points = new ArrayList<>();
        Map<List<AgeBand>, List<HouseholdExperiment.Groups>> controls = new HashMap<>();
        parameters.stream()
                .collect(Collectors.groupingBy(Waning::immunity, LinkedHashMap::new, Collectors.toList()))
                .forEach((immunity, bands) -> {
                    List<AgeBand> ages = bands.stream().map(Waning::ages).toList();
                    for (int day : days(lastDay)) {
                        Map<AgeBand, Multipliers> f = new LinkedHashMap<>();
                        bands.forEach(waning -> f.put(waning.ages(), waning.at(day)));
                        List<Comparison> exact = List.copyOf(theory.compare(f).values());
                        List<HouseholdExperiment.Groups> groups =
                                experiment.compare(k, f, exact.get(0).outside());
                        // In the household design, one run without protection serves every class and day.
                        boolean apart = theory.design().kind() == Design.Kind.HOUSEHOLD;
                        boolean fresh = !controls.containsKey(ages);
                        if (apart && fresh) {
                            f.replaceAll((band, any) -> Multipliers.NONE);
                            controls.put(ages, experiment.compare(k, f, 0));
                        }
                        for (int band = 0; band < ages.size(); band++) {
                            Map<Outcome, Proportion> risks = groups.get(band).protectedRisks();
                            Map<Outcome, Proportion> unprotected = apart
                                    ? requireNonNull(controls.get(ages))
                                            .get(band)
                                            .protectedRisks()
                                    : groups.get(band).unprotectedRisks();
                            gaps.addAll(gaps(risks, exact.get(band).protectedRisks()));
                            gaps.addAll(
                                    fresh ? gaps(unprotected, exact.get(band).unprotectedRisks()) : List.of());
                            for (Map.Entry<Outcome, Double> protection :
                                    exact.get(band).protection().entrySet()) {
                                Outcome outcome = protection.getKey();
                                Estimate simulated = requireNonNull(risks.get(outcome))
                                        .protectionAgainst(requireNonNull(unprotected.get(outcome)));
                                points.add(new Point(
                                        immunity, outcome, day, simulated, protection.getValue(), ages.get(band)));
                            }
                        }
                    }
                    bands.forEach(band -> afterClass.run());
                });
        return of(points, gaps);
    }

    /** The same for V_T: the index case has the multipliers, and each point is of their contacts' acquisition. */
    public static EngineCheck ofTransmission(
            List<Waning> parameters, int lastDay, HouseholdTheory theory, HouseholdExperiment experiment) {
        double k = theory.setting().k();
        Proportion unprotected = experiment.hsar(k, 0);
        List<Double> gaps = new ArrayList<>(gap(unprotected, theory.hsar(0)));
        List<Point> points = new ArrayList<>();
        for (Waning waning : parameters) {
            for (int day : days(lastDay)) {
                Proportion seen = experiment.hsarFrom(k, waning.at(day));
                double exact = theory.transmission(waning.at(day));
                gaps.addAll(gap(seen, theory.hsar(0) * (1 - exact)));
                Estimate simulated = seen.protectionAgainst(unprotected);
                points.add(new Point(waning.immunity(), Outcome.ACQUISITION, day, simulated, exact, waning.ages()));
            }
        }
        return of(points, gaps);
    }

    /** An experiment under the theory's design, on this many households, or on fewer if their outbreaks are costly. */
    public static HouseholdExperiment experiment(HouseholdTheory theory, int households, long seed, int threads) {
        // An outbreak costs about its attempts per infection times its members.
        double cost = Math.max(1, theory.attemptsPerInfection() / 2)
                * Math.max(1, theory.setting().households().shared().meanSize() / 5);
        return new HouseholdExperiment(
                theory.setting(), theory.design(), (int) Math.ceil(households / cost), seed, threads);
    }

    /** How many of the engine's intervals hold the exact value, in a sentence. */
    public String coverage() {
        long unmeasured = points.size() - measured();
        return "The engine's 95% intervals hold " + covered() + " of " + measured() + " exact values."
                + (unmeasured == 0 ? "" : " Another " + unmeasured + " are of outcomes that did not happen.");
    }

    /** The number of points that have an interval. An outcome that did not happen without protection has none. */
    public long measured() {
        return points.stream()
                .filter(point -> !Double.isNaN(point.simulated.value()))
                .count();
    }

    /** The number of points whose 95% interval holds the exact value. */
    public long covered() {
        return points.stream()
                .filter(point -> point.simulated.covers(point.exact))
                .count();
    }

    private static EngineCheck of(List<Point> points, List<Double> gaps) {
        return new EngineCheck(
                points, Verdict.of(gaps.stream().mapToDouble(gap -> gap).toArray()));
    }

    private static List<Integer> days(int lastDay) {
        return DAYS.stream()
                .map(each -> (int) Math.round((double) each * lastDay / Curve.LAST_DAY))
                .distinct()
                .toList();
    }

    private static List<Double> gaps(Map<Outcome, Proportion> simulated, Map<Outcome, Double> exact) {
        List<Double> gaps = new ArrayList<>();
        exact.forEach((outcome, risk) -> gaps.addAll(gap(requireNonNull(simulated.get(outcome)), risk)));
        return gaps;
    }

    /** The gap in standard errors, if there are enough events to test it. */
    private static List<Double> gap(Proportion share, double risk) {
        if (share.contacts() * Math.min(risk, 1 - risk) < FEWEST_EXPECTED) {
            return List.of();
        }
        // Unlike a rare event's plain gap, the signed root of the deviance is normal far into the tails.
        double each = divergence(share.value(), risk) + divergence(1 - share.value(), 1 - risk);
        return List.of(Math.copySign(Math.sqrt(Math.max(0, 2 * share.effectiveSize() * each)), share.value() - risk));
    }

    private static double divergence(double seen, double expected) {
        return seen == 0 ? 0 : seen * StrictMath.log(seen / expected);
    }
}
