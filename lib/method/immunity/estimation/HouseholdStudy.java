package immunity.estimation;

import immunity.engine.Contagion;
import immunity.engine.Engine;
import immunity.engine.Listener;
import immunity.engine.Network;
import immunity.engine.Population;
import immunity.engine.Seeds;
import immunity.model.Households;
import immunity.model.Multipliers;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Transition;
import immunity.model.Waning;
import immunity.theory.MixedFinalSize.Household;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/**
 * What happened in the households of a study. Those with the same pattern are counted together, and solved once.
 *
 * @param classes the names of the immunity classes; the first is the unprotected one
 */
public record HouseholdStudy(List<String> classes, Map<Household, Double> counts) {
    /** The most classes that can be fitted, the unprotected one included. */
    public static final int MOST_CLASSES = 8;

    /** The patterns are put in a fixed order, so that the order of a file changes nothing. */
    public HouseholdStudy {
        classes = List.copyOf(classes);
        Require.between("the number of classes", classes.size(), 1, MOST_CLASSES);
        Map<Household, Double> sorted = new TreeMap<>(Comparator.comparing(Household::toString));
        sorted.putAll(counts);
        counts = Collections.unmodifiableMap(new LinkedHashMap<>(sorted));
        Require.that(
                !counts.isEmpty(), "no household has a member, other than its index cases, whose outcome is known");
    }

    /** A contact study on the engine: each household has one unprotected index case, and some others are dosed. */
    public static HouseholdStudy simulate(Setting setting, double v, double coverage, int households, long seed) {
        UniformRandomProvider random = Seeds.generator(Seeds.derive(seed, 0));
        Households shared = setting.households().shared();
        int[] allotted = shared.allot(households);
        Contagion contagion = Contagion.withoutReinfection(
                setting.disease(), setting.k(), List.of(Waning.constant("dose1", Multipliers.leaky(v))));
        Map<Household, Double> counts = new HashMap<>();
        for (int i = 0; i < allotted.length; i++) {
            Households.Size size = shared.sizes().get(i);
            DiscreteSampler strata = size.mix().sampler(random);
            for (int household = 0; household < allotted[i]; household++) {
                Population.Builder builder = new Population.Builder(shared.strata(), size.members());
                int[] members = IntStream.range(0, size.members())
                        .map(member -> member > 0 && random.nextDouble() < coverage
                                ? builder.add(strata.sample(), 0)
                                : builder.add(strata.sample()))
                        .toArray();
                counts.merge(
                        outbreak(
                                new Network.Builder().household(members).build(builder.build()),
                                contagion,
                                random.nextLong()),
                        1.0,
                        Double::sum);
            }
        }
        return new HouseholdStudy(List.of("none", "vaccinated"), counts);
    }

    /** The number of households that pass a test. */
    public double count(Predicate<Household> test) {
        return sum(household -> test.test(household) ? 1 : 0);
    }

    /** The members of a class, other than index cases, who were infected. */
    public double cases(int immunity) {
        return sum(household -> household.infected().get(immunity));
    }

    /** The members of a class, other than index cases, whose outcome is known. */
    public double atRisk(int immunity) {
        return cases(immunity) + sum(household -> household.escaped().get(immunity));
    }

    /** 1 − the risk ratio against the unprotected class, as a study would report it; NaN if that class has no cases. */
    public double crudeEffectiveness(int immunity) {
        return cases(0) == 0 ? Double.NaN : 1 - cases(immunity) / atRisk(immunity) / (cases(0) / atRisk(0));
    }

    /** Whether some households have no index case, so that infection must come to them from the community. */
    public boolean hasCommunity() {
        return count(household -> total(household.primaries()) == 0) > 0;
    }

    /** Whether those households seem to have been chosen for having a case, since none of them is free of infection. */
    public boolean isConditioned() {
        return hasCommunity()
                && count(household -> total(household.primaries()) + total(household.infected()) == 0) == 0;
    }

    static int total(List<Integer> byClass) {
        return byClass.stream().mapToInt(count -> count).sum();
    }

    private double sum(ToIntFunction<Household> each) {
        return counts.entrySet().stream()
                .mapToDouble(entry -> entry.getValue() * each.applyAsInt(entry.getKey()))
                .sum();
    }

    private static Household outbreak(Network home, Contagion contagion, long seed) {
        Set<Integer> ill = new HashSet<>();
        Engine engine = new Engine(home, contagion, seed, new Listener() {
            @Override
            public void moved(int person, Transition move, double day) {
                ill.add(person);
            }
        });
        engine.infect(0, 0);
        engine.runUntil(Double.POSITIVE_INFINITY);
        int[][] counts = new int[2][2];
        for (int person = 1; person < home.people().size(); person++) {
            counts[ill.contains(person) ? 0 : 1][home.people().doseDay(person, 1) == 0 ? 1 : 0]++;
        }
        return new Household(
                home.people().size(),
                List.of(1, 0),
                List.of(counts[0][0], counts[0][1]),
                List.of(counts[1][0], counts[1][1]));
    }
}
