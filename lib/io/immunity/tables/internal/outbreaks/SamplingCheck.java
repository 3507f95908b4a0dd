package immunity.tables.internal.outbreaks;

import immunity.estimation.Sampling;
import immunity.model.Require;
import immunity.sheets.Columns;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.tables.internal.outbreaks.Home.Fate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Asks how the households were found, unless each has an index case, and holds the file to the answer. */
final class SamplingCheck {
    private final Sheet sheet;
    private final List<Home> homes;
    private final boolean ofPeople;
    private final @Nullable Sampling stated;

    SamplingCheck(Sheet sheet, List<Home> homes, boolean ofPeople, @Nullable Sampling stated) {
        this.sheet = sheet;
        this.homes = homes;
        this.ofPeople = ofPeople;
        this.stated = stated;
    }

    void askIfOpen() {
        if (stated == null && (count(home -> !home.hasIndex()) > 0 || !(sheet.has("index") || addsIndexCases()))) {
            ask();
        }
    }

    /** While the question is open, this is the sampling that allows any household, so that other faults show. */
    Sampling settle() {
        Sampling sampling = Objects.requireNonNullElse(
                stated, count(home -> !home.hasIndex()) == 0 ? Sampling.INDEX : Sampling.INDEX_AND_COHORT);
        Predicate<Home> isAtFault = home -> !sampling.allows(home.hasIndex(), home.number(Fate.INFECTED) > 0);
        homes.stream().filter(isAtFault).findFirst().ifPresent(home -> {
            ask();
            double others = count(isAtFault) - 1;
            throw sheet.error(
                    home.line(),
                    "this household" + (others > 0 ? ", like " + Require.brief(others) + " more," : "") + " has "
                            + (home.hasIndex() ? "an index" : sampling.needsCase() ? "no" : "no index")
                            + " case, which the sampling " + sampling + " does not allow");
        });
        if (stated != null
                && !sampling.needsCase()
                && count(home -> !home.hasIndex()) > 0
                && count(Home::isClear) == 0) {
            sheet.warn(
                    "no household is free of infection, which is unlikely in a cohort",
                    "if only those with a case were enrolled, " + use(Sampling.ASCERTAINED));
        }
        return sampling;
    }

    private void ask() {
        Columns columns = sheet.columns();
        boolean marked = count(Home::hasIndex) > 0;
        List<String> lines = new ArrayList<>();
        if (!homes.isEmpty()) {
            lines.add("households read: " + Require.brief(count(home -> true)) + "; with an index case: "
                    + Require.brief(count(Home::hasIndex)) + "; with no case at all: "
                    + Require.brief(count(Home::isClear)));
        }
        if (marked && count(home -> !home.hasIndex()) == 0) {
            lines.add("if each was found through its index cases, " + use(Sampling.INDEX));
        } else {
            String found = "if each was found through an index case";
            lines.add(found + " who is in the file, "
                    + (sheet.has("index") || (columns.others().isEmpty() && !homes.isEmpty())
                            ? "give them in a column " + Names.quoted(columns.heading("index"))
                            : columns.advice("index", "HEADING"))
                    + (ofPeople ? "" : "; susceptibles and infected leave them out"));
            if (ofPeople) {
                lines.add(found + " who has no row among the people, "
                        + sheet.layout().advice("set", "index_immunity=CLASS", "give them one")
                        + "; the class may be none or unknown");
            }
            // A file with no column of ids may yet turn out to hold final sizes.
            if (!marked && !(ofPeople && sheet.has("household"))) {
                lines.add(found + " whom the final sizes leave out, "
                        + sheet.layout().advice("set", "index=1", "add a column index"));
            }
            String rest = marked ? "if those with an index case were found through it, and the rest" : "if they";
            lines.add(rest + " were followed whether or not anybody fell ill, " + use(Sampling.COHORT));
            lines.add(rest + " were enrolled for having a case, "
                    + homes.stream()
                            .filter(Home::isClear)
                            .findFirst()
                            .map(home -> "each must have one, and that on line " + home.line() + " has none")
                            .orElse(use(Sampling.ASCERTAINED)));
        }
        if (marked) {
            lines.add("if the index cases only fell ill first, and did not bring their households into the study, "
                    + (ofPeople && !addsIndexCases() && columns.position("index") >= 0
                            ? columns.advice("ignore", columns.heading("index"))
                            : "give them as ordinary cases"));
        }
        sheet.ask("How were the households found?", lines);
    }

    private boolean addsIndexCases() {
        return sheet.has("index_immunity");
    }

    /** How to say that the households with no index case have a sampling. */
    private String use(Sampling sampling) {
        return (sheet.layout().prefix().isEmpty() ? "give the sampling as " : "use --sampling ")
                + (sampling != Sampling.INDEX && count(Home::hasIndex) > 0 ? "index+" : "")
                + sampling;
    }

    private double count(Predicate<Home> test) {
        return homes.stream().filter(test).mapToDouble(home -> home.count).sum();
    }
}
