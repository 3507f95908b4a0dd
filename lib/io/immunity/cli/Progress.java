package immunity.cli;

import immunity.engine.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Shows a long task's progress on standard error, if that is a terminal. */
public final class Progress {
    private static final int WIDTH = 79;
    private static final int FILE_TYPE = 0xF000;
    private static final int CHARACTER_DEVICE = 0x2000;

    private Progress() {}

    /** Runs a task, which is handed a callback to call after each of its steps, and returns its result. */
    public static <T> T of(String name, long steps, Function<Runnable, T> task) {
        if (!isTerminal()) {
            return task.apply(() -> {});
        }
        try (ProgressBar bar = new ProgressBarBuilder()
                .setTaskName(name)
                .setInitialMax(steps)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .setConsumer(new ConsoleProgressBarConsumer(System.err, WIDTH))
                .build()) {
            return task.apply(bar::step);
        }
    }

    /** Applies a task to every item on some threads, with a step for each, and returns the results in order. */
    public static <T, R> List<R> map(String name, int threads, List<T> items, Function<T, R> task) {
        return of(
                name,
                items.size(),
                step -> Workers.map(threads, items, item -> {
                    R result = task.apply(item);
                    step.run();
                    return result;
                }));
    }

    /** Java's console speaks for standard input and output only, so a Unix system is asked about standard error. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        try {
            return ((int) Files.getAttribute(Path.of("/dev/stderr"), "unix:mode") & FILE_TYPE) == CHARACTER_DEVICE;
        } catch (IOException | UnsupportedOperationException notUnix) {
            return System.console() != null;
        }
    }
}
