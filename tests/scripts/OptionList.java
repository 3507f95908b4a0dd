import immunity.cli.Script;
import io.github.classgraph.ClassGraph;
import io.github.classgraph.ScanResult;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Asks every script on the class path for its options, so that no list is kept by hand. Run against a release's jar, it
 * prints that release's {@code options.txt}.
 */
final class OptionList {
    private OptionList() {}

    /** By command: every name of every option, and the label of each argument that has no name. */
    static Map<String, Set<String>> ofEveryScript() {
        Map<String, Set<String>> all = new TreeMap<>();
        try (ScanResult classes = new ClassGraph()
                .ignoreClassVisibility()
                .acceptPackagesNonRecursive("")
                .scan()) {
            for (Class<?> script : classes.getSubclasses(Script.class).loadClasses()) {
                CommandSpec command = new CommandLine(script).getCommandSpec();
                Set<String> names = all.computeIfAbsent(command.name(), name -> new TreeSet<>());
                command.options().forEach(option -> names.addAll(List.of(option.names())));
                command.positionalParameters().forEach(argument -> names.add(argument.paramLabel()));
            }
        }
        // An example in the docs has no command's name, and is not a script of the release.
        all.remove(CommandSpec.DEFAULT_COMMAND_NAME);
        return all;
    }

    public static void main(String[] args) {
        ofEveryScript().forEach((command, names) -> System.out.println(command + " " + String.join(" ", names)));
    }
}
