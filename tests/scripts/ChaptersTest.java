import static immunity.Fixtures.INPUTS;
import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import immunity.Fixtures;
import immunity.calibration.SweepInversion;
import immunity.model.Outcome;
import immunity.model.Waning;
import immunity.tables.Inputs;
import immunity.tables.Tables;
import immunity.targets.Target;
import immunity.theory.PairTheory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Holds the unedited chapters to the library, which other scripts use. An edit to a chapter may rightly fail it. */
class ChaptersTest {
    private static final Path SWEEP = Path.of("figures/household-sweep.csv");

    @TempDir
    Path out;

    @Test
    void theRulesAreTheLibrarys() {
        Run.ok(new TargetConstruction(), out);
        assertTargets(Fixtures.TARGETS);
    }

    /** Here a shift puts outcomes out of order, nobody gets past symptoms in one class, and the plateau is at noon. */
    @Test
    void theRulesAreTheLibrarysOnAnotherBaseline(@TempDir Path data) {
        Path file = Fixtures.write(out, "baseline.csv", """
                immunity,outcome,day,protection
                dose2,acquisition,0,0.5
                dose2,acquisition,365,0.1
                dose2,symptoms,0,0.6
                dose2,symptoms,365,0.2
                dose2,hospitalisation,0,0.9
                dose2,hospitalisation,365,0.3
                infection,acquisition,0,0.9
                infection,symptoms,0,1
                infection,hospitalisation,0,1
                """);
        Fixtures.write(data, "adjustments.csv", "immunity,outcome,log_odds_shift\ndose2,hospitalisation,-1.6\n");
        Fixtures.write(
                data,
                "target-rules.csv",
                Fixtures.read(Path.of("data/target-rules.csv")).replace("152", "100.5"));
        Run.ok(new TargetConstruction(), out, "--baseline", file, "--data", data);
        Inputs inputs = Fixtures.inputs(data, new ArrayList<>());
        assertTargets(inputs.rules(inputs.baseline(file)).applyTo(inputs.baseline(file)));
    }

    @Test
    void thePairFormulaIsTheLibrarys() {
        Run.ok(new Hsize2Validation(), out, "--quick");
        for (Row row : Run.table(out, "hsize2")) {
            PairTheory pair = PairTheory.of(INPUTS.setting(row.getDouble("k")));
            assertEquals(pair.hsar(row.getDouble("v")), row.getDouble("hsar_theory"), 1e-12);
        }
    }

    /** The two search for the logistics from different starts, and in different coordinates. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 6, 12, 32})
    void theFitIsTheLibrarys(double k) {
        Run.ok(new Fitting(), out, "--k", k, "--sweep", SWEEP);
        List<Waning> fitted = INPUTS.saved(out.resolve("parameters.csv")).parameters();
        SweepInversion inversion = new SweepInversion(Fixtures.sweep(INPUTS, SWEEP), k);
        for (Row row : Run.table(out, "inversion")) {
            assertEquals(inversion.perAttempt(row.getDouble("target")), row.getDouble("v"), 1e-4);
        }
        assertEquals(9, fitted.size());
        for (int i = 0; i < fitted.size(); i++) {
            Waning expected = inversion.fit(Fixtures.TARGETS.get(i));
            for (Outcome outcome : Outcome.ALL) {
                for (int day = 0; day <= 365; day++) {
                    assertEquals(
                            expected.curve(outcome).at(day),
                            fitted.get(i).curve(outcome).at(day),
                            1e-3);
                }
            }
        }
    }

    /** Hospital has 0.1 of the risk, and acquisition 0.4. Symptoms have no target, so hospital takes the ratio. */
    @Test
    void aUsersTargetsMayHaveAnyClassesAndOutcomes() {
        Path file = Fixtures.write(
                out,
                "mine.csv",
                "Vaccine;Endpoint;Day;VE\nTōna;hospital;0;90%\nTōna;infection;0;60%\nall;infection;0;100%\n");
        Run.ok(new Fitting(), out, "--targets", file, "--sweep", SWEEP);
        List<Waning> fitted = INPUTS.saved(out.resolve("parameters.csv")).parameters();
        assertEquals(
                List.of("Tōna", "all"), fitted.stream().map(Waning::immunity).toList());
        assertEquals(0.6, Fixtures.THEORY.effectiveness(1 - fitted.get(0).at(0).acquisition()), 0.008);
        assertEquals(1, fitted.get(0).at(0).symptoms());
        assertEquals(0.25, fitted.get(0).at(0).hospitalisation(), 1e-12);
        assertEquals(0, fitted.get(1).at(0).acquisition());
    }

