package immunity.engine;

import immunity.model.AgeBand;
import immunity.model.ImmunityClass;
import immunity.model.Require;
import immunity.model.Stratum;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** People, numbered from 0: the stratum and age of each, and the days of their doses and of any earlier recovery. */
public final class Population {
    private static final int DOSES = ImmunityClass.MOST_DOSES;

    private final List<Stratum> strata;
    private final int size;
    private final short[] stratumOf;
    /** Four slots a person, infinite where there is no dose. A float holds any whole day exactly. */
    private final float[] doseDays;

    private final boolean allDosedByDayZero;

    /** One more than each age, or 0 where it is not known. This and the next may stop short of the last person. */
    private final byte[] ages;

    private final float[] recoveryDays;

    private Population(Builder builder) {
        strata = builder.strata;
        size = builder.size;
        stratumOf = builder.stratumOf;
        doseDays = builder.doseDays;
        ages = builder.ages;
        recoveryDays = builder.recoveryDays;
        allDosedByDayZero = IntStream.range(0, size).allMatch(person -> doseDay(person, 1) <= 0);
    }

    public int size() {
        return size;
    }

    public Stratum stratum(int person) {
        return strata.get(stratumOf[person]);
    }

    public List<Stratum> strata() {
        return strata;
    }

    /** The position of a person's stratum in {@link #strata()}. */
    public int stratumIndex(int person) {
        return stratumOf[person];
    }

    /** A person's age in years. Where only the stratum is known, ages are spread evenly over its band. */
    public int age(int person) {
        if (person < ages.length && ages[person] != 0) {
            return Byte.toUnsignedInt(ages[person]) - 1;
        }
        AgeBand band = stratum(person).age();
        return band.from() + Math.floorMod(new SplittableRandom(person).nextInt(), band.lastSpread() - band.from() + 1);
    }

    /** The day on which a person recovered from an infection before the run, or infinity. */
    public double recoveryDay(int person) {
        return person < recoveryDays.length ? recoveryDays[person] : Double.POSITIVE_INFINITY;
    }

    /** Nobody from this number on was infected before the run. */
    int lastRecovered() {
        return Math.min(size, recoveryDays.length);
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
        private byte[] ages = new byte[0];
        private float[] recoveryDays = new float[0];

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

        /** Gives a person who has been added their age in years. */
        public void setAge(int person, int years) {
            if (Objects.checkIndex(person, size) >= ages.length) {
                ages = Arrays.copyOf(ages, stratumOf.length);
            }
            ages[person] = (byte) (1 + (int) Require.between("age", years, 0, AgeBand.OLDEST));
        }

        /** Gives a person who has been added an earlier infection, from which they recover on this day. */
        public void setRecovery(int person, double day) {
            int known = recoveryDays.length;
            if (Objects.checkIndex(person, size) >= known) {
                recoveryDays = Arrays.copyOf(recoveryDays, stratumOf.length);
                Arrays.fill(recoveryDays, known, recoveryDays.length, Float.POSITIVE_INFINITY);
            }
            recoveryDays[person] = (float) day;
        }

        public Population build() {
            return new Population(this);
        }
    }
}
