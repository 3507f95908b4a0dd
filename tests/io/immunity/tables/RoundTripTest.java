package immunity.tables;

import static immunity.Fixtures.SETTING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.calibration.Plan;
import immunity.calibration.internal.Solution;
import immunity.model.AgeBand;
import immunity.model.Design;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Setting;
import immunity.model.Structure;
import immunity.model.Waning;
import immunity.targets.Window;
import immunity.theory.Comparison;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/**
 * Draws true multipliers, writes the table that the exact theory gives for them, calibrates, and expects them back. The
 * combinations are random, and are added until every pair of options has met. Nothing here uses the calibration's map.
 */
class RoundTripTest {
    /** The choices for each option: bands, row designs, the option's design, structure, the kind of table, and days. */
    private static final List<List<String>> OPTIONS = List.of(
            List.of("0+", "0-59 60+", "0-17 18-64 65+"),
            List.of("none", "contacts", "risk", "rate", "exposure", "mixed"),
            List.of("household", "rate"),
            List.of("1 1 0", "0.2 5 1"),
            List.of("curves", "studies"),
            List.of("data", "200", "1500"));

    private static final List<Outcome> OUTCOMES = List.of(Outcome.ACQUISITION, Outcome.HOSPITALISATION);
    private static final List<Integer> DAYS = List.of(0, 60, 120, 180, 300);

    /** Small households keep the exact theory quick, and their ages still differ by size. */
    private static final String HOUSEHOLDS = "size,households\n1,20\n2,35\n3,20\n5,25";

    @TempDir
    Path out;

    static List<Trial> trials() {
        Random random = new Random(1);
        Set<List<Object>> met = new HashSet<>();
        int all = OPTIONS.stream().mapToInt(List::size).sum();
        int pairs = (all * all
                        - OPTIONS.stream()
                                .mapToInt(one -> one.size() * one.size())
                                .sum())
                / 2;
        List<Trial> trials = new ArrayList<>();
        while (met.size() < pairs) {
            List<String> best = Stream.generate(() -> OPTIONS.stream()
                            .map(choices -> choices.get(random.nextInt(choices.size())))
                            .toList())
                    .limit(100)
                    .max(Comparator.comparingLong(choices ->
                            pairs(choices).filter(pair -> !met.contains(pair)).count()))
                    .orElseThrow();
            pairs(best).forEach(met::add);
            trials.add(new Trial(best, random.nextLong()));
        }
        return trials;
    }

