//SOURCES ../lib/Setup.java target-construction.java fitting.java
//FILES resultant-protection.java
//MAIN ResultantProtection

import static tech.tablesaw.aggregate.AggregateFunctions.*;

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import immunity.theory.*;
import java.util.*;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tech.tablesaw.api.*;

@Command(
        name = "resultant-protection",
        description = "Figure 5: the protection that parameters realise, against the targets.",
        footer =
                "  jbang scripts/resultant-protection.java --parameters figures/parameters.csv --k 32 --out results/32")
@SuppressWarnings("auxiliaryclass") // A script's file name has hyphens, so it cannot be that of its class.
class ResultantProtection extends Script {
    @Override
    protected void run() {
        // # 6. Does the model now show the protection that we asked for?
        //
        // [Chapter 5](fitting.html) fitted a multiplier $f_Y(t)$ on the chance of each outcome $Y$: acquisition (E),
        // symptoms (P), hospitalisation (H), critical care (C) and death (D). They should make the model show the
        // targets of [chapter 2](target-construction.html). Both chapters run now, unless `--parameters` or `--targets`
        // names a file. The infection pressure $k$ scales the attempts that a case makes.
        results().expect("resultant-protection", "engine-check");
        HouseholdTheory theory = options.theory(this);
        Table fitted = options.parameters(this, theory, () -> tableOf(new Fitting(), "parameters.csv"));
        Table targets = options.targets(this, theory, () -> tableOf(new TargetConstruction(), "targets.csv"));

        // Turn their rows back into curves, and pair the classes.
        ComparisonOptions.Chosen chosen = options.compare(this, theory, fitted, targets);
        List<Waning> parameters = chosen.parameters();
        double k = theory.setting().k();
        TableBuilder start = new TableBuilder("start", "immunity", "f_E", "f_P", "f_H", "f_C", "f_D");
        for (Waning waning : parameters) {
            Multipliers f = waning.at(0);
            String name = waning.ages().label(waning.immunity());
            start.row(name, f.acquisition(), f.symptoms(), f.hospitalisation(), f.critical(), f.death());
        }
        show("The multipliers on day 0, when immunity peaks", start.build());

        // ## Run the study again
        //
        // Reading our own fit back would prove nothing. So for each day $t$, give the contacts in every household that
        // day's multipliers, infect an index case, and compare with contacts who have no immunity, as a study would.
        // (`--design` chooses another kind of study.) The **realised** protection is
        //
        // $$V_Y(t) = 1 - \frac{\text{risk of } Y \text{ with immunity}}{\text{risk of } Y \text{ without it}}$$
        //
        // and it should equal the target. The exact theory gives both risks.
        Model model = Model.of(theory);
        Table table = Tables.protection(model.realised(parameters, chosen.lastDay(), threads()), chosen.targets());
        results().add("resultant-protection", table);
        Table acquisition = table.where(table.stringColumn("outcome").isEqualTo("acquisition"));
        Table twoDays = acquisition.where(acquisition.intColumn("day").isIn(0, 180));
        show("Realised protection from acquisition", twoDays.rejectColumns("outcome", "extrapolated"));

        // The theory could be wrong, so simulate the same study on the engine too, on a few days. It is judged only on
        // outcomes that are common enough to test.
        Table engine = checkOnEngine(parameters, chosen.lastDay(), theory, HouseholdExperiment.HOUSEHOLDS);
        Figure figure = new CurveFigure("Figure 5. Realised protection", table, y -> "Protection V_" + y.state())
                .line(Mark.DASHED, "target", "target")
                .line(Mark.LINE, "realised", "realised, from the exact theory")
                .estimates(engine, "engine", "engine, with 95% interval")
                .withCaption(String.format(Locale.ROOT, "Design: %s, at k = %.2f. %s", theory.design(), k, STAND_INS));
        results().add("fig5-protection", figure);

        // ## What we found
        //
        // The alternative to all this is to *plug in*: to take each day's $V_E$ as the protection per attempt, $v$, and
        // each later multiplier as a ratio of targets. Compare the two wherever there is a target.
        List<Waning> plugIn = chosen.targets().stream().map(Calibration::plugIn).toList();
        Table plugged = Tables.protection(model.realised(plugIn, chosen.lastDay(), threads()), chosen.targets());
        Table ours = misses(table, "fitted");
        double worst = ours.isEmpty() ? Double.NaN : ours.doubleColumn(1).max();
        if (!ours.isEmpty()) {
            Table both =
                    ours.joinOn("outcome").with(misses(plugged, "plugged_in")).join();
            show("The worst gap from a target, over every class and day", both);
            say("Largest gap between realised protection and its target, at k = %.3f: %.4f", k, worst);
        }

        // A small gap can still matter where protection is high. Admissions and deaths among the immune scale with
        // $1 - V_Y$, so divide the realised $1 - V_Y$ by the target's. At 1.2, the model has 20% too many of them.
        Table risky = table.where(table.doubleColumn("target").isLessThan(1));
        if (!risky.isEmpty()) {
            DoubleColumn realised = risky.doubleColumn("realised").map(v -> 1 - v);
            DoubleColumn ratio = realised.divide(risky.doubleColumn("target").map(v -> 1 - v));
            risky.addColumns(ratio.setName("ratio"));
            show(
                    "(1 - realised) / (1 - target)",
                    risky.summarize("ratio", min, max).by("outcome"));
            say("The risk that remains is from %.2f to %.2f times the target's.", ratio.min(), ratio.max());
        }

        // The verdict is on the largest gap. The engine's, above, said only that the theory measures it rightly.
        String gap =
                String.format(Locale.ROOT, "the largest gap from the targets is %.4f, and 0.05 is allowed.", worst);
        Judgement.Grade grade = worst <= 0.05 ? Judgement.Grade.PASS : Judgement.Grade.CAUTION;
        require(new Judgement(grade, ours.isEmpty() ? "no class has a target, so there is no gap to judge." : gap));

        // With no options, the method halves the worst error, and it gains more as $k$ rises. At low pressure, and for
        // the rarest outcomes, plugging in can do better, since the paper's method has three small errors of its own. A
        // logistic cannot follow every bend in a target. The curve through the sweep is not exact. And the outcomes are
        // fitted one by one, though they interact: a case without symptoms infects fewer people. The script
        // `calibrate.java` removes all three.
        //
        // ## An edit to try, from the defaults
        //
        // **Round the parameters**, as a printed table might. Undo any edit to chapter 5, put this at the end of the
        // first cell here, and run `./jbang scripts/resultant-protection.java --out results/edited`:
        //
        // ```java
        // fitted.replaceColumn("k", fitted.doubleColumn("k").map(k -> Math.round(100 * k) / 100.0).setName("k"));
        // ```
        //
        // The steepness now has two decimals, and the worst gap goes from 0.04 to 0.17. Pass on every digit.
    }

    /** For each outcome, the largest gap between realised protection and a target, on the days that have data. */
    private static Table misses(Table protection, String name) {
        Table rows = protection.dropWhere(protection
                .doubleColumn("target")
                .isMissing()
                .or(protection.stringColumn("extrapolated").isEqualTo("true")));
        rows.addColumns(rows.doubleColumn("realised")
                .subtract(rows.doubleColumn("target"))
                .abs()
                .setName(name));
        return rows.isEmpty() ? rows : rows.summarize(name, max).by("outcome");
    }

    @Mixin
    private final ComparisonOptions options = new ComparisonOptions();

    public static void main(String[] args) {
        new ResultantProtection().exit(args);
    }
}
