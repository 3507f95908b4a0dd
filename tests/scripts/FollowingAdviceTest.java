import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.cli.Script;
import immunity.tables.CsvWriter;
import immunity.tables.Tables;
import immunity.targets.Report;
import immunity.targets.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What the scripts make of awkward files, and whether the options that their messages name get past each fault. */
class FollowingAdviceTest {
    private static final String CASES = "tests/resources/cases/read-";

    @TempDir
    Path out;

    @Test
    void conditionsKeepTheirMeaning() {
        calibrate(CASES + "not-equal.csv", "--where", "strain!=old");
        assertEquals(0.4, onDay0("target"));
        assertContains(
                calibrate(CASES + "bad-row.csv", "--where", "days_from>=120").err(), "read 2 rows");
    }

    @Test
    void theAwkwardExampleIsReadOnceItsBlanksAreFilled() {
        String file = "examples/awkward.csv";
        assertContains(
                refusal(new Calibrate(), file),
                "\"Follow-up\" has \"2–8\"",
                "--column OURS=HEADING",
                "--time-unit UNIT",
                "--measure MEASURE",
                "--by COLUMN",
                "--recode outcome:THEIRS=OURS");
        Run run = calibrate(
                file,
                "--column=immunity=Product",
                "--column=protection=Result (95% CI)",
                "--column=day=Follow-up",
                "--measure=ratio",
                "--time-unit=weeks",
                "--recode=outcome:Severe disease=hospitalisation",
                "--where=Analysis=main",
                "--by=Strain",
                "--design=test-negative");
        assertContains(run.out(), "PASS");
        // The odds ratio of the first weeks is 0.12, from 0.09 to 0.16.
        assertEquals(
                1 - 0.12, Run.table(out, "data-check").doubleColumn("realised").get(0), 0.04);
    }

    @Tag("slow")
    @Test
    void aBadCellHasAWayPast() {
        assertContains(
                calibrate(CASES + "bad-row.csv", "--where=days_from>=120").err(), "read 2 rows");
        assertContains(
                calibrate(CASES + "over-100.csv", "--set=outcome=death", "--measure=percent", "--skip-line=3")
                        .err(),
                "read 3 rows");
        assertContains(
                calibrate(
                                CASES + "over-100.csv",
                                "--set=outcome=death",
                                "--measure=percent",
                                "--recode=maternal:100.2=100")
                        .err(),
                "read 4 rows");
        assertContains(
                refusal(new Calibrate(), CASES + "year-labels.csv", "--column=day=period"),
                "--recode day:yr1=VALUE",
                "\"yr2\", \"yr3\"");
        calibrate(
                CASES + "year-labels.csv",
                "--column=day=period",
                "--recode=day:yr1=0-1 years",
                "--recode=day:yr2=1-2 years",
                "--recode=day:yr3=2-3 years");
        assertEquals(
                3 * 365.25 - 14,
                Run.table(out, "studies-fit").doubleColumn("to").max());
    }

    @Test
    void aSizeCodeIsRecoded() {
        String targets = "tests/resources/cases/cal-half.csv";
        assertContains(
                refusal(new Calibrate(), targets, "--households", CASES + "ge6.csv"),
                "6+",
                "--households-recode size:GE6=VALUE");
        assertContains(
                calibrate(targets, "--households", CASES + "ge6.csv", "--households-recode", "size:GE6=6+")
                        .err(),
                "read 6 rows",
                "\"6+\" is taken as 6");
    }

    @Test
    void aStudyIdIsTheStudy() {
        calibrate(CASES + "study-id.csv");
        assertEquals(0.44, onDay0("target_low"), 0.05);
        assertEquals(0.89, onDay0("target_high"), 0.03);
    }

    @Test
    void goldingsInfectionIsLeftOutForTheTrueReasonOrKeptOnRequest() {
        assertContains(calibrate(CASES + "golding-infection.csv").err(), "by the original strain");
        assertContains(
                calibrate(CASES + "golding-infection.csv", "--recode", "immunity:infection=infection")
                        .err(),
                "read 4 rows");
    }

    @Test
    void spacesMayPartTheColumns() {
        Run.ok(new EstimateFromHouseholds(), out, CASES + "spaces.txt");
        assertEquals(
                1 / 3.0,
                Tables.where(Run.table(out, "estimates"), "parameter", "pair_risk")
                        .doubleColumn("estimate")
                        .get(0),
                1e-4);
        assertContains(
                refusal(
                        new EstimateFromHouseholds(),
                        Fixtures.write(out, "short.txt", "household  index  infected\n1  1  1\n1     0")),
                "line 3",
                "needs NA");
    }

