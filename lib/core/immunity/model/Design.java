package immunity.model;

import java.util.Locale;

/**
 * The kind of study that an effectiveness comes from. Protection is always 1 − (risk among the protected)/(risk among
 * the unprotected); designs differ in who is compared with whom, and in how infection reaches them.
 *
 * @param coverage the chance that each person other than an index case is protected; 1 in the household design
 * @param attackRate the share of the unprotected who are infected, in the risk design; otherwise 0
 */
public record Design(Kind kind, double coverage, double attackRate) {
    public static final double DEFAULT_COVERAGE = 0.5;

    /** The paper's experiment. */
    public static final Design HOUSEHOLD = of(Kind.HOUSEHOLD);

    /** The five designs. */
    public enum Kind {
        /** One index case. Households whose contacts are all protected, against households where none is. */
        HOUSEHOLD,
        /** One index case. Protected against unprotected contacts, who live together. */
        CONTACTS,
        /** No index case. Infection comes from outside and then spreads at home, as in a trial's risk ratio. */
        RISK,
        /** The same when infection from outside is rare, as in a test-negative or a Cox study. */
        RATE,
        /** One attempt each and no spread, as in a challenge study with a very low dose. */
        EXPOSURE;

        /** The name used in files and options. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Numbers that a kind has no use for are replaced, so that designs which mean the same are equal. */
    public Design {
        coverage = kind == Kind.HOUSEHOLD
                ? 1
                : kind == Kind.EXPOSURE ? DEFAULT_COVERAGE : Require.between("coverage", coverage, 0.001, 0.999);
        attackRate = kind == Kind.RISK ? Require.between("the attack rate", attackRate, 1e-6, 0.999) : 0;
    }

    /** A design other than risk, at the default coverage. */
    public static Design of(Kind kind) {
        return new Design(kind, DEFAULT_COVERAGE, 0);
    }

    /** Whether each household starts with one unprotected case, who is not counted. */
    public boolean hasIndexCase() {
        return kind == Kind.HOUSEHOLD || kind == Kind.CONTACTS;
    }

    /** Whether protected and unprotected people infect each other. */
    public boolean isMixed() {
        return kind != Kind.HOUSEHOLD && kind != Kind.EXPOSURE;
    }

    @Override
    public String toString() {
        return kind
                + (isMixed()
                        ? " (coverage " + Require.brief(coverage)
                                + (kind == Kind.RISK ? ", attack rate " + Require.brief(attackRate) : "") + ")"
                        : "");
    }
}
