package immunity.estimation;

import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** One search for the highest likelihood within the parameters' bounds, with at most one of them held fixed. */
final class Search {
    private static final int MOST_EVALUATIONS = 20_000;
    private static final int ATTEMPTS = 3;
    private static final int MOST_STEPS = 25;
    private static final double SHORTEST_STEP = 0.05;

    private final Likelihood likelihood;
    private final int[] free;
    private double[] best;
    private double highest = Double.NEGATIVE_INFINITY;
    private boolean converged;

    /** Searches from a start, with one coordinate held at its starting value, or none if that is −1. */
    Search(Likelihood likelihood, double[] start, int held, double tolerance) {
        this.likelihood = likelihood;
        best = start;
        free = IntStream.range(0, start.length).filter(i -> i != held).toArray();
        double[] lowest = IntStream.of(free)
                .mapToDouble(i -> likelihood.parameters().get(i).range().lowest())
                .toArray();
        double[] most = IntStream.of(free)
                .mapToDouble(i -> likelihood.parameters().get(i).range().highest())
                .toArray();
        evaluate(freePart());
        converged = free.length == 0 || climb(tolerance);
        // That can stall on a ridge or in a small study, and then a slower search that needs no slopes takes over.
        // BOBYQA can give up over rounding in its own model; a fresh one from the best point so far then finishes.
        for (int attempt = 0; attempt < ATTEMPTS && !converged; attempt++) {
            double before = highest;
            try {
                if (free.length == 1) {
                    new BrentOptimizer(1e-10, tolerance)
                            .optimize(
                                    new MaxEval(MOST_EVALUATIONS),
                                    GoalType.MAXIMIZE,
                                    new UnivariateObjectiveFunction(x -> evaluate(new double[] {x})),
                                    new SearchInterval(lowest[0], most[0], freePart()[0]));
                } else {
                    new BOBYQAOptimizer(2 * free.length + 1, 0.3, tolerance)
                            .optimize(
                                    new MaxEval(MOST_EVALUATIONS),
                                    GoalType.MAXIMIZE,
                                    new ObjectiveFunction(this::evaluate),
                                    new InitialGuess(freePart()),
                                    new SimpleBounds(lowest, most));
                }
                converged = true;
            } catch (MathIllegalStateException gaveUp) {
                converged = attempt > 0 && highest - before < 1e-8;
            }
        }
    }

    double[] best() {
        return best;
    }

    double highest() {
        return highest;
    }

    boolean converged() {
        return converged;
    }

    /** Takes scoring steps, each shortened until it gains, and returns whether they reached the peak. */
    private boolean climb(double tolerance) {
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            Scoring step = Scoring.at(likelihood, best, free);
            if (step.gain() < 10 * tolerance * tolerance) {
                return true;
            }
            double before = highest;
            double[] from = best;
            for (double share = 1; highest == before; share /= 2) {
                if (share < SHORTEST_STEP) {
                    return false;
                }
                RealVector move = step.direction()
                        .mapMultiply(share / Math.max(1, step.direction().getLInfNorm()));
                evaluate(IntStream.of(free)
                        .mapToDouble(i -> likelihood.parameters().get(i).range().nearest(from[i] + move.getEntry(i)))
                        .toArray());
            }
        }
        return false;
    }

    private double[] freePart() {
        return IntStream.of(free).mapToDouble(i -> best[i]).toArray();
    }

    private double evaluate(double[] part) {
        double[] x = best.clone();
        IntStream.range(0, free.length).forEach(i -> x[free[i]] = part[i]);
        double value = likelihood.at(x);
        if (value > highest) {
            highest = value;
            best = x;
        }
        return value;
    }
}
