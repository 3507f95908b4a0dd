package immunity.calibration.internal;

import static java.util.Objects.requireNonNull;

import immunity.calibration.ResponseCurve;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TTest;

/** Says what another model's runs leave in doubt about a calibration, and which further runs would help. */
final class RunsReview {
    /** The half-widths in protection at which noise gets a notice, and a warning. */
    private static final double NOTICEABLE = 0.02;

    private static final double SERIOUS = 0.05;

    /** Between runs that are further apart than this, the curve's shape is a guess, which no interval covers. */
    private static final double WIDEST_STEP = 0.35;

    private final ResponseCurve curve;
    private final String whose;
    private final Findings findings;

    private RunsReview(ResponseCurve curve, String whose, Findings findings) {
        this.whose = whose;
        this.curve = curve;
        this.findings = findings;
    }

    static void of(ResponseCurve curve, Models models, List<Solution> solutions, Findings findings) {
        boolean apart = curve.recovered().isPresent();
        for (String name : solutions.stream().map(Solution::immunity).toList()) {
            boolean infected = ResponseCurve.hasPastInfection(name);
            if (apart) {
                findings.notice(
                        name,
                        infected
                                ? "is calibrated to the runs of the recovered"
                                : "is calibrated to the runs of the dosed; those of the recovered serve"
                                        + " names such as infection and dose1+infection");
            }
        }
        if (solutions.stream().anyMatch(one -> one.written().size() > 1)) {
            findings.notice("the runs say nothing of age, so each band is calibrated as if everybody were in it");
        }
        Function<Solution, String> whose =
                one -> apart && ResponseCurve.hasPastInfection(one.immunity()) ? " of the recovered" : "";
        for (List<Solution> served : Goal.grouped(solutions, whose)) {
            Models own = models.forClass(served.get(0).immunity());
            new RunsReview(own.runs().orElseThrow(), whose.apply(served.get(0)), findings)
                    .review(own.replicates(), served);
        }
        curve.outcomes().stream()
                .filter(outcome -> solutions.stream()
                        .flatMap(one -> one.shown().targets().stream())
                        .anyMatch(target -> target.has(outcome)))
                .forEach(new RunsReview(curve, "", findings)::atZero);
    }

    private void review(List<ResponseCurve> replicates, List<Solution> solutions) {
        List<Solution.Entry> entries = solutions.stream()
                .flatMap(solution -> solution.entries().stream())
                .filter(entry -> entry.basis() != Aim.Basis.NONE)
                .toList();
        List<Solution.Entry> acquisition = entries.stream()
                .filter(entry -> entry.outcome() == Outcome.ACQUISITION)
                .toList();
        double[] needed = acquisition.stream()
                .flatMapToDouble(entry ->
                        days(entry).map(day -> 1 - entry.multiplier(day).value()))
                .map(v -> Math.rint(100 * v) / 100)
                .distinct()
                .toArray();
        List<Outcome> outcomes = entries.stream()
                .map(Solution.Entry::outcome)
                .distinct()
                .sorted()
                .toList();
        standIns(outcomes);
        acquisition.forEach(entry -> beyond(entry, outcomes));
        steps(needed);

        noise(outcomes, solutions.stream().flatMap(RunsReview::delivered).toList(), replicates);
    }

    private void standIns(List<Outcome> outcomes) {
        outcomes.stream()
                .filter(outcome -> !curve.outcomes().contains(outcome))
                .collect(Collectors.groupingBy(
                        outcome -> curve.forOutcome(outcome).outcomes().get(0),
                        TreeMap::new,
                        Collectors.mapping(Outcome::toString, Collectors.joining(", "))))
                .forEach(
                        (run, others) -> findings.notice("there are no runs for " + others + ", so the curve for " + run
                                + " stands in. Runs with an outcome column"
                                + " would show if protection changes who is infected"));
    }

