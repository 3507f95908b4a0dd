import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertContains;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.cli.Script;
import immunity.model.Outcome;
import immunity.model.State;
import immunity.tables.Tables;
import immunity.theory.HouseholdTheory;
import immunity.theory.PairTheory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
import tech.tablesaw.api.Table;

class ScriptsTest {
    @TempDir
    Path out;

    @Tag("slow")
    @Test
    void tablesAreIdenticalAcrossThreadsJvmsAndLocales() throws Exception {
        Map<String, List<String>> jvms = Map.of(
                "one",
                List.of("-Duser.language=en", "1"),
                "four",
                List.of("-Duser.language=en", "4"),
                "german",
                List.of("-Duser.language=de", "2"));
        Path curves = Fixtures.write(
                out,
                "curves.txt",
                "immunity,outcome,day,protection\na,symptoms,0,0.7\na,symptoms,300,0.2\nb,death,0,0.5\n");
        for (Map.Entry<String, List<String>> jvm : jvms.entrySet()) {
            for (List<String> command : List.of(
                    List.of("reproduce"),
                    List.of("epidemic", "--days=120"),
                    List.of(
                            "calibrate",
                            curves.toString(),
                            "--design=rate",
                            "--hsar=0.3",
                            "--infection-share=0.5",
                            "--curve=logistic"))) {
                List<String> arguments =
                        new ArrayList<>(List.of(jvm.getValue().get(0), "-XX:TieredStopAtLevel=1", "Main"));
                arguments.addAll(command);
                arguments.addAll(List.of(
                        "--quick",
                        "--seed=2",
                        "--threads",
                        jvm.getValue().get(1),
                        "--out",
                        out.resolve(jvm.getKey()).resolve(command.get(0)).toString()));
                Process process =
                        Fixtures.java(arguments.toArray(String[]::new)).start();
                String output = new String(process.getInputStream().readAllBytes(), UTF_8);
                assertEquals(0, process.waitFor(), output);
            }
        }
        List<Path> tables = Fixtures.files(out.resolve("one"), ".csv");
        assertEquals(15, tables.size());
        for (Path table : tables) {
            for (String other : List.of("four", "german")) {
                assertEquals(
                        -1,
                        Files.mismatch(
                                table,
                                out.resolve(other).resolve(out.resolve("one").relativize(table))),
                        other + " " + table);
            }
        }
    }

    @Tag("slow")
    @Test
    void aLogHoldsNoProgressBarsAndNothingOfTheRunsOwnFiles() {
        assertEquals(
                List.of("Wrote"),
                Run.ok(new Reproduce(), out, "--quick")
                        .err()
                        .lines()
                        .map(line -> line.split(" ")[0])
                        .toList());
    }

    @Test
    void oneSeedGivesOneTableOnAnyNumberOfThreads() {
        Run.ok(new FullHouseholdSweep(), out.resolve("one"), "--quick", "--threads", 1);
        Run.ok(new FullHouseholdSweep(), out.resolve("three"), "--quick", "--threads", 3);
        assertEquals(
                Fixtures.read(out.resolve("one/household-sweep.csv")),
                Fixtures.read(out.resolve("three/household-sweep.csv")));
    }

    @Test
    void anotherSeedGivesAnotherTable() {
        Run.ok(new Hsize2Validation(), out.resolve("a"), "--quick", "--seed", 1);
        Run.ok(new Hsize2Validation(), out.resolve("b"), "--quick", "--seed", 2);
        assertNotEquals(Fixtures.read(out.resolve("a/hsize2.csv")), Fixtures.read(out.resolve("b/hsize2.csv")));
    }

    @Test
    void anOutputThatCannotBeReplacedLeavesEveryEarlierFileUnchanged() throws Exception {
        List<Path> earlier = Stream.of("fig2-targets.html", "fig2-targets.png", "plotly.js")
                .map(name -> Fixtures.write(out, name, "earlier"))
                .toList();
        Path obstacle = Files.createDirectory(out.resolve("targets.csv"));
        Run run = Run.of(new TargetConstruction(), out);
        assertEquals(2, run.code());
        assertContains(run.err(), "cannot write " + obstacle, "unchanged");
        assertEquals(earlier, Fixtures.files(out, ""));
        earlier.forEach(file -> assertEquals("earlier", Fixtures.read(file)));
    }

    @Test
    void aSavedSweepGivesTheSameFitAsAFreshOne() {
        assertContains(Run.ok(new FullHouseholdSweep(), out, "--quick").out(), "PASS");
        Run.ok(new Fitting(), out.resolve("fresh"), "--quick", "--k", 12);
        Run reused =
                Run.ok(new Fitting(), out.resolve("reused"), "--k", 12, "--sweep", out.resolve("household-sweep.csv"));
        assertContains(reused.err(), "household-sweep.csv: read 66 rows");
        assertEquals(
                Fixtures.read(out.resolve("fresh/parameters.csv")),
                Fixtures.read(out.resolve("reused/parameters.csv")));
    }

    @Test
    void exactInversionWorksOutsideTheSweep() {
        Run.ok(new Fitting(), out, "--inversion", "exact", "--k", 50);
        HouseholdTheory theory = new HouseholdTheory(SETTING.withK(50));
        Table inversion = Run.table(out, "inversion");
        assertEquals(9 * 366, inversion.rowCount());
        inversion.forEach(row -> assertEquals(row.getDouble("target"), theory.effectiveness(row.getDouble("v")), 1e-9));
    }

