package immunity.tables.internal.outbreaks;

import immunity.estimation.Sampling;
import immunity.model.Require;
import immunity.sheets.Sheet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds a file to the sampling that the user states. Where they state none, it guesses only if that is safe. */
final class SamplingCheck {
    private static final int HANDFUL = 5;

    private static final String UNLISTED = "if index cases have no rows, add --set index_immunity=CLASS";

    private final Sheet sheet;
    private final List<Home> homes;
    private final boolean ofPeople;
    private final boolean namesIndex;
    private final Supplier<IndexMarks> marks;

    SamplingCheck(Sheet sheet, List<Home> homes, boolean ofPeople, List<Integer> adjusted) {
        marks = () -> new IndexMarks(sheet, homes, adjusted);
        this.sheet = sheet;
        this.homes = homes;
        this.ofPeople = ofPeople;
        namesIndex = sheet.has("index") || sheet.has("index_immunity");
    }

    Sampling settle(@Nullable Sampling stated) {
        if (sheet.has("index_immunity") && !sheet.has("index")) {
            marks.get().byValues().ifPresent(mark -> {
                throw sheet.errorInHeader("index_immunity is for index cases who have no rows, but " + mark
                        + "; if it does not, " + sheet.columns().advice("ignore", "HEADING"));
            });
        }
        if (stated != null || (ofPeople && namesIndex)) {
            return require(Objects.requireNonNullElse(stated, Sampling.INDEX));
        }
        if (count(home -> !home.hasIndex()) == 0) {
            return Sampling.INDEX;
        }
        Sampling guess = count(Home::isClear) == 0 ? Sampling.ASCERTAINED : Sampling.COHORT;
        if (ofPeople) {
            requireSafeToGuess();
        }
        String text = Require.brief(count(home -> !home.hasIndex()))
                + " households have no index case, so infection is taken to come from the community"
                + (guess == Sampling.ASCERTAINED
                        ? "; none of them is free of infection, so each is conditioned on having a case"
                        : "");
        String advice = "if that is right, add --sampling " + guess + "; " + unlisted();
        if (ofPeople) {
            sheet.warn(text, advice);
        } else {
            sheet.notice(text + (count(Home::hasIndex) > 0 ? "" : "; " + advice));
        }
        return guess;
    }

    private Sampling require(Sampling sampling) {
        if (sampling == Sampling.INDEX) {
            if (count(Home::hasIndex) == 0) {
                String naming =
                        "to name the column that marks them, " + sheet.columns().advice("index", "HEADING");
                throw sheet.errorInHeader("the sampling is index, but no household has an index case; "
                        + (ofPeople && !namesIndex ? marks.get().find().orElse(naming) : naming) + "; " + unlisted()
                        + "; otherwise use --sampling cohort or --sampling ascertained");
            }
            refuse(
                    home -> !home.hasIndex(),
                    "has no index case, though the sampling is index",
                    (ofPeople ? UNLISTED + "; " : "")
                            + "if all were followed from before any case, use --sampling cohort"
                            + (ofPeople ? " and " + withoutIndex() : pooled()));
            return sampling;
        }
        refuse(
                Home::hasIndex,
                "has an index case, which --sampling " + sampling + " does not allow",
                "if households were found through them, use --sampling index; if they only fell ill first, "
                        + (ofPeople
                                ? withoutIndex()
                                : "count them among the susceptibles and the infected" + pooled()));
        if (sampling == Sampling.ASCERTAINED) {
            refuse(
                    Home::isClear,
                    "has no case, which --sampling ascertained does not allow",
                    "if such households were enrolled as readily as any, use --sampling cohort; " + unlisted());
        } else if (count(Home::isClear) == 0) {
            sheet.warn(
                    "no household is free of infection, which is unlikely in a cohort",
                    "if only those with a case were enrolled, use --sampling ascertained");
        }
        return sampling;
    }

    private void requireSafeToGuess() {
        marks.get().find().ifPresent(mark -> {
            throw sheet.errorInHeader("no index cases are named, but " + mark + "; " + UNLISTED
                    + "; if there are none, add --sampling cohort or --sampling ascertained");
        });
        double clear = count(Home::isClear);
        if (clear <= Math.max(HANDFUL, 0.02 * homes.size()) && 4 * clear < homes.size()) {
            refuse(
                    Home::isClear,
                    "has no case, and all the rest have one, so the file does not show how they were sampled",
                    "if they were followed whether or not anybody fell ill, add --sampling cohort; if only those with a"
                            + " case were wanted, add --sampling ascertained and leave these out");
        }
    }

    private void refuse(Predicate<Home> isAtFault, String fault, String advice) {
        List<Home> faulty = homes.stream().filter(isAtFault).toList();
        if (faulty.isEmpty()) {
            return;
        }
        double others = count(isAtFault) - 1;
        throw sheet.error(
                faulty.get(0).line(),
                "this household" + (others > 0 ? ", like " + Require.brief(others) + " more, " : " ") + fault + "; "
                        + advice);
    }

    private String unlisted() {
        return ofPeople ? UNLISTED : "if each also had an index case, add --set index=1";
    }

    private String pooled() {
        return count(Home::hasIndex) > 0 && count(home -> !home.hasIndex()) > 0
                ? "; if the table pools studies of both kinds, leave out --sampling"
                : "";
    }

    private String withoutIndex() {
        String column = sheet.has("index") ? "index" : "index_immunity";
        return sheet.columns().position(column) < 0
                ? "do not set " + column
                : sheet.columns().advice("ignore", sheet.columns().heading(column));
    }

    private double count(Predicate<Home> test) {
        return homes.stream().filter(test).mapToDouble(home -> home.count).sum();
    }
}
