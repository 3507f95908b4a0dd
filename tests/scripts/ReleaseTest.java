import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import immunity.Fixtures;
import immunity.calibration.ResponseCurve;
import immunity.calibration.SweepInversion;
import immunity.engine.SyntheticPopulation;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Logistic;
import immunity.model.Outcome;
import immunity.model.Structure;
import immunity.model.Waning;
import immunity.sheets.Layout;
import immunity.tables.Inputs;
import immunity.tables.Saved;
import immunity.tables.internal.results.MadeFor;
import immunity.tables.internal.results.ResultFiles;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of every release still open. Expected values come from splitting the files at commas. */
class ReleaseTest {
    private static final Path RELEASED = format(1);
    private static final String COMMA_OUTSIDE_QUOTES = ",(?=([^\"]*\"[^\"]*\")*[^\"]*$)";

    /** The model and the pressure that the files of format 5 were made for. */
    private static final HouseholdTheory THEORY_5 = HouseholdTheory.atHsar(
            Fixtures.SETTING.withDisease(Fixtures.SETTING.disease().with(new Structure(0.5, 4, 0.5))), 0.3);

    @ParameterizedTest
    @ValueSource(strings = {"parameters.csv", "nine-classes.csv"})
    void parametersOpenWhole(String file) {
        List<Waning> read = INPUTS.saved(RELEASED.resolve(file)).parameters();
        assertEquals(rows(file).size(), 5 * read.size());
        for (String[] row : rows(file)) {
            assertEquals(
                    new Logistic(number(row[2]), number(row[3]), number(row[4])),
                    named(read, row[0]).curve(outcome(row[1])));
        }
    }

    @Test
    void multipliersOpenWhole() {
        List<Waning> read = INPUTS.saved(RELEASED.resolve("multipliers.csv")).parameters();
        assertEquals(2, read.size());
        for (String[] row : rows("multipliers.csv")) {
            assertEquals(
                    number(row[3]), named(read, row[0]).curve(outcome(row[1])).at(number(row[2])));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 5})
    void aSweepOpensWhole(int version) {
        Path file = format(version).resolve("household-sweep.csv");
        assertEquals(
                cells(file).stream()
                        .map(row -> new SweepInversion.Point(
                                number(row.get("k")), number(row.get("v")), number(row.get("hsar"))))
                        .toList(),
                ResultFiles.sweep(
                        INPUTS.sources().user(file, Layout.PLAIN),
                        version == 5 ? THEORY_5.setting() : Fixtures.SETTING));
    }

    @Tag("slow")
    @Test
    void aSweepServesTheModelThatItRecordsAndNoOtherUnnoticed(@TempDir Path out) {
        Run same = fitToTheSweep(out, 4);
        assertEquals(0, same.code());

        assertContains(fitToTheSweep(out, 1).err(), "This sweep is for", "--infectious-shape 4");
    }

