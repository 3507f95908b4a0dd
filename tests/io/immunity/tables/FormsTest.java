package immunity.tables;

import static immunity.Fixtures.SETTING;
import static immunity.Fixtures.TARGETS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.engine.Network;
import immunity.engine.Population;
import immunity.model.Multipliers;
import immunity.targets.Target;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every input, saved in every form that people use, reads the same as the clean file. */
class FormsTest {
    private static final String PEOPLE =
            "id,age,ethnicity,dose1,dose2\n7,34,Māori,2021-09-25,2021-10-30\n8,71,Asian,2022-02-01,\n9,8,Asian,,\n";
    private static final String MEMBERSHIPS =
            "person,group,type\n7,1,household\n8,1,household\n7,1,community\n9,1,community\n";
    private static final String CURVES = "immunity,outcome,day,protection\n"
            + "dose1,symptoms,0,0.85\ndose1,symptoms,200,0.5\ndose1,hospitalisation,0,0.925\n";
    private static final String GOLDING = "outcome,immunity,days,ve_predict_mean\n"
            + "acquisition,mRNA_booster,0,0.5\nsymptoms,mRNA_booster,0,0.6\nhospitalisation,mRNA_booster,0,0.7\n";

    /** An input: its file name, clean text, and a description of all that is read from it. */
    private record Input(String name, String text, BiFunction<Inputs, Path, Object> reading) {
        static Input bundled(String name, Function<Inputs, Object> reading) {
            return new Input(name, Fixtures.read(Path.of("data", name)), (inputs, file) -> reading.apply(inputs));
        }