    private void beyond(Solution.Entry entry, List<Outcome> outcomes) {
        double reached = days(entry)
                .mapToObj(entry::multiplier)
                .mapToDouble(f -> 1 - (Double.isNaN(f.low()) ? f.value() : f.low()))
                .max()
                .orElseThrow();
        double end = outcomes.stream()
                .mapToDouble(outcome -> curve.forOutcome(outcome).highest())
                .min()
                .orElseThrow();
        if (reached > end + 1e-3) {
            findings.warn(String.format(
                    Locale.ROOT,
                    "a band goes beyond the runs: %s reaches v = %.3f, but they end at %s. From there the curve is"
                            + " taken as a straight line to full protection; add runs up to v = 1",
                    entry.target().name(),
                    reached,
                    Require.brief(end)));
            findings.mark(entry.target().name(), Outcome.ACQUISITION, "band beyond the runs");
        }
    }

    /** The curve starts from no protection, so it cannot follow a model in which something else protects the dosed. */
    private void atZero(Outcome outcome) {
        double[] seen = curve.forOutcome(outcome).runs().stream()
                .filter(run -> run.v() == 0)
                .mapToDouble(ResponseCurve.Run::result)
                .toArray();
        double mean = StatUtils.mean(seen);
        if (Math.abs(mean) > SERIOUS && (seen.length == 1 || new TTest().tTest(0, seen) < 0.05)) {
            findings.warn(String.format(
                    Locale.ROOT,
                    "at v = 0 the runs show a protection of %.2f against %s. Unless that is noise, something else"
                            + " in your model acts on the dosed, or they differ from the undosed,"
                            + " and more runs will not help",
                    mean,
                    outcome));
        }
    }

    private void steps(double[] needed) {
        double below = 0;
        for (ResponseCurve.Run run : curve.runs()) {
            double from = below;
            if (run.v() - from > WIDEST_STEP
                    && DoubleStream.of(needed).anyMatch(v -> v > from + 0.05 && v < run.v() - 0.05)) {
                findings.warn("no run lies between v = " + Require.brief(from) + " and " + Require.brief(run.v())
                        + ", where some multipliers do; add runs near v = " + Require.brief((from + run.v()) / 2));
            }
            below = run.v();
        }
    }

    /** How far the protection that the multipliers give could be from what the curve says. */
    private void noise(List<Outcome> outcomes, List<Multipliers> delivered, List<ResponseCurve> replicates) {
        if (replicates.isEmpty()) {
            findings.notice("the runs lie exactly on a curve, so they say nothing of their noise, and it gets no"
                    + " interval; if your model is random, repeat the runs with other seeds");
            return;
        }
        Map<Outcome, Double> doubt = new EnumMap<>(Outcome.class);
        for (Multipliers f : delivered) {
            List<Map<Outcome, Double>> drawn =
                    replicates.stream().map(one -> one.protection(f)).toList();
            for (Outcome outcome : outcomes) {
                double[] seen = drawn.stream()
                        .mapToDouble(one -> requireNonNull(one.get(outcome)))
                        .toArray();
                doubt.merge(outcome, (Doubt.percentile(seen, 97.5) - Doubt.percentile(seen, 2.5)) / 2, Math::max);
            }
        }
        Map.Entry<Outcome, Double> widest = Collections.max(doubt.entrySet(), Map.Entry.comparingByValue());
        Outcome worst = widest.getKey();
        double halfWidth = widest.getValue();
        if (halfWidth > NOTICEABLE) {
            Consumer<String> tell = halfWidth > SERIOUS ? findings::warn : findings::notice;
            tell.accept(String.format(
                    Locale.ROOT,
                    "more runs would help: with these %d%s, protection against %s is known only to within %.3f."
                            + " Repeat them with other seeds; four times as many would at least halve that",
                    curve.forOutcome(worst).runs().size(),
                    whose,
                    worst,
                    halfWidth));
        }
    }

    /** A class's multipliers on thirteen evenly spaced days. */
    private static Stream<Multipliers> delivered(Solution solution) {
        int last = solution.shown().lastDay();
        return solution.written().stream()
                .flatMap(band -> IntStream.rangeClosed(0, 12).mapToObj(i -> band.at(i * last / 12.0)));
    }

    private static DoubleStream days(Solution.Entry entry) {
        return DoubleStream.of(Days.every(entry.target().lastDay()));
    }
}
