package immunity.calibration.internal.studies;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Ramps;
import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Outcome;
import immunity.targets.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/**
 * The curves that study estimates are fitted with, and their prior. docs/study-model.md gives the reasons.
 *
 * <p>Each outcome in the data is a stage, and 1 − V_Y(t) is the product of 1 − P_X(t) over the stages X up to Y, so
 * outcomes stay in order. The logit of P_X is a level, less a sum of {@link Ramps} with positive rates, so it only
 * wanes. Levels and log rates are sums of effects that classes and stages share. Each effect is a standard deviation
 * times a parameter whose prior is standard normal.
 */
final class WaningModel {
    private static final double[] KNOTS = {0, 1 / 6.0, 1 / 2.0, 1};

    /** The numbers that describe one stage of one class: its level, and its log rate at each knot. */
    static final int COEFFICIENTS = 1 + KNOTS.length;

    /** A prior mean, and the effects that are added to it. */
    private record Sum(double mean, Map<List<Object>, Double> effects) {}

    private final List<Outcome> stages;
    private final Ramps ramps;
    private final Map<String, Integer> groups = new HashMap<>();
    private final Map<List<Object>, Integer> positions = new HashMap<>();

    /** By group, then by stage and coefficient: the prior mean, and the positions and scales of the effects. */
    private final double[][] means;

    private final int[][][] effects;
    private final double[][][] scales;

