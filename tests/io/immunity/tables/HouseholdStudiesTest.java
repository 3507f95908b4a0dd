package immunity.tables;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import immunity.Fixtures;
import immunity.engine.Seeds;
import immunity.estimation.Factor;
import immunity.estimation.HouseholdStudy;
import immunity.estimation.Likelihood;
import immunity.estimation.Sampling;
import immunity.sheets.Layout;
import immunity.sheets.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a study's households are chosen, held to their sampling, and put into categories. */
class HouseholdStudiesTest {
    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hh,index,infected,town/1,1,1,a/1,0,1,/2,1,1,NA/2,0,0,A/3,1,1,b/3,0,0, | where town=a | 2
            hh,index,infected,town/1,1,1,a/1,0,1,/2,1,1,/2,0,0,b | where town!=a | 1
            hh,index,infected,year/1,1,1,2020/1,0,1,/2,1,1,2022/2,0,0, | where year>2021 | 1
            hh,index,infected,study/1,1,1,a/1,0,1,/2,1,1,b/2,0,0, | where study=a | 1
            study,household,index,infected/a,1,1,1/a,1,0,1/b,1,1,1/b,1,0,0 | where study=b | 1
            site,household,index,infected/a,1,1,1/a,1,0,1/b,1,1,1/b,1,0,0 | column study=site | 2
            hh,person,visit,index,infected/1,1,1,1,1/1,1,2,1,1/1,2,1,0,0/1,2,2,0,1 | where visit=2 | 1
            hh,member,index,infected/1,mother,1,1/1,child,0,0/1,child,0,1 | column ignore=member | 1
            susceptibles,index,infected,households/2,1,1,3/2,1,1,3/2,1,1,4 | | 10
            day,susceptibles,index,infected/1,2,1,1/2,2,1,1 | set households=1 column ignore=day | 2
            town,susceptibles,infected,households/a,2,1,5/b,2,1,5 | column ignore=town sampling cohort | 10
            susceptibles,index,infected,households/2,1,1,3/2,0,1,3/2,0,0,4 | sampling index+cohort | 10
            hh,infected/1,0/1,0/2,1 | set index_immunity=none | 2
            site,hh,index,infected/a,1,1,1/,1,0,1/b,2,1,1/,2,0,0 | column study=site | 2
            study,hh,infected/a,1,1/a,1,0/b,1,1/b,1,0 | sampling cohort recode study:b=a | 2
            study,hh,infected/a,1,1/,1,0/b,1,1/b,1,0 | sampling cohort recode study:=a | 2
            hh,index,infected/1,1,1/1,0,1/2,1,1/2,0, | recode infected:=NA | 1
            hh,index,infected/1,1,x/1,0,x/2,1,x/2,0, | recode infected:=no | 2
            hh,index,infected,t/1,0,1,unknown/1,1,1,a/1,0,0,/2,1,1,b/2,0,1,? | where t=a | 1
            hh,index,infected,t/1,1,1,a/1,0,1,unknown/2,1,1,unknown/2,0,0, | where t!=unknown | 1
            """)
    void everyHouseholdCountsOnce(String text, String options, double households) {
        assertEquals(households, read(text, options).count(household -> true));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hh,index,infected,age/1,1,1,40/1,0,1,9/1,0,0,38 | where age>=18 | by "age"
            hh,index,infected,age/1,1,1,40/1,0,1,NA/1,0,0,38 | where age!=NA | line 3: --where would drop
            hh,index,infected,immunity/1,1,1,jab/1,0,1,none | where immunity=jab | must stay whole
            site,hh,index,infected/a,1,1,1/a,1,0,1/b,1,1,1/b,1,0,0 | where site=a | --column study=HEADING
            hh,index,infected/1,1,1/1,0,0/2,0,1/2,0,0 | sampling index | line 4: this household has no index
            hh,index,infected/1,0,1/1,0,0 | | with an index case: 0
            susceptibles,index,infected,households/2,1,1,3/2,0,1,3 | sampling index | like 2 more,
            susceptibles,infected,households/2,1,3 | sampling index | --set index=1
            susceptibles,infected,households/2,1,3/2,0,1 | sampling ascertained | has no case
            hh,ID,index,infected/1,a7,1,1/1,a8,0,0/1,a8,0,1 | | appears twice
            hh,infected,index_age/1,0,40/1,1,40 | | --set index_immunity=CLASS
            H1,yes,yes/H1,no,no/H2,yes,yes/H2,no,yes | | seems to be no header
            hh,index,infected,child/1,1,1,/1,0,1,x/2,1,1,/2,0,0, | adjust child | --recode child:=VALUE
            hh,index,infected,class,age/1,1,1,0,old/1,0,1,0,young/1,0,0,a,old | adjust age | from the immunity classes
            hh,index,infected,a,b/1,1,1,x,p/1,0,1,x,p/1,0,0,y,q | adjust a adjust b | from the classes and a
            hh,index,infected/1,1,1/1,0,1 | adjust age | there is no column "age"
            study,hh,infected/a,1,1/a,1,0/b,1,1/,1,0 | sampling cohort | line 5: study is missing here
            study,hh,infected/a,1,1/,1,0/b,1,1/,1,0 | sampling cohort adjust study | fill it in on every row
            hh,index,infected,t/1,1,1,a/1,0,1,a/2,1,1,a/2,0,0,b | where t=a | line 5: --where would drop
            susceptibles,index,infected,households/2,1,1,3/2,0,1,3 | sampling index | use --sampling index+ascertained
            susceptibles,index,infected,households/2,1,1,3/2,0,1,3 | sampling cohort | use --sampling index+cohort
            hh,index,infected/1,1,x/1,0,x/2,1,x/2,0, | | --recode infected:=no
            hh,index,infected,vaccinated/1,1,1,/1,0,1,/1,0,0,x | | --recode immunity:=none
            season,hh,susceptibles,infected/a,1,2,1/b,1,2,0 | | --column study=
            hh,contacts,infected,class/1,1,1,none/1,1,0,jab | | --column ignore=contacts
            """)
    void faultsAreRefused(String text, String options, String cause) {
        assertRefused(() -> read(text, options), cause);
    }

    /** Each question is the only one, and the options answer it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hh,infected/1,1/1,0/2,0/2,0 | | with no case at all: 1 | sampling cohort
            hh,infected/1,1/1,0 | | --sampling ascertained | sampling ascertained
            hh,index,infected/1,1,1/1,0,0/2,0,0 | | --column ignore=index | column ignore=index sampling cohort
            hh,index,infected/1,1,1/1,0,0/2,0,0 | | index_immunity=CLASS | set index_immunity=unknown
            hh,infected,who/1,1,case/1,0,contact | set index_immunity=none | --column index=HEADING | column index=who
            hh,index,infected,n/1,1,1,1/1,0,0,3 | | if one counts people | column ignore=*
            hh,index,infected,jab/1,1,1,0/1,0,0,0/1,0,0,1 | | --column immunity=HEADING | column immunity=jab
            hh,index,infected,t/1,1,1,a/1,0,1,/2,1,1,b/2,0,0, | | --where COLUMN=VALUE | where t=a
            hh,index,infected,t/1,1,1,a/2,1,1,b/2,0,0,/3,1,1,/3,0,0, | where t!=a | "t" has "b", "" | column ignore=t
            hh,susceptibles,infected,f/a,2,1,5/b,2,0,9 | sampling cohort | households=HEADING | column households=f
            study,susceptibles,infected,n/a,2,1,5/b,2,0,9 | sampling cohort | --adjust COLUMN | adjust study
            study,hh,infected/s,1,1/s,2,0/s,1,0 | sampling cohort | --column study=study | column study=study
            site,hh,infected/a,1,1/b,1,0/a,2,0 | sampling cohort adjust site | site is "a", "b" | column study=site
            hh,index,infected/1,1,1/1,1,1/1,0,0/2,1,1/2,1,1/2,0,1 | | 2 of the 2 ids have several | set study=one
            hh,infected,class,index_immunity/1,0,0,x/1,1,1,x | | index_immunity:x=CLASS | recode index_immunity:x=1
            hh,infected,class,index_immunity/1,0,0,x/1,1,1,x | | index_immunity:x=x | recode index_immunity:x=x
            hh,index,infected,class/1,1,1,0/1,0,0,0/1,0,0,a-b/1,0,1,a b | | one class, or two | recode class:a-b=c
            hh,index,infected,class/1,1,1,a/1,0,0,a/1,0,1,b | | --reference CLASS | reference a
            hh,index,infected/1,1,x/1,0,x/1,0, | | blank mean in "infected" | recode infected:=no
            hh,index,infected,kid/1,1,1,/1,0,1,x/1,0,0, | adjust kid | blank mean in "kid" | recode kid:=no
            """)
    void aQuestionIsPutUntilItIsAnswered(String text, String options, String shown, String answer) {
        String given = options == null ? "" : options + " ";
        assertRefused(() -> read(text, given), "only you can answer this question", shown);
        assertFalse(notices.toString().contains("warning: "), notices::toString);
        assertDoesNotThrow(() -> read(text, given + answer));
    }

    @Test
    void everyQuestionComesWithTheFaultsOfTheRows() {
        String text = "hh,infected,class,age/1,1,a-b,old/2,0,a b,old/1,0,c,kid/3,maybe,c,kid";
        assertRefused(
                () -> read(text, null),
                "line 5: infected is \"maybe\"",
                "these 5 questions",
                "one class, or two?",
                "Is each id one household?",
                "Which class is the unprotected one?",
                "\"age\" has \"old\", \"kid\"",
                "How were the households found?");
    }

    @Test
    void aFaultyRowOfAnIndexCaseRaisesNoQuestion() {
        String refusal = refusal("hh,index,infected/1,1,maybe/1,0,0/2,1,1/2,0,1", null);
        assertContains(refusal, "line 2");
        assertFalse(refusal.contains("question"), refusal);
    }

    @Test
    void aColumnIsOfferedOnlyTheOptionsThatWouldTakeIt() {
        IntFunction<String> person = i -> i / 3 + "," + (i % 3 == 0) + ",1,P" + i;
        String ids = refusal("hh,index,infected,code" + rows(60, person), null);
        assertContains(ids, "--column person=HEADING");
        assertFalse(ids.contains("--adjust") || ids.contains("--where"), ids);
        assertContains(
                refusal(
                        "hh,index,infected,code,sex,town" + rows(60, i -> person.apply(i) + "," + i % 2 + "," + i / 30),
                        null),
                "the categories of \"sex\", \"town\", add --adjust",
                "by \"town\", to use one part");
    }

    @Test
    void idsUnderAHeadingForOutcomesAreNotOfferedATranslation() {
        String refusal = refusal("case,hh,pcr" + rows(12, i -> "P" + i + "," + i / 3 + "," + i % 2), "sampling cohort");
        assertContains(refusal, "--column infected=HEADING");
        assertFalse(refusal.contains("--recode"), refusal);
    }

    @Test
    void anUnknownHeadingIsOfferedAsTheCount() {
        assertRefused(() -> read("s,infected,f/2,1,5/2,0,9", "sampling cohort"), "--column households=HEADING");
        assertRefused(
                () -> read("susceptibles,infected,f/2,1,5/2,0,9", "sampling cohort set households=1"),
                "--column households=HEADING and do not set households");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hh,index,infected,n/1,1,1,2/1,0,0,2
            hh,index,infected/1,1,1/2,1,1/1,0,0/2,0,1
            hh,index,infected,class/1,1,1,0/1,0,0,1/1,0,0,-1/1,0,0,1.5/1,0,0,15
            """)
    void whatCannotChangeTheAnswerIsNotRaised(String text) {
        assertEquals(Sampling.INDEX, read(text, null).sampling());
        assertFalse(notices.toString().contains("warning: "), notices::toString);
    }

    @Test
    void aRecodedClassIsTheSameInAnIndexCase() {
        assertEquals(
                read("hh,index,infected,class/1,1,1,none/1,0,0,none/1,0,1,jab", null),
                read("hh,infected,class,index_immunity/1,0,naive,naive/1,1,jab,", "recode immunity:naive=none"));
    }

    @Test
    void idsThatStartAgainAreAskedAbout() {
        String text = "season,hh,infected" + rows(60, i -> i / 30 + "," + i % 30 / 3 + "," + (i % 7 == 0));
        assertRefused(
                () -> read(text, "sampling cohort column ignore=*"),
                "10 of the ids",
                "line 2 does on line 32",
                "--column study=HEADING");
        assertEquals(20, read(text, "sampling cohort column study=season").count(household -> true));
        assertEquals(
                10, read(text, "sampling cohort set study=one column ignore=*").count(household -> true));
    }

    @Test
    void oneOddHouseholdDoesNotMakeAVariantPersonal() {
        String text = "hh,index,infected,variant/odd,1,1,a/odd,0,1,b"
                + rows(
                        60,
                        i -> i / 3 + "," + (i % 3 == 0) + "," + (i % 3 == 0 || i % 4 == 0) + ","
                                + (i % 3 > 0 ? "" : i < 30 ? "a" : "b"));
        assertRefused(() -> read(text, "adjust variant"), "variant is \"a\", \"b\" in the household on line 2");
        assertEquals(
                List.of(new Factor("variant", List.of("a", "b"), true)),
                read(text.replace("odd,0,1,b", "odd,0,1,a"), "adjust variant").factors());
    }

    @Test
    void aStatedCohortIsNeverConditioned() {
        assertEquals(
                Sampling.COHORT,
                read("susceptibles,infected,households/2,1,30/2,2,9", "sampling cohort")
                        .sampling());
        assertContains(notices.toString(), "warning: no household is free of infection");
    }

    @Test
    void anIndexCaseWithNoRowIsAsIfItHadOne() {
        assertEquals(
                read("hh,index,infected,class/1,1,1,jab/1,0,0,none/2,1,1,none/2,0,1,jab/2,0,0,none", null),
                read("hh,infected,class,index_immunity/1,0,none,jab/2,1,jab,/2,0,none,none", null));
        assertEquals(
                read("hh,index,infected,class/1,1,1,placebo/1,0,0,placebo/1,0,1,jab", "reference placebo"),
                read("hh,infected,class/1,0,placebo/1,1,jab", "reference placebo set index_immunity=none"));
    }

    @Test
    void aColumnScalesWhatItDescribes() {
        HouseholdStudy study = read(
                "hh,index,infected,strain,age/1,1,1,Delta,/1,0,1,,old/1,0,0,,kid/2,1,1,,baby/2,0,0,delta,Old"
                        + "/3,1,1,Alpha,old/3,0,1,,child/3,0,0,,old/4,1,1,,old/4,0,1,NA,old/4,0,0,,?",
                "adjust strain adjust age adjust AGE recode age:kid=child");
        assertEquals(
                List.of(
                        new Factor("strain", List.of("Delta", "Alpha", "unknown"), true),
                        new Factor("age", List.of("old", "child", "unknown"), false)),
                study.factors());
        assertContains(
                notices.toString(),
                "strain is constant within households",
                "age varies within 3",
                "warning: none of the 1 at risk whose age is \"unknown\"");
        assertEquals(List.of(3.0, 7.0), List.of(study.cases(0), study.atRisk(0)));
    }

    @Test
    void aColumnWithOneValueIsIdle() {
        assertEquals(
                List.of(),
                read("hh,index,infected,a/1,1,1,x/1,0,1,x", "adjust a").factors());
        assertContains(notices.toString(), "--adjust a has no effect");
    }

    @Test
    void theLimitsAreStated() {
        String text = "hh,index,infected,years,a,b"
                + rows(300, i -> i / 3 + "," + (i % 3 == 0) + ",1," + i % 41 + "," + i % 10 + "," + i / 30);
        assertRefused(() -> read(text, "adjust years"), "41 values", "limit is 10");
        assertRefused(() -> read(text, "adjust a adjust b"), "18 multipliers", "limit is 15");
        UniformRandomProvider random = Seeds.generator(1);
        HouseholdStudy large = read(
                "hh,index,infected,a" + rows(2700, i -> i / 9 + "," + (i % 9 == 0) + ",1," + random.nextInt(10)),
                "adjust a");
        assertRefused(() -> new Likelihood(large, SETTING, Set.of()), "would take too long");
    }

    private String refusal(String text, String options) {
        return assertThrows(IllegalArgumentException.class, () -> read(text, options))
                .getMessage();
    }

    private static String rows(int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("/", "/", ""));
    }

    /** Options come in pairs of words, as in "where town=a adjust age". */
    private HouseholdStudy read(String text, String options) {
        String[] words = options == null ? new String[0] : options.split(" ");
        Function<String, List<String>> given = name -> IntStream.range(0, words.length / 2)
                .filter(i -> words[2 * i].equals(name))
                .mapToObj(i -> words[2 * i + 1])
                .toList();
        return Fixtures.inputs(null, notices)
                .householdStudy(
                        Fixtures.write(directory, "study.csv", text.replace('/', '\n')),
                        new Layout(
                                "--",
                                null,
                                given.apply("column"),
                                given.apply("set"),
                                given.apply("where"),
                                given.apply("recode"),
                                List.of(),
                                null,
                                null),
                        given.apply("reference").stream().findFirst().orElse(null),
                        given.apply("sampling").stream()
                                .map(name -> Names.choose("sampling", name, List.of(Sampling.values())))
                                .findFirst()
                                .orElse(null),
                        given.apply("adjust"));
    }
}
