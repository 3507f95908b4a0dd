//SOURCES ../lib/Setup.java

// Figure 5. With the fitted parameters in it, does the model show the protection that we asked for?

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import immunity.targets.*;
import immunity.theory.*;
import java.nio.file.Path;
import java.util.*;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tech.tablesaw.api.*;

@Command(
        name = "resultant-protection",
        description = "Figure 5: the protection that parameters realise, against the targets.",
        footer = "  jbang scripts/resultant-protection.java --parameters figures/parameters.csv --k 32")
class ResultantProtection extends Script {
    @Override
    protected void run() {
        // Take the parameters from a file, or fit them as fitting.java does.
        Require.that(parametersFile == null || !method.given(), "--parameters needs no --inversion or --sweep");
        Require.that(
                targetsFile != null || layout.layout().isEmpty(), "options for a table's layout need --targets FILE");
        Require.that(
                targetsFile == null || !baseline.given(), "--targets takes the place of --baseline; give one of them");
        Evidence evidence = targetsFile == null
                ? new Evidence(baseline.targets(inputs()), List.of())
                : inputs().evidence(targetsFile, layout.layout(), design.choice());
        HouseholdTheory theory = pressure.theory(inputs()).under(design.design(this, evidence.designs()));
        Model model = Model.of(theory);
        List<Waning> given = parametersFile == null ? List.of() : inputs().parameters(parametersFile);
        int lastDay = lastDay(evidence, given);
        Fit fit = Fit.of(
                evidence.reportedCurves(),
                evidence.reports(),
                model,
                lastDay,
                missing.pooled(),
                missing.infectionShare(),
                Fit.Sampling.NONE);
        fit.notices().forEach(this::notice);
        fit.warnings().forEach(this::warn);
        if (!fit.converged()) {
            require(new Judgement(Judgement.Grade.FAIL, "the fit of the targets did not converge."));
        }
        if (evidence.reportedCurves().stream().anyMatch(ReportedCurves::hasLimits)) {
            notice("the targets' intervals have no effect here; calibrate carries them into bands");
        }
        List<Target> targets = fit.targets();
        List<Waning> parameters = parametersFile == null
                ? Workers.map(threads(), model.forAllAges(targets, threads()), method.inversion(this, theory)::fit)
                : inBandsOf(targets, given);

        // Reading the fit back would prove nothing. Put each day's multipliers into the study, solve it
        // exactly, and compare protected contacts with unprotected ones, as a study would.
        List<Realised> realised = model.realised(parameters, lastDay, threads());
        Table table = Tables.protection(realised, targets);
        results().add("resultant-protection", table);
        show(
                "Realised protection from acquisition",
                Tables.at(Tables.where(table, "outcome", Outcome.ACQUISITION), "day", 0, 180)
                        .rejectColumns("outcome", "extrapolated"));
        if (targetsFile != null) {
            say("%s", evidence.gap(model, parameters, lastDay));
        }
        DoubleColumn gaps = table.doubleColumn("realised")
                .subtract(table.doubleColumn("target"))
                .abs()
                .removeMissing();
        if (!gaps.isEmpty()) {
            say(
                    "Largest gap between realised protection and its target, at k = %.3f: %.4f",
                    theory.setting().k(), gaps.max());
        }

        // The same experiment on the engine, on a few days.
        Table engine = checkOnEngine(parameters, lastDay, theory, HouseholdExperiment.HOUSEHOLDS);

        results().add("fig5-protection", figure(parameters, lastDay, table, engine, theory));
    }

