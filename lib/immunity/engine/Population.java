package immunity.engine;

import immunity.model.ImmunityClass;
import immunity.model.Require;
import immunity.model.Stratum;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** People, numbered from 0: the stratum of each, and the days on which their doses take effect. */
public final class Population {
    private static final int DOSES = ImmunityClass.MOST_DOSES;

    private final List<Stratum> strata;
    private final int size;
    private final short[] stratumOf;
    /** Four slots a person, infinite where there is no dose. A float holds any whole day exactly. */
    private final float[] doseDays;

    private final boolean allDosedByDayZero;

    private Population(Builder builder) {
        strata = builder.strata;
        size = builder.size;
        stratumOf = builder.stratumOf;
        doseDays = builder.doseDays;
        allDosedByDayZero = IntStream.range(0, size).allMatch(person -> doseDay(person, 1) <= 0);
    }

    public int size() {
        return size;
    }

    public Stratum stratum(int person) {
        return strata.get(stratumOf[person]);
    }

    /** The day on which dose 1, 2, 3 or 4 is due to take effect, or infinity if the person never has it. */
    public double doseDay(int person, int dose) {
        return doseDays[DOSES * person + dose - 1];
    }

    /** The number of doses due by a day. */
    int dosesDue(int person, double day) {
        int doses = 0;
        while (doses < DOSES && doseDays[DOSES * person + doses] <= day) {
            doses++;
        }
        return doses;
    }

    boolean allDosedByDayZero() {
        return allDosedByDayZero;
    }

    /** Adds people one at a time. */
    public static final class Builder {
        private final List<Stratum> strata;
        private int size;
        private short[] stratumOf;
        private float[] doseDays;

        /** Starts an empty population. It can outgrow the expected size, at the cost of copying. */
        public Builder(List<Stratum> strata, int expectedSize) {
            Require.between("the number of strata", strata.size(), 1, Short.MAX_VALUE);
            this.strata = List.copyOf(strata);
            stratumOf = new short[expectedSize];
            doseDays = new float[DOSES * expectedSize];
        }

        /**
         * Adds a person and returns their number.
         *
         * @param stratum a position in the list of strata
         * @param doses the days on which up to four doses take effect, in order; negative for the past
         */
        public int add(int stratum, double... doses) {
            Objects.checkIndex(stratum, strata.size());
            Require.between("the number of doses", doses.length, 0, DOSES);
            if (size == stratumOf.length) {
                stratumOf = Arrays.copyOf(stratumOf, size + size / 2 + 16);
                doseDays = Arrays.copyOf(doseDays, DOSES * stratumOf.length);
            }
            stratumOf[size] = (short) stratum;
            Arrays.fill(doseDays, DOSES * size, DOSES * (size + 1), Float.POSITIVE_INFINITY);
            for (int i = 0; i < doses.length; i++) {
                Require.that(
                        Double.isFinite(doses[i]) && (i == 0 || doses[i] > doses[i - 1]),
                        "each dose must come after the one before it");
                doseDays[DOSES * size + i] = (float) doses[i];
            }
            return size++;
        }

        public Population build() {
            return new Population(this);
        }
    }
}
