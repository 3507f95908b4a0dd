package immunity.estimation;

import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.engine.Estimate;
import immunity.model.Structure;
import immunity.sheets.Layout;
import immunity.tables.Inputs;
import immunity.tables.TableBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Likelihoods with ridges and plateaus. The limits are from a Reed-Frost likelihood, under a global search. */
class SmallStudiesTest {
    private static final String ALL_UNPROTECTED_FALL_ILL =
            "Inb +va, Ina +nb +va -va, Ivb -vb +na, Iva -vb, Iva -va +nb +nb, Iva -va +na +nb, Iva +na -va +va,"
                    + " Inb -vb +na +vb, Inb +nb +va -vb, Inb -vb, Iva -vb, Ina +nb, Inb +na +nb, Iva -va,"
                    + " Iva +nb +va, Inb +nb +nb -va";

    @Test
    void aProfileIsFollowedAlongAPlateau() {
        Estimates fit = fit(ALL_UNPROTECTED_FALL_ILL, Sampling.INDEX);
        assertEquals(0.8879, fit.get("v:v").orElseThrow().low(), 0.001);
        Estimate group = fit.get("susceptibility:group=a").orElseThrow();
        assertEquals(0.6480, group.low(), 0.001);
        assertEquals(20, group.high(), 1e-9);
    }

    @Test
    void whatOnlyFollowsABoundHasNoEstimate() {
        Estimates fit = fit(ALL_UNPROTECTED_FALL_ILL, Sampling.INDEX);
        assertTrue(Double.isNaN(fit.get("v:v").orElseThrow().value()));
        assertContains(fit.warnings().toString(), "v:v cannot be identified", "bound of the search for pair_risk");
    }

    /** Only the unprotected of group b fall ill without fail, and the bound on its multiplier is all that holds v. */
    @Test
    void separationWithinACategoryLeavesNoEstimateOfV() {
        Estimates fit = fit("Ina +na, Ina -na, ".repeat(9) + "Inb +nb, Inb +vb, Inb -vb, ".repeat(5), Sampling.INDEX);
        assertTrue(Double.isNaN(fit.get("v:v").orElseThrow().value()));
    }

    /** Its one member is as good as left out, so the pairs give v = 1 − log 0.75 / log 0.5. */
    @Test
    void aSmallCategoryAtItsBoundLeavesVAlone() {
        Estimates fit = fit(
                "Ina +na, Ina -na, ".repeat(10) + "Ina +va, Ina -va, Ina -va, Ina -va, ".repeat(5) + "Inb +nb",
                Sampling.INDEX);
        assertEquals(
                1 - Math.log(0.75) / Math.log(0.5), fit.get("v:v").orElseThrow().value(), 0.001);
    }

    @Test
    void theHigherOfTwoRidgesSetsTheLimit() {
        Estimates fit = fit(
                "+na -va +va, -vb +vb -vb +nb, -va +va -va +na, +nb +nb, -va -va +na, +nb +nb, +na +va,"
                        + " +vb -vb +nb +nb, -va -va, -vb +nb, +na -va, -va +na +va, +nb +nb +vb, +nb -vb +nb +vb",
                Sampling.COHORT);
        assertEquals(0.1476, fit.get("community_pressure:group=a").orElseThrow().low(), 0.001);
    }

    /** Each person is an index case (I), infected (+) or not (-); then their class, and then their group. */
    private static Estimates fit(String households, Sampling sampling) {
        TableBuilder rows = new TableBuilder("study", "household", "index", "infected", "immunity", "group");
        String[] homes = households.split(", ");
        for (int home = 0; home < homes.length; home++) {
            for (String person : homes[home].split(" ")) {
                rows.row(
                        home,
                        person.startsWith("I"),
                        !person.startsWith("-"),
                        person.substring(1, 2),
                        person.substring(2));
            }
        }
        Inputs inputs = Fixtures.inputs(Path.of("tests/resources/reference/one-stage"), new ArrayList<>());
        return Estimates.of(
                new Likelihood(
                        inputs.householdStudy(rows.build(), Layout.PLAIN, null, sampling, List.of("group")),
                        inputs.setting(1).withDisease(inputs.disease().with(new Structure(1, 1000, 0))),
                        Set.of()),
                1,
                () -> {});
    }
}
