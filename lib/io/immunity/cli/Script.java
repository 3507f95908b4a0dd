package immunity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.FormatMethod;
import immunity.calibration.EngineCheck;
import immunity.calibration.Judgement;
import immunity.engine.HouseholdExperiment;
import immunity.engine.Sweep;
import immunity.engine.Verdict;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Waning;
import immunity.notebook.internal.Notebook;
import immunity.tables.CsvWriter;
import immunity.tables.Inputs;
import immunity.tables.Tables;
import immunity.theory.HouseholdTheory;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tech.tablesaw.api.Table;

/**
 * The base of every script: the shared options, and the exit code. A script supplies {@link #run}. If it names its own
 * file in a {@code //FILES} line, each run also writes its notebook.
 */
@Command(sortOptions = false, abbreviateSynopsis = true, usageHelpWidth = 100, footerHeading = "%nExample:%n")
public abstract class Script extends Settled {
    /** What a figure or a result that rests on the bundled inputs must say. */
    protected static final String STAND_INS = "We could not obtain the paper's inputs, so public ones stand in.";

    static final long DEFAULT_SEED = 1;

    private static final int QUICK_DIVISOR = 20;

    /** Only the scripts that make the paper and its book write over its committed figures, unless told to. */
    private static final String PAPERS = "(state-diagram|target-construction|hsize2-validation|full-household-sweep"
            + "|fitting|resultant-protection|reproduce|replication|book)\\.java";

    @Option(names = "--out", paramLabel = "DIR", description = "Where results go (default: ${DEFAULT-VALUE}).")
    private Path out;

    @Option(names = "--data", paramLabel = "DIR", description = "Files here replace the bundled ones of the same name.")
    private @Nullable Path data;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Code page of files that are not Unicode (default: windows-1252).")
    private Charset encoding = Charset.forName(Inputs.DEFAULT_CODE_PAGE);

