package immunity.tables.internal.protection;

import immunity.calibration.internal.Findings;
import immunity.calibration.internal.Goal;
import immunity.calibration.internal.Review;
import immunity.model.Design;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Questions;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.tables.DesignChoice;
import immunity.tables.Evidence;
import immunity.tables.internal.RuleNumbers;
import immunity.tables.internal.Sources;
import immunity.targets.Report;
import immunity.targets.ReportedCurves;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.MathArrays.OrderDirection;
import org.jspecify.annotations.Nullable;

/** Reads the evidence that a model is calibrated to. */
public final class EvidenceFiles {
    /** Less harm than this, or less of a rise between estimates, is no sign that a table is misread. */
    private static final double SLIGHT = 0.05;

    /** The rows for transmission, and a reader of the five outcomes' rows if some are for acquisition. */
    public record Onward(Evidence own, @Nullable Function<DesignChoice, Evidence> five, double daysToPeak) {}

    private EvidenceFiles() {}

    /**
     * A user's curves or study estimates. Without options for the design, its columns are ignored.
     *
     * @param more adds the caller's own questions, given what is known of the table
     */
    public static Evidence read(
            Sources sources, Source source, @Nullable DesignChoice design, BiConsumer<Questions, Draft> more) {
        return asking(source, more, sheet -> {
            ProtectionFile file = new ProtectionFile(sheet, new Topic());
            if (design == null && sheet.has("design")) {
                source.notice("the designs have no effect. Another model's runs imitate"
                        + " one kind of study, and every row is taken to be of that kind");
                sheet.columns().release("design");
            }
            return read(sources, source, file, design, new Findings());
        });
    }

    /** The same for the rows for transmission. */
    public static Onward onward(Sources sources, Source source, BiConsumer<Questions, Draft> more) {
        OnwardRows rows = new OnwardRows();
        Evidence own = asking(
                source,
                more.andThen((open, draft) -> draft.evidence()
                        .ifPresent(evidence -> OpenQuestions.ofRatios(open, evidence, Design.HOUSEHOLD, Double.NaN))),
                sheet -> read(
                        sources,
                        source,
                        new ProtectionFile(sheet, rows),
                        null,
                        new Findings(outcome -> "transmission")));
        Function<DesignChoice, Evidence> five = design -> source.questions()
                .putAfter(() -> read(sources, source, new ProtectionFile(source), design, new Findings()));
        return new Onward(
                own,
                rows.metAcquisition() ? five : null,
                own.reports().isEmpty() ? 0 : RuleNumbers.read(sources).daysToPeak());
    }

    private static Evidence asking(
            Source source, BiConsumer<Questions, Draft> more, Function<Sheet, Evidence> reading) {
        return source.questions().putAfter(() -> {
            Draft known = Draft.UNKNOWN;
            try {
                Sheet sheet = ProtectionFile.open(source);
                known = Draft.of(sheet);
                Evidence evidence = reading.apply(sheet);
                known = Draft.of(evidence);
                return evidence;
            } finally {
                more.accept(source.questions(), known);
            }
        });
    }

    private static Evidence read(
            Sources sources, Source source, ProtectionFile file, @Nullable DesignChoice design, Findings found) {
        List<ReportedCurves> curves = List.of();
        List<Report> studies = List.of();
        try {
            if (file.times().areWindows()) {
                RuleNumbers rules = RuleNumbers.read(sources);
                studies = StudyFile.reports(file, rules.daysToPeak(), rules.openWindowDays(), design);
                found.notice("day 0 is " + Require.brief(rules.daysToPeak()) + " days after the dose;"
                        + " an open-ended window is taken to last " + Require.brief(rules.openWindowDays())
                        + " days; days outside the windows are marked as extrapolated");
            } else {
                curves = new CurveFile(file, design)
                        .curves(Set.of()).stream()
                                .map(given -> completed(given, found))
                                .toList();
            }
        } finally {
            file.askOfUnused();
        }
        Evidence read = new Evidence(curves, studies, source.name(), file.ratio(), source.warnings());
        askIfMisread(read, file.sheet());
        if (source.questions().isEmpty()) {
            found.notices().forEach(source::notice);
        }
        return read;
    }

