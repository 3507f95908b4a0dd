import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import immunity.Fixtures;
import immunity.engine.Contagion;
import immunity.engine.Engine;
import immunity.engine.Listener;
import immunity.engine.Network;
import immunity.engine.Population;
import immunity.engine.Seeds;
import immunity.model.Design;
import immunity.model.Households;
import immunity.model.Multipliers;
import immunity.model.Setting;
import immunity.model.Waning;
import immunity.tables.Tables;
import immunity.theory.HouseholdTheory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** unequal-protection, against reference/take.csv and against trials in which each person's take is drawn. */
class UnequalProtectionTest {
    private static final List<String> NUMBERS = List.of("target", "take", "blocks", "shows_k1", "shows_k32");

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource({"household,0.5,12", "household,0.7,8", "contacts,0.5,11", "contacts,0.7,7", "rate,0.5,11", "rate,0.7,7"
    })
    void itMatchesTheReference(String design, double target, int rows) {
        Table ours = pairs("--design", design, "--target", target);
        Table all = Run.table(Path.of("tests/resources/reference"), "take");
        Table wanted = Tables.at(Tables.where(all, "design", design), "target", target);
        assertEquals(all.columnNames(), ours.columnNames());
        assertEquals(rows, ours.rowCount());
        assertEquals(List.of(design), ours.stringColumn("design").unique().asList());
        for (String column : NUMBERS) {
            assertArrayEquals(
                    wanted.doubleColumn(column).asDoubleArray(),
                    ours.rows(0, 2, 4, rows - 1).doubleColumn(column).asDoubleArray(),
                    1e-5,
                    column);
        }
    }

    @ParameterizedTest
    @CsvSource({"HOUSEHOLD", "CONTACTS", "RISK", "RATE"})
    void aTrialThatDrawsEachTakeShowsTheSame(Design.Kind kind) {
        Design design = new Design(kind, 0.8, 0.4);
        Table pairs =
                pairs("--design", kind, "--coverage=0.8", kind == Design.Kind.RISK ? "--attack-rate=0.4" : "--seed=1");
        for (Row pair : pairs.rows(6, pairs.rowCount() - 1)) {
            assertShows(0.5, Fixtures.SETTING, design, pair);
            assertShows(pair.getDouble("shows_k32"), Fixtures.SETTING.withK(32), design, pair);
        }
    }

    @Test
    void oneAttemptEachSeesOnlyTheProduct() {
        Run run = Run.ok(new UnequalProtection(), out, "--quick", "--design=challenge", "--target=0.3");
        for (Row pair : Run.table(out, "take")) {
            assertEquals(0.3, pair.getDouble("take") * pair.getDouble("blocks"), 1e-9);
            assertEquals(0.3, pair.getDouble("shows_k32"), 1e-9);
        }
        assertEquals(List.of("0.3", "32", "1", "0.3", "0.3"), lastSize(run));
    }

    /** Adds up the chance of every result in which Wald's test rejects the leaky vaccine's risk ratio. */
    @Test
    void theSecondStudyRejectsTheLeakyVaccineFourTimesInFive() {
        int n = Integer.parseInt(
                lastSize(Run.ok(new UnequalProtection(), out, "--quick")).get(5));
        double risk = new HouseholdTheory(Fixtures.SETTING.withK(32)).hsar(0);
        BinomialDistribution vaccinated = new BinomialDistribution(n, risk * (1 - 0.485478));
        BinomialDistribution unvaccinated = new BinomialDistribution(n, risk);
        double power = 0;
        for (int a = 1; a < n; a++) {
            for (int b = 1; b < n; b++) {
                double z = Math.log(a / (b * (1 - 0.228251))) / Math.sqrt(1.0 / a + 1.0 / b - 2.0 / n);
                power += Math.abs(z) > 1.96 ? vaccinated.probability(a) * unvaccinated.probability(b) : 0;
            }
        }
        assertEquals(0.8, power, 0.07);
    }

