package immunity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import immunity.model.Require;
import immunity.plot.Figure;
import immunity.plot.Page;
import immunity.tables.CsvWriter;
import immunity.tables.internal.Caution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * The files of one run. They gather in a hidden directory beside their destination and are renamed into place only
 * when the run is over, so a run that fails or is interrupted leaves earlier results as they were.
 */
public final class Results implements AutoCloseable {
    private final Path directory;
    private final Transcript transcript;
    private final Collection<Path> inputs;
    private final List<String> added = new CopyOnWriteArrayList<>();
    private final Set<String> names = new TreeSet<>();
    private final List<CompletableFuture<Void>> drawing = new ArrayList<>();
    private final Map<String, Figure> figures = new HashMap<>();
    private final Map<String, Table> tables = new HashMap<>();
    private final Map<String, Table> handedOn = new HashMap<>();
    private final Set<String> superseded = new TreeSet<>();
    private final Thread cleanUp = new Thread(this::discard);
    private @Nullable Path staging;
    private @Nullable Double millimetres;
    private boolean keepsTables;
    private boolean closed;

    /** Prepares to write into a directory, which is created when the first file is added. */
    public Results(Path directory) {
        this(directory, new Transcript(), List.of());
    }

    /** The same, with a transcript that hears of each figure, and the files that the run reads. */
    Results(Path directory, Transcript transcript, Collection<Path> inputs) {
        this.inputs = inputs;
        this.transcript = transcript;
        Path existing = directory.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        Require.that(
                Files.isDirectory(existing) && Files.isWritable(existing),
                "cannot write to " + directory + ": " + existing + " is not a writable directory");
        this.directory = directory;
        Runtime.getRuntime().addShutdownHook(cleanUp);
    }

    /** Writes a figure at once as PNG, SVG and HTML, to a path without an extension, and returns the page. */
    public static Path save(Figure figure, String path) {
        Path file = Path.of(path).toAbsolutePath();
        try (Results results = new Results(requireNonNull(file.getParent()))) {
            results.add(String.valueOf(file.getFileName()), figure);
            results.publish("", List.of());
        }
        return Path.of(path + ".html");
    }

    /** Loads the fonts and the drawing libraries on a spare core, so that figures are not left waiting for them. */
    public void prepareToDraw() {
        Figure blank = new Figure("", 1).panelSize(200, 200);
        blank.panel("").overAYear("");
        drawing.add(CompletableFuture.supplyAsync(blank::png)
                .thenApply(png -> blank.svg() + blank.html())
                .thenAccept(text -> {}));
    }

    /** Names tables that will be added. If one would replace an input, the run is refused now, before its work. */
    public void expect(String... tables) {
        if (!transcript.isAside()) {
            Stream.of(tables).forEach(table -> requireNoInput(directory.resolve(table + ".csv")));
        }
    }

    /**
     * The same for tables that make one result, of which a run may write only some. An earlier run's others would
     * contradict it, so they are removed, unless somebody has changed them.
     */
    public void supersede(String... tables) {
        expect(tables);
        Stream.of(tables).forEach(table -> superseded.add(table + ".csv"));
    }

    /** Those of them that this run does not write. */
    List<String> superseded() {
        return superseded.stream().filter(name -> !names().contains(name)).toList();
    }

    /** Records the reasons to doubt a script's result in the tables that it hands on to later steps. */
    void recordCaution(List<String> reasons) {
        if (!reasons.isEmpty()) {
            Map.copyOf(handedOn).forEach((name, table) -> add(name, Caution.recordIn(table, reasons)));
        }
        handedOn.clear();
    }

    /** Adds {@code name.csv}. */
    public void add(String name, Table table) {
        if (keepsTables) {
            tables.put(name + ".csv", table.copy());
        }
        if (!transcript.isAside()) {
            write(claim(name + ".csv"), CsvWriter.text(table).getBytes(UTF_8));
            if (Caution.HANDED_ON.contains(name) && !table.containsColumn(Caution.COLUMN)) {
                handedOn.put(name, table.copy());
            }
        }
    }

    /** From now on, keeps a copy of each table, which a later script of this run may ask for. */
    void keepTables() {
        keepsTables = true;
    }

