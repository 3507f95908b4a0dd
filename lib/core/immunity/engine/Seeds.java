package immunity.engine;

import java.util.SplittableRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/** Gives each piece of work its own random numbers, so that results do not depend on which thread does it. */
public final class Seeds {
    private Seeds() {}

    /** A seed for the piece of work that the keys identify. */
    public static long derive(long seed, long... keys) {
        long derived = seed;
        for (long key : keys) {
            derived = new SplittableRandom(derived).nextLong() ^ key;
        }
        return new SplittableRandom(derived).nextLong();
    }

    /** The generator that every simulation uses: xoroshiro128++. */
    public static UniformRandomProvider generator(long seed) {
        SplittableRandom state = new SplittableRandom(seed);
        return new XoRoShiRo128PlusPlus(state.nextLong(), state.nextLong());
    }
}
