package immunity.cli;

import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three files take the place of two. That is five moves, and any of them may fail, as on Windows for an open file. */
class ReplacementTest {
    private static final List<String> NAMES = List.of("a.csv", "b.csv", "c.csv");

    @TempDir
    Path root;

    @BeforeEach
    void writeBothSets() {
        NAMES.forEach(name -> Fixtures.write(root.resolve("new"), name, "new " + name));
        List.of("a.csv", "c.csv", "mine.txt").forEach(name -> Fixtures.write(root.resolve("out"), name, "old " + name));
    }

    @Test
    void everyFileIsReplacedAndNothingElseIsTouchedOrLeft() {
        replace(move -> false);
        assertEquals(
                Map.of("a.csv", "new a.csv", "b.csv", "new b.csv", "c.csv", "new c.csv", "mine.txt", "old mine.txt"),
                contents());
        assertEquals(4, Fixtures.files(root, "").size());
        assertEquals(2, root.toFile().list().length);
    }

    @ParameterizedTest
    @CsvSource({"1, a.csv", "2, c.csv", "3, a.csv", "4, b.csv", "5, c.csv"})
    void ifAnyMoveFailsEveryEarlierFileIsUnchanged(int failing, String name) {
        Map<String, String> before = contents();
        assertRefused(
                () -> replace(move -> move == failing),
                root.resolve("out").resolve(name) + " (it is in use)",
                "unchanged");
        assertEquals(before, contents());
        assertEquals(2, root.toFile().list().length);
    }

    @Test
    void whatCannotBePutBackIsKeptAndPointedTo() {
        assertRefused(() -> replace(move -> move > 3), "could be put back", ".earlier-");
        assertTrue(Fixtures.files(root, ".csv").stream()
                .map(Fixtures::read)
                .toList()
                .containsAll(List.of("old a.csv", "old c.csv")));
    }

    private void replace(IntPredicate fails) {
        AtomicInteger moves = new AtomicInteger();
        try {
            new Replacement((from, to) -> {
                        if (fails.test(moves.incrementAndGet())) {
                            throw new FileSystemException(from.toString(), to.toString(), "it is in use");
                        }
                        Replacement.Mover.ATOMIC.move(from, to);
                        String all = contents().values().toString();
                        assertFalse(all.contains("new") && all.matches(".*old .\\.csv.*"), "old and new are mixed");
                    })
                    .replace(NAMES, List.of(), root.resolve("new"), root.resolve("out"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, String> contents() {
        return Fixtures.files(root.resolve("out"), "").stream()
                .collect(Collectors.toMap(file -> file.getFileName().toString(), Fixtures::read));
    }
}
