package immunity.engine;

import java.util.SplittableRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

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
        return RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
    }
}