    @ParameterizedTest
    @CsvSource({"0.01, 21", "0.99, 2"})
    void theEndsOfTheRangeAreMet(double target, int rows) {
        Table pairs = pairs("--target", target, "--design=contacts");
        assertEquals(rows, pairs.rowCount());
        assertEquals(target, pairs.doubleColumn("take").min(), 1e-9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --target=1.2                          | between 0.01 and 0.99
            --target=-0.1                         | between 0.01 and 0.99
            --target=50                           | 0.5 for 50%
            --design=Cox --attack-rate=0.4        | only if infection is rare
            --design=case-series                  | does not say what was compared
            --design=contacts --coverage=0.002    | --target times --coverage
            """)
    void whatCannotBeMetOrSolvedIsRefused(String options, String cause) {
        Run run = Run.of(new UnequalProtection(), out, (Object[]) options.split(" "));
        assertEquals(2, run.code());
        assertContains(run.err(), cause);
        assertFalse(Files.exists(out.resolve("take.csv")));
    }

    @Test
    void theScriptIsShort() {
        assertFalse(Fixtures.read(Path.of("scripts/unequal-protection.java"))
                        .lines()
                        .count()
                > 160);
    }

    private Table pairs(Object... options) {
        List<Object> all = new ArrayList<>(List.of(options));
        all.add("--quick");
        Run.ok(new UnequalProtection(), out, all.toArray());
        return Run.table(out, "take");
    }

    private static List<String> lastSize(Run run) {
        return List.of(run.out().strip().replaceAll("(?s).*\\R", "").strip().split("\\s+"));
    }

    /** Compares all the vaccinated with the unvaccinated, with the household as the unit of the standard error. */
    private static void assertShows(double expected, Setting setting, Design design, Row pair) {
        double take = pair.getDouble("take");
        Multipliers f = Multipliers.leaky(pair.getDouble("blocks"));
        double outside = design.kind() != Design.Kind.RISK
                ? 0
                : new HouseholdTheory(setting, new Design(design.kind(), take * 0.8, 0.4))
                        .compare(f)
                        .outside();
        Contagion contagion =
                Contagion.withoutReinfection(setting.disease(), setting.k(), List.of(Waning.constant("dose1", f)));
        Households households = design.hasIndexCase() ? setting.households().shared() : setting.households();
        int[] counts = households.allot(60_000);
        UniformRandomProvider random = Seeds.generator(1);
        List<double[]> homes = new ArrayList<>();
        for (int i = 0; i < counts.length; i++) {
            Households.Size size = households.sizes().get(i);
            // When infection from outside is rare, a household meets it in proportion to its size.
            int times = design.kind() == Design.Kind.RATE ? counts[i] * size.members() / 2 : counts[i];
            IntStream.range(0, times)
                    .forEach(home -> homes.add(follow(size, design, take, outside, contagion, random)));
        }
        double[] all = IntStream.range(0, 4)
                .mapToDouble(i -> homes.stream().mapToDouble(home -> home[i]).sum())
                .toArray();
        double variance = homes.stream()
                .mapToDouble(h -> Math.pow(h[3] / all[3] - h[1] / all[1] - h[2] / all[2] + h[0] / all[0], 2))
                .sum();
        double ratio = all[3] / all[1] / (all[2] / all[0]);
        assertEquals(Math.log(1 - expected), Math.log(ratio), Fixtures.Z * Math.sqrt(variance), pair::toString);
    }

    /** One household's unvaccinated and vaccinated people, and then the cases among each. */
    private static double[] follow(
            Households.Size size,
            Design design,
            double take,
            double outside,
            Contagion contagion,
            UniformRandomProvider random) {
        boolean wholeHome = random.nextBoolean();
        int[] group = new int[size.members()];
        double[] tally = new double[4];
        DiscreteSampler strata = size.mix().sampler(random);
        Population.Builder people = new Population.Builder(size.mix().strata(), group.length);
        for (int person = 0; person < group.length; person++) {
            boolean vaccinated =
                    design.kind() == Design.Kind.HOUSEHOLD ? wholeHome : random.nextDouble() < design.coverage();
            people.add(strata.sample(), vaccinated && random.nextDouble() < take ? new double[] {0} : new double[0]);
            group[person] = vaccinated ? 1 : 0;
            tally[group[person]] += design.hasIndexCase() && person == 0 ? 0 : 1;
        }
        Listener counter = new Listener() {
            @Override
            public void attempted(int person, double day, boolean succeeded) {
                tally[2 + group[person]] += succeeded ? 1 : 0;
            }
        };
        Network home = new Network.Builder()
                .household(IntStream.range(0, group.length).toArray())
                .build(people.build());
        Engine engine = new Engine(home, contagion, random.nextLong(), counter);
        switch (design.kind()) {
            case RATE -> engine.attemptFromOutside(0, 0);
            case RISK ->
                IntStream.range(
                                0,
                                PoissonSampler.of(random, outside * group.length)
                                        .sample())
                        .forEach(attempt -> engine.attemptFromOutside(random.nextInt(group.length), 0));
            default -> engine.infect(0, 0);
        }
        engine.runUntil(Double.POSITIVE_INFINITY);
        return tally;
    }
}
