package immunity.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What a script was given on its command line. Each list of words can be parsed again. */
record Arguments(CommandLine.ParseResult parsed) {
    /** The options that change no result. */
    static final Set<String> UNSEEN = Set.of("--out", "--threads", "--print");

    /** The names of the options. */
    List<String> options() {
        return parsed.matchedOptions().stream()
                .map(OptionSpec::longestName)
                .distinct()
                .toList();
    }

    /** The options that another command takes too, with their values. */
    List<String> understoodBy(CommandLine other) {
        return words(given ->
                given instanceof OptionSpec option && other.getCommandSpec().findOption(option.longestName()) != null);
    }

    /** All that can change what the script shows, with no absolute path. */
    List<String> shapingResults() {
        List<String> words = words(given -> !UNSEEN.contains(name(given)));
        words.replaceAll(this::withoutPlaces);
        return words;
    }

    /** The files and directories that were named. */
    List<Path> paths() {
        return typedPaths().map(Path::of).toList();
    }

    /** Some text in which each absolute path that was given has been cut to its last name. */
    String withoutPlaces(String text) {
        // Messages name a workbook without its #Sheet, and tidy the separators.
        return typedPaths()
                .map(path -> path.replaceFirst("(?i)(?<=\\.xlsx)#.*", ""))
                .flatMap(path -> Stream.of(path, Path.of(path).toString()))
                .filter(path -> Path.of(path).isAbsolute() && Path.of(path).getNameCount() > 0)
                .sorted(Comparator.comparingInt(String::length).reversed())
                .reduce(
                        text,
                        (cut, path) ->
                                cut.replace(path, Path.of(path).getFileName() + (path.endsWith("/") ? "/" : "")));
    }

    /** The value of every option, whether it was given, is the default, or was {@link Settled} by the run. */
    Map<String, @Nullable Object> inForce() {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        parsed.commandSpec().args().forEach(option -> all.put(name(option), option.getValue()));
        addSettled(parsed.commandSpec(), all);
        all.keySet().removeAll(Set.of("--help", "--version"));
        all.replaceAll((name, value) -> plain(value));
        return all;
    }

    private static void addSettled(CommandSpec command, Map<String, @Nullable Object> all) {
        command.mixins().values().forEach(mixin -> addSettled(mixin, all));
        if (command.userObject() instanceof Settled options) {
            all.putAll(options.settled);
        }
    }

    private @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Collection<?> several) {
            return several.stream().map(this::plain).toList();
        }
        String text =
                value instanceof Enum<?> choice ? choice.toString().toLowerCase(Locale.ROOT) : String.valueOf(value);
        return value == null || value instanceof Number || value instanceof Boolean ? value : withoutPlaces(text);
    }

    private Stream<String> typedPaths() {
        return parsed.commandSpec().args().stream()
                .filter(given -> List.of(given.auxiliaryTypes()).contains(Path.class))
                .flatMap(given -> given.stringValues().stream());
    }

    private static String name(ArgSpec given) {
        return given instanceof OptionSpec option ? option.longestName() : given.paramLabel();
    }

    private List<String> words(Predicate<ArgSpec> wanted) {
        List<String> all = new ArrayList<>();
        for (ArgSpec given :
                parsed.matchedArgs().stream().distinct().filter(wanted).toList()) {
            String name = given instanceof OptionSpec option ? option.longestName() : "";
            given.originalStringValues().forEach(value -> all.add(name.isEmpty() ? value : name + "=" + value));
            if (given.originalStringValues().isEmpty()) {
                all.add(name);
            }
        }
        return all;
    }
}
