package immunity.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AttemptQueueTest {
    /** The queue grows past its one-heap size, drains, and grows again. Coarse days make ties. */
    @Property(seed = "1", tries = 20)
    void agreesWithTheStandardPriorityQueue(@ForAll long seed, @ForAll boolean coarse) {
        Random random = new Random(seed);
        AttemptQueue queue = new AttemptQueue();
        PriorityQueue<Double> expected = new PriorityQueue<>();
        List<Double> dayOfTarget = new ArrayList<>();
        double now = 0;
        for (int step = 0; step < 40_000; step++) {
            if (random.nextDouble() < (step / 10_000 % 2 == 0 ? 0.8 : 0.1)) {
                double day = now + (coarse ? random.nextInt(5) : 10 * random.nextDouble());
                queue.add(day, dayOfTarget.size());
                dayOfTarget.add(day);
                expected.add(day);
            } else if (expected.isEmpty()) {
                assertEquals(Double.POSITIVE_INFINITY, queue.firstDay());
            } else {
                now = expected.poll();
                assertEquals(now, queue.firstDay());
                assertEquals(now, dayOfTarget.set(queue.removeFirst(), Double.NaN));
            }
        }
    }
}
