package immunity.cli;

import immunity.engine.Workers;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Shows a long task's progress on standard error: a moving bar at a terminal, and a line now and then in a log. */
public final class Progress {
    private static final int WIDTH = 79;

    private Progress() {}

    /** Runs a task, which is handed a callback to call after each of its steps, and returns its result. */
    @SuppressWarnings("SystemConsoleNull") // Only JDK 22 to 24 differ, and there a log gets the moving bar.
    public static <T> T of(String name, long steps, Function<Runnable, T> task) {
        Set<String> logged = new HashSet<>();
        boolean terminal = System.console() != null;
        try (ProgressBar bar = new ProgressBarBuilder()
                .setTaskName(name)
                .setInitialMax(steps)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(terminal ? 200 : 5000)
                .setConsumer(
                        terminal
                                ? new ConsoleProgressBarConsumer(System.err, WIDTH)
                                : new DelegatingProgressBarConsumer(line -> log(line, logged), WIDTH))
                .build()) {
            return task.apply(bar::step);
        }
    }

    /** The bar is drawn twice as it closes; a log needs each line once. */
    private static void log(String line, Set<String> logged) {
        if (logged.add(line)) {
            System.err.println(line);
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
}