    @Option(names = "--seed", paramLabel = "N", description = "Seed for the random numbers (default: 1).")
    private long seed = DEFAULT_SEED;

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: one per core).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--quick", description = "Simulate a twentieth of the households, for class.")
    private boolean quick;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    private boolean help;

    @Option(names = "--print", paramLabel = "MM", description = "Also write each figure as a PDF this wide, in print/.")
    private @Nullable Double print;

    @Option(names = "--version", versionHelp = true, description = "Show the version, and the commit if it is known.")
    private boolean version;

    /** The name of the script's source file. */
    final String file;

    private final List<Script> adopted = new ArrayList<>();
    private @Nullable Arguments arguments;
    private @Nullable Execution execution;
    private boolean isIncluded;

    protected Script() {
        Class<?> own = getClass();
        file = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.filter(frame -> frame.getDeclaringClass() == own)
                        .findFirst()
                        .map(StackWalker.StackFrame::getFileName))
                .orElse(own.getSimpleName() + ".java");
        out = Path.of(file.matches(PAPERS) ? "figures" : "results");
    }

    /** The cells of the script. Bad input is an {@link IllegalArgumentException} with a message. */
    protected abstract void run();

    /** Runs the script. It returns 0 if done, 1 if a verdict failed, 2 for bad input or options, and 3 for a crash. */
    public final int execute(String... args) {
        try {
            CommandLine command = commandLine();
            arguments = new Arguments(command.parseArgs(args));
            if (help || version) {
                System.out.print(help ? command.getUsageMessage() + moreHelp() : Version.running() + "\n");
                return 0;
            }
            adopted.clear();
            settled.clear();
            Require.between("--threads", threads, 1, 1024);
            try (Execution own = new Execution(arguments, out, data, encoding)) {
                execution = own;
                own.results.printAt(print);
                runCells(List.of());
                own.reportIdle(this::noteNoEffect);
                if (print != null && own.results.added().stream().noneMatch(name -> name.endsWith(".pdf"))) {
                    noteNoEffect("there is no figure", "--print");
                }
                if (!own.publish()) {
                    noteNoEffect("no file is written", "--out");
                }
                return own.failed.get() ? 1 : 0;
            }
        } catch (RuntimeException | Error thrown) {
            return Failure.report(thrown);
        }
    }

    /** Runs the script as a program, and exits with its code. */
    public final void exit(String... args) {
        // Under LANG=C, Java would print every macron as a question mark.
        if (Set.of("ANSI_X3.4-1968", "US-ASCII").contains(System.getProperty("native.encoding", ""))) {
            System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
            System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        }
        System.exit(execute(args));
    }

    /** Runs another script as part of this one. It gets these arguments, and those of ours that it understands. */
    protected final void include(Script included, String... args) {
        say("%n=== %s ===", adopt(included, args));
        included.runCells(List.of(args));
    }

    /** A table that an earlier script makes. Unless this run has included it, it runs now, and writes no file. */
    protected final Table tableOf(Script earlier, String file) {
        if (!results().tables().containsKey(file)) {
            say("%s comes from running %s.", file, adopt(earlier));
            transcript().aside(earlier::runOwnCells);
            Notebook.source(earlier.getClass(), earlier.file)
                    .ifPresent(code -> execution().log.note(earlier.file, code));
        }
        Require.that(results().tables().containsKey(file), "the earlier script no longer makes " + file);
        Table table = requireNonNull(results().tables().get(file));
        execution().log.note(earlier.file + ": " + file, CsvWriter.text(table));
        return table.copy();
    }

    /** Makes another script part of this run, and returns its name. */
    private String adopt(Script other, String... args) {
        CommandLine command = other.commandLine();
        List<String> all = new ArrayList<>(List.of(args));
        all.addAll(arguments().understoodBy(command));
        other.arguments = new Arguments(command.parseArgs(all.toArray(String[]::new)));
        other.execution = execution;
        other.isIncluded = true;
        adopted.add(other);
        results().keepTables();
        return command.getCommandName();
    }

    protected final Inputs inputs() {
        return execution().inputs;
    }

    protected final Results results() {
        return execution().results;
    }

    protected final long seed() {
        execution().consulted.add("--seed");
        return seed;
    }

    protected final int threads() {
        execution().consulted.add("--threads");
        return threads;
    }

    /** A sample size, cut to a twentieth under {@code --quick}. */
    protected final int sample(int full) {
        execution().consulted.add("--quick");
        return quick ? Math.max(1, full / QUICK_DIVISOR) : full;
    }

    /** The household experiment with this many households at full size, under the script's seed and threads. */
    protected final HouseholdExperiment experiment(Setting setting, int households) {
        return new HouseholdExperiment(setting, sample(households), seed(), threads());
    }

    /** Runs the paper's grid of k and v on this many households. */
    protected final Sweep sweep(Setting setting, int households) {
        return Progress.of("Sweeping", Sweep.CELLS, step -> Sweep.run(experiment(setting, households), step));
    }

    /** Runs parameters on the engine, on days spread up to the last, and prints and saves how they meet the theory. */
    protected final Table checkOnEngine(List<Waning> parameters, int lastDay, HouseholdTheory theory, int households) {
        HouseholdExperiment experiment = EngineCheck.experiment(theory, sample(households), seed(), threads());
        EngineCheck check = Progress.of(
                "Checking on the engine",
                parameters.size(),
                step -> EngineCheck.run(parameters, lastDay, theory, experiment, step));
        say("%n%s", check.coverage());
        require(check.verdict());
        Table table = Tables.engineCheck(check);
        results().add("engine-check", table);
        return table;
    }

    /** Prints a verdict. If it fails, the script carries on but exits with 1. */
    protected final void require(Verdict verdict) {
        say("%s", execution().qualified(verdict.toString(), false));
        if (!verdict.passed() && transcript().isAside()) {
            warn("in " + getClass().getSimpleName() + ", " + verdict);
        } else if (!verdict.passed()) {
            transcript().doubt(verdict.toString());
        }
        execution().failed.compareAndSet(false, !verdict.passed());
    }

    /** The same for the verdict on a calibration. */
    protected final void require(Judgement verdict) {
        say("%n%s", execution().qualified(verdict.toString(), execution().failed.get()));
        if (verdict.grade() != Judgement.Grade.PASS && transcript().doubts().isEmpty()) {
            transcript().doubt(verdict.reason());
        }
        execution().failed.compareAndSet(false, verdict.grade() == Judgement.Grade.FAIL);
    }

    /** Gives a notice for each of these options that is on the command line. The record has none in force. */
    protected final void noteNoEffect(String because, String... options) {
        Stream.of(options).forEach(option -> settled.put(option, null));
        // An option of the script that includes this one may be meant for another of its steps.
        Stream.of(options)
                .filter(option -> !isIncluded && optionsGiven().contains(option))
                .forEach(option -> notice(option + " has no effect here, because " + because));
    }

    /** Prints a line of results, formatted the same way in every locale. A percent sign may stand for itself. */
    @FormatMethod
    protected final void say(String format, Object... values) {
        transcript().say(format, values);
    }

    /** Prints a table under a heading, with its reals to four decimals unless they have a format. */
    protected final void show(String heading, Table table) {
        transcript().show(heading, table);
    }

    /** Has the notebook alone take what these steps say and show, which keeps the terminal short. */
    protected final void inNotebookOnly(Runnable steps) {
        transcript().quietly(steps);
    }

    /** Tells the user, once, about an assumption. */
    protected final void notice(String text) {
        transcript().notice(text);
    }

    /** Tells the user, once, about a reason to doubt a result. */
    protected final void warn(String text) {
        transcript().warn(text);
    }

    /** The options on the command line, by their names. */
    final List<String> optionsGiven() {
        return arguments().options();
    }

    /** A {@link Lesson} sets its parameters around this. */
    void runOwnCells() {
        run();
    }

    /** What follows the options in the help. */
    String moreHelp() {
        return "";
    }

    /** Runs the cells and adds their notebook, which names the user's arguments that can change what it shows. */
    private void runCells(List<String> ours) {
        Notebook notebook = new Notebook(getClass(), file);
        List<String> shown = arguments().shapingResults();
        shown.removeAll(ours);
        Class<?> verbs = this instanceof Lesson ? Interactive.class : null;
        Runnable cells = () -> {
            transcript().into(notebook, this::runOwnCells);
            notebook.files(shown, verbs, !isIncluded, this::notice)
                    .forEach((name, text) -> results().addText(name, () -> Book.bound(name, text.get())));
        };
        String digest =
                Notebook.source(getClass(), file).map(DigestUtils::sha256Hex).orElse(null);
        execution().record(new RunRecord.Entry(file, digest), arguments(), cells, this::optionsInForce);
    }

    /** Its own options, and those of the scripts that it ran. */
    private Map<String, @Nullable Object> optionsInForce() {
        Map<String, @Nullable Object> all = arguments().inForce();
        adopted.forEach(other -> other.optionsInForce().forEach(all::putIfAbsent));
        return all;
    }

    private CommandLine commandLine() {
        return new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    }

    final Transcript transcript() {
        return execution == null ? new Transcript() : execution.transcript;
    }

    private Arguments arguments() {
        return requireNonNull(arguments, "the script is not running");
    }

    private Execution execution() {
        return requireNonNull(execution, "the script is not running");
    }
}
