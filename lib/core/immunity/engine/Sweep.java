package immunity.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** The household experiment over a grid of infection pressures k and per-attempt protections v. */
public record Sweep(int outbreaksPerCell, List<Cell> cells) {
    /** The paper's values of k. */
    public static final List<Double> PRESSURES = List.of(1.0, 2.0, 4.0, 8.0, 16.0, 32.0);
    /** The paper's values of v. */
    public static final List<Double> PROTECTIONS =
            IntStream.rangeClosed(0, 10).mapToObj(i -> i / 10.0).toList();
    /** The number of cells in the grid. */
    public static final int CELLS = PRESSURES.size() * PROTECTIONS.size();

    /** One grid point, beside the run at the same k with v = 0. */
    public record Cell(double k, double v, Proportion hsar, Proportion unprotected) {
        /** V_E = 1 − H(v)/H₀. At v = 0 a run is compared with itself, which gives exactly 0. */
        public Estimate effectiveness() {
            return v == 0 ? new Estimate(0, 0, 0) : hsar.protectionAgainst(unprotected);
        }

        /** The same cell with the paper's binomial intervals. */
        public Cell asBinomial() {
            return new Cell(k, v, hsar.asBinomial(), unprotected.asBinomial());
        }
    }

    public Sweep {
        cells = List.copyOf(cells);
    }

    /** Runs the paper's grid, and calls back after each cell. */
    public static Sweep run(HouseholdExperiment experiment, Runnable afterCell) {
        List<Cell> cells = new ArrayList<>();
        for (double k : PRESSURES) {
            List<Proportion> hsars = experiment.hsar(k, PROTECTIONS);
            for (int i = 0; i < hsars.size(); i++) {
                cells.add(new Cell(k, PROTECTIONS.get(i), hsars.get(i), hsars.get(0)));
                afterCell.run();
            }
        }
        return new Sweep(experiment.outbreaks(), cells);
    }

    /** Tests every cell against a theory, which maps (k, v) to an attack rate. */
    public Verdict against(DoubleBinaryOperator theory) {
        return Verdict.of(cells.stream()
                .mapToDouble(cell -> cell.hsar.standardErrorsFrom(theory.applyAsDouble(cell.k, cell.v)))
                .toArray());
    }

    @Override
    public String toString() {
        return "Sweep[" + cells.size() + " cells of " + outbreaksPerCell + " outbreaks]";
    }
}
