package immunity.estimation;

import immunity.theory.MixedFinalSize.Household;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Stream;

/** How the households of a study came to be in it. The likelihood differs for each. */
public enum Sampling {
    /** Each was found through its index cases. They are co-primary, and nobody else is infected from outside. */
    INDEX,
    /** They were followed whether or not anybody fell ill. Each member may be infected outside. */
    COHORT,
    /** The same, but only those with a case are in the study, and nobody is marked as its index case. */
    ASCERTAINED;

    /** The first of index, ascertained and cohort that allows all these households. */
    public static Sampling suggestedBy(Collection<Household> households) {
        return Stream.of(INDEX, ASCERTAINED)
                .filter(sampling -> households.stream().allMatch(sampling::allows))
                .findFirst()
                .orElse(COHORT);
    }

    /** Whether a household has the case that would bring it into such a study. */
    public boolean allows(Household household) {
        return this == COHORT
                || HouseholdStudy.total(household.primaries()) > 0
                || (this == ASCERTAINED && HouseholdStudy.total(household.infected()) > 0);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
