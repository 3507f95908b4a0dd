package immunity.tables;

import immunity.model.Design;
import immunity.model.Require;
import immunity.sheets.Names;
import java.util.List;
import java.util.Map;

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

    /** The designs, a line each, for somebody who has to choose one. */
    public static final List<String> CHOICES = List.of(
            "rate, for a ratio of rates or hazards, or the odds ratio of a test-negative study",
            "risk, for a ratio of the shares infected in a trial or cohort; it needs --attack-rate SHARE, the share of"
                    + " the unprotected who were infected",
            "contacts, for a ratio of the shares infected among cases' household contacts",
            "exposure, for a challenge with a low dose; it alone needs no --hsar",
            "household, for the paper's experiment, in which all of a case's contacts are protected or none is");

    /** The design that is meant. With no name, it is the paper's. */
    public Design design() {
        Design.Kind kind = kind();
        Require.that(
                kind != Design.Kind.RISK || !Double.isNaN(attackRate),
                "the design risk needs the share of the unprotected who were infected, as --attack-rate"
                        + " or a column attack_rate; if it was small, use rate");
        return new Design(kind, Double.isNaN(coverage) ? Design.DEFAULT_COVERAGE : coverage, attackRate);
    }

    private Design.Kind kind() {
        String choices = ". Use " + String.join("; ", CHOICES);
        String key = name.isEmpty() ? "household" : Names.key(name);
        Require.that(
                !name.matches(".*[!≠~].*")
                        && !key.matches(".*no[nt]a?(household|contact|testnegative|cox|challenge|cohort|trial).*"),
                "the design " + Names.quoted(name) + " says only what a study was not" + choices);
        for (Map.Entry<Design.Kind, String> known : NAMES) {
            if (key.matches(known.getValue())) {
                return known.getKey();
            }
        }
        Require.that(
                key.matches(".*(cohort|trial|rct).*"),
                "the design " + Names.quoted(name) + " does not say what was compared" + choices);
        Require.that(
                !Double.isNaN(attackRate),
                "the design " + Names.quoted(name) + " may compare risks or rates. For risks, give the share of the"
                        + " unprotected who were infected, as --attack-rate or a column attack_rate; for rates or"
                        + " hazards, call it rate");
        return Design.Kind.RISK;
    }
}
