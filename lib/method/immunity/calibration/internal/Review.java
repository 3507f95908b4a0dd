package immunity.calibration.internal;

import immunity.calibration.Judgement;
import immunity.calibration.internal.studies.Misfit;
import immunity.calibration.internal.studies.Predicted;
import immunity.engine.Verdict;
import immunity.targets.Report;
import immunity.targets.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Judges a calibration by what its written multipliers show, and adds to its findings. */
public final class Review {
    /** The gaps in protection that get a warning, for exact multipliers and for logistic curves. */
    public static final double TABLE_GAP = 0.01;

    private static final double LOGISTIC_GAP = 0.05;

    /** By how much logistic curves must do worse than plugging in to be warned of. */
    private static final double MARGIN = 0.005;

    private static final String OUT_OF_REACH =
            "the other multipliers already give more protection, and none may exceed 1";
    private static final String NOT_LOGISTIC = "a logistic cannot follow it, but --curve table can";

    private final Findings findings;
    private final boolean table;
    private final boolean ours;
    private final String gap;
    private final Judgement verdict;

    /** The rows have been through the model already. There are no solutions if the multipliers are f_T. */
    public Review(
            Goals goals,
            List<Solution> solutions,
            List<Check.Row> rows,
            boolean table,
            Optional<Verdict> engine,
            boolean ours) {
        this.table = table;
        this.ours = ours;
        findings = goals.findings();

        List<Solution.Entry> curves = solutions.stream()
                .flatMap(solution -> solution.entries().stream())
                .filter(entry -> entry.basis() != Aim.Basis.NONE)
                .toList();
        curves.forEach(this::gaps);
        solutions.forEach(this::convergence);
        boolean studies = !goals.predictions().isEmpty();
        if (studies) {
            estimates(rows, goals.predictions());
        } else {
            warnOfPoints(rows, limit(), findings);
        }
        String found = describe(rows, studies);
        gap = ours
                ? found
                : "How closely your model meets your rows is not known until you run the multipliers in it."
                        + (rows.stream().allMatch(row -> Math.abs(row.gap()) < 1e-3)
                                ? ""
                                : " As far as its runs show, t" + found.substring(1));
        verdict = judge(curves, rows.stream().map(Check.Row::report).toList(), studies, engine);
    }

    /** How far some parameters are from the rows, in a sentence. */
    public static String describe(List<Check.Row> rows, boolean studies) {
        if (rows.isEmpty()) {
            return "There is no row to compare the multipliers with.";
        }
        Check.Row worst = worst(rows);
        double rms = Math.sqrt(rows.stream()
                .mapToDouble(row -> row.gap() * row.gap())
                .average()
                .orElseThrow());
        return format(
                Math.abs(worst.gap()) < 0.1
                        ? "%s multipliers miss your %s by %.4f at most%s%s."
                        : "%s multipliers miss your %s by %.2f at most%s%s.",
                rows.stream().anyMatch(row -> row.report().design() != null)
                        ? "Under each row's own design, the"
                        : "The",
                rows.size() == 1 ? "row" : rows.size() + " rows",
                Math.abs(worst.gap()),
                studies && rows.size() > 1 ? format(" (root mean square %.4f)", rms) : "",
                Math.abs(worst.gap()) < 1e-3 ? "" : ": " + describe(worst));
    }

    public Judgement verdict() {
        return verdict;
    }

    private void convergence(Solution solution) {
        String immunity = solution.immunity();
        if (!solution.inverted()) {
            findings.fail("the search for the multipliers of " + immunity);
        }
        for (Solution.Entry entry : solution.entries()) {
            String name = entry.target().name();
            boolean rough = solution.roughFits().contains(name);
            if (rough) {
                findings.fail("the search for the logistic curves of " + name + ", which --curve table does without,");
            }
            if (!solution.inverted() || rough) {
                findings.mark(name, entry.outcome(), "did not converge");
            }
        }
        if (solution.doubt().filter(doubt -> doubt.roughCurves() > 0).isPresent()) {
            findings.notice(
                    immunity,
                    "has draws whose logistic curves did not converge; the column gap in draws.csv says how far"
                            + " each misses, and --curve table writes exact ones");
        }
    }

    /** Compares a curve with its target. */
    private void gaps(Solution.Entry curve) {
        String name = curve.target().name();
        double gap = curve.gap();
        if (gap > limit()) {
            findings.warn(
                    format("%s %s (by up to %.2g)", name, curve.outcome(), gap),
                    "misses its target",
                    table || curve.leastGap() > gap / 2 ? OUT_OF_REACH : NOT_LOGISTIC);
            findings.mark(name, curve.outcome(), format("missed by %.2g", gap));
        } else if (!table && gap > curve.plugInGap() + MARGIN) {
            findings.warn(
                    format("%s %s (%.3f against %.3f)", name, curve.outcome(), gap, curve.plugInGap()),
                    "misses by more as a logistic than plugging in would",
                    "use --curve table");
            findings.mark(name, curve.outcome(), "worse than plugging in");
        }
    }

