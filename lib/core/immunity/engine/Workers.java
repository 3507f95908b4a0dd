package immunity.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;

/** Runs independent tasks on a fixed number of threads. */
public final class Workers {
    private Workers() {}

    /** Applies a task to every item and returns the results in the items' order. A task's exception is rethrown. */
    public static <T, R> List<R> map(int threads, List<T> items, Function<T, R> task) {
        if (threads == 1) {
            return items.stream().map(task).toList();
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Future<R>> futures = items.stream()
                    .map(item -> pool.submit(() -> task.apply(item)))
                    .toList();
            // Waiting from the back wakes this thread once or twice, and not after every task.
            List<R> results = new ArrayList<>();
            for (int i = futures.size() - 1; i >= 0; i--) {
                results.add(futures.get(i).get());
            }
            Collections.reverse(results);
            return List.copyOf(results);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) requireNonNull(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        } finally {
            pool.shutdownNow();
        }
    }
}
