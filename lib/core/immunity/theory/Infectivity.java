package immunity.theory;

import immunity.model.Disease;
import immunity.model.Mix;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Structure;
import immunity.model.Transition;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/**
 * X, the mean number of attempts that one case makes in all at k = 1, given how long its stays last and its factor Z.
 * Nothing else about a case matters to who is infected in the end, so all of a model's structure is here.
 *
 * <p>A case takes one of three paths: without symptoms, with symptoms and recovery, or to hospital.
 */
final class Infectivity {
    /** The chance of a hit is tabulated against log s, at steps that leave an error below 1e-9. */
    private static final double STEP = 1 / 40.0;

    private static final double LOWEST = -36;
    private static final int STEPS = 2600;

    private static final Map<Disease, Infectivity> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

    private final List<Quadrature> paths;
    /** By path, the chance of a hit at each step, and then its slope. */
    private final double[][] table;

    private Infectivity(Disease disease) {
        Structure structure = disease.structure();
        Function<Transition, Quadrature> stay =
                move -> Quadrature.gamma(disease.meanAttempts(move), structure.infectiousShape());
        Quadrature early = stay.apply(Transition.P_TO_I);
        Quadrature z = Quadrature.gamma(1, 1 / (structure.infectiousnessSd() * structure.infectiousnessSd()));
        paths = Stream.of(
                        stay.apply(Transition.A_TO_R),
                        early.combined(stay.apply(Transition.I_TO_R), Double::sum),
                        early.combined(stay.apply(Transition.I_TO_H), Double::sum))
                .map(path -> path.combined(z, (x, factor) -> x * factor))
                .toList();
        table = paths.stream().map(Infectivity::tabulate).toArray(double[][]::new);
    }

    static Infectivity of(Disease disease) {
        return KNOWN.computeIfAbsent(disease, Infectivity::new);
    }

    /** The chances of the three paths. A case's own f_P and f_H decide its path, and so how infectious it is. */
    static double[] paths(Mix mix, Multipliers f) {
        double symptoms = mix.progression(Outcome.SYMPTOMS) * f.symptoms();
        double hospital = mix.progression(Outcome.HOSPITALISATION) * f.hospitalisation();
        return new double[] {1 - symptoms, symptoms * (1 - hospital), symptoms * hospital};
    }

    /** The distribution of X for a case with these chances of each path, resolved down to a share of its mean. */
    Quadrature distribution(double[] chances, double floor) {
        return Quadrature.mixture(paths, chances, floor);
    }

    /** What such a case does to at most so many susceptibles, each of whom takes a share s of its attempts. */
    Kernel kernel(double[] chances, double s, int contacts) {
        Quadrature x = distribution(chances, 0);
        double[][] escape = MixedFinalSize.kernel(MathArrays.scale(s, x.values), x.weights, contacts);
        return left -> {
            double[] after = new double[left.length];
            for (int m = 0; m < left.length; m++) {
                for (int rest = 0; rest <= m; rest++) {
                    after[rest] += left[m] * escape[m][rest];
                }
            }
            return after;
        };
    }

    /** 1 − E[exp(−sX)]: the chance that a case gets at least one hit on a target that takes a share s of attempts. */
    double hits(double[] chances, double s) {
        double position = s > 0 ? (FastMath.log(s) - LOWEST) / STEP : 0;
        int i = (int) Math.max(0, Math.min(STEPS - 1, position));
        double t = Math.max(0, Math.min(1, position - i));
        double hits = 0;
        for (int path = 0; path < chances.length; path++) {
            double[] row = table[path];
            double rise = row[2 * i + 2] - row[2 * i];
            hits += chances[path]
                    * (row[2 * i]
                            + t * rise
                            + t * (1 - t) * ((1 - t) * (row[2 * i + 1] - rise) - t * (row[2 * i + 3] - rise)));
        }
        return position > 0 ? Math.min(1, hits) : hits * s / FastMath.exp(LOWEST);
    }

    private static double[] tabulate(Quadrature path) {
        double[] row = new double[2 * STEPS + 2];
        for (int i = 0; i <= STEPS; i++) {
            double s = FastMath.exp(LOWEST + i * STEP);
            row[2 * i] = path.mean(x -> s * x > 50 ? 1 : -FastMath.expm1(-s * x));
            row[2 * i + 1] = path.mean(x -> s * x > 50 ? 0 : STEP * s * x * FastMath.exp(-s * x));
        }
        return row;
    }
}
