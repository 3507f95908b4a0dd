package immunity.model;

import java.util.List;

/**
 * How a model passes on infection, in three respects in which other models differ from the paper's.
 *
 * @param sizeExponent η: in a household of n, a case's attempts on each other member fall as 1/(n − 1)^η. 1 is
 *     frequency dependence, and 0 is density dependence.
 * @param infectiousShape the shape of the gamma distributions of the stays in A, P and I; 1 is exponential
 * @param infectiousnessSd the standard deviation of a gamma factor Z, of mean 1, on all of a case's attempts
 */
public record Structure(double sizeExponent, double infectiousShape, double infectiousnessSd) {
    /** The paper's model. */
    public static final Structure PAPER = new Structure(1, 1, 0);

    /** The names of the three in files. */
    public static final List<String> NAMES = List.of("size_exponent", "infectious_shape", "infectiousness_sd");

    public Structure {
        check("size_exponent", sizeExponent);
        check("infectious_shape", infectiousShape);
        check("infectiousness_sd", infectiousnessSd);
    }

    /** Returns the value if the parameter of this name can take it. */
    public static double check(String name, double value) {
        return switch (name) {
            case "size_exponent" -> Require.between(name, value, -1, 3);
            case "infectious_shape" -> Require.between(name, value, 0.1, 10_000);
            default -> Require.between(name, value, 0, 5);
        };
    }

    /** Whether a case's stays are exponential and cases do not differ, as the paper's pair formulas need. */
    public boolean isMemoryless() {
        return infectiousShape == 1 && infectiousnessSd == 0;
    }

    /** (n − 1)^η, by which a case's attempts are divided to give those on each other member of a household of n. */
    public double dilution(int members) {
        return sizeExponent == 1 ? members - 1 : StrictMath.pow(members - 1, sizeExponent);
    }
}