    @ParameterizedTest
    @CsvSource({"table, multipliers.csv", "logistic, parameters.csv"})
    void eitherOutputOfCalibrateShowsWhatItRealisesAtAnyPressure(String curve, String file) {
        Path curves = Fixtures.write(
                out, "mine.csv", "immunity;outcome;day;protection\n=1+1;symptoms;0;60%\n=1+1;hospitalization;0;0,9\n");
        Path pairs = Fixtures.write(out, "pairs.csv", "size,households\n2,100\n");
        Run run = Run.calibrated(
                out, curves, "--curve=" + curve, "--infection-share=1", "--households", pairs, "--k", 8, "--quick");
        assertContains(run.out(), "plug_in_shows", "PASS");
        assertEquals(
                0.25,
                Tables.curve(Run.table(out, "multipliers"), "'=1+1", Outcome.HOSPITALISATION)
                        .doubleColumn("multiplier")
                        .get(200),
                1e-9);
        double v = 1 - Run.table(out, "multipliers").doubleColumn("multiplier").get(0);
        assertEquals(0.6, PairTheory.of(SETTING.withK(8)).effectiveness(v), 1e-9);
        Run.ok(
                new ResultantProtection(),
                out,
                "--infection-share=1",
                "--parameters",
                out.resolve(file),
                "--targets",
                curves,
                "--households",
                pairs,
                "--k",
                32,
                "--quick");
        Table protection = Run.table(out, "resultant-protection");
        assertEquals(0.6, protection.doubleColumn("target").get(0));
        assertEquals(
                PairTheory.of(SETTING.withK(32)).effectiveness(v),
                protection.doubleColumn("realised").get(0),
                1e-9);
    }

    @Test
    void anEpidemicRunsOnAUsersNetworkAndParameters() {
        String people = IntStream.range(0, 600)
                .mapToObj(i -> i + ",40,Asian,1 Dec 2021\n")
                .collect(Collectors.joining());
        String groups =
                IntStream.range(0, 600).mapToObj(i -> i + ",town,community\n").collect(Collectors.joining());
        Fixtures.write(out, "imports.csv", "parameter,value\nimports_per_million_per_day,2000\n");
        Run run = Run.ok(
                new NationalEpidemic(),
                out,
                "--data",
                out,
                "--runs",
                2,
                "--days",
                60,
                "--population",
                Fixtures.write(out, "people.txt", "id,age,ethnicity,dose1\n" + people),
                "--memberships",
                Fixtures.write(out, "links.txt", "person,group,type\n" + groups),
                "--parameters",
                Fixtures.write(
                        out,
                        "perfect.txt",
                        "immunity,outcome,day,multiplier\ndose1,acquisition,0,0\ninfection,acquisition,0,0\n"));
        assertContains(run.out(), "600 people", "not a fit", "What calibration changes");
        Table daily = Run.table(out, "epidemic");
        assertEquals(3 * 61, daily.rowCount());
        daily.forEach(row -> assertEquals(
                600,
                Stream.of(State.values())
                        .mapToDouble(state -> row.getDouble(state.name()))
                        .sum()));
        assertTrue(Tables.where(daily, "scenario", "none")
                        .doubleColumn("infections")
                        .sum()
                > 0);
        assertEquals(
                0,
                Tables.where(daily, "scenario", "calibrated")
                        .doubleColumn("infections")
                        .sum());
    }

    static Stream<Arguments> badOptions() {
        return Stream.of(
                Arguments.of(new Reproduce(), "--k 64", "from 1 to 32"),
                Arguments.of(new Fitting(), "--k 2 --hsar 0.3", "not both"),
                Arguments.of(new Fitting(), "--hsar 1", "--hsar: an attack rate of 1 cannot be reached"),
                Arguments.of(new Fitting(), "--k NaN", "--k must be between"),
                Arguments.of(new Fitting(), "--inversion exact --sweep a.csv", "uses no sweep"),
                Arguments.of(new Fitting(), "--threads 0", "--threads"),
                Arguments.of(new Fitting(), "--sed 3", "Unknown option"),
                Arguments.of(new Calibrate(), "--quick", "FILE"),
                Arguments.of(new Calibrate(), "absent.csv", "absent.csv: there is no such file"),
                Arguments.of(new StateDiagram(), "--data absent", "absent: this is not a directory"),
                Arguments.of(new NationalEpidemic(), "--people 90000000000", "memory"),
                Arguments.of(new NationalEpidemic(), "--population a.csv", "go together"),
                Arguments.of(new NationalEpidemic(), "--scenario best", "--scenario"));
    }

    @ParameterizedTest
    @MethodSource("badOptions")
    void badOptionsGiveOneMessageAndNoFiles(Script script, String options, String cause) {
        Run run = Run.of(script, out, (Object[]) options.split(" "));
        assertEquals(2, run.code());
        assertEquals(1, run.err().lines().count(), run.err());
        assertContains(run.err(), "Error: ", cause);
        assertEquals(List.of(), Fixtures.files(out, ""));
    }
}
