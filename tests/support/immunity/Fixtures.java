package immunity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.calibration.SweepInversion;
import immunity.engine.Network;
import immunity.model.AgeBand;
import immunity.model.Setting;
import immunity.model.Stratum;
import immunity.sheets.Layout;
import immunity.tables.DateOrder;
import immunity.tables.Inputs;
import immunity.tables.PopulationFiles;
import immunity.tables.internal.results.ResultFiles;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** What several tests share. */
public final class Fixtures {
    public static final Inputs INPUTS = Inputs.bundled();
    public static final HouseholdTheory THEORY = INPUTS.theory();
    public static final Setting SETTING = THEORY.setting();
    public static final List<Target> TARGETS = INPUTS.targets();

    /** Statistical tests allow this many standard errors, which chance exceeds once in 16,000 comparisons. */
    public static final double Z = 4;

    private Fixtures() {}

    /** Checks a count against a binomial with a known probability. */
    public static void assertShare(double probability, long count, long trials) {
        assertEquals(probability, (double) count / trials, Z * Math.sqrt(probability * (1 - probability) / trials));
    }

    /** Checks a sample's mean against a known value. */
    public static void assertMean(double expected, double[] sample) {
        SummaryStatistics statistics = new SummaryStatistics();
        DoubleStream.of(sample).forEach(statistics::addValue);
        assertEquals(expected, statistics.getMean(), Z * statistics.getStandardDeviation() / Math.sqrt(sample.length));
    }

    /** Checks that an action is refused with a message that has all these parts. */
    public static void assertRefused(Runnable action, String... parts) {
        assertContains(assertThrows(IllegalArgumentException.class, action::run).getMessage(), parts);
    }

    public static void assertContains(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), () -> "expected \"" + part + "\" in: " + text);
        }
    }

    /** People of any age who all have these chances of symptoms, hospital, critical care and death. */
    public static Stratum everybody(double symptoms, double hospital, double critical, double death) {
        return new Stratum(new AgeBand(0, AgeBand.OLDEST), "all", 1, symptoms, hospital, critical, death);
    }

    /** Inputs from a directory, with their notices collected. */
    public static Inputs inputs(Path data, List<String> notices) {
        return new Inputs(data, Charset.forName(Inputs.DEFAULT_CODE_PAGE), notices::add);
    }

    /** The points of a sweep of the bundled model. */
    public static List<SweepInversion.Point> sweep(Inputs inputs, Path file) {
        return ResultFiles.sweep(inputs.sources().user(file, Layout.PLAIN), SETTING);
    }

    /** A network whose groups are in a file of their own, from the first day of 2022. */
    public static Network network(Inputs inputs, Path people, Path memberships, DateOrder order) {
        PopulationFiles files = new PopulationFiles(people, Layout.PLAIN, memberships, List.of(), List.of(), order);
        return inputs.network(files, inputs.households(), LocalDate.of(2022, 1, 1), 1)
                .network();
    }

    public static Path write(Path directory, String name, String text) {
        return write(directory, name, text.getBytes(UTF_8));
    }

    public static Path write(Path directory, String name, byte[] bytes) {
        try {
            Files.createDirectories(directory.resolve(name).getParent());
            return Files.write(directory.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The files in and beneath a directory whose names end in a suffix, in order. */
    public static List<Path> files(Path directory, String suffix) {
        try (Stream<Path> all = Files.walk(directory)) {
            return all.filter(
                            file -> Files.isRegularFile(file) && file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A new JVM on the tests' class path, with its two output streams merged. */
    public static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).redirectErrorStream(true);
    }
}
