package immunity.tables.internal.protection;

import static java.util.Objects.requireNonNullElse;

import immunity.calibration.Model;
import immunity.calibration.ResponseCurve;
import immunity.calibration.internal.Goal;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.model.Stratum;
import immunity.sheets.Names;
import immunity.sheets.Questions;
import immunity.tables.Evidence;
import immunity.targets.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What must be settled between some evidence and the model that is to show it. */
public final class OpenQuestions {
    private static final String SPLIT = "How much of the protection is against infection itself?";
    private static final String SHARE = "add --infection-share S, from 0 to 1: the relative risk of infection is then"
            + " that of the earliest outcome given, to the power S. At 1 all of the protection is against infection,"
            + " and at 0 none is";

    private OpenQuestions() {}

    /** Asks all of the below. The share is null if nobody has stated it. */
    public static void of(Questions open, Evidence evidence, Model model, @Nullable Double share, boolean pooled) {
        if (share == null) {
            ofSplit(open, Draft.of(evidence), pooled);
        }
        model.theory().ifPresent(theory -> {
            ofRatios(open, evidence, theory.design(), theory.hsar(0));
            ofReach(open, evidence, theory.setting().households().strata());
        });
        if (model.response() instanceof ResponseCurve runs) {
            ofRecovered(open, evidence, runs);
        }
    }

    /** Asks for the infection share if a class can get acquisition in no other way, or the rows are not yet known. */
    public static void ofSplit(Questions open, Draft draft, boolean pooled) {
        Optional<Evidence> read = draft.evidence();
        if (read.isEmpty()) {
            if (!draft.hasAcquisition()) {
                open.ask(
                        SPLIT,
                        List.of("rows for acquisition, which is any infection, settle this", "with none, " + SHARE));
            }
            return;
        }
        boolean borrows = pooled && !read.get().reports().isEmpty();
        List<String> lacking = Goal.grouped(read.get().rows(), row -> borrows ? "" : row.name()).stream()
                .filter(rows -> rows.stream().noneMatch(row -> row.study().outcome() == Outcome.ACQUISITION))
                .flatMap(rows -> rows.stream().map(Report::name))
                .distinct()
                .toList();
        if (!lacking.isEmpty()) {
            open.ask(
                    SPLIT,
                    List.of(
                            "there are no rows for acquisition, which is any infection, in " + Names.list(lacking),
                            "add such rows, or " + SHARE));
        }
    }

    /** Asks for risks where a row's design compares them. The household attack rate is NaN if it is not known. */
    public static void ofRatios(Questions open, Evidence evidence, Design shown, double hsar) {
        for (Report row : evidence.rows()) {
            Design design = requireNonNullElse(row.design(), shown);
            // The hazard ratio of a challenge is that of one attempt, which is what the design takes it for.
            boolean suits = evidence.ratio() == Evidence.Ratio.RISKS
                    || design.kind() == Design.Kind.RATE
                    || (design.kind() == Design.Kind.EXPOSURE && evidence.ratio() == Evidence.Ratio.HAZARDS);
            if (!suits) {
                double risk = design.hasIndexCase() ? hsar : design.attackRate();
                open.ask(
                        "What are the ratios of risks? The design " + design.kind()
                                + " compares risks, and a ratio of odds or hazards"
                                + " would overstate the protection.",
                        conversions(evidence.ratio(), row, risk));
            }
        }
    }

    private static List<String> conversions(Evidence.Ratio ratio, Report row, double p) {
        double given = 1 - row.study().estimate();
        List<String> lines = new ArrayList<>();
        lines.add(
                "if a share p of the unprotected were infected, an odds ratio OR is a risk ratio of OR/(1 - p + p OR),"
                        + " and a hazard or rate ratio HR is one of (1 - (1 - p)^HR)/p");
        if (ratio == Evidence.Ratio.UNSTATED) {
            lines.add("if they are ratios of risks already, use --measure risk-ratio");
        } else if (p > 0) {
            double risks =
                    ratio == Evidence.Ratio.ODDS ? given / (1 - p + p * given) : (1 - Math.pow(1 - p, given)) / p;
            lines.add(String.format(
                    Locale.ROOT,
                    "at p = %.3g, the ratio %.3g on line %d is a protection of %.3f, and not %.3f",
                    p,
                    given,
                    row.line(),
                    1 - risks,
                    1 - given));
        }
        lines.add("if the study was test-negative, or compared rates, use --design rate");
        lines.add("otherwise convert the rows and"
                + " their limits with your study's own p, and head them RR, or VE for 1 minus it");
        return lines;
    }

    /** Asks about rows for an outcome that nobody of their ages reaches, since no multiplier can meet those. */
    public static void ofReach(Questions open, Evidence evidence, List<Stratum> strata) {
        List<Report> idle = evidence.rows().stream()
                .filter(row -> strata.stream()
                        .noneMatch(people -> people.share() > 0
                                && people.age().from() <= row.ages().to()
                                && people.age().to() >= row.ages().from()
                                && people.risk(row.study().outcome()) > 0))
                .toList();
        if (!idle.isEmpty()) {
            List<String> lines = new ArrayList<>();
            Goal.grouped(idle, row -> row.study().outcome().toString())
                    .forEach(rows -> lines.add(rows.get(0).study().outcome() + " is on "
                            + Names.lines(rows.stream().map(Report::line).toList())));
            lines.add("if it can happen, give it a probability in a severity.csv under --data");
            lines.add("if it cannot, choose the outcomes that your disease has, as with --where outcome=VALUE");
            open.ask("Are these rows for this disease? In the model, nobody of their ages gets so far.", lines);
        }
    }

    /** Asks how to calibrate past infection, if another model's runs are of the dosed alone. */
    public static void ofRecovered(Questions open, Evidence evidence, ResponseCurve runs) {
        List<String> infected = evidence.rows().stream()
                .map(row -> row.study().immunity())
                .filter(ResponseCurve::hasPastInfection)
                .distinct()
                .toList();
        if (!infected.isEmpty() && !runs.servesRecovered()) {
            open.ask(
                    "What does your model show in the recovered?"
                            + " They are more exposed than the dosed, so one v shows less in them.",
                    List.of(
                            Names.list(infected) + " has past infection, but the runs are of the dosed alone",
                            "add runs whose immune_by is infection, as the adapters' study does",
                            "if your recovered are no more exposed, add --recovered-as-dosed"));
        }
    }
}
