package immunity.estimation;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertMean;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.engine.Estimate;
import immunity.engine.Workers;
import immunity.model.Structure;
import immunity.sheets.Layout;
import immunity.tables.Inputs;
import immunity.theory.MixedFinalSize.Household;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class EstimatesTest {
    private static final Path REFERENCE = Path.of("tests/resources/reference");

    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(REFERENCE.resolve("one-stage"), notices);

    /** The Hart households are not part of the project; .ci/parts/real.sh checks their rows. */
    static Stream<Arguments> publishedTables() {
        return Fixtures.read(REFERENCE.resolve("household-fits.csv"))
                .lines()
                .skip(1)
                .filter(line -> !line.startsWith("hart"))
                .map(line -> Arguments.of((Object[]) line.split(",")));
    }

    @ParameterizedTest
    @MethodSource("publishedTables")
    void matchesAnIndependentImplementation(
            String name, double shape, double exponent, String parameter, double value, double low, double high) {
        HouseholdStudy study = inputs.householdStudy(
                Path.of("examples/household-outbreaks.csv"),
                Layout.of("--", null, List.of(), List.of("study=" + name)),
                null,
                Sampling.COHORT,
                List.of());
        Estimates fit = fit(study, new Structure(exponent, shape, 0));
        Estimate found = fit.get(parameter).orElseThrow();
        assertArrayEquals(
                new double[] {value, low, high}, new double[] {found.value(), found.low(), found.high()}, 0.002);
        assertEquals(List.of(), fit.warnings());
        assertEquals(
                study.count(household -> true),
                fit.expected().stream().mapToDouble(count -> count).sum(),
                0.1);
    }

    @Tag("slow")
    @Test
    void recoversVFromStudiesOnTheEngine() {
        List<Estimate> found = Workers.map(
                2,
                IntStream.range(0, 300).boxed().toList(),
                seed -> Estimates.of(
                                new Likelihood(
                                        HouseholdStudy.simulate(SETTING.withSize(4), 0.6, 0.5, 600, seed),
                                        SETTING,
                                        Set.of()),
                                1,
                                () -> {})
                        .get("v:vaccinated")
                        .orElseThrow());
        double[] values = found.stream().mapToDouble(Estimate::value).toArray();
        assertMean(0.6, values);
        double held = found.stream().filter(estimate -> estimate.covers(0.6)).count() / 300.0;
        assertTrue(held >= 0.91 && held <= 0.98, () -> "the intervals hold " + held);
    }

    /**
     * In pairs with a constant stay, the risks are 1 − q, 1 − q^f and 1 − q^g for relative susceptibility f and
     * infectiousness g.
     */
    @Test
    void pairsGiveTheClosedForms() {
        Map<Household, Double> counts = new HashMap<>();
        double[][] risks = {{0.5, 0.2}, {0.3, Double.NaN}};
        for (int[] pair : new int[][] {{0, 0}, {0, 1}, {1, 0}}) {
            List<Integer> index = List.of(1 - pair[0], pair[0]);
            List<Integer> contact = List.of(1 - pair[1], pair[1]);
            counts.put(new Household(2, index, contact, List.of(0, 0)), 1000 * risks[pair[0]][pair[1]]);
            counts.put(new Household(2, index, List.of(0, 0), contact), 1000 * (1 - risks[pair[0]][pair[1]]));
        }
        Estimates fit = fit(
                new HouseholdStudy(List.of("none", "x"), counts),
                new Structure(1, 10_000, 0),
                Likelihood.Extra.INFECTIOUSNESS);
        assertEquals(0.5, fit.get("pair_risk").orElseThrow().value(), 1e-4);
        assertEquals(
                1 - Math.log(0.8) / Math.log(0.5), fit.get("v:x").orElseThrow().value(), 1e-4);
        assertEquals(
                Math.log(0.7) / Math.log(0.5),
                fit.get("infectiousness:x").orElseThrow().value(),
                1e-4);
    }

    /** Partners of index cases are independent trials, so chance allows what a binomial does. */
    @Test
    void chanceAllowsABinomialRangeInPairs() {
        Estimates fit = fit(read("susceptibles,index,infected,households/1,1,0,50/1,1,1,50", null), Structure.PAPER);
        Estimate range = fit.adequacy().byChance().get(1);
        assertArrayEquals(new double[] {50, 40, 60}, new double[] {range.value(), range.low(), range.high()}, 1e-3);
        assertEquals(100 * Math.log(0.5), fit.adequacy().logLikelihood(), 1e-6);
        assertTrue(Double.isNaN(fit.adequacy().sizes()));
    }

    /** The truth is the fit to the whole table, which a sample of its infected households must still hold. */
    @Test
    void aSampleOfInfectedHouseholdsIsConditionedOnThat() {
        String infected = Fixtures.read(Path.of("examples/household-outbreaks.csv"))
                .lines()
                .filter(line -> line.matches("study.*|tecumseh,\\d,[1-9].*"))
                .collect(Collectors.joining("/"));
        Estimate risk = fit(read(infected, null, Sampling.ASCERTAINED), new Structure(0, 1000, 0))
                .get("pair_risk")
                .orElseThrow();
        assertTrue(risk.covers(0.1594) && risk.low() > 0.02, risk::toString);
    }

    /** Pairs with an index case give the risk at home, 0.3. Those who live alone give that outside, 0.2. */
    @Test
    void aPooledTableGivesEachHouseholdItsOwnSampling() {
        String pairs = "susceptibles,index,infected,households/1,1,0,70/1,1,1,30";
        Estimates cohort = fit(read(pairs + "/1,0,0,80/1,0,1,20", null, Sampling.INDEX_AND_COHORT), Structure.PAPER);
        assertEquals(0.3, cohort.get("pair_risk").orElseThrow().value(), 1e-4);
        assertEquals(0.8, cohort.get("community_escape").orElseThrow().value(), 1e-4);
        // Given a case, both of a pair are infected with the chance (0.2² + 2·0.2·0.8·0.3) / (1 − 0.8²) = 136/360.
        Estimates chosen =
                fit(read(pairs + "/2,0,1,224/2,0,2,136", null, Sampling.INDEX_AND_ASCERTAINED), Structure.PAPER);
        assertEquals(0.8, chosen.get("community_escape").orElseThrow().value(), 1e-3);
    }

    @Test
    void aStudyThatIsBuiltInCodeMustStateAnySamplingButIndex() {
        Map<Household, Double> counts = Map.of(new Household(2, List.of(0), List.of(1), List.of(1)), 9.0);
        assertRefused(() -> new HouseholdStudy(List.of("none"), counts), "whose sampling is index");
    }

    @Test
    void peopleAreReadAsTheyAreWritten() {
        HouseholdStudy study = read(
                "hh,primary,vaccinated,infected,size/a,Yes,No,,5/a,TRUE,unvaccinated,pos,5"
                        + "/a,,Y,negative,5/a,no,none,NA,5/b,1,0,1,/b,0,0.0,y,",
                null);
        assertEquals(
                Map.of(
                        new Household(5, List.of(2, 0), List.of(0, 0), List.of(0, 1)),
                        1.0,
                        new Household(2, List.of(1, 0), List.of(1, 0), List.of(0, 0)),
                        1.0),
                study.counts());
        assertContains(notices.toString(), "2 members have no row or no outcome", "co-primary");
        assertEquals(
                List.of("placebo", "jab"),
                read("household,infected,immunity/1,1,Placebo/1,0,jab", "placebo", Sampling.COHORT)
                        .classes());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            household,infected/1,maybe                             | line 2: infected is "maybe"
            household,infected,index/1,no,yes                      | must be infected
            household,infected,size/1,1,1/1,0,1                    | a size of 1, but 2 members
            household,infected,size/1,1,2/1,0,3                    | line 3: this household has another size
            household,infected,size/1,1,101                        | limit of 100
            household,infected,immunity/1,1,a/1,0,b                | immunity has "a", "b"
            household,infected,index/1,1,1/2,1,1                   | no household has a member
            susceptibles,infected,households/2,3,5                 | between 0 and 2
            susceptibles,infected,households/2,1,0.4               | not a share
            town,susceptibles,infected,households/a,2,1,5/b,2,1,5  | "town" has "a", "b"
            """)
    void faultsAreRefused(String text, String cause) {
        assertRefused(() -> read(text, null), cause);
    }

    @Test
    void theSolversLimitsAreStated() {
        String nine = IntStream.range(0, 9).mapToObj(i -> "/1,0," + i).collect(Collectors.joining());
        assertRefused(() -> read("household,infected,immunity" + nine, null), "9 classes", "takes 8");
        assertRefused(
                () -> read("household,infected,immunity" + "/1,1,0/1,1,a/1,1,b".repeat(6), null), "line 2", "256");
    }

    @Test
    void whatTheDataCannotSettleIsSaid() {
        Estimates alone =
                fit(read("susceptibles,infected,households/1,0,80/1,1,20", null, Sampling.COHORT), Structure.PAPER);
        assertTrue(Double.isNaN(alone.get("pair_risk").orElseThrow().value()));
        assertEquals(0.8, alone.get("community_escape").orElseThrow().value(), 1e-4);
        assertContains(alone.warnings().toString(), "pair_risk cannot be identified");

        String pairs = IntStream.range(0, 40)
                .mapToObj(i -> "/" + i + ",1,0,1/" + i + ",0," + i % 2 + "," + (i % 4 == 0 ? 1 : 0))
                .collect(Collectors.joining());
        HouseholdStudy noCases = read("household,index,immunity,infected" + pairs, null);
        Estimates fit = fit(noCases, Structure.PAPER);
        assertEquals(1, fit.get("v:1").orElseThrow().value(), 1e-4);
        assertContains(fit.warnings().toString(), "v:1 reaches the bound");
        assertRefused(() -> fit(noCases, Structure.PAPER, Likelihood.Extra.SIZE_EXPONENT), "all of one size");
    }

    private HouseholdStudy read(String text, String reference) {
        return read(text, reference, null);
    }

    private HouseholdStudy read(String text, String reference, Sampling sampling) {
        return inputs.householdStudy(
                Fixtures.write(directory, "study.csv", text.replace('/', '\n')),
                Layout.of("--", null, List.of(), List.of()),
                reference,
                sampling,
                List.of());
    }

    private Estimates fit(HouseholdStudy study, Structure structure, Likelihood.Extra... extras) {
        return Estimates.of(
                new Likelihood(
                        study, inputs.setting(1).withDisease(inputs.disease().with(structure)), Set.of(extras)),
                2,
                () -> {});
    }
}
