package immunity.tables;

import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.cli.EvidenceOptions;
import immunity.model.AgeBand;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Layout;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Other people's layouts of effectiveness tables. In the tables below, a slash ends a line. */
class LayoutsTest {
    private static final Path CASES = Path.of("tests/resources/cases");

    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(null, notices);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ve-interval-names |                 | 0.6 0.58 0.62, 0.61 0.59 0.63, 0.98 -0.5 0.999 | "ve_lb" as lower
            ve-odds-ratio     | --measure=ratio | 0.85 0.78 0.9, 0.7 0.59 0.78, 0.5 0.37 0.6     | read 3 rows
            ve-percent-once   |                 | 0.85 0.8 0.9                                   | read 1 row
            ve-cell           |                 | 0.85 0.8 0.9                                   | read 1 row
            ve-95-heading     |                 | 0.5 0.2 0.9                                    | read 1 row
            ve-one-sided      |                 | 0.62 0.42 0.7510345, 0.55 0.3 0.7              | only one limit
            ve-blank          |                 | 0.6 NaN NaN                                    | line 3 (no estimate)
            ve-severe         | --recode=outcome:severe=critical | 0.9 NaN NaN                   | read 1 row
            """)
    void studyCases(String name, String options, String estimates, String notice) {
        assertEquals(estimates, estimates(read(CASES.resolve(name + ".csv"), options)));
        assertContains(notices.toString(), notice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ve-inch-marks       | acquisition     | 180     | 0.2   | read 4 rows
            ve-comment          | acquisition     | 182.5   | 0.45  | read 2 rows. Skipped: line 3
            ve-commented-row    | acquisition     | 182.5   | 0.45  | read 2 rows. Skipped: line 3
            ve-months-heading   | acquisition     | 182.625 | 0.7   | months
            ve-crossing         | hospitalisation | 20      | 0.796 | is raised where it falls
            ve-golding-crossing | symptoms        | 180     | 0.385 | is raised where it falls
            """)
    void curveCases(String name, String outcome, double day, double protection, String notice) {
        List<Target> curves =
                read(CASES.resolve(name + ".csv"), "--column=ignore=*").curves();
        assertEquals(name.contains("golding") ? 2 : 1, curves.size());
        assertEquals(protection, curves.get(0).at(Outcome.valueOf(outcome.toUpperCase(Locale.ROOT)), day), 2e-4);
        assertContains(notices.toString(), notice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """

            ve-severe     | add --recode outcome:severe=VALUE
            ve-over-100   | ve (%) is 100.2, which is above 100%
            """)
    void refusedCases(String name, String advice) {
        assertRefused(() -> read(CASES.resolve(name + ".csv"), null), "line 2", advice);
    }

    /** Each is 85% (80% to 90%) over days 28 to 56 after the dose. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            weeks_from,weeks_to,VE,conf.low,conf.high/4,8,0.85,0.8,0.9                  |
            Weeks since dose,Adjusted VE (95% CI)/4–8,85% (80%–90%)                     |
            time,VE %,95% CI/4-8 weeks,85·0,80 to 90                                    |
            days,aOR,LCL,UCL/28-56,0.15,0.1,0.2                                         |
            days,Hazard ratio (95% CI)/28 to 56,"0.15 [0.10, 0.20]"                     |
            days,efficacy (%),lower,upper/28-56,85,0.8,0.9                              |
            days,ve,2.5%,97.5%/28-56,85%,80,90                                          |
            days,ve,lower,upper/28-56,0.85,0.9,0.8                                      |
            days,ve,lower,upper/28-56,0.85,0.8,0.9/#57-90,0.1,0,0.2/57-90,NR,,          |
            start,end,ve,lo,hi/4,8,85,80,90             | --time-unit=weeks --measure=percent
            day a,b,c,l,u/28,56,0.15,0.1,0.2 | --column=day_from=daya --column=day_to=b --column=ve=c --measure=ratio
            n,days,ve (%)/2.0,28-56,85 (80-90)/3,28-56,10 (0-20)    | --where=N=2
            """)
    void layoutsReadAlike(String text, String options) {
        Evidence evidence = read(write(text), "--set=immunity=x --set=outcome=death " + Objects.toString(options, ""));
        assertEquals(List.of(new Study("x", Outcome.DEATH, new Window(14, 42), 0.85, 0.8, 0.9)), evidence.studies());
    }

    @Test
    void aChosenColumnOfTimesWithNoUnitIsNotTakenAsDaysInSilence() {
        assertRefused(
                () -> read(
                        write("Follow-up,ve/2,0.8/20,0.5"),
                        "--set=immunity=x --set=outcome=death --column=day=Follow-up"),
                "add --time-unit UNIT");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Our table//when,how much/0,0.5            |                  | line 3: we know no column for protection
            day,ve (%)/0,0.85                         |                  | --measure MEASURE
            time,ve/0,0.85                            |                  | add --time-unit UNIT
            weeks,ve/0,0.85                           | --time-unit=months | is in weeks
            day,estimate,type/0,0.2,OR/9,0.7,VE       | --measure=ratio  | other rows are effectiveness
            day,estimate,lower,upper/0,0.8,0.6,1.1    |                  | add --measure MEASURE
            day,ve,lb,lcl/0,0.8,0.6,0.7               |                  | "lb", "lcl" could be lower
            day,ve,variant/0,0.8,old/0,0.5,new        |                  | add --by COLUMN
            day,ve,variant/0,0.8,old                  | --where=variant=odl | matches no row; "variant" has "old"
            day,ve/0,0.8                              | --where=age=1    | the file has "day", "ve"
            day,ve,note/0,0.8,"a/9,0.7,b/20,0.6,c"    |                  | swallows line 3
            day,ve,note/0,0.8,"/9,0.7,"/20,0.6,x      |                  | swallows line 3
            day,ve/0,0.8/After the variant came/9,0.5 |                  | line 3
            """)
    void doubtsAreRefusedWithTheWayOut(String text, String options, String advice) {
        assertRefused(
                () -> read(write(text), "--set=immunity=x --set=outcome=death " + Objects.toString(options, "")),
                advice);
    }

    @Test
    void aNinetyPercentIntervalIsWidened() {
        Study study = read(write("class,outcome,days,ve,lower_90,upper_90/x,death,14-20,0.5,0,0.75"), null)
                .studies()
                .get(0);
        assertEquals(1 - 0.5 * Math.pow(2, 1.959964 / 1.644854), study.lower(), 1e-6);
    }

    @Test
    void eachValueCanBeAClassAndSeveralCanBeKept() {
        Path file = write("jab,outcome,day,ve,variant/a,death,0,0.9,old/a,death,0,0.5,new/a,death,0,0.1,other");
        List<Target> curves = read(
                        file,
                        "--column=immunity=jab --by=variant --where=variant=old --where=variant=NEW"
                                + " --recode=variant:new=BA.1")
                .curves();
        assertEquals(
                List.of("a old", "a BA.1"),
                curves.stream().map(Target::immunity).toList());
        assertEquals(0.5, curves.get(1).at(Outcome.DEATH, 0));
        assertContains(notices.toString(), "read 2 rows. Skipped: 1 by --where.");
    }

    @Test
    void aWideTableHasAClassInEachColumn() {
        List<Target> curves = read(
                        write("month,Dose 2,Dose 2 lower,Dose 2 upper,booster "
                                + "(%),note/0,60,50,70,80,a/12,20,10,30,,b"),
                        "--set=outcome=symptoms --measure=percent --column=ignore=*")
                .curves();
        assertEquals(
                List.of("dose2", "booster"),
                curves.stream().map(Target::immunity).toList());
        assertEquals(0.4, curves.get(0).at(Outcome.SYMPTOMS, 182.625), 1e-9);
        assertEquals(0.8, curves.get(1).at(Outcome.SYMPTOMS, 100));
        assertContains(notices.toString(), "Not used: \"note\"");
    }

    @Test
    void aQuotedNoteMaySpanLines() {
        Path file = write("class,outcome,day,ve,note/x,death,0,0.8,\"one,/two\"/#1 jab,death,0,0.5,");
        assertEquals(
                List.of("x", "#1 jab"),
                read(file, null).curves().stream().map(Target::immunity).toList());
    }

    @Test
    void aWorkbookNeedsASheetOnlyWhereSeveralCouldBeMeant() {
        String table = "class,outcome,day,ve\nx,death,0,85.5%";
        Path one = Fixtures.write(directory, "one.xlsx", Books.of("About this file", table));
        assertEquals(0.855, read(one, null).curves().get(0).at(Outcome.DEATH, 0));
        Path two = Fixtures.write(directory, "two.xlsx", Books.of(table, "Title\n\n" + table.replace("85.5%", "high")));
        assertRefused(() -> read(two, null), "\"Table 1\", \"Table 2\"", "add --sheet NAME");
        assertEquals(1, read(Path.of(two + "#table 1"), null).curves().size());
        assertRefused(
                () -> inputs.evidence(two, Layout.of("--", "Table 2", List.of(), List.of()), null),
                "sheet Table 2, line 4: ve is \"high\"");
    }

    private Path write(String text) {
        return Fixtures.write(directory, "input.csv", text.replace('/', '\n'));
    }

    private Evidence read(Path file, String options) {
        String[] arguments = options == null ? new String[0] : options.strip().split(" +");
        EvidenceOptions parsed = new EvidenceOptions();
        new CommandLine(parsed).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(arguments);
        return inputs.evidence(file, parsed.layout(), DesignChoice.NONE);
    }

    private static String estimates(Evidence evidence) {
        return evidence.studies().stream()
                .map(study -> Require.brief(study.estimate()) + " " + Require.brief(study.lower()) + " "
                        + Require.brief(study.upper()))
                .collect(Collectors.joining(", "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        Test-negative case-control |     | rate (coverage 0.5)
        Cox                        |     | rate (coverage 0.5)
        randomised trial           | 20% | risk (coverage 0.5, attack rate 0.2)
        household contact study    |     | contacts (coverage 0.5)
        human challenge            |     | exposure
        """)
    void designsGoByTheNamesThatPeopleUse(String name, String attackRate, String design) {
        Evidence evidence = read(
                write("class,outcome,days,ve,design,attack_rate/x,death,14-20,0.5," + name + ","
                        + Objects.toString(attackRate, "")),
                null);
        assertEquals(design, evidence.reports().get(0).design().toString());
    }

    @Test
    void aDesignThatSettlesNothingIsRefusedWithTheChoices() {
        assertRefused(
                () -> read(write("class,outcome,days,ve,design/x,death,14-20,0.5,case-control"), null),
                "line 2",
                "Use rate, for");
        assertRefused(
                () -> read(write("class,outcome,days,ve,design/x,death,14-20,0.5,risk"), null),
                "line 2",
                "--attack-rate");
    }

    @Test
    void ageBandsMustCoverEverybodyOnce() {
        Path adults = CASES.resolve("ve-by-age.csv");
        assertRefused(() -> read(adults, null), "no rows for ages 0-17", "--recode age:");
        assertEquals(
                List.of("vax 0-64", "vax 65+"),
                read(adults, "--recode=age:18-64=0-64").curves().stream()
                        .map(Target::name)
                        .toList());
        assertEquals(AgeBand.ALL, read(adults, "--by=age").curves().get(1).ages());
        assertRefused(
                () -> read(write("class,outcome,day,ve,age/x,death,0,0.5,0-65/x,death,0,0.4,65+"), null),
                "0-65 and 65+, which overlap");
        Path worded = write("class,outcome,days,ve,age/x,death,14-20,0.5,adults/x,death,14-20,0.4,65+");
        assertRefused(() -> read(worded, null), "Which people are the rows for?", "not an age band");
        assertEquals(2, read(worded, "--column=ignore=age").studies().size());
    }

    @Test
    void aColumnOfEstimatesNeedsItsMeasure() {
        assertRefused(() -> read(CASES.resolve("ve-odds-ratio.csv"), null), "add --measure MEASURE");
    }
}
