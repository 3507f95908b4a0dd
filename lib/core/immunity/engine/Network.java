package immunity.engine;

import immunity.model.Households;
import immunity.model.Require;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A bipartite network of people and groups. It never changes, so any number of engines can share one.
 *
 * <p>A <em>link</em> joins a person to a group. Each person's links lie side by side, and so do each group's members.
 */
public final class Network {
    private final Population people;
    private final int groups;
    private final int[] members;
    private final int[] firstLink;

    /**
     * Two numbers a link: the positions of its group's first and last member, packed together, and the bits of the
     * group's weight, negated for a household. Looking these up by group would cost two more cache misses for every
     * link of every case.
     */
    private final long[] links;

    private Network(Population people, int[] firstMember, int[] members, double[] weights) {
        this.people = people;
        this.members = members;
        groups = weights.length;

        // A counting sort of the links by person.
        firstLink = new int[people.size() + 1];
        for (int person : members) {
            firstLink[Objects.checkIndex(person, people.size())]++;
        }
        for (int person = 1; person < firstLink.length; person++) {
            firstLink[person] += firstLink[person - 1];
        }
        links = new long[2 * members.length];
        for (int group = groups - 1; group >= 0; group--) {
            int first = firstMember[group];
            int last = firstMember[group + 1] - 1;
            for (int i = first; i <= last; i++) {
                int link = --firstLink[members[i]];
                links[2 * link] = (long) first << Integer.SIZE | last;
                links[2 * link + 1] = Double.doubleToRawLongBits(weights[group]);
            }
        }
    }

    public Population people() {
        return people;
    }

    /** The number of groups with two or more members. */
    public int groups() {
        return groups;
    }

    /** A person's links run from this up to the next person's first link. */
    int firstLink(int person) {
        return firstLink[person];
    }

    double weight(int link) {
        return Math.abs(Double.longBitsToDouble(links[2 * link + 1]));
    }

    /** The size of the linked group if it is a household, and otherwise 0. */
    int householdSize(int link) {
        return links[2 * link + 1] < 0 ? (int) links[2 * link] - (int) (links[2 * link] >>> Integer.SIZE) + 1 : 0;
    }

    /** The member of the linked group, other than the person, that a uniform number in [0, 1) picks. */
    int otherMember(int link, int person, double uniform) {
        int first = (int) (links[2 * link] >>> Integer.SIZE);
        int last = (int) links[2 * link];
        int member = members[first + (int) (uniform * (last - first))];
        return member == person ? members[last] : member;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%,d people in %,d groups", people.size(), groups());
    }

    /** Adds groups one at a time. */
    public static final class Builder {
        private final IntStream.Builder firstMember = IntStream.builder().add(0);
        private final IntStream.Builder members = IntStream.builder();
        private final DoubleStream.Builder weights = DoubleStream.builder();
        private int links;

        /**
         * Adds a group, in which transmission is frequency-dependent. One with a single member is left out, since there
         * is nobody in it to infect.
         *
         * @param weight scales the attempts that a case makes in this group, relative to those at home
         * @param people the members, each once
         */
        public Builder group(double weight, int... people) {
            return add(Math.abs(Require.notNegative("a group's weight", weight)), people);
        }

        /** Adds a household: a group of weight 1, to which the model's size exponent applies. */
        public Builder household(int... people) {
            Require.between("household size", people.length, 0, Households.LARGEST);
            return add(-1, people);
        }

        private Builder add(double weight, int... people) {
            if (people.length > 1) {
                for (int person : people) {
                    members.add(person);
                }
                links += people.length;
                firstMember.add(links);
                weights.add(weight);
            }
            return this;
        }

        /** Finishes the network; the builder cannot be used again. */
        public Network build(Population people) {
            return new Network(
                    people,
                    firstMember.build().toArray(),
                    members.build().toArray(),
                    weights.build().toArray());
        }
    }
}