    /** Protection rises from 0 to 0.9 in two weeks, and stays. The best logistic is steep, and still misses. */
    @Test
    void aSteepTargetGetsTheBestLogisticAndItsMisfitIsSaid() {
        Path file = Fixtures.write(
                out, "ramp.csv", "immunity,outcome,day,ve\na,infection,0,0\na,infection,14,0.9\na,infection,365,0.9\n");
        Run run = Run.ok(new Fitting(), out, "--targets", file, "--measure=fraction", "--sweep", SWEEP);
        Waning fitted = INPUTS.saved(out.resolve("parameters.csv")).parameters().get(0);
        assertEquals(0, Fixtures.THEORY.effectiveness(1 - fitted.at(0).acquisition()), 0.15);
        assertContains(run.err(), "a gap is over 0.05");
    }

    /** Fewer symptoms mean less spread, so the joint refit rightly leaves the ratios of step 4. */
    @Test
    void anExactRefitThatMeetsItsTargetsIsNotWarnedOf() {
        Path file = Fixtures.write(out, "mild.csv", """
                immunity,outcome,day,ve
                a,infection,0,0.25
                a,infection,365,0.2
                a,symptoms,0,0.95
                a,symptoms,365,0.9
                """);
        Run run = Run.ok(new Fitting(), out, "--targets", file, "--inversion", "exact");
        Waning fitted = INPUTS.saved(out.resolve("parameters.csv")).parameters().get(0);
        assertEquals(0.25, Fixtures.THEORY.protection(fitted.at(0)).get(Outcome.ACQUISITION), 0.005);
        assertFalse(run.err().contains("a gap is over"), run.err());
        assertFalse(run.err().contains("restated"), run.err());
    }

    /** Protected adults shield the children, whose target of 0 no multiplier can then meet. */
    @Test
    void theGapsOfAgeBandsAreSaidToBeFromRestatedTargets() {
        Path file = Fixtures.write(
                out, "ages.csv", "immunity,age,outcome,day,ve\na,0-17,infection,0,0\na,18+,infection,0,0.9\n");
        Run run = Run.ok(new Fitting(), out, "--targets", file, "--sweep", SWEEP);
        assertContains(run.err(), "may still exceed its own target");
    }

    /** The sweep is of H(v) = (1 − v)/2 at both pressures, so v = V_E. The row at v = 0.33 would spoil that. */
    @ParameterizedTest
    @ValueSource(ints = {6, 8})
    void aRowOfASweepThatCannotBeInterpolatedIsNamed(int k) {
        StringBuilder rows = new StringBuilder("k,v,hsar\n4,0.33,0.9\n");
        for (int i = 0; i <= 5; i++) {
            rows.append("4,%1$s,%2$s\n8,%1$s,%2$s\n".formatted(i / 5.0, (5 - i) / 10.0));
        }
        Path sweep = Fixtures.write(out, "mine.csv", rows.toString());
        Path targets = Fixtures.write(out, "one.csv", "immunity,outcome,day,ve\na,infection,0,0.6\n");
        Run run = Run.ok(new Fitting(), out, "--k", k, "--sweep", sweep, "--targets", targets);
        assertEquals(k == 6, run.err().contains("mine.csv: left out the rows at v = 0.33,"), run.err());
        assertEquals(0.6, Run.table(out, "inversion").doubleColumn("v").getDouble(0), 1e-3);
    }

    @Test
    void aChapterRunAloneNeitherReadsNorWritesTheOthersFiles() {
        List<String> others = List.of("targets.csv", "household-sweep.csv", "parameters.csv");
        others.forEach(name -> Fixtures.write(out, name, "mine"));
        Run run = Run.ok(new ResultantProtection(), out, "--quick");
        assertContains(run.out(), "parameters.csv comes from running fitting");
        others.forEach(name -> assertEquals("mine", Fixtures.read(out.resolve(name))));
        assertEquals(
                List.of(),
                Fixtures.files(out, "").stream()
                        .map(file -> file.getFileName().toString())
                        .filter(name -> !others.contains(name)
                                && !name.matches("(resultant-protection|fig5-protection|engine-check|plotly)\\..*"))
                        .toList());
    }

    private void assertTargets(List<Target> expected) {
        Table written = Run.table(out, "targets");
        assertEquals(expected.size() * 5 * 366, written.rowCount());
        for (Target target : expected) {
            for (Outcome outcome : Outcome.ALL) {
                for (Row row : Tables.curve(written, target.immunity(), outcome)) {
                    assertEquals(target.at(outcome, row.getDouble("day")), row.getDouble("target"), 1e-12);
                }
            }
        }
    }
}
