package immunity.tables;

import static immunity.model.Outcome.ACQUISITION;
import static java.util.Objects.requireNonNull;

import immunity.calibration.Judgement;
import immunity.calibration.internal.Check;
import immunity.calibration.internal.Drawing;
import immunity.calibration.internal.Findings;
import immunity.calibration.internal.Goals;
import immunity.calibration.internal.Models;
import immunity.calibration.internal.Review;
import immunity.engine.Verdict;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.tables.internal.protection.EvidenceFiles;
import immunity.targets.Report;
import immunity.targets.Target;
import immunity.targets.Window;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * What a table says about protection from transmission. Curves stand as they are, and estimates go through the study
 * model. Both know five outcomes, so in here transmission takes the place of the first.
 */
public final class OnwardEvidence {
    /** What was assumed, the reasons to doubt the result, and the verdict. */
    public record Judged(List<String> notices, List<String> warnings, Judgement verdict) {}

    /** A sentence on how far V_E is from its rows, if it has any, and lowered targets if it misses them. */
    public record Acquisition(String gap, Optional<Table> lowered) {}

    private final EvidenceFiles.Onward file;
    private final Evidence evidence;
    private final Goals goals;
    private final Map<String, Target> targets = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    OnwardEvidence(EvidenceFiles.Onward file) {
        this.file = file;
        evidence = file.own();
        goals = fit(evidence, null);
        goals.classes().forEach(goal -> goal.targets().forEach(target -> targets.put(target.immunity(), target)));
    }

    /** The classes, with the paper's first. */
    public List<String> classes() {
        return goals.classes().stream()
                .map(goal -> goal.targets().get(0).immunity())
                .toList();
    }

    /** Day 365, or the last day in the data if that is later. */
    public int lastDay() {
        return goals.lastDay();
    }

    /** The V_T(t) that a class should show. */
    public Curve target(String immunity) {
        Target target = named(immunity);
        return day -> target.at(ACQUISITION, day);
    }

    /** The days that none of a class's rows covers. */
    public List<Window> extrapolated(String immunity) {
        return named(immunity).extrapolated(ACQUISITION);
    }

    /** Whether a day is one of those. */
    public boolean isExtrapolated(String immunity, int day) {
        return named(immunity).isExtrapolated(ACQUISITION, day);
    }

    /** The study estimates, as {@link Tables#studies} lays them out; none if the rows are curves. */
    public Table studies() {
        return Tables.studies(evidence.studies());
    }

    /**
     * Puts each class's multipliers through the theory, and judges them by the rows.
     *
     * @param doubts any further warnings, which count in the verdict
     */
    public Judged judge(List<Waning> calibrated, HouseholdTheory theory, Verdict engine, List<String> doubts) {
        Findings findings = new Findings(outcome -> "transmission");
        evidence.warnings().forEach(findings::add);

        findings.addDoubts(goals.findings());
        doubts.forEach(findings::warn);
        if (evidence.rows().stream().anyMatch(row -> row.study().hasInterval())) {
            findings.notice("f_T has no band, so it does not show the doubt in your rows");
        }
        List<Check.Row> rows = new ArrayList<>();
        for (Waning waning : calibrated) {
            Curve shown = day -> theory.transmission(waning.at(day));
            reportExcess(waning.immunity(), shown, findings);
            for (Report row : evidence.rows()) {
                if (row.name().equalsIgnoreCase(waning.immunity())) {
                    rows.add(new Check.Row(row, row.study().window().mean(shown::at)));
                }
            }
        }
        Goals judged = new Goals(goals.classes(), goals.predictions(), goals.summary(), findings, lastDay());
        Review review = new Review(judged, List.of(), rows, true, Optional.of(engine), true);
        return new Judged(findings.notices(), findings.warnings(), review.verdict());
    }

    /**
     * Judges V_E, with f_T in force, by the file's rows for acquisition in these classes, as any calibration is.
     *
     * @param study the theory under the design of rows that name none
     * @param options what the user or the multipliers say of that design
     * @param notes hears of what is assumed, and if there is no row to judge by
     * @param doubts hears of each class that misses its rows
     */
    public Acquisition acquisition(
            List<Waning> calibrated,
            HouseholdTheory study,
            DesignChoice options,
            Consumer<String> notes,
            Consumer<String> doubts) {
        Design design = study.design();
        if (!design.equals(Design.HOUSEHOLD)) {
            notes.accept("the design " + design + " is that of the studies of acquisition, and serves only for the"
                    + " rise in V_E; rows for transmission are always taken to be of cases' household contacts");
        }

        Optional<Acquisition> judged = Optional.empty();
        if (file.five() != null && !calibrated.isEmpty()) {
            Evidence five = file.five().apply(options);
            if (!options.name().isEmpty() || five.designs().stream().allMatch(Optional::isPresent)) {
                judged = new SideEffect(five, calibrated, study)
                        .judge(fit(five, 1.0).predictions(), file.daysToPeak(), doubts);
            }
        }
        if (judged.isEmpty()) {
            notes.accept("the rise in V_E is not judged; that needs --parameters, rows for acquisition at all"
                    + " ages that no option leaves out, and their design");
        }
        return judged.orElse(new Acquisition("", Optional.empty()));
    }

    /** The rows as they stand, or their fit, with no conversion between designs. No row is judged by the share. */
    private static Goals fit(Evidence rows, @Nullable Double share) {
        Response direct = f -> Outcome.each(outcome -> f.acquisition());
        Models models = Models.certain(Optional.empty(), direct, new Drawing(0, 1, 1));
        return Goals.of(rows.reportedCurves(), rows.reports(), models, rows.lastDay(), share, true);
    }

    private void reportExcess(String immunity, Curve shown, Findings findings) {
        Curve target = target(immunity);
        double[] excess = IntStream.rangeClosed(0, lastDay())
                .mapToDouble(day -> shown.at(day) - target.at(day))
                .filter(gap -> gap > 1e-6)
                .sorted()
                .toArray();
        if (excess.length == 0) {
            return;
        }
        double worst = excess[excess.length - 1];
        String subject = String.format(Locale.ROOT, "%s (on %d days, by up to %.2g)", immunity, excess.length, worst);
        String said = "shows more than its target through its protection from symptoms alone, so f_T is 1 there";
        if (worst > Review.TABLE_GAP) {
            findings.warn(subject, said, "no multiplier may exceed 1");
            findings.mark(named(immunity).name(), ACQUISITION, "exceeded");
        } else {
            findings.notice(subject, said);
        }
    }

    private Target named(String immunity) {
        Require.that(targets.containsKey(immunity), "there is no class " + immunity + " among " + classes());
        return requireNonNull(targets.get(immunity));
    }
}