    @Test
    void aDataDirectoryOpensWhole() {
        Inputs inputs = Fixtures.inputs(RELEASED.resolve("data"), new ArrayList<>());
        assertEquals(6.01408, inputs.theory().setting().k(), 1e-5);
        assertEquals(rows("data/severity.csv").size(), inputs.strata().size());
        assertEquals(
                rows("data/households.csv").size(), inputs.households().sizes().size());
        assertEquals(rows("data/ve-studies.csv").size(), inputs.studies().size());
        assertEquals(number(rows("data/imports.csv").get(0)[1]), inputs.importsPerMillion());
        // What the release made of these files, in its own targets.csv.
        assertEquals(0.4530107405349736, inputs.targets().get(1).at(Outcome.HOSPITALISATION, 200), 1e-12);
        SyntheticPopulation recipe = inputs.syntheticPopulation(inputs.households(), LocalDate.EPOCH, null);
        assertEquals(rows("data/groups.csv").size(), recipe.groupTypes().size());
        assertEquals(rows("data/vaccination.csv").size(), recipe.rollouts().size());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void laterParametersOpenWhole(int version) {
        for (String name : List.of("parameters.csv", "estimated-parameters.csv")) {
            Path file = format(version).resolve(name);
            List<Waning> read = INPUTS.saved(file).parameters();
            assertEquals(cells(file).size(), 5 * read.size());
            cells(file).forEach(row -> assertEquals(logistic(row), curve(read, row)));
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 31", "3, 11", "4, 11", "5, 11"})
    void multipliersWithAgesAndBandsOpenWhole(int version, int days) {
        Path file = format(version).resolve("multipliers.csv");
        List<Waning> read = INPUTS.saved(file).parameters();
        assertEquals(cells(file).size(), 5 * days * read.size());
        for (Map<String, String> row : cells(file)) {
            assertEquals(number(row.get("multiplier")), curve(read, row).at(number(row.get("day"))));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void drawsOpenWhole(int version) {
        Path file = format(version).resolve("draws.csv");
        List<List<Waning>> read = INPUTS.saved(file).draws();
        assertEquals(3, read.size());
        for (Map<String, String> row : cells(file)) {
            assertEquals(logistic(row), curve(read.get(Integer.parseInt(row.get("draw")) - 1), row));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5})
    void drawsOfMultipliersOpenWhole(int version) {
        Path file = format(version).resolve("multiplier-draws.csv");
        List<List<Waning>> read = INPUTS.saved(file).draws();
        assertEquals(3, read.size());
        for (Map<String, String> row : cells(file)) {
            assertEquals(
                    number(row.get("multiplier")),
                    curve(read.get(Integer.parseInt(row.get("draw")) - 1), row).at(number(row.get("day"))));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"parameters.csv", "multipliers.csv", "draws.csv", "multiplier-draws.csv"})
    void whatAFileWasMadeForOpens(String name) {
        MadeFor fourth = INPUTS.saved(format(4).resolve(name)).madeFor().get(0);
        assertEquals(Design.of(Design.Kind.RATE), fourth.design());
        assertEquals(0.427, fourth.theory(Fixtures.SETTING).hsar(0), 1e-9);

        Saved fifth = INPUTS.saved(format(5).resolve(name));
        Design design = new Design(Design.Kind.RISK, 0.7, 0.2);
        fifth.compareWith(THEORY_5.under(design));
        assertRefused(
                () -> fifth.compareWith(Fixtures.THEORY.under(design)),
                "attack rate of 0.3",
                "--size-exponent 0.5",
                "--infectious-shape 4",
                "--infectiousness-sd 0.5");
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 5})
    void transmissionOpensWhole(int version) {
        Path file = format(version).resolve("transmission.csv");
        List<List<Waning>> plain = List.of(List.of(new Waning("dose1", Map.of())));
        Curve read = INPUTS.transmission(file)
                .addTo(plain, version == 5 ? THEORY_5 : Fixtures.THEORY)
                .get(0)
                .get(0)
                .transmission();
        assertEquals(366, cells(file).size());
        cells(file).forEach(row -> assertEquals(number(row.get("multiplier")), read.at(number(row.get("day")))));
    }

    @Test
    void runsOfTheRecoveredOpenWhole() {
        Path file = format(4).resolve("runs.csv");
        ResponseCurve read = INPUTS.response(file, Layout.PLAIN);
        List<ResponseCurve.Run> runs = new ArrayList<>(read.runs());
        runs.addAll(read.recovered().orElseThrow().runs());
        assertEquals(cells(file).size(), runs.size());
        for (int i = 0; i < runs.size(); i++) {
            assertEquals(number(cells(file).get(i).get("v")), runs.get(i).v());
            assertEquals(number(cells(file).get(i).get("ve")), runs.get(i).result(), 1e-12);
        }
    }

    @Test
    void runsByOutcomeOpenWhole() {
        Path file = Path.of("tests/resources/reference/response-covasim-outcomes.csv");
        ResponseCurve read = INPUTS.response(file, Layout.PLAIN);
        Map<Outcome, List<ResponseCurve.Run>> runs = cells(file).stream()
                .collect(Collectors.groupingBy(
                        row -> outcome(row.get("outcome")),
                        Collectors.mapping(
                                row -> new ResponseCurve.Run(number(row.get("v")), number(row.get("ve"))),
                                Collectors.toList())));
        assertEquals(runs.keySet(), Set.copyOf(read.outcomes()));
        runs.forEach(
                (outcome, own) -> assertEquals(own, read.forOutcome(outcome).runs()));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void curvesByAgeOpenWhole(int version) {
        assertCurvesOpenWhole(format(version).resolve("curves.csv"), "protection");
        assertCurvesOpenWhole(format(version).resolve("resultant-protection.csv"), "target");
    }

    private static void assertCurvesOpenWhole(Path file, String column) {
        Map<String, Target> read = INPUTS.evidence(file).curves().stream()
                .collect(Collectors.toMap(target -> target.immunity() + target.ages(), target -> target));
        assertEquals(3, read.size());
        // The outcomes come in order, and one that falls just below an earlier one is raised to it.
        Map<String, Double> highest = new HashMap<>();
        for (Map<String, String> row : cells(file)) {
            String day = row.get("immunity") + " " + row.get("age") + " " + row.get("day");
            assertEquals(
                    row.get(column).isEmpty() ? Double.NaN : highest.merge(day, number(row.get(column)), Math::max),
                    read.get(row.get("immunity") + row.get("age").replace("all", "0+"))
                            .at(outcome(row.get("outcome")), number(row.get("day"))),
                    1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource({"table, false", "logistic, true"})
    void aRecordVouchesForTheFilesThatAreUntouched(String curve, boolean touched, @TempDir Path out)
            throws IOException {
        Files.createDirectory(out.resolve("runs"));
        for (Path file : Fixtures.files(format(5), "")) {
            Files.copy(file, out.resolve(format(5).relativize(file)));
        }
        Path multipliers = out.resolve("multipliers.csv");
        String before = Fixtures.read(multipliers) + (touched ? "# checked\n" : "");
        Files.writeString(multipliers, before);
        Run.calibrated(
                out,
                format(5).resolve("curves.csv"),
                "--design=rate",
                "--hsar=0.427",
                "--infection-share=1",
                "--curve=" + curve,
                "--days=2",
                "--draws=2",
                "--quick");
        assertNotEquals(before, Fixtures.read(multipliers));
        assertEquals(
                touched ? List.of(before) : List.of(),
                Fixtures.files(out, "").stream()
                        .filter(file -> file.startsWith(out.resolve("kept")))
                        .map(Fixtures::read)
                        .toList());
    }

    private static Run fitToTheSweep(Path out, int shape) {
        return Run.of(
                new Fitting(),
                out,
                "--sweep=" + format(5).resolve("household-sweep.csv"),
                "--design=household",
                "--hsar=0.427",
                "--size-exponent=0.5",
                "--infectious-shape=" + shape,
                "--infectiousness-sd=0.5",
                "--days=2");
    }

    private static Path format(int version) {
        return Path.of("tests/resources/format-" + version);
    }

    private static List<String[]> rows(String file) {
        return Fixtures.read(RELEASED.resolve(file))
                .lines()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
    }

    /** The rows of a file, by heading. */
    private static List<Map<String, String>> cells(Path file) {
        List<String[]> lines = Fixtures.read(file)
                .lines()
                .map(line -> line.split(COMMA_OUTSIDE_QUOTES, -1))
                .toList();
        return lines.stream()
                .skip(1)
                .map(line -> IntStream.range(0, line.length)
                        .boxed()
                        .collect(Collectors.toMap(i -> lines.get(0)[i], i -> line[i])))
                .toList();
    }

    private static Curve curve(List<Waning> classes, Map<String, String> row) {
        List<Waning> ofAge = classes.stream()
                .filter(waning -> waning.ages().toString().equals(row.getOrDefault("age", "0+")))
                .toList();
        return named(ofAge, row.get("immunity")).curve(outcome(row.get("outcome")));
    }

    private static Logistic logistic(Map<String, String> row) {
        return new Logistic(number(row.get("L")), number(row.get("k")), number(row.get("T")));
    }

    private static Waning named(List<Waning> classes, String cell) {
        String name = cell.replaceFirst("^'", "");
        return classes.stream()
                .filter(waning -> waning.immunity().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Outcome outcome(String cell) {
        return Outcome.valueOf(cell.toUpperCase(Locale.ROOT));
    }

    private static double number(String cell) {
        return Double.parseDouble(cell);
    }
}
