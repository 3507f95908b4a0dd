package immunity.model;

/**
 * A kind of group other than the household, such as a classroom.
 *
 * @param weight attempts made in such a group, relative to those made at home
 * @param meanSize the mean number of members in a synthetic group
 * @param ages who can belong to one
 * @param share the share of people of those ages who do
 */
public record GroupType(String name, double weight, double meanSize, AgeBand ages, double share) {
    public GroupType {
        Require.between("weight", weight, 0, 1000);
        Require.between("mean_size", meanSize, 2, 1e6);
        Require.probability("share", share);
    }
}
