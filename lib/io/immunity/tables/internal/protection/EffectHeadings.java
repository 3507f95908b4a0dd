package immunity.tables.internal.protection;

import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.tables.Evidence;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words that people put above an estimate of protection and its limits. */
final class EffectHeadings {
    /** The fixed names of the columns. {@link #recognise} knows many more. */
    static final List<String> COLUMNS = List.of(
            "protection|target|ve|effectiveness|estimate", "lower|low|ve_low|ci_lower|lower_95|ve_predict_lower_90",
            "upper|high|ve_high|ci_upper|upper_95|ve_predict_upper_90", "ci");

    private static final Set<String> FILLER = Set.of(
            "ci",
            "cri",
            "conf",
            "confidence",
            "credible",
            "interval",
            "level",
            "limit",
            "bound",
            "percent",
            "pct",
            "adjusted",
            "adj",
            "vaccine",
            "point",
            "mean",
            "median",
            "value");
    private static final String EFFECTIVENESS = "a?ve|effectiveness|efficacy|protection|target|vepredict";
    private static final String RATIO = "a?(or|hr|rr|irr)|(odds|hazard|risk|rate|incidencerate)?ratio|relativerisk";
    private static final String VALUE = "(" + EFFECTIVENESS + "|" + RATIO + "|estimate|est|effect){1,2}";
    private static final Pattern IS_VALUE = Pattern.compile(VALUE);
    private static final Pattern IS_LOWER = limit("lower|low|lo|lb|lcl|lci|ll|l|lwr", "min");
    private static final Pattern IS_UPPER = limit("upper|high|hi|up|ub|ucl|uci|ul|u|upr", "max");
    private static final Pattern NAMES_A_RATIO = Pattern.compile("(odds|hazards?|risk|rate) ratios?|relative risk");

    private EffectHeadings() {}

    static boolean isHeading(String heading) {
        String stem = stem(heading);
        return Stream.of(IS_VALUE, IS_LOWER, IS_UPPER)
                .anyMatch(pattern -> pattern.matcher(stem).matches());
    }

    /** Finds the columns that have none of their fixed names. */
    static void recognise(Columns columns) {
        columns.recognise(
                "lower", heading -> IS_LOWER.matcher(stem(heading)).matches() || heading.matches("\\D*0?2[._]5\\D*"));
        columns.recognise(
                "upper", heading -> IS_UPPER.matcher(stem(heading)).matches() || heading.matches("\\D*97[._]5\\D*"));
        columns.recognise(
                "protection", heading -> IS_VALUE.matcher(stem(heading)).matches() && !mentionsInterval(heading));
        columns.recognise(
                "protection", heading -> IS_VALUE.matcher(stem(heading)).matches());
        columns.recognise(
                "ci", heading -> mentionsInterval(heading) && stem(heading).matches("|" + VALUE));
        columns.recognise(
                "protection", heading -> Set.of("mean", "median", "value").contains(Names.key(heading)));
    }

    /** Whether a heading is that of another column with a word for the lower or the upper limit added. */
    static boolean isLimit(String heading, String of, boolean isLower) {
        return heading.length() > of.length()
                && heading.startsWith(of)
                && (isLower ? IS_LOWER : IS_UPPER)
                        .matcher(stem(heading.substring(of.length())))
                        .matches();
    }

    static boolean isEffectiveness(String text) {
        return Names.words(text).stream().anyMatch(word -> word.matches(EFFECTIVENESS));
    }

    static boolean isRatio(String text) {
        return stem(text).matches(RATIO)
                || NAMES_A_RATIO.matcher(String.join(" ", Names.words(text))).find()
                || Names.words(text).stream().anyMatch(word -> word.matches("hr|rr|irr"));
    }

    /** Whether a heading is just a name for a ratio, or else for effectiveness. More may change what it means. */
    static boolean names(String heading, boolean ratio) {
        // A name may be followed by its definition, as in "VE (1 − HR)".
        String name = ratio ? heading : heading.replaceFirst("[(\\[=] ?1 ?[-−–].*", "");
        // ARR is also an absolute risk reduction, and a 1 or a 100 is the sign of some arithmetic.
        return stem(name).matches("(?!arr)(" + (ratio ? RATIO : EFFECTIVENESS) + ")(estimate|est)?")
                && Collections.disjoint(Names.words(name), List.of("1", "100"));
    }

    /** The kind of ratio that some values are, or were made from, by their heading and what the user has said. */
    static Evidence.Ratio ratio(String heading, boolean areRatios, boolean saidRisks) {
        if (heading.matches(".*((?<![A-Z])OR\\b|(?i:odds|1\\W+a?or\\b)).*")
                || stem(heading).matches("a?or")) {
            return Evidence.Ratio.ODDS;
        }
        if (heading.matches(".*((?<![A-Z])(HR|IRR)\\b|(?i:hazard|rate.?ratio|1\\W+a?(hr|irr)\\b)).*")
                || stem(heading).matches("a?(hr|irr)")) {
            return Evidence.Ratio.HAZARDS;
        }
        return !areRatios || saidRisks || stem(heading).matches("a?rr|riskratio|relativerisk")
                ? Evidence.Ratio.RISKS
                : Evidence.Ratio.UNSTATED;
    }

    private static boolean mentionsInterval(String heading) {
        return Names.words(heading).stream().anyMatch(Set.of("ci", "cri", "confidence", "credible")::contains);
    }

    /** A heading without its numbers and the words that say nothing of which column it is. */
    private static String stem(String heading) {
        return Names.words(heading).stream()
                .filter(word -> !FILLER.contains(word) && !Character.isDigit(word.charAt(0)))
                .collect(Collectors.joining());
    }

    private static Pattern limit(String alone, String afterValue) {
        return Pattern.compile("(" + VALUE + ")?(" + alone + ")(" + VALUE + ")?|" + VALUE + afterValue);
    }

    /**
     * A heading such as "VE 2" may be a class in a wide table, so one with a number other than a level is not taken.
     */
    static boolean isValue(String heading) {
        return IS_VALUE.matcher(stem(heading)).matches()
                && !heading.replace("95", "").matches(".*\\d.*");
    }
}
