package immunity.tables;

import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.TARGETS;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class InputsTest {
    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(null, notices);

    @Test
    void theThreeHouseholdFormsAgree() {
        Table bySize = households("size,households,age_0-9,age_70+\n2,3,0.5,0.5\n3,1,1,0\n");
        Table oneRowEach = households("age_0-9,age_70+\n2,0\n0,2\n1,1\n3,0\n");
        Table census = households("\uFEFF\"V1_0-9_years\",\"V8_70+_years\",\"Count\",\"Count_people\"\n"
                + "\"2\",\"0\",1,2\n\"0\",\"2\",1,2\n\"1\",\"1\",1,2\n\"3\",\"0\",1,3\n\"Total\",\"Total\",4,9\n");
        for (Table table : List.of(bySize, oneRowEach, census)) {
            assertArrayEquals(
                    new double[] {3, 1}, table.doubleColumn("households").asDoubleArray());
            assertArrayEquals(
                    new double[] {(0.5497 + 0.7928) / 2, 0.5497},
                    table.doubleColumn("symptoms").asDoubleArray(),
                    1e-12);
        }
    }

    @Test
    void otherAgeBandsAreSpreadOverThoseOfSeverity() {
        assertEquals(
                (0.5497 + 2 * 0.5873) / 3,
                households("size,households,5-19\n2,1,1\n")
                        .doubleColumn("symptoms")
                        .get(0),
                1e-12);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"age_10_19", "Age 10 19", "X10.19", "V2_10-19_years", "V2 10 19 years", "10 to 19", "10–19"})
    void ageHeadingsSurviveOtherPrograms(String heading) {
        assertEquals(
                0.5873,
                households("size,households," + heading + ",V8_70+\n2,1,1,0\n")
                        .doubleColumn("symptoms")
                        .get(0),
                1e-12);
    }

    @Test
    void missingAgesAndOpenSizesGetANotice() {
        assertEquals(
                List.of(2, 6),
                households("size,households\n2,10\n6+,1\n").intColumn("size").asList());
        assertContains(notices.toString(), "no age columns", "\"6+\" is taken as 6");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            size,households/2,"529,833"           | 529833
            size,households/2,"1,529,833"         | 1529833
            size;households/2;529.833             | 529833
            size;households/2;529 833             | 529833
            size;households/2;1.529,5             | 1529.5
            size,households/2,52.983              | 52.983
            size;households/2;52,983/3;47,5       | 52.983
            size;households/2;52.983/3;47.5       | 52.983
            """)
    void thousandsAreToldFromDecimals(String text, double count) {
        assertEquals(
                count,
                households(text.replace('/', '\n')).doubleColumn("households").get(0));
    }

    @Test
    void curvesAreInterpolatedHeldAndMarked() {
        Target target = evidence("immunity,outcome,day,protection (%)\nMy jab,symptoms,110,40\nMy jab,symptoms,10,80\n")
                .curves()
                .get(0);
        assertEquals("My jab", target.immunity());
        assertArrayEquals(
                new double[] {0.8, 0.7, 0.4},
                DoubleStream.of(0, 35, 365)
                        .map(day -> target.at(Outcome.ACQUISITION, day))
                        .toArray(),
                1e-12);
        assertEquals(List.of(new Window(0, 10), new Window(110, 365)), target.extrapolated(Outcome.SYMPTOMS));
        assertContains(notices.toString(), "extrapolated");
    }

    @Test
    void ourOwnTargetsReadBack() {
        List<Target> read = evidence(CsvWriter.text(Tables.targets(INPUTS.baseline(), TARGETS)))
                .curves();
        IntStream.range(0, 9)
                .forEach(i -> assertEquals(TARGETS.get(i).at(200), read.get(i).at(200)));
        assertEquals(1, notices.size());
        assertContains(notices.get(0), "read 16470 rows", "Not used: \"baseline\"");
    }

    @Test
    void goldingsClassesAreRenamedAndTheRestSkipped() {
        StringBuilder text = new StringBuilder("outcome,immunity,days,ve_predict_mean,ve_predict_sd\n");
        for (String immunity : List.of(
                "omicron_infection",
                "AZ_dose_2",
                "mRNA_dose_4_plus_omicron_infection",
                "Pfizer_dose_2",
                "mRNA_booster")) {
            Map.of("acquisition", 0.3, "symptoms", 0.4, "hospitalisation", 0.8, "death", 0.79, "transmission", 0.1)
                    .forEach((outcome, ve) -> text.append(outcome + "," + immunity + ",0," + ve + ",0.01\n"));
        }
        List<Target> baseline = inputs.baseline(Fixtures.write(directory, "golding.csv", text.toString()));
        assertEquals(
                List.of("dose2", "dose3", "infection", "dose4+infection"),
                baseline.stream().map(Target::immunity).toList());
        assertEquals(0.79, baseline.get(0).at(Outcome.DEATH, 0));
        assertEquals(
                1 - 0.52 * 0.2, inputs.rules(baseline).applyTo(baseline).get(1).at(Outcome.DEATH, 0), 1e-12);
        assertEquals(0.8, evidence(text.toString()).curves().get(0).at(Outcome.DEATH, 0));
        assertContains(notices.toString(), "AZ_dose_2", "transmission", "death is raised");
    }

    @Test
    void studyDaysCountFromPeakImmunity() {
        List<Study> studies = evidence(
                        "immunity,outcome,days_from,days_to,ve\nx,death,0,59,-0.1\nx,death,175,,0.3\nx,death,0,7,0.1\n")
                .studies();
        assertEquals(
                List.of(new Window(0, 45), new Window(161, 251)),
                studies.stream().map(Study::window).toList());
        assertEquals(-0.1, studies.get(0).estimate());
        assertContains(notices.toString(), "open-ended window is taken to last 90 days", "line 4 (most of the window");
    }

    @Test
    void aCodePageCanBeChosen() {
        Charset baltic = Charset.forName("windows-1257");
        Path file = Fixtures.write(
                directory, "a.csv", "immunity,outcome,day,protection\nMāori,death,0,1\n".getBytes(baltic));
        assertEquals(
                "Māori",
                new Inputs(null, baltic, notices::add)
                        .evidence(file)
                        .curves()
                        .get(0)
                        .immunity());
        assertContains(notices.toString(), "not Unicode", "--encoding");
    }

    @Test
    void missingClassesTakeTheCurvesForOneDoseFewer() {
        String rows = "immunity,outcome,day,multiplier\ndose1,death,0,0.9\ndose3,death,0,0.7\n";
        Saved saved = inputs.saved(Fixtures.write(directory, "p.csv", rows));
        Waning standIn = Waning.constant("infection", Multipliers.NONE.with(Outcome.DEATH, 0.5));
        List<Waning> nine = saved.nineClasses(List.of(), () -> standIn).apply(saved.parameters());
        assertEquals(
                List.of(0.9, 0.9, 0.7, 0.7, 0.5, 0.5, 0.5, 0.5, 0.5),
                nine.stream().map(waning -> waning.at(0).death()).toList());
    }

    @Test
    void aMisnamedDataFileIsPointedOut() {
        Fixtures.write(directory, "diseases.csv", "");
        Fixtures.inputs(directory, notices);
        assertContains(notices.toString(), "did you mean disease.csv");
    }

    private Table households(String text) {
        return Tables.households(inputs.households(Fixtures.write(directory, "homes.csv", text)));
    }

    private Evidence evidence(String text) {
        return inputs.evidence(Fixtures.write(directory, "evidence.csv", text));
    }
}
