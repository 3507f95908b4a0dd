package immunity.cli;

import static java.util.stream.Collectors.joining;

import immunity.cli.RunRecord.Entry;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the records in an output directory say of its files. A file that a record has, byte for byte, is ours to
 * replace. Any other may be a person's work.
 */
final class Ledger {
    private final Path folder;
    private final List<RunRecord> records = new ArrayList<>();
    private final Map<String, Entry> digests = new HashMap<>();
    private final List<String> notices = new ArrayList<>();
    private final List<String> retired = new ArrayList<>();

    Ledger(Path folder) throws IOException {
        this.folder = folder;
        File[] files = folder.resolve("runs").toFile().listFiles((runs, name) -> name.endsWith(".json"));
        for (File file : files == null ? new File[0] : files) {
            RunRecord.read(file.toURI().toURL())
                    .filter(record -> record.file().equals("runs/" + file.getName()))
                    .ifPresent(records::add);
        }
        // A script that includes others lists their files too, so the shortest record of a file is its own script's.
        records.sort(Comparator.comparingLong((RunRecord one) -> one.written().count())
                .thenComparing(RunRecord::file));
    }

    /** The digest of a file, or null if there is none. */
    static @Nullable String sha256(Path file) {
        try (InputStream in = Files.isRegularFile(file) ? Files.newInputStream(file) : null) {
            return in == null ? null : DigestUtils.sha256Hex(in);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + file, e);
        }
    }

    /**
     * Adds a run's records to its results, with a copy of any person's file that they would replace.
     *
     * @return what the user should hear once the results are in place
     */
    List<String> enter(List<RunRecord> run, Results results) throws IOException {
        retire(run, results);
        Map<String, Entry> written = new TreeMap<>();
        for (String name : results.names()) {
            Entry entry = new Entry(name, sha256(results.staged(name)));
            written.put(name, name.matches(".*\\.(ipynb|java)") ? beside(entry, results) : entry);
        }
        for (RunRecord record : run) {
            List<Entry> outputs =
                    record.outputs().stream().map(Entry::file).map(written::get).toList();
            List<Entry> left = records.stream()
                    .filter(earlier -> earlier.file().equals(record.file()))
                    .flatMap(earlier -> remaining(earlier, results))
                    .toList();
            results.write(record.file(), record.with(outputs, left).json());
        }
        Set<String> replaced = new HashSet<>();
        retired.forEach(name -> replaced.add(found(name).sha256()));
        List<String> others = new ArrayList<>();
        List<String> kept = new ArrayList<>();
        boolean unrecorded = false;
        for (String name : results.names()) {
            Path there = folder.resolve(name);
            if (!Files.isRegularFile(there) || Files.mismatch(there, results.staged(name)) < 0) {
                continue;
            }
            Entry old = found(name);
            Optional<RunRecord> writer = writerOf(old);
            if (writer.isEmpty() && !isInGit(old)) {
                kept.add(firstSafe(new Entry("kept/" + name, old.sha256())));
                results.write(kept.get(kept.size() - 1), Files.readAllBytes(there));
            } else if (name.endsWith(".csv")
                    && !writer.map(one -> isIn(run, one)).orElse(false)) {
                others.add(name
                        + writer.map(one -> ", which " + one.script().file() + " wrote")
                                .orElse(", which git still has"));
            }
            if (name.endsWith(".csv")) {
                // It may have been saved again since others were made from it, so its recorded digests count too.
                List<Entry> recorded = records.stream()
                        .flatMap(RunRecord::written)
                        .filter(file -> file.file().equals(name))
                        .toList();
                Stream.concat(Stream.of(old), recorded.stream())
                        .filter(file -> !written.containsValue(file))
                        .forEach(file -> replaced.add(file.sha256()));
                unrecorded |= recorded.isEmpty();
            }
        }
        tell("files that had been changed, or of which we had no record, are kept in " + folder + " as ", kept, "");
        tell("this run replaced ", others, "; --out DIR keeps results apart");
        tell("these results of earlier runs may no longer match this one's: ", outdated(run, replaced, results), "");
        if (unrecorded) {
            tell("no record says whether these were made from a table that was replaced: ", unknownPages(results), "");
        }
        return notices;
    }

    /** The files that are to be removed as the results go in. */
    List<String> retired() {
        return retired;
    }

    /** Only what an earlier run of the same script wrote is ours to remove. */
    private void retire(List<RunRecord> run, Results results) {
        List<String> staying = new ArrayList<>();
        for (String name : results.superseded()) {
            if (found(name).sha256() != null) {
                (writerOf(found(name)).filter(writer -> isIn(run, writer)).isPresent() ? retired : staying).add(name);
            }
        }
        tell("removed, since this run has none to take their place: ", retired, "");
        tell("these are in " + folder + ", but are no part of this result: ", staying, "");
    }

    /** A changed notebook or script stays where it is, since an editor may have it open, and will save over ours. */
    private Entry beside(Entry notebook, Results results) throws IOException {
        String place = firstSafe(notebook);
        if (!place.equals(notebook.file())) {
            results.rename(notebook.file(), place);
            notices.add(folder.resolve(notebook.file()) + " may hold your work, so it stays, and ours is " + place);
        }
        return new Entry(place, notebook.sha256());
    }

    /** What is left from an earlier run of ours, or was made with a replaced table, however indirectly. */
    private List<String> outdated(List<RunRecord> run, Set<String> tables, Results results) {
        Map<String, String> byScript = new TreeMap<>();
        for (int round = 0; round < records.size(); round++) {
            for (RunRecord record : records) {
                Stream<Entry> involved = Stream.concat(record.inputs().stream(), record.outputs().stream());
                if (isIn(run, record) || involved.anyMatch(file -> tables.contains(file.sha256()))) {
                    List<Entry> own = remaining(record, results)
                            .filter(file -> record.equals(writerOf(file).orElseThrow()))
                            .filter(file -> !file.file().matches(".*\\.(svg|md|txt|js)"))
                            .toList();
                    own.stream()
                            .filter(file -> file.file().endsWith(".csv"))
                            .forEach(file -> tables.add(file.sha256()));
                    if (!own.isEmpty()) {
                        byScript.put(
                                record.file(),
                                own.stream()
                                        .map(Entry::file)
                                        .collect(joining(
                                                ", ",
                                                "",
                                                ", from " + record.script().file())));
                    }
                }
            }
        }
        return List.copyOf(byScript.values());
    }

    /** The index and the chapters that are here with no record, as in a fresh clone. Lessons take no tables. */
    private List<String> unknownPages(Results results) {
        String[] pages = folder.resolve("notebooks").toFile().list((all, name) -> name.matches("\\D.*\\.md"));
        return Stream.concat(
                        Stream.of("index.html"),
                        Stream.ofNullable(pages).flatMap(Stream::of).sorted().map(name -> "notebooks/" + name))
                .filter(name ->
                        found(name).sha256() != null && writerOf(found(name)).isEmpty())
                .filter(name -> !results.names().contains(name))
                .toList();
    }

    /** A record's files that are as it left them, and that this run does not write. */
    private Stream<Entry> remaining(RunRecord record, Results results) {
        return record.written()
                .filter(file -> !results.names().contains(file.file())
                        && !retired.contains(file.file())
                        && file.equals(found(file.file())));
    }

    /** The first of name.csv, name.2.csv and so on where writing these bytes would lose nothing. */
    private String firstSafe(Entry wanted) {
        Entry there = found(wanted.file());
        for (int n = 2;
                there.sha256() != null
                        && !there.sha256().equals(wanted.sha256())
                        && writerOf(there).isEmpty();
                n++) {
            there = found(wanted.file().replaceFirst("(\\.\\w+)?$", "." + n + "$1"));
        }
        return there.file();
    }

    private Optional<RunRecord> writerOf(Entry file) {
        return records.stream()
                .filter(record ->
                        record.file().equals(file.file()) || record.written().anyMatch(file::equals))
                .findFirst();
    }

    /** Whether the last commit of a repository has these very bytes, as it has the figures of a fresh clone. */
    private boolean isInGit(Entry file) {
        ProcessBuilder git = new ProcessBuilder("git", "cat-file", "blob", "HEAD:./" + file.file());
        try (InputStream bytes =
                git.directory(folder.toFile()).redirectErrorStream(true).start().getInputStream()) {
            return DigestUtils.sha256Hex(bytes).equals(file.sha256());
        } catch (IOException noGit) {
            return false;
        }
    }

    private Entry found(String name) {
        return digests.computeIfAbsent(name, key -> new Entry(name, sha256(folder.resolve(name))));
    }

    private static boolean isIn(List<RunRecord> run, RunRecord earlier) {
        return run.stream().anyMatch(record -> record.file().equals(earlier.file()));
    }

    private void tell(String before, List<String> items, String after) {
        if (!items.isEmpty()) {
            notices.add(items.stream().collect(joining("; ", before, after)));
        }
    }
}
