package immunity.calibration.internal;

import static java.util.Objects.requireNonNull;

import immunity.calibration.internal.ForwardMap.Band;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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

    /** A tolerance that leaves only rounding error. */
    public static final double EXACT = 1e-12;

    private static final int MOST_ROUNDS = 200;
    private static final int MOST_SETBACKS = 8;

    /**
     * With more than two bands the map has small steps, where the merging of housemates changes, so a search may stall
     * this far out.
     */
    private static final double STALLED = 0.005;

    /**
     * Multipliers, with their infection ratios.
     *
     * @param miss the largest gap that a multiplier in [0, 1] could still close. It counts for up to ten times more
     *     where little risk is left, because later multipliers are ratios of such risks.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Found(double[][] f, double[][] ratios, double miss) {
        static Found of(double[][] f, double[][] ratios, double[][] wanted) {
            double[][] shown = ForwardMap.protection(ratios, f);
            double miss = 0;
            for (int band = 0; band < f.length; band++) {
                for (int y = 0; y < f[band].length; y++) {
                    double gap = shown[band][y] - wanted[band][y];
                    if (!Double.isNaN(wanted[band][y]) && f[band][y] != (gap > 0 ? 1 : 0)) {
                        miss = Math.max(miss, Math.abs(gap) / Math.sqrt(Math.max(0.01, 1 - wanted[band][y])));
                    }
                }
            }
            return new Found(f, ratios, miss);
        }
    }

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

    /**
     * The same for a draw, where a costly map would take too long. How the map differs from the bands' quick responses
     * changes slowly, so that is followed on days of its own, and each of its lines is checked against the map.
     */
    Polyline over(double[] corners, double[] fewCorners, DoubleFunction<double[][]> wanted) {
        if (!map.couples(bands)) {
            return over(corners, wanted);
        }
        // The errors of the two sets of lines add up, so the first is held closer.
        Inverse finer = new Inverse(map, bands, tolerance / 2, unconverged);
        Polyline scales = new Polyline(fewCorners, (day, guess) -> {
            double[][] start =
                    guess == null ? null : finer.search(wanted.apply(day), null, f -> quickRatios(f, guess)).f;
            Found found = finer.search(wanted.apply(day), start, f -> map.infectionRatios(bands, f));
            return guess != null && found.f == start ? guess : scales(found);
        });
        return new Polyline(
                corners, (day, guess) -> search(wanted.apply(day), guess, f -> quickRatios(f, scales.at(day))).f);
    }

    /** The multipliers for one day: the guess itself, if there is one and no search can better it much. */
    public double[][] of(double[][] wanted, double @Nullable [][] guess) {
        return search(wanted, guess, f -> map.infectionRatios(bands, f)).f;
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

    /** The v that gives an effectiveness, when v is the only protection. */
    public static double perAttempt(Response model, double effectiveness) {
        return 1 - acquisition(model, Multipliers.NONE, Require.probability("effectiveness", effectiveness), EXACT);
    }

    /** The f_T that gives this V_T, with the other multipliers as they are. It is 1 if they give that much alone. */
    public static double transmission(HouseholdTheory theory, Multipliers f, double effectiveness) {
        Require.probability("effectiveness", effectiveness);
        return root(attempts -> theory.transmission(f.withTransmission(attempts)) - effectiveness, 1, EXACT);
    }

    /** The f_E that gives this V_E, with the other multipliers as they are. */
    private static double acquisition(Response theory, Multipliers f, double effectiveness, double tolerance) {
        DoubleUnaryOperator surplus = success -> 1
                - requireNonNull(theory.infectionRatios(f.with(Outcome.ACQUISITION, success))
                        .get(Outcome.ACQUISITION))
                - effectiveness;
        // After the first round, the last f_E is all but right already.
        return root(surplus, f.acquisition(), tolerance);
    }

    /** The multiplier in [0, 1] that leaves no surplus of protection, or else the nearer end. */
    private static double root(DoubleUnaryOperator surplus, double guess, double tolerance) {
        if (surplus.applyAsDouble(1) >= 0) {
            return 1;
        }
        try {
            BrentSolver solver = new BrentSolver(tolerance / 100, tolerance / 1e6, tolerance / 100);
            return guess > 0 && guess < 1
                    ? solver.solve(1000, surplus::applyAsDouble, 0, 1, guess)
                    : solver.solve(1000, surplus::applyAsDouble, 0, 1);
        } catch (NoBracketingException beyondEvenAPerfectVaccine) {
            return 0;
        }
    }

    private Found search(double[][] wanted, double @Nullable [][] guess, UnaryOperator<double[][]> ratios) {
        Function<double[][], Found> trial = f -> Found.of(f, ratios.apply(f), wanted);
        Found first = trial.apply(guess != null ? guess : ForwardMap.byBand(wanted.length, (band, outcome) -> 1));
        Found last = first;
        Found best = first;
        boolean improved = true;
        for (int round = 0, setbacks = 0;
                best.miss > tolerance && round < MOST_ROUNDS && setbacks < MOST_SETBACKS;
                round++) {
            double[][] next = step(last, wanted);
            last = trial.apply(improved ? next : Polyline.between(last.f, next, 0.5));
            improved = last.miss < best.miss;
            best = improved ? last : best;
            setbacks += improved ? 0 : 1;
        }
        if (best.miss > Math.max(tolerance, STALLED)) {
            unconverged.run();
        }
        return best.miss > tolerance && first.miss < 2 * best.miss ? first : best;
    }

    private double[][] step(Found from, double[][] wanted) {
        double[][] scales = map.couples(bands) ? scales(from) : null;
        double[][] next = new double[wanted.length][];
        for (int band = 0; band < next.length; band++) {
            Response response = scales == null ? quick(band) : scaled(band, scales);
            Multipliers own = ForwardMap.multipliers(from.f[band]);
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

    private Response quick(int band) {
        return map.alone(bands.get(band).design());
    }

    /** What makes each band's quick response agree with the map at some multipliers. Where both are 0, 1 will do. */
    private double[][] scales(Found at) {
        double[][] quick = quickRatios(at.f, ForwardMap.byBand(bands.size(), (band, outcome) -> 1));
        return ForwardMap.byBand(
                bands.size(),
                (band, y) ->
                        quick[band][y.ordinal()] > 1e-12 ? at.ratios[band][y.ordinal()] / quick[band][y.ordinal()] : 1);
    }

    private Response scaled(int band, double[][] scales) {
        Response quick = quick(band);
        return f -> {
            Map<Outcome, Double> ratios = new EnumMap<>(quick.infectionRatios(f));
            ratios.replaceAll((outcome, ratio) -> ratio * scales[band][outcome.ordinal()]);
            return ratios;
        };
    }

    private double[][] quickRatios(double[][] f, double[][] scales) {
        return IntStream.range(0, f.length)
                .mapToObj(band ->
                        ForwardMap.values(scaled(band, scales).infectionRatios(ForwardMap.multipliers(f[band]))))
                .toArray(double[][]::new);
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
