import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.cli.Script;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Whatever option a message offers must lead on. */
class LeadingOnTest {
    private static final String CASES = "tests/resources/cases/";

    /**
     * What a user runs, and does next.
     *
     * @param fault words of the message, which every offer that is taken must make go away
     * @param fillings what the user makes of each offer with a blank that applies to it
     */
    private record Case(String command, String fault, Map<String, String> fillings) {}

    static final List<Case> ALL = List.of(
            new Case(
                    "calibrate advice-apostrophe.csv",
                    "would be taken together",
                    Map.of(
                            "COLUMN=VALUE",
                            "Reviewer's group=x",
                            "COLUMN",
                            "Reviewer's group",
                            "study=HEADING",
                            "study=Reviewer's group")),
            new Case(
                    "calibrate advice-asymptomatic.csv",
                    "unknown outcome",
                    Map.of("outcome:asymptomatic infection=VALUE", "outcome:asymptomatic infection=acquisition")),
            new Case(
                    "estimate advice-case.csv --sampling=cohort --column=ignore=*",
                    "not yes, no",
                    Map.of("infected=HEADING", "infected=pcr")),
            new Case(
                    "calibrate advice-columns.csv",
                    "no column for immunity or",
                    Map.of("OURS=HEADING", "protection=ve_trial_median", "OURS=VALUE", "immunity=jab")),
            new Case(
                    "calibrate advice-conditional.csv",
                    "unknown outcome",
                    Map.of("outcome:death given hospitalisation=VALUE", "outcome:death given hospitalisation=death")),
            new Case("calibrate advice-counts.csv", "counts-and-boosters.java", Map.of("OURS=HEADING", "-")),
            new Case("calibrate advice-coverage.csv", "but is 0;", Map.of("coverage:0=VALUE", "coverage:0=0.1")),
            new Case(
                    "calibrate advice-death.csv",
                    "unknown outcome",
                    Map.of("outcome:disease-related death=VALUE", "outcome:disease-related death=death")),
            new Case("estimate advice-no-header.txt", "no header", Map.of()),
            new Case("calibrate advice-one-day.csv", "conflicts", Map.of("COLUMN=VALUE", "study=A", "COLUMN", "study")),
            new Case(
                    "calibrate advice-periods.csv --column=days=period --time-unit=years --skip-line=2",
                    "\"yr1\", which is not a time",
                    Map.of("day:yr1=VALUE", "day:yr1=0-1")),
            new Case(
                    "calibrate advice-periods.csv --column=days=period --time-unit=years",
                    "period is empty",
                    Map.of("day:yr1=VALUE", "-")),
            new Case(
                    "calibrate advice-relative.csv", "no column", Map.of("OURS=HEADING", "protection=relative VE (%)")),
            new Case(
                    "estimate advice-sizes.csv --sampling=cohort",
                    "no column \"household\";",
                    Map.of(
                            "household=HEADING",
                            "-",
                            "households=HEADING",
                            "-",
                            "susceptibles=HEADING",
                            "susceptibles=s0")),
            new Case(
                    "estimate advice-sizes.csv --column=susceptibles=s0 --column=index=i0",
                    "no column",
                    Map.of("households=HEADING", "-", "household=HEADING", "-")),
            new Case(
                    "calibrate one-curve.csv --households=" + CASES + "advice-year.csv",
                    "unclear which column",
                    Map.of(
                            "households=HEADING",
                            "households=OBS_VALUE",
                            "residents_in_all=HEADING",
                            "residents_in_all=OBS_VALUE",
                            "ignore=HEADING",
                            "-")),
            new Case("onward onward-ages.csv", "has no age bands", Map.of("age", "age")));

    @TempDir
    Path out;

