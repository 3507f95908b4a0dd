package immunity.model;

/**
 * How one dose reached one age band. Days are those on which the dose takes effect, counted from the start of a run.
 *
 * @param coverage the share of the band who ever have this dose
 * @param day10 the day by which a tenth of those people have had it; likewise {@code day50} and {@code day90}
 */
public record Rollout(AgeBand ages, int dose, double coverage, double day10, double day50, double day90) {
    public Rollout {
        Require.between("dose", dose, 1, ImmunityClass.MOST_DOSES);
        Require.probability("coverage", coverage);
        Require.that(day10 <= day50 && day50 <= day90, "the dates must be in the order 10%, 50%, 90%");
    }

    /** The day for somebody at this place in the queue, from 0 to 1: linear on each side of the median. */
    public double day(double rank) {
        double fortyPercent = rank < 0.5 ? day50 - day10 : day90 - day50;
        return day50 + (rank - 0.5) / 0.4 * fortyPercent;
    }
}