        Object read(Path directory, byte[] bytes) {
            Path file = Fixtures.write(directory, name, bytes);
            return reading.apply(Fixtures.inputs(directory, new ArrayList<>()), file);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private static List<Input> inputs() {
        return List.of(
                Input.bundled("disease.csv", inputs -> inputs.disease().toString()),
                Input.bundled("antibody-model.csv", inputs -> describe(inputs.baseline())),
                Input.bundled("severity.csv", inputs -> inputs.theory().risks(Multipliers.NONE)),
                Input.bundled("households.csv", inputs -> CsvWriter.text(Tables.households(inputs.households()))),
                Input.bundled("ve-studies.csv", Inputs::studies),
                Input.bundled("adjustments.csv", inputs -> inputs.rules(TARGETS)),
                Input.bundled("target-rules.csv", inputs -> inputs.rules(TARGETS)),
                Input.bundled("imports.csv", Inputs::importsPerMillion),
                Input.bundled(
                        "groups.csv",
                        inputs -> inputs.syntheticPopulation(SETTING.households(), LocalDate.of(2022, 1, 1), null)
                                .toString()
                                .toLowerCase(Locale.ROOT)),
                Input.bundled(
                        "vaccination.csv",
                        inputs -> inputs.syntheticPopulation(SETTING.households(), LocalDate.of(2022, 1, 1), null)),
                new Input(
                        "curves.csv",
                        CURVES,
                        (inputs, file) -> describe(inputs.evidence(file).curves())),
                new Input("golding.csv", GOLDING, (inputs, file) -> describe(inputs.baseline(file))),
                new Input(
                        "parameters.csv",
                        "immunity,outcome,L,k,T\ndose1,hospitalisation,0.75,0.0125,-20.5\n",
                        (inputs, file) -> inputs.saved(file).parameters()),
                new Input(
                        "multipliers.csv",
                        "immunity,outcome,day,multiplier\ndose1,death,0,0.25\ndose1,death,10,0.5\n",
                        (inputs, file) -> inputs.saved(file).parameters().get(0).at(4)),
                new Input("sweep.csv", "k,v,hsar\n1,0,0.25\n1,0.5,0.125\n", Fixtures::sweep),
                new Input(
                        "census.csv",
                        "0-9,10-19,70+,Count\n1,0,2,120\n0,0,2,4000\n",
                        (inputs, file) -> CsvWriter.text(Tables.households(inputs.households(file)))),
                new Input(
                        "homes.csv",
                        "id,size\n1,2\n2,2\n3,5\n",
                        (inputs, file) -> CsvWriter.text(Tables.households(inputs.households(file)))),
                new Input(
                        "people.csv",
                        PEOPLE,
                        (inputs, file) -> describe(Fixtures.network(
                                inputs, file, Fixtures.write(file.getParent(), "m", MEMBERSHIPS), null))),
                new Input(
                        "memberships.csv",
                        MEMBERSHIPS,
                        (inputs, file) -> describe(
                                Fixtures.network(inputs, Fixtures.write(file.getParent(), "p", PEOPLE), file, null))));
    }

    private static Map<String, Function<String, byte[]>> forms() {
        Map<String, UnaryOperator<String>> texts = new LinkedHashMap<>();
        texts.put("byte-order mark", text -> "\uFEFF" + text);
        texts.put("semicolons", text -> rejoin(text, ";", cell -> cell.contains(";") ? '"' + cell + '"' : cell));
        texts.put("tabs", text -> rejoin(text, "\t", cell -> cell));
        texts.put(
                "decimal commas",
                text -> rejoin(
                        text, ";", cell -> cell.matches("-?[\\d.]+") ? cell.replace('.', ',') : '"' + cell + '"'));
        texts.put(
                "quoted decimal commas",
                text -> rejoin(
                        text, ",", cell -> '"' + (cell.matches("-?[\\d.]+") ? cell.replace('.', ',') : cell) + '"'));
        texts.put(
                "percentages",
                text -> rejoin(
                        text,
                        ",",
                        cell -> cell.matches("0\\.\\d+")
                                ? new BigDecimal(cell).movePointRight(2).toPlainString() + "%"
                                : cell));
        texts.put("upper case", text -> text.toUpperCase(Locale.ROOT));
        texts.put("stray spaces", text -> rejoin(text, ",", cell -> " " + cell + "\u00a0 "));
        texts.put("American spelling", text -> text.replace("hospitalisation", "hospitalization"));
        texts.put("a title", text -> "Table 2: our data, March 2022\n\n" + text);
        texts.put("blank rows", text -> "\n" + text.replace("\n", "\n\n,,\n"));
        texts.put("comments", text -> "# made by \"us\n" + text.replace("\n", "\n# a note, with a comma\n"));
        texts.put("a note under the table", text -> text + "\nSource: our own data\n");
        texts.put("CRLF", text -> text.replace("\n", "\r\n"));
        texts.put("CR", text -> text.replace("\n", "\r"));
        texts.put("no final newline", String::stripTrailing);
        texts.put("trailing commas", text -> text.replace("\n", ",,\n"));
        texts.put(
                "columns reversed",
                text -> text.lines().map(FormsTest::reversed).collect(Collectors.joining("\n")));
        Map<String, Function<String, byte[]>> forms = new LinkedHashMap<>();
        texts.forEach(
                (name, change) -> forms.put(name, text -> change.apply(text).getBytes(UTF_8)));
        for (String charset : List.of("UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "windows-1257")) {
            forms.put(charset, text -> text.getBytes(Charset.forName(charset)));
        }
        forms.put("gzip", text -> Books.gzip(text.getBytes(UTF_8)));
        forms.put("a workbook", Books::of);
        return forms;
    }

    static Stream<Arguments> everyInputInEveryForm() {
        return inputs().stream().flatMap(input -> forms().keySet().stream().map(form -> Arguments.of(input, form)));
    }

    @ParameterizedTest
    @MethodSource("everyInputInEveryForm")
    void readsAsTheCleanFileDoes(Input input, String form, @TempDir Path directory) {
        assertEquals(
                input.read(directory, input.text.getBytes(UTF_8)),
                input.read(directory, forms().get(form).apply(input.text)));
    }

    private static String rejoin(String text, String delimiter, UnaryOperator<String> change) {
        return text.lines()
                .map(line -> Stream.of(line.split(",", -1)).map(change).collect(Collectors.joining(delimiter)))
                .collect(Collectors.joining("\n"));
    }

    private static String reversed(String line) {
        List<String> cells = Arrays.asList(line.split(",", -1));
        Collections.reverse(cells);
        return String.join(",", cells);
    }

    private static Object describe(List<Target> targets) {
        return targets.stream()
                .map(target -> List.of(target.immunity(), target.at(0), target.at(100)))
                .toList();
    }

    private static Object describe(Network network) {
        Population people = network.people();
        return List.of(
                network.toString(),
                IntStream.range(0, people.size())
                        .mapToObj(i -> List.of(people.stratum(i), people.doseDay(i, 1), people.doseDay(i, 2)))
                        .toList());
    }
}