    /** A point of a curve should be met as it stands. */
    public static void warnOfPoints(List<Check.Row> rows, double limit, Findings findings) {
        for (List<Check.Row> curve : Goal.grouped(rows, row -> curveOf(row.report(), findings))) {
            Check.Row worst = worst(curve);
            Report report = worst.report();
            if (Math.abs(worst.gap()) > limit
                    && findings.marks(report.name(), report.study().outcome()).isEmpty()) {
                findings.warn(
                        curveOf(report, findings) + " (" + describe(worst) + ")",
                        "misses a row",
                        report.study().estimate() < 0
                                ? Misfit.NO_HARM
                                : "the model shows no less protection from a later outcome than from an earlier one");
                findings.mark(report.name(), report.study().outcome(), "misses line " + report.line());
            }
        }
    }

    /** An estimate should be met as well as its interval allows. */
    private void estimates(List<Check.Row> rows, List<Predicted> predictions) {
        Map<Report, Double> shown = new HashMap<>();
        rows.forEach(row -> shown.put(row.report(), row.realised()));
        // A row that runs past the longest calibration has still shaped the curve, so its fitted value stands in.
        Misfit.warnOfRows(
                predictions,
                row -> shown.getOrDefault(row.report(), row.fitted().value()),
                table ? OUT_OF_REACH : NOT_LOGISTIC,
                findings);
    }

    /** The one place where a calibration gets its verdict. */
    private Judgement judge(List<Solution.Entry> curves, List<Report> rows, boolean studies, Optional<Verdict> engine) {
        List<String> failures = new ArrayList<>(findings.failures());
        Optional<Verdict> simulated = engine.filter(one -> one.comparisons() > 0);
        if (simulated.isPresent() && !simulated.get().passed()) {
            failures.add("the engine disagrees with theory");
        }
        if (!failures.isEmpty()) {
            return new Judgement(Judgement.Grade.FAIL, String.join("; ", failures) + ". Do not use these multipliers.");
        }
        int warnings = findings.warnings().size();
        List<String> sentences = new ArrayList<>(List.of(Character.toLowerCase(gap.charAt(0)) + gap.substring(1)));
        if (warnings > 0) {
            sentences.add(warnings == 1 ? "See the warning." : "See the " + warnings + " warnings.");
        } else if (studies && ours && rows.stream().anyMatch(row -> row.study().hasInterval())) {
            sentences.add("Their intervals, and the usual scatter between rows, allow that.");
        }
        List<String> timeless = Goal.grouped(rows, row -> curveOf(row, findings)).stream()
                .filter(curve -> !showsWaning(curve))
                .map(curve -> curveOf(curve.get(0), findings))
                .toList();
        if (!timeless.isEmpty()) {
            sentences.add("No row shows the waning: " + Findings.each(timeless)
                    + (studies ? " wanes as the prior and any other curves do." : " is held constant."));
        }
        long unchecked = curves.stream()
                .filter(curve -> curve.basis() != Aim.Basis.GIVEN)
                .count();
        if (unchecked > 0) {
            sentences.add("No row checks the " + (unchecked == 1 ? "curve that is" : unchecked + " curves that are")
                    + " borrowed or assumed.");
        }
        sentences.add("The fits converged, "
                + (simulated.isPresent()
                        ? "and the engine agrees with theory."
                        : "but no simulation has checked them."));
        return new Judgement(
                warnings > 0 ? Judgement.Grade.CAUTION : Judgement.Grade.PASS, String.join(" ", sentences));
    }

    /** Whether two of a curve's rows are about different times: one's middle is outside the other's window. */
    private static boolean showsWaning(List<Report> curve) {
        List<Window> windows = curve.stream().map(row -> row.study().window()).toList();
        return windows.stream().anyMatch(one -> windows.stream().anyMatch(other -> !one.contains(other.middle())));
    }

    private static String curveOf(Report row, Findings findings) {
        return findings.curve(row.name(), row.study().outcome());
    }

    private static Check.Row worst(List<Check.Row> rows) {
        return Collections.max(rows, Comparator.comparingDouble(row -> Math.abs(row.gap())));
    }

    private double limit() {
        return table ? TABLE_GAP : LOGISTIC_GAP;
    }

    private static String describe(Check.Row row) {
        return format(
                "line %d gives %.3f where they show %.3f",
                row.report().line(), row.report().study().estimate(), row.realised());
    }

    @SuppressWarnings("AnnotateFormatMethod") // That annotation is not among this root's dependencies.
    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}
