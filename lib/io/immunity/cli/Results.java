package immunity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import immunity.model.Require;
import immunity.plot.Figure;
import immunity.plot.Page;
import immunity.tables.CsvWriter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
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
    private final Set<String> names = new TreeSet<>();
    private final List<CompletableFuture<Void>> drawing = new ArrayList<>();
    private final Map<String, Figure> figures = new HashMap<>();
    private final Map<String, Table> tables = new HashMap<>();
    private final Thread cleanUp = new Thread(this::discard);
    private @Nullable Path staging;
    private boolean keepsTables;
    private boolean closed;

    /** Prepares to write into a directory, which is created when the first file is added. */
    public Results(Path directory) {
        this(directory, new Transcript());
    }

    /** The same, with a transcript that hears of each figure. */
    Results(Path directory, Transcript transcript) {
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
            results.publish("");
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

    /** Adds {@code name.csv}. */
    public void add(String name, Table table) {
        if (keepsTables) {
            tables.put(name + ".csv", table.copy());
        }
        if (!transcript.isAside()) {
            write(name + ".csv", CsvWriter.text(table).getBytes(UTF_8));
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
        drawing.add(CompletableFuture.runAsync(() -> write(name + ".png", figure.png())));
        addText(name + ".svg", figure::svg);
        drawing.add(CompletableFuture.runAsync(() -> addPage(name, figure.html())));
    }

    /** Adds {@code name.html}, and the script that it needs. */
    public synchronized void addPage(String name, String html) {
        write(name + ".html", html.getBytes(UTF_8));
        if (!names.contains(Page.PLOTLY_FILE)) {
            write(Page.PLOTLY_FILE, Page.plotly());
        }
    }

    /** Adds a file of text, which is made while the script carries on. */
    void addText(String name, Supplier<String> text) {
        drawing.add(CompletableFuture.runAsync(() -> write(name, text.get().getBytes(UTF_8))));
    }

    /** A figure that was added earlier in this run. */
    public Figure figure(String name) {
        return requireNonNull(figures.get(name), name);
    }

    /**
     * The tables already in the directory that this run will replace, if some other script wrote them. A script knows
     * its own by a column that only it gives one of them, and by writing that one after the rest.
     */
    synchronized List<String> replacing(String table, String ownColumn) {
        try {
            Path marked = directory.resolve(table + ".csv");

            boolean ours = false;
            if (Files.isRegularFile(marked)) {
                try (BufferedReader text = Files.newBufferedReader(marked, StandardCharsets.ISO_8859_1)) {
                    ours = List.of(String.valueOf(text.readLine()).split(",")).contains(ownColumn);
                }
            }
            List<String> others = new ArrayList<>();
            for (String name : names) {
                Path file = directory.resolve(name);
                if (name.endsWith(".csv")
                        && Files.isRegularFile(file)
                        && (!ours
                                || Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(marked)) > 0)) {
                    others.add(file.toString());
                }
            }
            return others;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + directory, e);
        }
    }

    /** Those of some tables that are in the directory, and that this run does not write. */
    synchronized List<Path> leftOver(String... tables) {
        return Stream.of(tables)
                .map(table -> table + ".csv")
                .filter(name -> !names.contains(name))
                .map(directory::resolve)
                .filter(Files::exists)
                .toList();
    }

    /** Where a file of this run can be read until it is published. */
    public synchronized Path staged(String file) {
        return requireNonNull(staging).resolve(file);
    }

    /** Waits for the figures, moves the files into the directory or one beneath it, and returns their names. */
    List<String> publish(String subdirectory) {
        try {
            drawing.forEach(CompletableFuture::join);
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        return moveTo(directory.resolve(subdirectory));
    }

    /** Shutdown takes the same lock, so an interruption cannot leave a mixture of old and new files. */
    private synchronized List<String> moveTo(Path destination) {
        Require.that(!closed, "the run was interrupted");
        try {
            if (staging != null) {
                new Replacement(Replacement.Mover.ATOMIC).replace(names, staging, destination);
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

    private synchronized void write(String name, byte[] content) {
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