    /**
     * Cuts each class's bands wherever its targets' are cut, so that every piece has one target to be compared with.
     */
    private List<Waning> inBandsOf(List<Target> targets, List<Waning> given) {
        List<Waning> pieces = new ArrayList<>();
        Set<String> unmatched =
                new LinkedHashSet<>(targets.stream().map(Target::immunity).toList());
        Set<String> untargeted = new LinkedHashSet<>();
        for (Waning waning : given) {
            List<Target> own = targets.stream()
                    .filter(target -> target.immunity().equalsIgnoreCase(waning.immunity()))
                    .toList();
            if (own.isEmpty()) {
                untargeted.add(waning.immunity());
                pieces.add(waning);
            }
            for (Target target : own) {
                unmatched.remove(target.immunity());
                int from = Math.max(waning.ages().from(), target.ages().from());
                int to = Math.min(waning.ages().to(), target.ages().to());
                if (from <= to) {
                    pieces.add(new Waning(target.immunity(), waning.curves(), new AgeBand(from, to)));
                }
            }
        }
        if (!untargeted.isEmpty()) {
            notice("there is no target for " + untargeted + "; --targets FILE supplies yours");
        }
        if (targetsFile != null && !unmatched.isEmpty()) {
            notice("there are no parameters for " + unmatched + ", so those targets are not compared");
        }
        return pieces;
    }

    private int lastDay(Evidence evidence, List<Waning> given) {
        return days != null
                ? (int) Require.between("--days", days, 1, Window.LATEST_DAY)
                : given.stream()
                        .flatMap(waning -> waning.curves().values().stream())
                        .mapToInt(curve -> curve instanceof DailyCurve daily ? daily.lastDay() : 0)
                        .reduce(evidence.lastDay(), Math::max);
    }

    private static Figure figure(
            List<Waning> parameters, int lastDay, Table table, Table engine, HouseholdTheory theory) {
        List<Waning> drawn = parameters.subList(0, Math.min(parameters.size(), MOST_CLASSES_DRAWN));
        List<String> classes = drawn.stream()
                .map(waning -> waning.ages().label(waning.immunity()))
                .toList();
        Figure figure = new Figure("Figure 5. The protection that the model realises", 3)
                .key(Mark.LINE, "realised, from the exact theory")
                .key(Mark.DASHED, "target")
                .key(Mark.CIRCLES, "engine, with 95% interval")
                .caption(String.format(
                        Locale.ROOT,
                        "%s, at k = %.2f. %s%s",
                        theory.design().equals(Design.HOUSEHOLD)
                                ? "Household contacts of an index case without immunity"
                                : "Under the design " + theory.design(),
                        theory.setting().k(),
                        classes.size() < parameters.size() ? "Further classes are in the table. " : "",
                        STAND_INS));
        for (Outcome outcome : Outcome.ALL) {
            Panel panel = figure.panel(outcome.title()).overDays("Protection", lastDay);
            for (Waning waning : drawn) {
                Pen pen = Pen.ofClass(waning.ages().label(waning.immunity()), classes);
                Table curve = Tables.curve(table, waning.immunity(), waning.ages(), outcome);
                panel.draw(Mark.DASHED, pen, curve, "day", "target")
                        .draw(Mark.LINE, pen, curve, "day", "realised")
                        .estimates(
                                Mark.CIRCLES,
                                pen,
                                Tables.curve(engine, waning.immunity(), waning.ages(), outcome),
                                "day",
                                "engine");
            }
        }
        return figure;
    }

    private static final int MOST_CLASSES_DRAWN = 18;

    @Mixin
    private final PressureOptions pressure = new PressureOptions();

    @Mixin
    private final BaselineOptions baseline = new BaselineOptions();

    @Mixin
    private final InversionOptions method = new InversionOptions();

    @Option(
            names = "--parameters",
            paramLabel = "FILE",
            description = "Use this parameters.csv or multipliers.csv, and do not fit.")
    private @Nullable Path parametersFile;

    @Option(
            names = "--targets",
            paramLabel = "FILE",
            description = "Use these curves or study estimates as the targets, in place of the paper's.")
    private @Nullable Path targetsFile;

    @Mixin
    private final EvidenceOptions layout = new EvidenceOptions();

    @Mixin
    private final MissingOutcomeOptions missing = new MissingOutcomeOptions();

    @Mixin
    private final DesignOptions design = new DesignOptions();

    @Option(names = "--days", paramLabel = "N", description = "The last day (default: 365, or the last in the files).")
    private @Nullable Integer days;

    public static void main(String[] args) {
        new ResultantProtection().exit(args);
    }
}
