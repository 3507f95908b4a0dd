package immunity.tables;

import immunity.model.Design;
import immunity.model.Require;
import immunity.sheets.Names;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A study design as somebody names it, in an option or in a row.
 *
 * @param name such as rate, test-negative or cohort; empty if none was given
 * @param coverage NaN if none was given, and likewise {@code attackRate}
 */
public record DesignChoice(String name, double coverage, double attackRate) {
    /** Nothing said. */
    public static final DesignChoice NONE = new DesignChoice("", Double.NaN, Double.NaN);

    /** Tried in order, so that "household contact study" is of contacts and "Cox cohort" is of a rate. */
    private static final List<Map.Entry<Design.Kind, String>> NAMES = List.of(
            Map.entry(Design.Kind.HOUSEHOLD, "household"),
            Map.entry(Design.Kind.CONTACTS, ".*(contact|household(transmission|study|cohort)|secondaryattack).*"),
            Map.entry(
                    Design.Kind.RATE,
                    "rate|hr|irr|tnd|tncc|.*(testnegative|cox|poisson|hazard|rateratio|incidencerate).*"),
            Map.entry(Design.Kind.EXPOSURE, "exposure|chim|.*challenge.*"),
            Map.entry(Design.Kind.RISK, "risk|rr|.*(riskratio|relativerisk|cumulativeincidence).*"));

    private static final String CHOICES = "Use rate for a ratio of rates, hazards or test-negative odds; risk, with an"
            + " attack rate, for a ratio of the shares"
            + " infected; contacts for the household contacts of cases; exposure for a challenge;"
            + " or household for the paper's experiment";

    /** The design that is meant. With no name, it is the paper's. */
    public Design design(Consumer<String> notices) {
        Design.Kind kind = kind(notices);
        Require.that(
                kind != Design.Kind.RISK || !Double.isNaN(attackRate),
                "the design risk needs the share of the unprotected who were infected, as --attack-rate"
                        + " or a column attack_rate; if it was small, use rate");
        return new Design(kind, Double.isNaN(coverage) ? Design.DEFAULT_COVERAGE : coverage, attackRate);
    }

    private Design.Kind kind(Consumer<String> notices) {
        String key = name.isEmpty() ? "household" : Names.key(name);
        Require.that(
                !name.matches(".*[!≠~].*")
                        && !key.matches(".*no[nt]a?(household|contact|testnegative|cox|challenge|cohort|trial).*"),
                "the design " + Names.quoted(name) + " says only what a study was not. " + CHOICES);
        for (Map.Entry<Design.Kind, String> known : NAMES) {
            if (key.matches(known.getValue())) {
                return known.getKey();
            }
        }
        Require.that(
                key.matches(".*(cohort|trial|rct).*"),
                "the design " + Names.quoted(name) + " does not say what was compared. " + CHOICES);
        boolean rare = Double.isNaN(attackRate);
        notices.accept("the design " + Names.quoted(name) + " may report a risk ratio or a rate ratio. "
                + (rare
                        ? "With no attack rate it is taken as rate, which is also risk when"
                                + " infection is rare; if many were infected, give the attack rate"
                        : "With an attack rate it is taken as risk; if it reported a rate"
                                + " or hazard ratio, call it rate"));
        return rare ? Design.Kind.RATE : Design.Kind.RISK;
    }
}