    @ParameterizedTest
    @MethodSource("trials")
    void theTrueMultipliersComeBack(Trial trial) {
        Setting setting = setting(trial);
        Map<String, Table> tables =
                calibrate(trial, table(trial, setting, 0.002), Model.of(theory(trial, setting, "")), 0);
        for (int day : DAYS.stream()
                .filter(day -> day <= tables.get("multipliers").intColumn("day").max())
                .toList()) {
            trial.truth(day)
                    .forEach((band, f) -> OUTCOMES.forEach(outcome -> assertEquals(
                            f.get(outcome),
                            Tables.curve(tables.get("multipliers"), "x", band, outcome)
                                    .doubleColumn("multiplier")
                                    .get(day),
                            trial.isStudies() ? 0.01 : 0.001,
                            band + " " + outcome + " on day " + day)));
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("trials")
    void eachDrawRealisesItsOwnTargetAtItsOwnAttackRate(Trial trial) {
        Setting setting = setting(trial);
        Model model = Model.of(theory(trial, setting, ""), 0.2, 0.75);
        Table draws = calibrate(trial, table(trial, setting, 0.1), model, 6).get("multiplier-draws");
        List<List<Waning>> read = Fixtures.inputs(null, new ArrayList<>())
                .saved(Fixtures.write(out, "draws.csv", CsvWriter.text(draws)))
                .draws();
        assertEquals(6, read.size());
        Map<Double, Setting> atHsar = new HashMap<>();
        for (tech.tablesaw.api.Row row :
                draws.dropWhere(draws.doubleColumn("target").isMissing())) {
            Map<AgeBand, Multipliers> f = new LinkedHashMap<>();
            read.get(row.getInt("draw") - 1)
                    .subList(0, trial.bands().size())
                    .forEach(band -> f.put(band.ages(), band.at(row.getInt("day"))));
            int band = draws.containsColumn("age")
                    ? List.of(trial.choices().get(0).split(" ")).indexOf(row.getString("age"))
                    : 0;
            Outcome outcome = Outcome.valueOf(row.getString("outcome").toUpperCase(Locale.ROOT));
            Setting own = atHsar.computeIfAbsent(
                    row.getDouble("hsar"),
                    hsar -> HouseholdTheory.atHsar(setting, hsar).setting());
            double shown = theory(trial, own, row.getString("design").split(" ")[0])
                    .compare(f)
                    .get(trial.bands().get(band))
                    .protection()
                    .get(outcome);
            // A multiplier of 1 can do no less, so there the others may give more than is wanted.
            double gap = shown - row.getDouble("target");
            assertEquals(0, row.getDouble("multiplier") == 1 ? Math.min(0, gap) : gap, 0.01, row::toString);
        }
    }

    /** The files hold a draw only on the days where it was solved, so this looks inside, at the days between. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"0+", "0-59 60+"})
    void drawsHoldBetweenTheDaysOnWhichTheyWereSolved(String bands) {
        Trial trial = new Trial(List.of(bands, "none", "household", "1 1 0", "studies", "data"), 1);
        Setting setting = setting(trial).withK(30);
        HouseholdTheory theory = theory(trial, setting, "");
        Evidence evidence = Fixtures.inputs(null, new ArrayList<>())
                .evidence(Fixtures.write(out, "table.csv", table(trial, setting, 0.1)));
        List<Solution.Entry> entries = evidence.calibrator(
                        Model.of(theory), new Plan(true, 365, true, null, new Fit.Sampling(1, 1, 2), 0), () -> {})
                .entries();
        for (int draw = 0; draw < Fit.Sampling.FEWEST; draw++) {
            for (int day = draw % 7; day <= 365; day += 7) {
                Map<AgeBand, Multipliers> f = new LinkedHashMap<>();
                for (Solution.Entry entry : entries) {
                    f.put(
                            entry.target().ages(),
                            f.getOrDefault(entry.target().ages(), Multipliers.NONE)
                                    .with(entry.outcome(), entry.drawnMultiplier(draw, day)));
                }
                Map<AgeBand, Comparison> shown = theory.compare(f);
                for (Solution.Entry entry : entries.stream()
                        .filter(one -> one.target().has(one.outcome()))
                        .toList()) {
                    double gap = shown.get(entry.target().ages()).protection().get(entry.outcome())
                            - entry.drawnTarget(draw, day);
                    assertEquals(0, entry.drawnMultiplier(draw, day) > 0.97 ? Math.min(0, gap) : gap, 0.01);
                }
            }
        }
    }

    /** The limits zigzag at random, so that no grid of days could follow them by luck. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void bandsAreTheFilesOwnLimits(long seed) {
        Random random = new Random(seed);
        Trial trial = new Trial(
                List.of(
                        OPTIONS.get(0).get((int) seed % 3),
                        "none",
                        OPTIONS.get(2).get((int) seed % 2),
                        "1 1 0",
                        "curves",
                        seed > 3 ? "3650" : "data"),
                seed);
        int[] days = random.ints(0, 360).distinct().limit(6).toArray();
        double[][] limits = IntStream.of(days)
                .mapToObj(day -> new double[] {0.5 - 0.3 * random.nextDouble(), 0.5 + 0.3 * random.nextDouble()})
                .toArray(double[][]::new);
        StringBuilder text = new StringBuilder("immunity,age,outcome,day,ve,lower,upper\n");
        trial.bands()
                .forEach(band -> IntStream.range(0, days.length)
                        .forEach(i -> text.append("x," + band + ",acquisition," + days[i] + ",0.5," + limits[i][0] + ","
                                + limits[i][1] + "\n")));
        Setting setting = setting(trial);
        Map<String, Table> tables = calibrate(trial, text.toString(), Model.of(theory(trial, setting, "")), 1);

        for (int i = 0; i < days.length; i++) {
            for (AgeBand band : trial.bands()) {
                Table protection = Tables.curve(tables.get("resultant-protection"), "x", band, Outcome.ACQUISITION);
                assertEquals(limits[i][0], protection.doubleColumn("target_low").get(days[i]), 1e-9);
                assertEquals(
                        limits[i][1], protection.doubleColumn("target_high").get(days[i]), 1e-9);
            }
            if (trial.bands().size() == 1) {
                HouseholdTheory theory = theory(trial, setting, "");
                assertEquals(
                        limits[i][0],
                        theory.effectiveness(1
                                - tables.get("multipliers")
                                        .doubleColumn("multiplier_high")
                                        .get(days[i])),
                        0.01);
                assertEquals(
                        limits[i][1],
                        theory.effectiveness(1
                                - tables.get("multipliers")
                                        .doubleColumn("multiplier_low")
                                        .get(days[i])),
                        0.01);
            }
        }
    }

    private Map<String, Table> calibrate(Trial trial, String text, Model model, int draws) {
        Integer lastDay = trial.choices().get(5).equals("data")
                ? null
                : Integer.valueOf(trial.choices().get(5));
        Calibrated result = Fixtures.inputs(null, new ArrayList<>())
                .evidence(Fixtures.write(out, "table.csv", text))
                .calibrate(model, new Plan(true, lastDay, true, null, new Fit.Sampling(draws, trial.seed(), 2), 0));
        // No logistic curve can follow a zigzag, but these tests read the exact draws.
        assertTrue(
                result.warnings().stream().allMatch(warning -> warning.startsWith("in draws.csv")), result::toString);
        return result.tables();
    }

    /** A point on each day, or the mean over a window round it. The limits are so far away in log relative risk. */
    private static String table(Trial trial, Setting setting, double width) {
        StringBuilder text = new StringBuilder("immunity,age,outcome,design,attack_rate,ve,lower,upper,"
                + (trial.isStudies() ? "days_from,days_to" : "day") + "\n");
        for (int band = 0; band < trial.bands().size(); band++) {
            for (int row = 0; row < DAYS.size(); row++) {
                AgeBand ages = trial.bands().get(band);
                String design = trial.design(band, row);
                HouseholdTheory theory = theory(trial, setting, design);
                int from = Math.max(0, DAYS.get(row) - (trial.isStudies() ? 10 : 0));
                int to = DAYS.get(row) + (trial.isStudies() ? 10 : 0);
                for (Outcome outcome : OUTCOMES) {
                    double risk = 1
                            - new Window(from, to)
                                    .mean(day -> theory.compare(trial.truth(day))
                                            .get(ages)
                                            .protection()
                                            .get(outcome));
                    text.append(Stream.of(
                                    "x",
                                    ages,
                                    outcome,
                                    design,
                                    design.equals("risk") ? 0.3 : "",
                                    1 - risk,
                                    1 - risk * Math.exp(width),
                                    1 - risk / Math.exp(width),
                                    trial.isStudies() ? (from + 14) + "," + (to + 14) : from)
                            .map(String::valueOf)
                            .collect(Collectors.joining(",", "", "\n")));
                }
            }
        }
        return text.toString();
    }

    private Setting setting(Trial trial) {
        double[] structure = Stream.of(trial.choices().get(3).split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return HouseholdTheory.atHsar(
                        new Setting(
                                SETTING.disease().with(new Structure(structure[0], structure[1], structure[2])),
                                Fixtures.inputs(null, new ArrayList<>())
                                        .households(Fixtures.write(out, "homes.csv", HOUSEHOLDS)),
                                1),
                        0.5)
                .setting();
    }

    private static HouseholdTheory theory(Trial trial, Setting setting, String design) {
        String name = design.isEmpty() ? trial.choices().get(2) : design;
        return new HouseholdTheory(setting, new Design(Design.Kind.valueOf(name.toUpperCase(Locale.ROOT)), 0.5, 0.3));
    }

    private static Stream<List<Object>> pairs(List<String> choices) {
        return IntStream.range(0, choices.size())
                .boxed()
                .flatMap(i -> IntStream.range(0, i).mapToObj(j -> List.of(i, choices.get(i), j, choices.get(j))));
    }
}
