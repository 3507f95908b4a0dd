package immunity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import immunity.calibration.Model;
import immunity.engine.Workers;
import immunity.model.AgeBand;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.tables.Inputs;
import immunity.tables.Saved;
import immunity.tables.Tables;
import immunity.tables.internal.results.ClassTables;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tech.tablesaw.api.Table;

/** The options that say which parameters are compared with which targets: the paper's, or those in a user's files. */
public final class ComparisonOptions extends TargetOptions {
    /**
     * What is to be compared.
     *
     * @param theory the households, the pressure and the kind of study
     * @param parameters cut into age bands wherever their targets are
     */
    public record Chosen(HouseholdTheory theory, List<Target> targets, List<Waning> parameters, int lastDay) {}

    @Mixin
    private final InversionOptions method = new InversionOptions();

    @Option(
            names = "--parameters",
            paramLabel = "FILE",
            description = "Use this parameters.csv or multipliers.csv, and do not fit.")
    private @Nullable Path parametersFile;

    private @Nullable List<Waning> given;

    /**
     * Reads the parameters and targets. Any that no file gives are made by the library, and not by the chapters.
     *
     * @deprecated Use {@link #compare}, with the tables of {@link #parameters} and {@link #targets}.
     */
    @Deprecated
    public Chosen read(Script script) {
        HouseholdTheory theory = theory(script);
        Supplier<Table> papers = () -> ClassTables.targets(baseline.targets(script.inputs()));
        Supplier<Table> fitted = () -> Tables.curves(Workers.map(
                script.threads(),
                Tables.classes(super.targets(script, theory, papers)),
                method.inversion(script, theory)::fit));
        return compare(script, theory, parameters(script, theory, fitted), targets(script, theory, papers));
    }

    /** The user's parameters or daily multipliers, or else an earlier script's. */
    public Table parameters(Script script, HouseholdTheory theory, Supplier<Table> earlier) {
        if (parametersFile == null) {
            return earlier.get();
        }
        Require.that(!method.given(), "--parameters needs no --inversion or --sweep");
        Saved saved = script.inputs().saved(parametersFile);
        saved.compareWith(theory);
        given = saved.parameters();
        return Tables.curves(given);
    }

    /** The targets as they stand, for at least as many days as the {@link #parameters} have. */
    @Override
    public Table targets(Script script, HouseholdTheory theory, Supplier<Table> earlier) {
        return ClassTables.targets(fit(script, theory, earlier, given == null ? 0 : ClassTables.lastDay(given)));
    }

    /** Pairs the two tables' classes. For a file of targets, it prints how far the parameters are from its rows. */
    public Chosen compare(Script script, HouseholdTheory theory, Table parameters, Table targets) {
        List<Target> classes = Tables.classes(targets);
        // The user has already heard how their own file was read.
        Saved saved = new Inputs(null, UTF_8, notice -> {}).saved(parameters);
        List<Waning> pieces = inBandsOf(classes, saved.parameters(), script);
        int lastDay = classes.get(0).lastDay();
        if (evidence != null) {
            script.say("%s", evidence.gap(Model.of(theory), pieces, lastDay));
        }
        return new Chosen(theory, classes, pieces, lastDay);
    }

    /**
     * Cuts each class's bands wherever its targets' are cut, so that every piece has one target to be compared with.
     */
    private List<Waning> inBandsOf(List<Target> targets, List<Waning> given, Script script) {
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
            script.notice("there is no target for " + untargeted + "; --targets FILE supplies yours");
        }
        if (targetsFile != null && !unmatched.isEmpty()) {
            script.notice("there are no parameters for " + unmatched + ", so those targets are not compared");
        }
        return pieces;
    }
}
