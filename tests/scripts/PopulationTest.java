import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.tables.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** The epidemic, on populations as other programs store them. */
class PopulationTest {
    private static final int PEOPLE = 1200;

    @TempDir
    Path out;

    @BeforeEach
    void importOften() {
        Fixtures.write(out, "imports.csv", "parameter,value\nimports_per_million_per_day,2000\n");
    }

    @Tag("slow")
    @Test
    void bothLayoutsAndEveryWayOfSayingNoGroupGiveTheSameResults() {
        String expected = null;
        for (String none : List.of("", "NA", "-1")) {
            Path people = people(
                    "id,age,home,class",
                    i -> i + "," + (i % 50 == 0 ? none : i % 80) + "," + i / 3 + "," + (i % 80 < 18 ? i / 80 : none));
            Path links = Fixtures.write(
                    out,
                    "links.txt",
                    "person,group,type\n"
                            + IntStream.range(0, PEOPLE)
                                    .map(i -> PEOPLE - 1 - i)
                                    .mapToObj(i -> i + "," + (i % 80 < 18 ? i / 80 : none) + ",school\n" + i + ","
                                            + i / 3 + ",household\n")
                                    .collect(Collectors.joining()));
            for (List<Object> layout : List.<List<Object>>of(
                    List.of("--group=household=home", "--group=school=class"), List.of("--memberships", links))) {
                Run run = epidemic(
                        people,
                        Stream.concat(layout.stream(), Stream.of("--missing=-1", "--scenario=none"))
                                .toArray());
                assertContains(run.err(), "24 people have no age", "1,200 people have no ethnicity");
                String tables = Fixtures.read(out.resolve("epidemic.csv"))
                        + Fixtures.read(out.resolve("epidemic-by-group.csv"));
                expected = expected == null ? tables : expected;
                assertEquals(expected, tables);
            }
        }
        Table groups = Run.table(out, "epidemic-by-group");
        assertEquals(PEOPLE, groups.doubleColumn("people").sum());
        assertEquals(
                Run.table(out, "epidemic").doubleColumn("infections").sum(),
                groups.doubleColumn("infections").sum(),
                1e-9);
    }

    @Tag("slow")
    @Test
    void aCodeForNoGroupIsNoticed() {
        Path people = people("age,home,class", i -> "30," + i / 3 + "," + (i < 200 ? 1 + i / 20 : 0));
        assertContains(
                Run.refused(new NationalEpidemic(), out, "--population", people, "--group=school=class"),
                "the school \"0\" has 1,000 members",
                "--missing 0");
        assertContains(
                Run.of(new NationalEpidemic(), out, "--population", people, "--group=household=class")
                        .err(),
                "line 202",
                "limit of 100",
                "--missing 0");
        assertContains(
                epidemic(people, "--group=school=class", "--missing=0", "--scenario=none")
                        .out(),
                "1,000 are in no group");
        assertContains(
                epidemic(people, "--group=school=class", "--missing=NA", "--scenario=none")
                        .err(),
                "has 1,000 members");
    }

    @Test
    void anEdgeListIsRefusedWithTheReason() {
        Path edges = Fixtures.write(out, "edges.txt", "source,target,weight\n1,2,0.5\n");
        assertContains(
                Run.of(
                                new NationalEpidemic(),
                                out,
                                "--population",
                                people("id,age", i -> i + ",30"),
                                "--memberships",
                                edges)
                        .err(),
                "bipartite");
    }

    /** The band ends within a band of severity.csv, so only the exact ages can place people in it. */
    @Test
    void aFullyProtectedBandHasNoInfections() {
        Path people = people("age,dose1,town", i -> (i % 2 == 0 ? 65 : 59) + ",2021-06-01,a");
        epidemic(
                people,
                "--group=community=town",
                "--parameters",
                parameters("immunity,age,outcome,day,multiplier/dose1,0-64,acquisition,0,1/dose1,65+"
                        + ",acquisition,0,0/infection,all,death,0,1"));
        Table calibrated = Tables.where(Run.table(out, "epidemic-by-group"), "scenario", "calibrated");
        assertEquals(
                0,
                Tables.where(calibrated, "age", "60-69")
                        .doubleColumn("infections")
                        .sum());
        assertTrue(Tables.where(calibrated, "age", "50-59")
                        .doubleColumn("infections")
                        .sum()
                > 50);
    }

    /** Infection protects fully for 400 days from its peak, so the clock decides who can be infected. */
    @Test
    void anEarlierInfectionSetsTheClassAndTheClock() {
        Path parameters = parameters("immunity,outcome,day,multiplier/dose1,death,0,1/infection,acquisition"
                + ",400,0/infection,acquisition,401,1");
        Run recent = epidemic(
                people("age,infection,town", i -> "30,2021-10-01,a"),
                "--group=community=town",
                "--parameters",
                parameters,
                "--scenario=calibrated",
                "--quick");
        assertContains(recent.err(), "nobody was infected", "immunity blocked them all", "--quick has no effect");
        epidemic(
                people("age,infection,town", i -> "30,2020-06-01,a"),
                "--group=community=town",
                "--parameters",
                parameters,
                "--scenario=calibrated");
        Table days = Run.table(out, "epidemic");
        assertTrue(days.doubleColumn("infections").sum() > 50);
        assertEquals(
                days.doubleColumn("infections").sum(),
                days.doubleColumn("reinfections").sum());
    }

    @Test
    void eachRunTakesItsOwnDraw() {
        Path draws = parameters("draw,immunity,outcome,L,k,T/1,dose1,acquisition,0,1,-100/1,infection,death,1,1,-100"
                + "/2,dose1,acquisition,1,1,-100/2,infection,death,1,1,-100");
        epidemic(
                people("age,dose1,town", i -> "30,2021-06-01,a"),
                "--group=community=town",
                "--parameters",
                draws,
                "--scenario=calibrated");
        assertEquals(
                0, Run.table(out, "epidemic").doubleColumn("infections_low").sum());
        assertTrue(Run.table(out, "epidemic").doubleColumn("infections_high").sum() > 50);
    }

    private Path people(String header, IntFunction<String> row) {
        return Fixtures.write(
                out,
                "people.txt",
                header + "\n" + IntStream.range(0, PEOPLE).mapToObj(row).collect(Collectors.joining("\n")));
    }

    private Path parameters(String text) {
        return Fixtures.write(out, "parameters.txt", text.replace('/', '\n'));
    }

    private Run epidemic(Path people, Object... more) {
        return Run.ok(
                new NationalEpidemic(),
                out,
                Stream.concat(
                                Stream.of("--data", out, "--runs=2", "--days=60", "--population", people),
                                Stream.of(more))
                        .toArray());
    }
}
