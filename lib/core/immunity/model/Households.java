package immunity.model;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How many households there are of each size, and who lives in them. */
public record Households(List<Size> sizes) {
    /** The most members that a household may have. */
    public static final int LARGEST = 100;

    /** The households of one size. Their members are independent draws from the mix. */
    public record Size(int members, double count, Mix mix) {
        public Size {
            Require.between("household size", members, 1, LARGEST);
            Require.positive("the number of households", count);
        }

        /** The members other than the index case. */
        public int contacts() {
            return members - 1;
        }
    }

    public Households {

        sizes = sizes.stream().sorted(Comparator.comparingInt(Size::members)).toList();
        Require.that(
                sizes.stream().anyMatch(size -> size.members > 1),
                "there are only households of one, where nobody can be infected; some must have two or more members");
        Require.that(
                sizes.stream()
                        .map(size -> size.mix.strata())
                        .allMatch(sizes.get(0).mix.strata()::equals),
                "all household sizes must use the same strata");
    }

    /** The strata that every size's mix is over. */
    public List<Stratum> strata() {
        return sizes.get(0).mix.strata();
    }

    /** The households in which infection can spread: those of two or more. */
    public Households shared() {
        return new Households(sizes.stream().filter(size -> size.members > 1).toList());
    }

    /** Households of one size only, with the residents of the nearest size in this table. */
    public Households ofSize(int members) {
        Size nearest =
                Collections.min(shared().sizes, Comparator.comparingInt(size -> Math.abs(size.members - members)));
        return new Households(List.of(new Size(members, nearest.count, nearest.mix)));
    }

    public double count() {
        return sizes.stream().mapToDouble(Size::count).sum();
    }

    public double meanSize() {
        return sizes.stream().mapToDouble(size -> size.count * size.members).sum() / count();
    }

    /** Shares a total among {@link #sizes()} in proportion to their counts, by largest remainder. */
    public int[] allot(int total) {
        double[] exact = sizes.stream()
                .mapToDouble(size -> total * (size.count / count()))
                .toArray();
        int[] whole = DoubleStream.of(exact).mapToInt(share -> (int) share).toArray();
        IntStream.range(0, whole.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.floor(exact[i]) - exact[i]))
                .limit(total - IntStream.of(whole).sum())
                .forEach(i -> whole[i]++);
        return whole;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%,.0f households of %d to %d, mean size %.2f",
                count(),
                sizes.get(0).members,
                sizes.get(sizes.size() - 1).members,
                meanSize());
    }
}
