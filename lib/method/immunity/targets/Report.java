package immunity.targets;

import immunity.model.AgeBand;
import immunity.model.Design;
import org.jspecify.annotations.Nullable;

/**
 * An estimate, with what its table says about where it came from.
 *
 * @param source the name of the study; empty if there is none
 * @param design the kind of study, or null for the kind that results are shown under
 */
public record Report(
        Study study, String source, long line, @Nullable Design design, AgeBand ages) {

    /** An estimate of which nothing more is known. */
    public static Report of(Study study) {
        return new Report(study, "", 0, null, AgeBand.ALL);
    }

    /** The class, followed by its ages unless they are everybody's. */
    public String name() {
        return ages.label(study.immunity());
    }
}
