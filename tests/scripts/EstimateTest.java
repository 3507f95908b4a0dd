import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.tables.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** The {@code est-} cases, and options of {@code estimate} together. Values are from an independent likelihood. */
class EstimateTest {
    private static final String CASES = "tests/resources/cases/est-";

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            role --column index=role                            | v:vac     | 0.6702
            where --where strain=north                          | pair_risk | 0.4845
            where --where strain=north --sampling index         | v:vac     | 0.6702
            repeats --set households=1                          | pair_risk | 0.1
            one-clear --sampling cohort                         | pair_risk | 0.18
            one-clear --sampling ascertained --skip-line 164,165 | pair_risk | 0.59
            two-strains --adjust strain                         | v:vac     | 0.587
            code-nine --recode infected:9=NA                    | pair_risk | 0.4
            """)
    void aCaseGivesItsRightValue(String arguments, String parameter, String value) {
        assertEquals(0, run(arguments).code());
        assertEquals(
                Double.parseDouble(value), estimate(parameter), 0.6 * Math.pow(10, -Math.max(2, value.length() - 2)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            role                                   | "role" has "CASE", "CONTACT"
            role --sampling index                  | has no index case
            visits                                 | line 3: person "1" appears twice in this household
            visits --sampling cohort               | appears twice
            one-clear                              | use --sampling cohort
            one-clear --sampling ascertained       | line 164: this household has no case
            code-nine                              | --recode infected:9=VALUE
            counts-with-class                      | classes need one row per person
            no-header                              | there seems to be no header
            where --sampling cohort                | has an index case
            where --where immunity=vac             | must stay whole
            two-strains --adjust immunity          | already in the model
            secondary-only --sampling ascertained  | has an index case
            """)
    void aCaseIsRefused(String arguments, String cause) {
        Run run = run(arguments);
        assertEquals(2, run.code(), run::toString);
        assertContains(run.err(), cause);
    }

    @Test
    void finalSizesAskForTheirSampling() {
        Run asked = Run.of(new EstimateFromHouseholds(), out, CASES + "final-sizes.csv");
        assertEquals(2, asked.code());
        assertContains(asked.err(), "How were the households found?", "--set index=1", "--sampling cohort");
        assertEquals(List.of(), Fixtures.files(out, ""));
        Run.ok(new EstimateFromHouseholds(), out, CASES + "final-sizes.csv", "--set=index=1");
        assertEquals(0.412, estimate("pair_risk"), 5e-4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "untested"})
    void countsArePooledOverAColumnThatIsIgnored(String column) {
        Run run = Run.ok(
                new EstimateFromHouseholds(),
                out,
                CASES + "pool-all.csv",
                "--sampling=cohort",
                "--column=ignore=" + column);
        assertContains(run.out(), "171 households");
        assertEquals(0.3616, estimate("pair_risk"), 1e-4);
    }

    @Test
    void aPooledSamplingIsTypedAsItIsOffered() {
        Path file = Fixtures.write(
                out, "pooled.csv", "susceptibles,index,infected,households\n1,1,0,7\n1,1,1,3\n1,0,0,8\n1,0,1,2");
        assertContains(Run.of(new EstimateFromHouseholds(), out, file).err(), "use --sampling index+cohort");
        Run.ok(new EstimateFromHouseholds(), out, file, "--sampling=index+cohort");
        assertEquals(0.3, estimate("pair_risk"), 1e-4);
    }

    @Test
    void lessInfectiousCasesGetAWarningUntilThatIsFitted() {
        assertContains(run("less-infectious").err(), "Warning: cases of class vac", "--fit infectiousness");
        String fitted = run("less-infectious --fit infectiousness").err();
        assertFalse(fitted.contains("Warning: cases"));
        assertContains(fitted, "--transmission transmission.csv");
        assertEquals(
                Tables.where(Run.table(out, "estimates"), "parameter", "infectiousness:vac")
                        .doubleColumn("estimate")
                        .get(0),
                Tables.where(Run.table(out, "transmission"), "immunity", "vac")
                        .doubleColumn("multiplier")
                        .get(0));
        Run epidemic = Run.ok(
                new NationalEpidemic(),
                out.resolve("epidemic"),
                "--parameters",
                out.resolve("parameters.csv"),
                "--transmission",
                out.resolve("transmission.csv"),
                "--class=dose1=vac",
                "--people=500",
                "--days=5",
                "--runs=1");
        assertFalse(epidemic.err().contains("Warning"), epidemic::err);
        assertContains(epidemic.err(), "the bundled curves, and f_T is 1 in it");
        Table v = Tables.where(Run.table(out, "estimates"), "parameter", "v:vac");
        assertTrue(
                v.doubleColumn("lower").get(0) < 0.4 && v.doubleColumn("upper").get(0) > 0.4, v::toString);
    }

    /** With the classes swapped, the "protected" cases are the more infectious. */
    @Test
    void anInfectiousnessAboveOneIsClippedWithAWarning() {
        assertContains(
                run("less-infectious --fit infectiousness --reference vac").err(),
                "Warning: transmission.csv gives",
                "above 1");
        assertEquals(
                1, Run.table(out, "transmission").doubleColumn("multiplier").max());
    }

    @Test
    void householdsChosenForASecondaryCaseMisfit() {
        assertContains(run("secondary-only").err(), "Warning: the model does not fit the outbreak sizes");
    }

    @Test
    void aClassWithNoCasesIsLeftOutOfTheParameters() {
        assertContains(run("no-cases").err(), "Warning: the class vac has no cases", "leaves it out");
        assertEquals(
                Set.of("none"),
                Run.table(out, "parameters").stringColumn("immunity").asSet());
    }

    /** With a constant stay the likelihood is (1 − q)·q·√q, which peaks at q = 0.6. Stays that vary give less. */
    @Test
    void aMissingOutcomeUnderTheBundledDisease() {
        Run.ok(new EstimateFromHouseholds(), out, CASES + "code-nine.csv", "--recode=infected:9=NA");
        assertEquals(0.3868, estimate("pair_risk"), 1e-4);
    }

    /** One of ten partners is infected, so the log-likelihood is log 0.1 + 9 log 0.9. */
    @Test
    void theLogLikelihoodIsPrinted() {
        assertContains(run("repeats --set households=1").out(), "person by person: -3.25");
    }

    /** A season with its own pressure at home and outside has nothing in common with the others. */
    @Test
    void adjustingFinalSizesForTheStudyFitsEachAsIfAlone() {
        Run.ok(
                new EstimateFromHouseholds(),
                out,
                "examples/household-outbreaks.csv",
                "--sampling=cohort",
                "--adjust=study",
                "--data=tests/resources/reference/one-stage",
                "--infectious-shape=1000",
                "--size-exponent=0");
        assertEquals(0.1594, estimate("pair_risk"), 2e-4);
        assertEquals(0.8678, estimate("community_escape"), 2e-4);
        assertEquals(Math.log(1 - 0.1658) / Math.log(1 - 0.1594), estimate("pressure:study=longini1982"), 2e-3);
        assertEquals(Math.log(0.8856) / Math.log(0.8678), estimate("community_pressure:study=longini1982"), 2e-3);
    }

    @Test
    void theFigureSpeaksInWords() {
        run("two-strains --adjust strain");
        String page = Fixtures.read(out.resolve("estimate.html"));
        assertContains(page, "Protection by class", "Protection: vac", "Pressure at home: strain mild");
        assertFalse(page.contains("pair_risk") || page.contains("v:vac"));
    }

    private double estimate(String parameter) {
        return Tables.where(Run.table(out, "estimates"), "parameter", parameter)
                .doubleColumn("estimate")
                .get(0);
    }

    private Run run(String arguments) {
        String all = CASES + arguments.replaceFirst("\\S+", "$0.csv")
                + " --data tests/resources/reference/one-stage --infectious-shape 1000";
        return Run.of(new EstimateFromHouseholds(), out, (Object[]) all.split(" "));
    }
}
