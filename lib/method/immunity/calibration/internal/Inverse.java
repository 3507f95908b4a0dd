package immunity.calibration.internal;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.ForwardMap.Band;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.theory.Response;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.NoBracketingException;
import org.jspecify.annotations.Nullable;

/**
 * The one inversion: the multipliers, for all of a class's bands at once, under which the {@link ForwardMap} shows what
 * is wanted. Wanted protection is NaN for an outcome that has no target, and its multiplier stays 1.
 *
 * <p>Each round asks the map what the multipliers show, and stops if that is right. If not, it scales each band's quick
 * response to agree with the map there, and solves that for each multiplier in turn. The outcomes are coupled, since
 * f_P and f_H change who is infected, and so are the bands, which share households. Both couplings are weak.
 */
public final class Inverse {
    /** For callers that have no way to return a doubtful result. */
    public static final Runnable REFUSE = () -> {
        throw new IllegalArgumentException("the search for the multipliers did not converge");
    };

    private static final int MOST_ROUNDS = 200;
    private static final int MOST_SETBACKS = 8;

    /**
     * With more than two bands the map has small steps, where the merging of housemates changes, so a search may stall
     * this far out.
     */
    private static final double STALLED = 0.003;

    private final ForwardMap map;
    private final List<Band> bands;
    private final double tolerance;
    private final Runnable unconverged;

    /** The callback hears of each search that ends without an answer. The nearest multipliers are then returned. */
    public Inverse(ForwardMap map, List<Band> bands, double tolerance, Runnable unconverged) {
        this.map = map;
        this.bands = bands;
        this.tolerance = tolerance;
        this.unconverged = unconverged;
    }

    /** An inversion that is exact, or all but exact where bands make the map costly. */
    public Inverse(ForwardMap map, List<Band> bands, Runnable unconverged) {
        this(map, bands, map.couples(bands) ? ForwardMap.DAILY : 1e-11, unconverged);
    }

    /** The multipliers on every day. The corners are those of what is wanted. */
    public Polyline over(double[] corners, DoubleFunction<double[][]> wanted) {
        return new Polyline(corners, (day, guess) -> of(wanted.apply(day), guess));
    }

    /** The multipliers for one day: the guess itself, if there is one and no search can better it much. */
    public double[][] of(double[][] wanted, double @Nullable [][] guess) {
        double[][] f = guess != null ? guess : ForwardMap.byBand(wanted.length, (band, outcome) -> 1);
        double[][] best = f;
        double first = Double.NaN;
        double least = Double.POSITIVE_INFINITY;
        for (int round = 0, setbacks = 0; round < MOST_ROUNDS && setbacks < MOST_SETBACKS; round++) {
            double[][] ratios = map.infectionRatios(bands, f);
            double miss = miss(f, ForwardMap.protection(ratios, f), wanted);
            if (miss <= tolerance) {
                return f;
            }
            first = round == 0 ? miss : first;
            double[][] next = step(f, ratios, wanted);
            if (miss < least) {
                best = f;
                least = miss;
                f = next;
            } else {
                setbacks += round > 1 ? 1 : 0;
                f = Polyline.between(f, next, 0.5);
            }
        }
        if (!(least <= STALLED)) {
            unconverged.run();
        }
        return guess != null && first < 2 * least ? guess : best;
    }

    /** By how much each relative risk is multiplied if other studies look at the people who show what is wanted. */
    public double[][] riskRatios(double[][] wanted, List<Band> others) {
        // Under full protection both risks are 0, so their ratio is taken just short of it.
        double[][] f = of(
                ForwardMap.byBand(
                        wanted.length, (band, y) -> Math.min(wanted[band][y.ordinal()], 1 - 1e-3 / (1 + y.ordinal()))),
                null);
        double[][] theirs = map.infectionRatios(others, f);
        double[][] ours = map.infectionRatios(bands, f);
        return ForwardMap.byBand(f.length, (band, y) -> theirs[band][y.ordinal()] / ours[band][y.ordinal()]);
    }

    /** The f_E that gives this V_E, with the other multipliers as they are. */
    public static double acquisition(Response theory, Multipliers f, double effectiveness, double tolerance) {
        DoubleUnaryOperator surplus = success -> 1
                - requireNonNull(theory.infectionRatios(f.with(Outcome.ACQUISITION, success))
                        .get(Outcome.ACQUISITION))
                - effectiveness;
        if (surplus.applyAsDouble(1) >= 0) {
            return 1;
        }

        try {
            BrentSolver solver = new BrentSolver(tolerance / 100, tolerance / 1e6, tolerance / 100);
            // After the first round, the last f_E is all but right already.
            return f.acquisition() > 0 && f.acquisition() < 1
                    ? solver.solve(1000, surplus::applyAsDouble, 0, 1, f.acquisition())
                    : solver.solve(1000, surplus::applyAsDouble, 0, 1);
        } catch (NoBracketingException beyondEvenAPerfectVaccine) {
            return 0;
        }
    }

    /** The largest gap that a multiplier in [0, 1] could still close. */
    private static double miss(double[][] f, double[][] shown, double[][] wanted) {
        return Polyline.distance(wanted, ForwardMap.byBand(f.length, (band, outcome) -> {
            int y = outcome.ordinal();
            return f[band][y] == (shown[band][y] > wanted[band][y] ? 1 : 0) ? Double.NaN : shown[band][y];
        }));
    }

    private double[][] step(double[][] f, double[][] ratios, double[][] wanted) {
        double[][] next = new double[f.length][];
        for (int band = 0; band < f.length; band++) {
            Response quick = map.alone(bands.get(band).design());
            Multipliers own = ForwardMap.multipliers(f[band]);
            Response response = map.couples(bands) ? scaled(quick, own, ratios[band]) : quick;
            double effectiveness = wanted[band][0];
            next[band] = later(
                    response,
                    Double.isNaN(effectiveness)
                            ? own
                            : own.with(Outcome.ACQUISITION, acquisition(response, own, effectiveness, tolerance)),
                    wanted[band]);
        }
        return next;
    }

    private static Response scaled(Response quick, Multipliers at, double[] ratios) {
        double[] there = ForwardMap.values(quick.infectionRatios(at));
        return f -> {
            double[] here = ForwardMap.values(quick.infectionRatios(f));
            return Outcome.each(y ->
                    here[y.ordinal()] * (there[y.ordinal()] > 1e-12 ? ratios[y.ordinal()] / there[y.ordinal()] : 1));
        };
    }

    /** The later multipliers that give their targets, if who gets infected stays as it is under f. */
    private static double[] later(Response response, Multipliers f, double[] wanted) {
        double[] ratios = ForwardMap.values(response.infectionRatios(f));
        double[] next = new double[wanted.length];
        next[0] = f.acquisition();
        double product = 1;
        for (int y = 1; y < next.length; y++) {
            double riskWithoutThis = ratios[y] * product;
            next[y] = Double.isNaN(wanted[y]) || riskWithoutThis == 0
                    ? 1
                    : Math.min(1, (1 - wanted[y]) / riskWithoutThis);
            product *= next[y];
        }
        return next;
    }
}
