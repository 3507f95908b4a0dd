package immunity.estimation;

import immunity.model.Require;
import java.util.List;

/**
 * Something that a fit adjusts for. Each of its categories has a multiplier, and that of the first is 1.
 *
 * @param ofHousehold whether it scales the pressure on a household, and not one person's susceptibility
 */
public record Factor(String name, List<String> categories, boolean ofHousehold) {
    /** The most categories that one factor may have. */
    public static final int MOST_CATEGORIES = 10;

    /** The most multipliers that all the factors of a study may need between them. */
    public static final int MOST_MULTIPLIERS = 15;

    public Factor {
        categories = List.copyOf(categories);
        Require.between("the number of categories of " + name, categories.size(), 2, MOST_CATEGORIES);
    }

    /** One category as it is reported, such as {@code variant=Delta}. */
    public String label(int category) {
        return name + "=" + categories.get(category);
    }
}
