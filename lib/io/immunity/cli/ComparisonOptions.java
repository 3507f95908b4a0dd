package immunity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import immunity.calibration.Model;
import immunity.model.AgeBand;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.tables.Inputs;
import immunity.tables.Saved;
import immunity.tables.Tables;
import immunity.tables.internal.results.ClassTables;
import immunity.targets.Target;
import immunity.theory.HouseholdTheory;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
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

    @Mixin
    private final SavedOptions stored = new SavedOptions();

    private Optional<Saved> saved = Optional.empty();

    /** The same, with the design, pressure and structure of any {@code --parameters} as the defaults. */
    @Override
    public HouseholdTheory theory(Script script) {
        saved = stored.read(script.inputs(), design, pressure);
        return super.theory(script);
    }

    /** The user's parameters or daily multipliers, or else an earlier script's. */
    public Table parameters(Script script, HouseholdTheory theory, Supplier<Table> earlier) {
        if (saved.isEmpty()) {
            return earlier.get();
        }
        Require.that(!method.given(), "--parameters needs no --inversion or --sweep");
        saved.get().compareWith(theory);
        return Tables.curves(saved.get().parameters());
    }

    /** The targets as they stand, for at least as many days as the {@link #parameters} have. */
    @Override
    public Table targets(Script script, HouseholdTheory theory, Supplier<Table> earlier) {
        return ClassTables.targets(fit(
                script,
                theory,
                earlier,
                saved.map(own -> ClassTables.lastDay(own.parameters())).orElse(0)));
    }

    /** Pairs the two tables' classes. For a file of targets, it prints how far the parameters are from its rows. */
    public Chosen compare(Script script, HouseholdTheory theory, Table parameters, Table targets) {
        List<Target> classes = Tables.classes(targets);
        // The user has already heard how their own file was read.
        List<Waning> given =
                new Inputs(null, UTF_8, notice -> {}).saved(parameters).parameters();
        List<Waning> pieces = inBandsOf(classes, given, script);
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