    /** The tables that have been kept, by their files' names. */
    Map<String, Table> tables() {
        return tables;
    }

    /**
     * Adds {@code name.png}, {@code name.svg} and {@code name.html}, which are drawn while the script carries on. A
     * script's notebook shows the figure under the cell that adds it.
     */
    public void add(String name, Figure figure) {
        if (transcript.isAside()) {
            return;
        }
        figures.put(name, figure);
        transcript.show(name, figure);
        addLater(name + ".png", figure::png);
        addText(name + ".svg", figure::svg);
        addPage(name, figure::html);
        Double width = millimetres;
        if (width != null) {
            addLater("print/" + name + ".pdf", () -> figure.pdf(width));
            addText("print/" + name + ".txt", figure::words);
        }
    }

    void printAt(@Nullable Double width) {
        millimetres = width == null ? null : Require.between("--print", width, 80, 500);
    }

    /** Adds {@code name.html}, and the script that it needs. */
    public void addPage(String name, String html) {
        addPage(name, () -> html);
    }

    private void addPage(String name, Supplier<String> html) {
        addText(name + ".html", html);
        if (!added.contains(Page.PLOTLY_FILE)) {
            addLater(Page.PLOTLY_FILE, Page::plotly);
        }
        claim(Page.PLOTLY_FILE);
    }

    /** Adds a file of text, which is made while the script carries on. */
    void addText(String name, Supplier<String> text) {
        addLater(name, () -> text.get().getBytes(UTF_8));
    }

    void addLater(String name, Supplier<byte[]> content) {
        claim(name);
        drawing.add(CompletableFuture.runAsync(() -> write(name, content.get())));
    }

    private String claim(String name) {
        added.add(name);
        return name;
    }

    /** The files that scripts have added, in turn, whether or not they have been made yet. */
    List<String> added() {
        return added;
    }

    /** The files that wait to be published. */
    synchronized List<String> names() {
        return List.copyOf(names);
    }

    synchronized void rename(String name, String other) throws IOException {
        write(other, Files.readAllBytes(staged(name)));
        names.remove(name);
    }

    /** A figure that was added earlier in this run. */
    public Figure figure(String name) {
        return requireNonNull(figures.get(name), name);
    }

    /** Where a file of this run can be read until it is published. */
    public synchronized Path staged(String file) {
        return requireNonNull(staging).resolve(file);
    }

    /** Waits for the figures and pages. */
    void finish() {
        try {
            drawing.forEach(CompletableFuture::join);
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Moves the files into the directory or one beneath it, removes some that are there, and returns the new names. */
    List<String> publish(String subdirectory, List<String> retired) {
        finish();
        names().forEach(name -> requireNoInput(directory.resolve(subdirectory).resolve(name)));
        return moveTo(directory.resolve(subdirectory), retired);
    }

    private void requireNoInput(Path output) {
        try {
            for (Path input : inputs) {
                Require.that(
                        !(Files.isRegularFile(input) && Files.exists(output) && Files.isSameFile(input, output)),
                        input + " is an input, but this run would write " + output
                                + " in its place; choose another --out");
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + output, e);
        }
    }

    /** Shutdown takes the same lock, so an interruption cannot leave a mixture of old and new files. */
    private synchronized List<String> moveTo(Path destination, List<String> retired) {
        Require.that(!closed, "the run was interrupted");
        try {
            if (staging != null) {
                new Replacement(Replacement.Mover.ATOMIC).replace(names, retired, staging, destination);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to " + destination, e);
        }
        return List.copyOf(names);
    }

    /** Deletes whatever has not been published. */
    @Override
    public void close() {
        discard();
        Runtime.getRuntime().removeShutdownHook(cleanUp);
    }

    synchronized void write(String name, byte[] content) {
        Require.that(!closed, "the run was interrupted");
        try {
            if (staging == null) {
                staging = Files.createTempDirectory(Files.createDirectories(directory), ".unfinished-");
            }
            names.add(name);
            Files.createDirectories(staged(name).getParent());
            Files.write(staged(name), content);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + directory.resolve(name), e);
        }
    }

    private synchronized void discard() {
        closed = true;
        if (staging != null) {
            names.clear();
            Replacement.delete(staging);
        }
    }
}