    /** Sets up curves for each class and age band, a shift for each study, and an offset for each curve. */
    WaningModel(List<Report> reports) {
        stages = reports.stream()
                .map(report -> report.study().outcome())
                .distinct()
                .sorted()
                .toList();
        double last = Math.max(
                1,
                reports.stream()
                        .mapToDouble(report -> report.study().window().to())
                        .max()
                        .orElseThrow());
        ramps = new Ramps(MathArrays.scale(last, KNOTS));
        double timeScale = Math.max(last, Math.sqrt(last * Curve.LAST_DAY));
        List<List<Sum>> sums = new ArrayList<>();
        Map<List<Object>, Set<String>> users = new LinkedHashMap<>();
        for (Report report : reports) {
            if (groups.putIfAbsent(report.name(), groups.size()) == null) {
                sums.add(stages.stream()
                        .flatMap(stage -> prior(report, stage, timeScale).stream())
                        .toList());
                sums.get(sums.size() - 1)
                        .forEach(sum -> sum.effects
                                .keySet()
                                .forEach(effect -> users.computeIfAbsent(effect, key -> new HashSet<>())
                                        .add(report.name())));
            }
            users.put(offset(report), Set.of(report.name()));
        }
        // A Cholesky factor stays sparse if what few classes share comes first, and so do studies if they are many.
        List<List<Object>> order = new ArrayList<>(users.keySet());
        order.sort(Comparator.comparingInt(
                effect -> requireNonNull(users.get(effect)).size()));
        List<List<Object>> studies =
                reports.stream().map(WaningModel::shift).distinct().toList();
        order.addAll(
                studies.size() > order.size()
                        ? 0
                        : (int) users.values().stream()
                                .filter(some -> some.size() == 1)
                                .count(),
                studies);
        order.forEach(effect -> positions.put(effect, positions.size()));
        means = sums.stream()
                .map(group -> group.stream().mapToDouble(Sum::mean).toArray())
                .toArray(double[][]::new);
        effects = sums.stream()
                .map(group -> group.stream()
                        .map(sum -> sum.effects.keySet().stream()
                                .mapToInt(effect -> requireNonNull(positions.get(effect)))
                                .toArray())
                        .toArray(int[][]::new))
                .toArray(int[][][]::new);
        scales = sums.stream()
                .map(group -> group.stream()
                        .map(sum -> sum.effects.values().stream()
                                .mapToDouble(sd -> sd)
                                .toArray())
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    private List<Sum> prior(Report report, Outcome stage, double timeScale) {
        String immunity = report.study().immunity();
        Map<List<Object>, Double> level = new LinkedHashMap<>();
        level.put(List.of("level", stage), 2.0);
        level.put(List.of("level", immunity), 1.0);
        level.put(List.of("level", immunity, stage), 0.6);
        if (!report.ages().equals(AgeBand.ALL)) {
            level.put(List.of("level", report.ages()), 0.7);
            level.put(List.of("level", immunity, report.ages(), stage), 0.5);
        }
        List<Sum> sums = new ArrayList<>(List.of(new Sum(stage == stages.get(0) ? 0.5 : -0.5, level)));
        for (int knot = 0; knot < KNOTS.length; knot++) {
            Map<List<Object>, Double> rate = new LinkedHashMap<>();
            rate.put(List.of("rate"), 1.0);
            rate.put(List.of("rate", stage), 0.5);
            rate.put(List.of("rate", immunity), 0.4);
            rate.put(List.of("rate", report.name(), stage), 0.3);
            rate.put(List.of("bend", knot), 0.8);
            rate.put(List.of("bend", report.name(), stage, knot), 0.6);
            sums.add(new Sum(-FastMath.log(timeScale), rate));
        }
        return sums;
    }

    int parameters() {
        return positions.size();
    }

    int group(Report report) {
        return requireNonNull(groups.get(report.name()));
    }

    /** The position of the parameter that shifts all of a study's estimates. */
    int study(Report report) {
        return requireNonNull(positions.get(shift(report)));
    }

    /** The position of the parameter that frees the level of a report's curve while studies are compared. */
    int curve(Report report) {
        return requireNonNull(positions.get(offset(report)));
    }

    /** How many stages lead up to an outcome that is one of them. */
    int stagesUpTo(Outcome outcome) {
        return stages.indexOf(outcome) + 1;
    }

    /** By outcome, a group's log relative risk on a day. It is NaN for an outcome that is not a stage. */
    double[] logRisks(double[] coefficients, double day) {
        return Outcome.ALL.stream()
                .mapToDouble(outcome -> stages.contains(outcome)
                        ? FastMath.log(relativeRisk(coefficients, stagesUpTo(outcome), ramps(day)))
                        : Double.NaN)
                .toArray();
    }

    double[] ramps(double day) {
        return ramps.at(day);
    }

    /** By group, each stage's level and then its rates. */
    double[][] coefficients(double[] parameters) {
        double[][] coefficients = new double[means.length][];
        for (int group = 0; group < means.length; group++) {
            double[] own = means[group].clone();
            for (int c = 0; c < own.length; c++) {
                for (int e = 0; e < effects[group][c].length; e++) {
                    own[c] += scales[group][c][e] * parameters[effects[group][c][e]];
                }
                own[c] = c % COEFFICIENTS == 0 ? own[c] : FastMath.exp(Math.min(20, own[c]));
            }
            coefficients[group] = own;
        }
        return coefficients;
    }

    /** 1 − P for one stage, at a time given by the values of the ramps. */
    static double passes(double[] coefficients, int stage, double[] ramps) {
        double logit = coefficients[stage * COEFFICIENTS];
        for (int knot = 0; knot < ramps.length; knot++) {
            logit -= coefficients[stage * COEFFICIENTS + 1 + knot] * ramps[knot];
        }
        return 1 / (1 + FastMath.exp(Math.min(30, logit)));
    }

    /** 1 − V after so many stages. */
    static double relativeRisk(double[] coefficients, int stages, double[] ramps) {
        double risk = 1;
        for (int stage = 0; stage < stages; stage++) {
            risk *= passes(coefficients, stage, ramps);
        }
        return risk;
    }

    /** The parameters that a group's first stages depend on. */
    int[] parametersOf(int group, int stages) {
        return Stream.of(effects[group])
                .limit((long) stages * COEFFICIENTS)
                .flatMapToInt(IntStream::of)
                .distinct()
                .toArray();
    }

    /** Adds slopes with respect to a group's levels and log rates to those with respect to the parameters. */
    void addSlopes(int group, double[] slopes, double[] byParameter) {
        for (int c = 0; c < slopes.length; c++) {
            for (int e = 0; e < effects[group][c].length; e++) {
                byParameter[effects[group][c][e]] += slopes[c] * scales[group][c][e];
            }
        }
    }

    private static List<Object> offset(Report report) {
        return List.of("offset", report.name(), report.study().outcome());
    }

    private static List<Object> shift(Report report) {
        return List.of("study", report.source().toLowerCase(Locale.ROOT));
    }
}
