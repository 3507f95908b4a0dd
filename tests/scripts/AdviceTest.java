import static immunity.Fixtures.assertContains;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.cli.Script;
import immunity.sheets.Layout;
import immunity.tables.DesignChoice;
import immunity.tables.Inputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Advice offers only what the reader knows, and what it offers survives a shell: the {@code advice-} cases. */
class AdviceTest {
    private static final String CASES = "tests/resources/cases/";

    /** An option and its value: all that follows it, up to a space or a semicolon that is outside quotes. */
    static final Pattern OFFER =
            Pattern.compile("(?<=add |with |HEADING )(--[a-z-]+) ((?:'[^']*'|\\\\'|[^\\s;,:]|[,:](?=\\S))+)");

    @TempDir
    Path out;

    /** An option with a blank must be refused when it is pasted as it stands. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            advice-death.csv        | ours are [acquisition | --recode 'outcome:disease-related death=VALUE'
            advice-conditional.csv  | ours are [acquisition | --recode 'outcome:death given hospitalisation=VALUE'
            advice-asymptomatic.csv | ours are [acquisition | --recode 'outcome:asymptomatic infection=VALUE'
            advice-relative.csv     | "relative VE (%)"     | --column OURS=HEADING
            judge-share-of-peak.csv | "percent_of_initial   | --column OURS=HEADING
            advice-columns.csv      | "N_vax_arm"           | --set OURS=VALUE
            advice-counts.csv       | protection is 1 minus | examples/counts-and-boosters.java
            advice-sizes.csv        | a row for each person | final sizes, with susceptibles, infected
            advice-no-header.txt    | seems to be no header | line 1
            one-curve.csv --households=tests/resources/cases/advice-year.csv | "TIME_PERIOD", "OBS_VALUE" | =HEADING
            """)
    void aRefusalListsTheChoicesAndLeavesABlank(String arguments, String choices, String advice) {
        String refusal = refusal(arguments);
        assertContains(refusal, choices, advice);
        assertFalse(refusal.matches("(?s).*--set (protection|household).*"), refusal);
        OFFER.matcher(refusal)
                .results()
                .filter(offer -> offer.group(2).matches(".*\\b[A-Z]+\\b.*"))
                .forEach(offer -> assertTrue(
                        refusal(arguments, offer.group(1), offer.group(2).replace("'", ""))
                                .matches("(?s).*(no column \"(HEADING|COLUMN)\"|your own value in|must be one of"
                                        + "|Invalid value|design \"NAME\").*"),
                        offer::group));
    }

    @Test
    void twoStudiesOnOneDayNeedWindows() {
        assertContains(refusal("advice-one-day.csv"), "estimates that may disagree need a window");
    }

    @ParameterizedTest
    @CsvSource({
        "--set=outcome=OUTCOME",
        "--set=day=VALUE",
        "--recode=age:THEIRS=OURS",
        "--recode=immunity:THEIRS=NAME",
        "--by=COLUMN",
        "--where=immunity=VALUE",
        "--where=COLUMN!=VALUE",
        "--measure=MEASURE",
        "--time-unit=UNIT",
        "--sheet=NAME",
        "--column=day=column N"
    })
    void everyKindOfBlankIsRefused(String option) {
        assertContains(refusal("one-curve.csv", option), "Error");
    }

    @Test
    void aHeadingWithAnApostropheCanFillABlank() {
        assertContains(
                Run.calibrated(
                                out,
                                CASES + "advice-apostrophe.csv",
                                "--design=rate",
                                "--quick",
                                "--by=Reviewer's group")
                        .out(),
                "PASS");
    }

    /** Random text goes wherever advice can repeat it. The shell must give back two words, with the text whole. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void everyOfferParsesInAShell() throws Exception {
        Random random = new Random(1);
        for (int round = 0; round < 40; round++) {
            String text = "q"
                    + random.ints(6, 0, 24)
                            .mapToObj(i -> "'\"`$\\!*?&|;()[]{}<>#~é%,".substring(i, i + 1))
                            .collect(Collectors.joining())
                    + " z";
            List<String> said = new ArrayList<>();
            Inputs inputs = Fixtures.inputs(null, said);
            Layout options = Layout.of("--", null, List.of(), List.of());
            Consumer<Path> evidence = file -> inputs.evidence(file, options, DesignChoice.NONE);
            for (String table : List.of(
                    "immunity,outcome,day,ve,@/x,infection,0,0.5,a/x,infection,9,0.4,b",
                    "immunity,outcome,day,ve,@/x,infection,0,0.5,a/x,infection,0,0.4,b",
                    "immunity,outcome,day,ve/x,@,0,0.5",
                    "immunity,outcome,day,ve/x,infection,@,0.5",
                    "immunity,outcome,day,ve/x,infection,0,@",
                    "immunity,outcome,day,ve/@,infection,0,0.5/qéz,infection,0,0.5/qz,infection,0,0.5")) {
                read(evidence, table, text, said);
            }
            read(inputs::households, "size,households/@,5", text, said);
            read(inputs::households, "size,households,@/2,5,a/2,6,b", text, said);
            Consumer<Path> study = file -> inputs.householdStudy(file, options, null);
            read(study, "hh,index,infected/1,1,1/1,0,@", text, said);
            read(study, "hh,index,infected,@/1,1,1,a/1,0,1,b", text, said);
            read(study, "susceptibles,infected,households,@/2,1,5,a/2,1,6,b", text, said);

            List<String> offers = offers(String.join("\n", said));
            List<String> words = throughShell(offers);
            assertEquals(2 * offers.size(), words.size(), offers::toString);
            List<String> repeated =
                    words.stream().filter(word -> word.matches(".*q.* z.*")).toList();
            assertTrue(
                    repeated.size() >= 4 && repeated.stream().allMatch(word -> word.contains(text)), words::toString);
        }
    }

    private void read(Consumer<Path> reader, String table, String text, List<String> said) {
        String cell = '"' + text.replace("\"", "\"\"") + '"';
        try {
            reader.accept(Fixtures.write(out, "in.csv", table.replace('/', '\n').replace("@", cell)));
        } catch (IllegalArgumentException refusal) {
            said.add(refusal.getMessage());
        }
    }

    private static List<String> offers(String messages) {
        return OFFER.matcher(messages).results().map(offer -> offer.group()).toList();
    }

    private List<String> throughShell(List<String> offers) throws IOException, InterruptedException {
        Path script = Fixtures.write(out, "paste.sh", "printf '%s\\n' " + String.join(" ", offers));
        Process shell = new ProcessBuilder("sh", script.toString())
                .directory(out.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(shell.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, shell.waitFor(), printed);
        return printed.lines().toList();
    }

    private String refusal(String arguments, String... more) {
        Script script =
                arguments.matches("advice-(sizes|no-header).*") ? new EstimateFromHouseholds() : new Calibrate();
        Object[] all = Stream.concat(Stream.of((CASES + arguments).split(" ")), Stream.of(more))
                .toArray();
        Run run = Run.of(script, out, arguments.contains("--households") ? Run.answered(all) : all);
        assertEquals(2, run.code(), run::toString);
        return run.err();
    }
}