    @Test
    void aPopulationWithoutDosesSaysSo() {
        assertContains(
                Run.ok(
                                new NationalEpidemic(),
                                out,
                                "--population",
                                CASES + "no-doses.csv",
                                "--group",
                                "household=home",
                                "--quick")
                        .err(),
                "nobody is vaccinated");
    }

    @Test
    void wideTablesAreSentToTheNotebook() {
        Stream.of(
                        refusal(new Calibrate(), CASES + "months-wide.csv"),
                        refusal(new Calibrate(), CASES + "outcomes-wide.csv"),
                        refusal(
                                new Calibrate(),
                                "examples/estimates.csv",
                                "--households",
                                CASES + "sizes-in-words.csv"))
                .forEach(message -> assertContains(message, "examples/own-table.java"));
    }

    @Test
    void monthsAreReshaped() {
        Table tall = OwnTable.melt(load("months-wide.csv"), "month", "ve", "immunity", "outcome");
        assertEquals(
                INPUTS
                        .evidence(write("immunity,outcome,month,ve/jab,acquisition,1,0.7"
                                + "/jab,acquisition,3,0.55/jab,acquisition,6,0.4"
                                + "/jab,acquisition,9,0.3"
                                + "/jab,hospital,1,0.92/jab,hospital,3,0.88"
                                + "/jab,hospital,6,0.83/jab,hospital,9,0.8"))
                        .rows()
                        .stream()
                        .map(Report::study)
                        .collect(Collectors.toSet()),
                INPUTS.evidence(tall).rows().stream().map(Report::study).collect(Collectors.toSet()));
    }

    @Test
    void meltingTakesHeadingsAndCellsAsPeopleWriteThem() {
        Table tall = OwnTable.melt(
                OwnTable.load(
                        write("dose,month.1,Month_3,6-9 months/2,85%,,0.4").toString()),
                "month",
                "ve",
                "dose");
        assertEquals(List.of("1", "3", "6-9"), tall.stringColumn("month").asList());
        assertEquals(List.of("85%", "", "0.4"), tall.stringColumn("ve").asList());
    }

    @Test
    void aLabelThatLooksLikeAMissingValueStaysText() {
        Table tall = OwnTable.melt(
                OwnTable.load("tests/resources/cases/wide-na.csv"),
                "month",
                "protection",
                "vaccine",
                "strain",
                "outcome");
        assertEquals(
                List.of("NA", "jab"),
                INPUTS.evidence(tall).curves().stream().map(Target::immunity).toList());
    }

    @Test
    void outcomesAndTheirLimitsAreReshaped() {
        Table wide = load("outcomes-wide.csv");
        Table tall = OwnTable.stack(
                wide,
                List.of("Infection", "Hospital"),
                List.of("VE", "CI_Lower", "CI_Upper"),
                "study",
                "immunity",
                "days_from",
                "days_to");
        assertEquals(
                INPUTS.evidence(write("study,immunity,outcome,days_from,days_to,ve,lower,upper"
                                + "/A,jab,acquisition,14,90,0.6,0.55,0.65"
                                + "/B,jab,acquisition,90,180,0.4,0.33,0.46" + "/A,jab,hospital,14,90,0.9,0.85,0.93"
                                + "/B,jab,hospital,90,180,0.82,0.75,0.87"))
                        .rows(),
                INPUTS.evidence(tall).rows());
    }

    @Test
    void sizesAreReshaped() {
        Table wide = load("sizes-in-words.csv").removeColumns("total", "averageSizeHousehold");
        Table tall = OwnTable.melt(
                wide.where(wide.stringColumn("region").isEqualTo("North")), "size", "households", "region");
        tall.replaceColumn("size", StringColumn.create("size", "1", "2", "3", "4+"));
        assertEquals(
                CsvWriter.text(Tables.households(INPUTS.households(write("size,households/1,300/2,350/3,150/4+,200")))),
                CsvWriter.text(Tables.households(INPUTS.households(tall))));
    }

    private static Table load(String name) {
        return OwnTable.load(CASES + name);
    }

    private String refusal(Script script, Object... arguments) {
        Run run = Run.of(script, out, script instanceof Calibrate ? Run.answered(arguments) : arguments);
        assertEquals(2, run.code(), run::toString);
        return run.err();
    }

    private Run calibrate(Object... arguments) {
        return Run.calibrated(
                out,
                Stream.concat(Stream.of(arguments), Stream.of("--infection-share=1", "--quick"))
                        .toArray());
    }

    private double onDay0(String column) {
        return Run.table(out, "resultant-protection").doubleColumn(column).get(0);
    }

    private Path write(String text) {
        return Fixtures.write(out, "long.txt", text.replace('/', '\n'));
    }
}