    /** The estimates in {@code ve-studies.csv}. */
    public static List<Report> published(Sources sources, @Nullable DesignChoice design) {
        RuleNumbers rules = RuleNumbers.read(sources);
        return StudyFile.reports(
                new ProtectionFile(sources.data("ve-studies.csv")), rules.daysToPeak(), rules.openWindowDays(), design);
    }

    /** Gives a class a curve for acquisition, keeps its outcomes in order, and says what that assumed. */
    private static ReportedCurves completed(ReportedCurves curves, Findings found) {
        Target target = curves.target();
        Outcome earliest = Collections.min(target.curves().keySet());
        Map<Outcome, Window> observed = new EnumMap<>(target.observed());
        observed.put(Outcome.ACQUISITION, observed.get(earliest));
        ReportedCurves ordered = curves.map(one -> new Target(
                one.immunity(),
                one.with(Outcome.ACQUISITION, day -> one.at(earliest, day))
                        .ordered()
                        .curves(),
                observed,
                one.lastDay(),
                one.ages()));
        new EnumMap<>(target.observed()).forEach((outcome, window) -> {
            String curve = found.curve(target.name(), outcome);
            if (window.from() > 0 || window.to() < target.lastDay() - 0.5) {
                found.notice(
                        curve + " (" + window + ")",
                        "stops short, so its other days are marked as extrapolated; a table holds the nearest value"
                                + " there, and a logistic carries on");
            }
            if (new Window(0, target.lastDay()).mean(day -> ordered.target().at(outcome, day) - target.at(outcome, day))
                    > 1e-9) {
                found.notice(curve, "is raised where it falls below the outcome before it");
            }
        });
        return ordered;
    }

    /**
     * Asks for the measure if the values belie their heading. Ratios rise with time, though estimates scatter, so
     * theirs count only if no curve falls. And waning is often given as a share of the peak, which starts at 100%.
     */
    private static void askIfMisread(Evidence evidence, Sheet sheet) {
        boolean estimates = !evidence.reports().isEmpty();
        List<List<Report>> curves = Goal.grouped(
                evidence.rows().stream()
                        .sorted(Comparator.comparingDouble(
                                        (Report row) -> row.study().window().middle())
                                .thenComparingDouble(row -> -row.study().estimate()))
                        .toList(),
                row -> row.name() + " " + row.study().outcome() + " " + row.source());
        boolean anyFalls = curves.stream().anyMatch(curve -> Double.isNaN(rise(curve)));
        for (List<Report> curve : curves) {
            Study start = curve.get(0).study();
            String subject = "from line " + curve.get(0).line() + ", the protection of "
                    + Names.quoted(curve.get(0).name());
            if (estimates ? !anyFalls && rise(curve) > SLIGHT : rise(curve) > Review.TABLE_GAP) {
                Effects.ask(
                        sheet,
                        subject + " only ever rises, as if a ratio were headed as effectiveness, or the reverse");
            } else if (start.estimate() == 1 && !(start.lower() < 1) && Double.isNaN(rise(curve))) {
                Effects.ask(
                        sheet,
                        subject + " starts at exactly 100%; a share of the peak must first be multiplied by that peak");
            }
        }
    }

    /** The change from a curve's first row to its last, or NaN if it falls anywhere or starts with harm. */
    private static double rise(List<Report> curve) {
        double[] values =
                curve.stream().mapToDouble(row -> row.study().estimate()).toArray();
        return values[0] >= -SLIGHT && MathArrays.checkOrder(values, OrderDirection.INCREASING, false, false)
                ? values[values.length - 1] - values[0]
                : Double.NaN;
    }
}
