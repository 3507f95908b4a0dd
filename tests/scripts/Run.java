import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.cli.Script;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tech.tablesaw.api.ColumnType;
import tech.tablesaw.api.Table;
import tech.tablesaw.io.csv.CsvReadOptions;

/** One run of a script in this JVM, with what it printed. */
record Run(int code, String out, String err) {
    static Run of(Script script, Path directory, Object... arguments) {
        PrintStream realOut = System.out;
        PrintStream realErr = System.err;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(err, true, UTF_8));
        try {
            int code = script.execute(Stream.concat(Stream.of("--out", directory), Stream.of(arguments))
                    .map(String::valueOf)
                    .toArray(String[]::new));
            return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
        } finally {
            System.setOut(realOut);
            System.setErr(realErr);
        }
    }

    /** The same, for a run that must succeed. */
    static Run ok(Script script, Path directory, Object... arguments) {
        Run run = of(script, directory, arguments);
        assertEquals(0, run.code, run::toString);
        return run;
    }

    /** The message of a run that must be refused. */
    static String refused(Script script, Path directory, Object... arguments) {
        Run run = of(script, directory, arguments);
        assertEquals(2, run.code, run::toString);
        return run.err.substring(run.err.indexOf("Error: "));
    }

    /** Runs calibrate, and answers its questions about the design and the pressure as the paper would, if need be. */
    static Run calibrate(Path directory, Object... arguments) {
        return of(new Calibrate(), directory, answered(arguments));
    }

    /** The same, for a run that must succeed. */
    static Run calibrated(Path directory, Object... arguments) {
        return ok(new Calibrate(), directory, answered(arguments));
    }

    static Object[] answered(Object... arguments) {
        Predicate<String> given = names ->
                Stream.of(arguments).anyMatch(one -> one.toString().matches("--(response|" + names + ")(=.*)?"));
        return Stream.of(
                        Stream.of(arguments),
                        given.test("design") ? Stream.empty() : Stream.of("--design=household"),
                        given.test("hsar|k") ? Stream.empty() : Stream.of("--hsar=0.427"))
                .flatMap(words -> words)
                .toArray();
    }

    /** A table that a script wrote, read by Tablesaw and not by the code under test. */
    static Table table(Path directory, String name) {
        return Table.read()
                .csv(CsvReadOptions.builder(new StringReader(Fixtures.read(directory.resolve(name + ".csv"))))
                        .sample(false)
                        .columnTypesToDetect(List.of(ColumnType.DOUBLE, ColumnType.STRING)));
    }
}
