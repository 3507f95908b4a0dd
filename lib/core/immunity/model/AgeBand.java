package immunity.model;

/** Ages in whole years, both ends included. A band with no upper end runs to {@link #OLDEST}. */
public record AgeBand(int from, int to) {
    public static final int OLDEST = 130;

    /** Everybody. */
    public static final AgeBand ALL = new AgeBand(0, OLDEST);

    /** Where ages must be spread over an open band, it is taken to span this many years. */
    private static final int OPEN_BAND_YEARS = 20;

    public AgeBand {
        Require.between("an age", from, 0, OLDEST);
        Require.between("the end of an age band", to, from, OLDEST);
    }

    public boolean contains(int age) {
        return age >= from && age <= to;
    }

    /** The share of this band's people who are also in the other, if ages are spread evenly. */
    public double shareIn(AgeBand other) {
        int last = lastSpread();
        return Math.max(0, Math.min(last, other.to) - Math.max(from, other.from) + 1) / (last - from + 1.0);
    }

    /** The last year over which this band's people are spread. */
    public int lastSpread() {
        return to == OLDEST ? Math.min(OLDEST, from + OPEN_BAND_YEARS - 1) : to;
    }

    /** A class's name, followed by these ages unless they are everybody's. */
    public String label(String immunity) {
        return equals(ALL) ? immunity : immunity + " " + this;
    }

    @Override
    public String toString() {
        return to == OLDEST ? from + "+" : from + "-" + to;
    }
}
