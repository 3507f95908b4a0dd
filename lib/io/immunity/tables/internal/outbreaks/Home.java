package immunity.tables.internal.outbreaks;

import immunity.model.Households;
import immunity.model.Require;
import java.util.ArrayList;
import java.util.List;

/** One household as a file gives it, or several that are alike. */
final class Home {
    enum Fate {
        INDEX,
        INFECTED,
        ESCAPED,
        UNKNOWN
    }

    /**
     * @param immunity empty for the unprotected class
     * @param values one for each column that is adjusted for; empty where the cell is blank
     */
    record Person(String immunity, Fate fate, List<String> values) {
        boolean isAtRisk() {
            return fate == Fate.INFECTED || fate == Fate.ESCAPED;
        }
    }

    final List<Long> lines = new ArrayList<>();
    final List<Person> people = new ArrayList<>();
    final double count;

    /** The size that the file states, or 0. */
    int statedSize;

    Home(double count) {
        this.count = count;
    }

    long line() {
        return lines.get(0);
    }

    long number(Fate fate) {
        return people.stream().filter(person -> person.fate == fate).count();
    }

    /** Whether none of its rows was at fault, and one is of somebody at risk whose outcome is known. */
    boolean isUsable() {
        return people.size() >= lines.size() && people.stream().anyMatch(Person::isAtRisk);
    }

    boolean hasIndex() {
        return number(Fate.INDEX) > 0;
    }

    boolean isClear() {
        return !hasIndex() && number(Fate.INFECTED) == 0;
    }

    int size() {
        Require.that(
                statedSize == 0 || statedSize >= people.size(),
                "this household has a size of " + statedSize + ", but " + people.size() + " members");
        Require.that(
                Math.max(statedSize, people.size()) <= Households.LARGEST,
                "this household has more members than the exact solver's limit of " + Households.LARGEST);
        return Math.max(statedSize, people.size());
    }
}
