package immunity.calibration;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.Days;
import immunity.model.AgeBand;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/**
 * Calibration where each age band has its own protection. A band shows something other than the whole population would
 * with its multipliers, because its people live in other households, among housemates who are protected differently.
 * That difference changes slowly, so it is solved on a few days and interpolated.
 */
final class AgeBands {
    private static final int STEPS = 16;
    private static final int MOST_ROUNDS = 50;
    private static final double CLOSE_ENOUGH = 1e-5;

    private AgeBands() {}

    /** For each band, the target that the whole population would show with the multipliers that the band needs. */
    static List<Target> equivalent(List<Target> bands, HouseholdTheory theory, Response pooled) {
        double[] days = Days.following(bands, STEPS);
        List<double[][]> differences = new ArrayList<>();
        for (double day : days) {
            double[][] difference = differences.isEmpty()
                    ? new double[bands.size()][Outcome.ALL.size()]
                    : differences.get(differences.size() - 1);
            double change = 1;
            for (int round = 0; round < MOST_ROUNDS && change > CLOSE_ENOUGH; round++) {
                Map<AgeBand, Multipliers> f = new LinkedHashMap<>();
                for (int band = 0; band < bands.size(); band++) {
                    double[] own = difference[band];
                    Map<Outcome, Double> wanted = bands.get(band).at(day);
                    wanted.replaceAll((outcome, protection) -> shifted(protection, -own[outcome.ordinal()]));
                    f.put(bands.get(band).ages(), ExactInversion.multipliers(pooled, wanted));
                }
                double[][] before = difference;
                double[][] after = differences(f, theory, pooled);
                change = IntStream.range(0, bands.size())
                        .mapToDouble(band -> MathArrays.distanceInf(before[band], after[band]))
                        .max()
                        .orElseThrow();
                difference = after;
            }
            differences.add(difference);
        }
        return IntStream.range(0, bands.size())
                .mapToObj(band -> bands.get(band)
                        .withValues(day -> Outcome.each(outcome -> shifted(
                                bands.get(band).at(outcome, day),
                                -Days.interpolate(days, d -> differences.get(d)[band][outcome.ordinal()], day)))))
                .toList();
    }

    /** What each band shows, with everybody protected as their own band is. */
    static List<Realised> realised(List<Waning> bands, int lastDay, HouseholdTheory theory, Response pooled) {
        List<Realised> alone = bands.stream()
                .map(waning -> new Realised(waning, lastDay, day -> pooled.protection(waning.at(day))))
                .toList();
        double[] days = Days.following(
                alone.stream()
                        .map(realised -> realised.asTarget(outcome -> true, Map.of()))
                        .toList(),
                Days.STEPS);
        List<double[][]> differences = DoubleStream.of(days)
                .mapToObj(day -> differences(at(bands, day), theory, pooled))
                .toList();
        return IntStream.range(0, bands.size())
                .mapToObj(band -> new Realised(
                        bands.get(band),
                        lastDay,
                        day -> Outcome.each(outcome -> 1
                                - (1 - alone.get(band).at(outcome, day))
                                        * FastMath.exp(Days.interpolate(
                                                days, d -> differences.get(d)[band][outcome.ordinal()], day)))))
                .toList();
    }

    /** Each band's multipliers on a day. */
    static Map<AgeBand, Multipliers> at(List<Waning> bands, double day) {
        Map<AgeBand, Multipliers> f = new LinkedHashMap<>();
        bands.forEach(waning -> f.put(waning.ages(), waning.at(day)));
        return f;
    }

    /** By band and outcome, the log of the band's relative risk over that of a population with its multipliers. */
    private static double[][] differences(Map<AgeBand, Multipliers> given, HouseholdTheory theory, Response pooled) {
        // Under full protection both risks are 0, so their ratio is taken just short of it.
        Map<AgeBand, Multipliers> f = new LinkedHashMap<>(given);
        f.replaceAll((ages, own) -> own.with(Outcome.ACQUISITION, Math.max(1e-3, own.acquisition())));
        return theory.compare(f).entrySet().stream()
                .map(band -> {
                    Map<Outcome, Double> alone = pooled.infectionRatios(requireNonNull(f.get(band.getKey())));
                    return band.getValue().infectionRatios().entrySet().stream()
                            .mapToDouble(
                                    ratio -> FastMath.log(ratio.getValue() / requireNonNull(alone.get(ratio.getKey()))))
                            .toArray();
                })
                .toArray(double[][]::new);
    }

    private static double shifted(double protection, double logRatio) {
        return Math.max(0, 1 - (1 - protection) * FastMath.exp(logRatio));
    }
}
