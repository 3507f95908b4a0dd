package immunity.model;

/**
 * People of one age band and ethnicity, and how the disease goes for them without immunity.
 *
 * @param share this ethnicity's weight within the age band
 * @param symptoms η_P = P(symptoms | infected)
 * @param hospitalisation η_H = P(hospital | symptoms)
 * @param critical η_C = P(critical care | hospital)
 * @param death η_D = P(death | critical care)
 */
public record Stratum(
        AgeBand age,
        String ethnicity,
        double share,
        double symptoms,
        double hospitalisation,
        double critical,
        double death) {

    public Stratum {
        Require.probability("share", share);
        Require.probability("symptoms", symptoms);
        Require.probability("hospitalisation", hospitalisation);
        Require.probability("critical", critical);
        Require.probability("death", death);
    }

    /** η_Y: the probability of an outcome given the one before it. It is 1 for acquisition. */
    public double progression(Outcome outcome) {
        return switch (outcome) {
            case ACQUISITION -> 1;
            case SYMPTOMS -> symptoms;
            case HOSPITALISATION -> hospitalisation;
            case CRITICAL -> critical;
            case DEATH -> death;
        };
    }

    /** The probability that an infection goes as far as this outcome. */
    public double risk(Outcome outcome) {
        double risk = 1;
        for (Outcome step : Outcome.ALL.subList(0, outcome.ordinal() + 1)) {
            risk *= progression(step);
        }
        return risk;
    }
}
