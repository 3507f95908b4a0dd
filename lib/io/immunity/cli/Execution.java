package immunity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import immunity.cli.RunRecord.Entry;
import immunity.plot.internal.Html;
import immunity.tables.Inputs;
import immunity.tables.internal.Sources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run from a command line: what a script shares with those that it includes, and the record of each. */
final class Execution implements AutoCloseable {
    final Transcript transcript;
    final Inputs inputs;
    final Sources.Log log;
    final Results results;
    final AtomicBoolean failed = new AtomicBoolean();
    final Set<String> consulted = ConcurrentHashMap.newKeySet();

    private final Path out;
    private final Version version = Version.running();

    /** The record of each script so far, with those of the shared options that bore on its results. */
    private final Map<RunRecord, Set<String>> records = new LinkedHashMap<>();

    /** The end of each web page, which tells of the script that made it. */
    private final Map<String, String> endings = new HashMap<>();

    Execution(Arguments arguments, Path out, @Nullable Path data, Charset encoding) {
        this.out = out;
        transcript = new Transcript(arguments::withoutPlaces);
        inputs = Inputs.telling(data, encoding, transcript::tell);
        log = inputs.sources().log();
        log.options().addAll(arguments.options());
        log.files().addAll(arguments.paths());
        results = new Results(out, transcript, log.files());
    }

    /** Runs a script's cells, and records what they read and write. The options are known only afterwards. */
    void record(Entry script, Arguments arguments, Runnable cells, Supplier<Map<String, @Nullable Object>> options) {
        int firstRead = log.read().size();
        int firstWritten = results.added().size();
        Set<String> before = Set.copyOf(consulted);
        consulted.clear();
        cells.run();
        results.recordCaution(transcript.doubts());
        Set<String> used = new HashSet<>(consulted);
        consulted.addAll(before);
        Map<String, @Nullable String> digests = new LinkedHashMap<>();
        log.read().stream().skip(firstRead).forEach(file -> digests.put(file.getKey(), file.getValue()));
        // A script may also read a file by itself.
        arguments.paths().forEach(file -> digests.computeIfAbsent(file.toString(), name -> Ledger.sha256(file)));
        Set<Entry> read = new LinkedHashSet<>();
        digests.forEach((name, digest) -> read.add(new Entry(arguments.withoutPlaces(name), digest)));
        Map<String, @Nullable Object> inForce = options.get();
        // A table from an included script brings all that it was made from.
        for (RunRecord maker : records.keySet()) {
            if (digests.keySet().stream()
                    .anyMatch(name -> name.startsWith(maker.script().file() + ": "))) {
                read.add(maker.script());
                used.addAll(records.get(maker));
                read.addAll(maker.inputs());
                maker.options().forEach(inForce::putIfAbsent);
            }
        }
        List<Entry> written = results.added().stream()
                .skip(firstWritten)
                .distinct()
                .map(name -> new Entry(name, null))
                .toList();
        List<String> given = arguments.shapingResults();
        RunRecord record = new RunRecord(
                script,
                Version.NUMBER,
                version.commit(),
                version.edited(),
                given,
                inForce,
                List.copyOf(read),
                written,
                List.of());
        records.put(record, used);
        String ending = Methods.html(record, log, used);
        written.stream()
                .filter(file -> file.file().endsWith(".html"))
                .forEach(page -> endings.putIfAbsent(page.file(), ending));
    }

    /** No verdict is PASS after a warning. One that rests on a failed verdict fails too. */
    String qualified(String verdict, boolean afterFailure) {
        if (afterFailure) {
            return verdict.replaceFirst("^(PASS|CAUTION)(.*)", "FAIL$2 But an earlier verdict failed.");
        }
        return transcript.doubts().isEmpty()
                ? verdict
                : verdict.replaceFirst("^PASS(.*)", "CAUTION$1 But see the warnings.");
    }

    /** Every script takes the shared options, and none needs them all. It tells why any was of no use. */
    void reportIdle(BiConsumer<String, String> idle) {
        inputs.reportUnread();
        // A file that is read in a code page says so, and names the option.
        if (!transcript.mentions("--encoding")) {
            idle.accept("no file was read that is not Unicode", "--encoding");
        }
        BiConsumer<String, String> unlessConsulted = (option, because) -> {
            if (!consulted.contains(option)) {
                idle.accept(because, option);
            }
        };
        unlessConsulted.accept("--quick", "nothing is sampled that it could shrink");
        unlessConsulted.accept("--seed", "nothing is random");
        unlessConsulted.accept("--threads", "no work is shared out");
    }

    /** Puts the results in place, and says what that did to the earlier ones. It is false if there are none. */
    boolean publish() {
        results.finish();
        if (results.names().isEmpty()) {
            return false;
        }
        String subdirectory = failed.get() ? "failed" : "";
        Path folder = out.resolve(subdirectory);
        try {
            finishPages(folder);
            Ledger ledger = new Ledger(folder);
            List<String> notices = ledger.enter(List.copyOf(records.keySet()), results);
            List<String> written = results.publish(subdirectory, ledger.retired());
            notices.forEach(transcript::notice);
            transcript.wrote(folder, written);
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to " + folder, e);
        }
    }

    /** Only now is it known how each page was made, and which of its links lead anywhere. */
    private void finishPages(Path folder) throws IOException {
        Links links = new Links(folder, results.names());
        for (String name : links.written()) {
            if (name.matches(".*\\.(html|md)")) {
                String page = links.onlyLive(name, Files.readString(results.staged(name)));
                String ending = page.contains(Methods.START) ? null : endings.get(name);
                results.write(name, (ending == null ? page : Html.around(page, "", ending)).getBytes(UTF_8));
            }
        }
    }

    @Override
    public void close() {
        results.close();
    }
}
