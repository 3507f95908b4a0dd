package immunity.cli;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.stream.Stream;

/**
 * Puts new files in the place of earlier ones: all of them, or none. Every earlier file is set aside before any new one
 * moves in, so old and new never stand side by side. If a move fails, those before it are undone.
 */
final class Replacement {
    /** The one thing that is done to a file. */
    interface Mover {
        Mover ATOMIC = (from, to) -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);

        void move(Path from, Path to) throws IOException;
    }

    private record Move(Path from, Path to) {}

    private final Mover mover;
    private final Deque<Move> made = new ArrayDeque<>();

    Replacement(Mover mover) {
        this.mover = mover;
    }

    /** Moves the named files to another directory on the same disk and removes the retired, or names the obstacle. */
    void replace(Collection<String> names, Collection<String> retired, Path source, Path destination)
            throws IOException {
        Path aside = Files.createTempDirectory(parent(source), ".earlier-");
        Path current = destination;
        try {
            for (String name : Stream.concat(names.stream(), retired.stream()).toList()) {
                current = destination.resolve(name);
                if (Files.isDirectory(current, NOFOLLOW_LINKS)) {
                    throw new FileSystemException(current.toString(), null, "it is a directory");
                }
                if (Files.exists(current, NOFOLLOW_LINKS)) {
                    move(current, aside.resolve(name));
                }
            }
            for (String name : names) {
                current = destination.resolve(name);
                move(source.resolve(name), current);
            }
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot write " + current + " (" + reason(e) + "). " + undo(aside), e);
        }
        delete(aside);
    }

    /** Deletes a directory of ours with all that is in it, as far as it can. A link is not followed. */
    static void delete(Path path) {
        File[] inside = Files.isDirectory(path, NOFOLLOW_LINKS) ? path.toFile().listFiles() : null;
        Stream.ofNullable(inside).flatMap(Stream::of).forEach(file -> delete(file.toPath()));
        path.toFile().delete();
    }

    private void move(Path from, Path to) throws IOException {
        if (!Files.isDirectory(parent(to))) {
            Files.createDirectories(parent(to));
        }
        mover.move(from, to);
        made.push(new Move(from, to));
    }

    /** Takes back every move, the last first, and says where that leaves the user. */
    private String undo(Path aside) {
        boolean whole = true;
        for (Move move : made) {
            try {
                mover.move(move.to, move.from);
            } catch (IOException e) {
                whole = false;
            }
        }
        if (!whole) {
            return "Not all the earlier results could be put back; the rest are in " + aside;
        }
        delete(aside);
        return "The earlier results are unchanged. Clear the obstacle, such as a program that has the file open, or"
                + " choose another --out";
    }

    private static Path parent(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    private static String reason(IOException e) {
        if (e instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is not a directory";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return e instanceof FileSystemException failure && failure.getReason() != null
                ? failure.getReason()
                : e.toString();
    }
}
