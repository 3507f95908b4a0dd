package immunity.model;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The paper's nine classes: up to four doses, with or without an earlier infection. */
public enum ImmunityClass {
    DOSE1,
    DOSE2,
    DOSE3,
    DOSE4,
    INFECTION,
    DOSE1_INFECTION,
    DOSE2_INFECTION,
    DOSE3_INFECTION,
    DOSE4_INFECTION;

    public static final int MOST_DOSES = 4;

    /** The classes in the paper's order. */
    public static final List<ImmunityClass> ALL = List.of(values());

    /** The class of somebody with this history, who must have had a dose or an infection. */
    public static ImmunityClass of(int doses, boolean infected) {
        return ALL.get(infected ? MOST_DOSES + doses : doses - 1);
    }

    /** The class with this name in files, if there is one. */
    public static Optional<ImmunityClass> named(String name) {
        return ALL.stream().filter(immunity -> immunity.toString().equals(name)).findFirst();
    }

    public int doses() {
        return infected() ? ordinal() - MOST_DOSES : ordinal() + 1;
    }

    public boolean infected() {
        return ordinal() >= MOST_DOSES;
    }

    /** The name used in files, such as {@code dose2+infection}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '+');
    }
}