    @Test
    void everyAdviceCaseIsTried() {
        Set<String> files = Fixtures.files(Path.of(CASES), "").stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.startsWith("advice-"))
                .collect(Collectors.toSet());
        files.removeIf(name -> ALL.stream().anyMatch(one -> one.command.contains(name)));
        assertEquals(Set.of(), files);
    }

    @ParameterizedTest
    @FieldSource("ALL")
    void eachOfferEndsTheFault(Case one) {
        String said = run(one.command).err();
        assertContains(said, one.fault);
        String message = said.lines().filter(line -> !line.startsWith("Note")).collect(Collectors.joining("\n"));
        List<String> unused = new ArrayList<>(one.fillings.keySet());
        for (MatchResult offer : AdviceTest.OFFER.matcher(message).results().toList()) {
            String value = offer.group(2).replace("\\'", "\0").replace("'", "").replace('\0', '\'');
            String filled = one.fillings.getOrDefault(value, value);
            unused.remove(value);
            if (!filled.equals("-")
                    && (one.fillings.containsKey(value) || !value.matches(".*\\b[A-Z]+\\b.*|ignore=\\*"))) {
                String next = run(one.command, offer.group(1), filled).err();
                assertFalse(next.contains(one.fault), () -> offer.group() + " leads to " + next);
                assertFalse(next.matches("(?s).*(your own value in|no column \"HEADING\"|is a duplicate).*"), next);
            }
        }
        assertEquals(List.of(), unused, message);
    }

    @Test
    void theRightOfferGoesAllTheWay() {
        assertContains(run("calibrate advice-coverage.csv").err(), "--column ignore=coverage");
        assertFalse(run("calibrate advice-coverage.csv").err().contains("--skip-line"));
        assertContains(
                run("calibrate advice-coverage.csv --column=ignore=coverage").out(), "PASS");
        assertFalse(run("estimate advice-case.csv").err().contains("--recode"));
        assertEquals(
                0,
                run("estimate advice-case.csv --column=infected=pcr --sampling=cohort --column=ignore=*")
                        .code());
    }

    @Test
    void numberedLabelsCanStillBeRecoded() {
        String rows = "immunity,endpoint,day,ve,note/a,1,0,.5,/a,1,9,.4,/a,2,0,.6,/a,3,0,.7,/a,4,0,.8,";
        Path file = Fixtures.write(out, "coded.csv", rows.replace('/', '\n'));
        assertContains(Run.calibrate(out, file).err(), "--recode outcome:1=VALUE");
    }

    @Test
    void finalSizesMayNameTheirIds() {
        Path file = Fixtures.write(out, "sizes.csv", "home,susceptibles,infected,index\n7,2,1,1\n8,3,0,1");
        assertContains(Run.of(new EstimateFromHouseholds(), out, file).err(), "--column household=HEADING");
        Run.ok(new EstimateFromHouseholds(), out, file, "--column=household=home");
    }

    @Test
    void aMultiplierAboveOneIsNotAPercentage() {
        Path file = Fixtures.write(out, "f.csv", "immunity,outcome,day,multiplier\ndose1,acquisition,0,1.3");
        String said =
                Run.of(new ResultantProtection(), out, "--parameters", file).err();
        assertContains(said, "line 2", "must be between 0 and 1, but is 1.3");
        assertFalse(said.contains("%"), said);
    }

    @Test
    void aPressureBeyondTheSweepIsToldTheRangeAndTheWayRound() {
        String said = Run.of(new Fitting(), out, "--hsar=0.9", "--quick").err();
        assertContains(said, "add --inversion exact");
        Run.ok(new Fitting(), out, "--hsar=0.9", "--quick", "--inversion=exact");
        MatchResult range = Pattern.compile("--hsar from (\\S+) to (\\S+);")
                .matcher(said)
                .results()
                .findFirst()
                .orElseThrow();
        // reference/household-hsar.csv has 0.0927 at k = 1, and 0.8680 at k = 32.
        assertEquals(List.of("0.093", "0.868"), List.of(range.group(1), range.group(2)));
        Run.ok(new Fitting(), out, "--hsar", range.group(2), "--quick");
        assertTrue(Run.of(new Reproduce(), out, "--hsar=0.9")
                .err()
                .contains("resultant-protection.java with --inversion exact"));
    }

    private Run run(String command, String... more) {
        List<String> words = new ArrayList<>(List.of(command.split(" ")));
        Script script =
                switch (words.remove(0)) {
                    case "estimate" -> new EstimateFromHouseholds();
                    case "onward" -> new OnwardTransmission();
                    default -> new Calibrate();
                };
        words.set(0, CASES + words.get(0));
        if (script instanceof OnwardTransmission) {
            words.add("--hsar=0.427");
        }
        words.addAll(
                script instanceof Calibrate
                        ? List.of("--design=rate", "--hsar=0.427", "--infection-share=1", "--draws=20", "--quick")
                        : List.of("--quick"));
        return Run.of(
                script, out, Stream.concat(words.stream(), Stream.of(more)).toArray());
    }
}
