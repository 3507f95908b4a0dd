package immunity.model;

/**
 * Everything other than immunity that decides a household outbreak.
 *
 * @param k the infection pressure, which scales every attempt rate: β_X = k·β₀·ε_X
 */
public record Setting(Disease disease, Households households, double k) {
    public static final double LOWEST_K = 1e-6;
    public static final double HIGHEST_K = 1e6;

    public Setting {
        Require.between("k", k, LOWEST_K, HIGHEST_K);
    }

    /** The same setting at another infection pressure. */
    public Setting withK(double pressure) {
        return new Setting(disease, households, pressure);
    }

    /** The same setting with another disease. */
    public Setting withDisease(Disease other) {
        return new Setting(other, households, k);
    }

    /** The same setting with every household of one size. */
    public Setting withSize(int members) {
        return new Setting(disease, households.ofSize(members), k);
    }

    @Override
    public String toString() {
        return "k = " + Require.brief(k) + " in " + households;
    }
}
