package immunity.estimation;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.assertShare;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.Quoted;
import immunity.engine.Estimate;
import immunity.engine.Workers;
import immunity.model.Setting;
import immunity.model.Structure;
import immunity.sheets.Layout;
import immunity.tables.Inputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Reads and fits many studies from the engine, and checks the figures that the guide gives for them. */
@Tag("slow")
class SimulatedStudiesTest {
    /** One stay of all but constant length, which is the quickest to solve. */
    private static final Setting SIMPLE = simple();

    private static final Layout IGNORING_THE_REST = Layout.of("--", null, List.of("ignore=*"), List.of());

    private record Result(Estimates fit, List<String> notices) {
        Estimate v() {
            return fit.get("v:vaccinated").orElseThrow();
        }

        boolean says(String text) {
            return (fit.warnings() + " " + notices).contains(text);
        }
    }

    private final Map<String, Double> quoted = new TreeMap<>();

    @Test
    void theGuidesFiguresHold() {
        adjustmentRemovesConfounding();
        for (Survey survey : List.of(Survey.SOUND, Survey.COHORT, Survey.ASCERTAINED)) {
            List<Result> results =
                    quote(survey.name(), study(survey, survey == Survey.SOUND ? SETTING : SIMPLE, 200, List.of()));
            assertSound(results);
            assertShare(
                    0.95,
                    results.stream()
                            .filter(result -> result.v().covers(Survey.V))
                            .count(),
                    results.size());
        }
        for (Survey survey : EnumSet.range(Survey.FIRST_DETECTED, Survey.UNEQUAL_AND_CAREFUL)) {
            quote(survey.name(), study(survey, SETTING, 100, List.of()));
        }
        assertEquals(quoted.keySet(), Quoted.check(Path.of("docs/estimating.md"), quoted));
    }

    private void adjustmentRemovesConfounding() {
        quote("unadjusted", study(Survey.CONFOUNDED, SIMPLE, 100, List.of()));
        List<Result> results = quote("adjusted", study(Survey.CONFOUNDED, SIMPLE, 500, List.of("age", "variant")));
        double held = share(results, result -> result.v().covers(Survey.V));
        assertTrue(held >= 0.92 && held <= 0.98, () -> "the intervals hold " + held);
        assertSound(results);

        Map.of("susceptibility:age=child", 0.5, "pressure:variant=late", 2.0).forEach((name, truth) -> {
            List<Estimate> found = results.stream()
                    .flatMap(result -> result.fit.get(name).stream())
                    .toList();
            assertShare(0.95, found.stream().filter(one -> one.covers(truth)).count(), found.size());
        });
    }

    private static void assertSound(List<Result> results) {
        for (String warning : List.of("does not fit", "as infectious", "warning: ")) {
            assertTrue(share(results, result -> result.says(warning)) <= 0.05, warning);
        }
        assertEquals(0, share(results, result -> result.says("converge")));
    }

    private List<Result> quote(String name, List<Result> results) {
        String tag = name.toLowerCase(Locale.ROOT);
        double[] values =
                results.stream().mapToDouble(result -> result.v().value()).toArray();
        assertTrue(Math.sqrt(StatUtils.variance(values) / values.length) <= 0.02, "the guide's standard error");
        quoted.put(tag + "_v", StatUtils.mean(values));
        quoted.put(tag + "_held", share(results, result -> result.v().covers(Survey.V)));
        quoted.put(tag + "_misfit", share(results, result -> result.says("does not fit")));
        quoted.put(tag + "_infectious", share(results, result -> result.says("as infectious")));
        return results;
    }

    private static double share(List<Result> results, Predicate<Result> test) {
        return (double) results.stream().filter(test).count() / results.size();
    }

    private static List<Result> study(Survey survey, Setting setting, int studies, List<String> adjusted) {
        return Workers.map(2, IntStream.range(0, studies).boxed().toList(), seed -> {
            List<String> notices = new ArrayList<>();
            HouseholdStudy study = Fixtures.inputs(null, notices)
                    .householdStudy(
                            survey.run(setting, 500, seed), IGNORING_THE_REST, null, survey.sampling(), adjusted);
            return new Result(Estimates.of(new Likelihood(study, setting, Set.of()), 1, () -> {}), notices);
        });
    }

    private static Setting simple() {
        Inputs inputs = Fixtures.inputs(Path.of("tests/resources/reference/one-stage"), new ArrayList<>());
        return inputs.setting(3).withDisease(inputs.disease().with(new Structure(1, 1000, 0)));
    }
}
