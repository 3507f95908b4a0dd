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
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/**
 * What happened in the households of a study. Those with the same pattern are counted together, and solved once.
 *
 * @param classes the names of the immunity classes; the first is the unprotected one
 * @param counts each household's lists have an entry for each kind of person
 * @param sampling how the households were found
 * @param factors what a fit adjusts for
 * @param kinds the kinds of people; with no factors, they are the classes
 */
public record HouseholdStudy(
        List<String> classes,
        Map<Household, Double> counts,
        Sampling sampling,
        List<Factor> factors,
        List<Kind> kinds) {
    /** The most classes that can be fitted, the unprotected one included. */
    public static final int MOST_CLASSES = 8;

    /** The most kinds of people that the classes and the factors may make between them. */
    public static final int MOST_KINDS = 256;

    /** People whom the model cannot tell apart: their class, and their category of each factor. */
    public record Kind(int immunity, List<Integer> categories) {
        public Kind {
            categories = List.copyOf(categories);
        }
    }

    /** The patterns are put in a fixed order, so that the order of a file changes nothing. */
    public HouseholdStudy {
        classes = List.copyOf(classes);
        factors = List.copyOf(factors);
        kinds = List.copyOf(kinds);
        Require.between("the number of classes", classes.size(), 1, MOST_CLASSES);
        Require.between("the number of kinds of people", kinds.size(), 1, MOST_KINDS);
        Map<String, Map.Entry<Household, Double>> sorted = new TreeMap<>();
        counts.entrySet().forEach(entry -> sorted.put(entry.getKey().toString(), entry));
        Map<Household, Double> ordered = new LinkedHashMap<>();
        sorted.values().forEach(entry -> ordered.put(entry.getKey(), entry.getValue()));
        counts = Collections.unmodifiableMap(ordered);
        Require.that(
                !counts.isEmpty(), "no household has a member, other than its index cases, whose outcome is known");
        Require.that(
                ordered.keySet().stream()
                        .allMatch(one -> sampling.allows(total(one.primaries()) > 0, total(one.infected()) > 0)),
                "some households could not be in a study whose sampling is " + sampling);
        Contrasts.require(
                IntStream.range(0, kinds.size())
                        .filter(i -> ordered.keySet().stream()
                                .anyMatch(one ->
                                        one.infected().get(i) + one.escaped().get(i) > 0))
                        .mapToObj(kinds::get)
                        .toList(),
                factors);
    }

    /** A study with no factors, whose households were each found through an index case. */
    public HouseholdStudy(List<String> classes, Map<Household, Double> counts) {
        this(
                classes,
                counts,
                Sampling.INDEX,
                List.of(),
                IntStream.range(0, classes.size())
                        .mapToObj(c -> new Kind(c, List.of()))
                        .toList());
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
        return sum(Household::infected, kind -> kind.immunity == immunity);
    }

    /** The members of a class, other than index cases, whose outcome is known. */
    public double atRisk(int immunity) {
        return cases(immunity) + sum(Household::escaped, kind -> kind.immunity == immunity);
    }

    /** 1 − the risk ratio against the unprotected class, as a study would report it; NaN if that class has no cases. */
    public double crudeEffectiveness(int immunity) {
        return cases(0) == 0 ? Double.NaN : 1 - cases(immunity) / atRisk(immunity) / (cases(0) / atRisk(0));
    }

    /** Whether some households have no index case, so that infection must come to them from the community. */
    public boolean hasCommunity() {
        return count(household -> total(household.primaries()) == 0) > 0;
    }

    /** The people of some kinds, in one of the households' lists. */
    double sum(Function<Household, List<Integer>> list, Predicate<Kind> test) {
        int[] chosen = IntStream.range(0, kinds.size())
                .filter(i -> test.test(kinds.get(i)))
                .toArray();
        return sum(household ->
                IntStream.of(chosen).map(list.apply(household)::get).sum());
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
