package immunity.estimation;

import java.util.Locale;

/** How the households of a study came to be in it. The likelihood differs for each. */
public enum Sampling {
    /** Each was found through its index cases. They are co-primary, and nobody else is infected from outside. */
    INDEX,
    /** They were followed whether or not anybody fell ill. Each member may be infected outside. */
    COHORT,
    /** The same, but only those with a case are in the study, and nobody is marked as its index case. */
    ASCERTAINED,
    /** Two studies pooled: households with an index case were found through it, and the rest are a cohort. */
    INDEX_AND_COHORT,
    /** The same, but the rest were enrolled for having a case. */
    INDEX_AND_ASCERTAINED;

    /** Whether a household could be in such a study, given whether it has an index case and any other case. */
    public boolean allows(boolean hasIndex, boolean hasOtherCase) {
        return hasIndex ? this != COHORT && this != ASCERTAINED : this != INDEX && (hasOtherCase || !needsCase());
    }

    /** Whether a household with no index case is in the study only if somebody in it was infected. */
    public boolean needsCase() {
        return this == ASCERTAINED || this == INDEX_AND_ASCERTAINED;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace("_and_", "+");
    }
}
