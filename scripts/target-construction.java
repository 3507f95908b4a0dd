//SOURCES ../lib/Setup.java
//FILES target-construction.java

import static tech.tablesaw.aggregate.AggregateFunctions.*;

import immunity.cli.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import immunity.targets.*;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.*;
import tech.tablesaw.api.*;

@Command(
        name = "target-construction",
        description = "Figure 2: target protection, from the antibody baseline and the paper's six rules.",
        footer = "  jbang scripts/target-construction.java --baseline ve_waning_predictions.csv --out results/targets")
class TargetConstruction extends Script {
    @Override
    protected void run() {
        // # 2. How much protection should the model show?
        //
        // Write $V_Y(t)$ for the protection that a study would observe against the outcome $Y$, $t$ days after immunity
        // peaks. It is 1 minus the ratio of two risks: with immunity, and without. The outcomes are acquisition (E),
        // symptoms (P), hospitalisation (H), critical care (C) and death (D). We need a **target** $V_Y(t)$ for each of
        // them in each of the nine classes of [chapter 1](state-diagram.html), on every day of a year.
        //
        // Published estimates cover only some of those 45 curves. Each is a mean over a *window* of days.
        Table studies = Tables.studies(inputs().studies());
        show("How many estimates we have", studies.countBy("immunity", "outcome"));

        // ## A baseline, from antibodies
        //
        // So the paper starts from a published model by Golding, which predicts protection from a level of antibodies
        // that decays. Our default is its fit of January 2022, which is very probably the one that the paper used.
        List<Target> baseline = source.curves(inputs());

        // ## Six rules
        //
        // 1. **Shift** a curve towards newer studies, by adding a constant to its log-odds, $\ln \frac{V}{1 - V}$.
        // 2. **Add critical care**, which the baseline lacks. We take $1 - V_C$ to be a share of $1 - V_H$: by default
        //    0.52 at first and 0.74 from five months, as in the studies that report both.
        // 3. **Stop the severe outcomes waning** after five months, since immune cells outlast antibodies. What is
        //    held is each one's ratio $(1 - V_Y) / (1 - V_X)$, where $X$ is the outcome before $Y$.
        // 4. **Set death equal to critical care**, because in the model everybody who dies goes through it.
        // 5. **Keep the outcomes in order**: $V_E \le V_P \le V_H \le V_C \le V_D$.
        // 6. **Leave transmission alone**: immunity does not make a case less infectious.
        //    The script `onward-transmission.java` asks what that costs.
        //
        // The paper names one shift, which raises two-dose protection from hospital. By default we fit it to the
        // studies that the paper cites, by least squares. Its size, and even its sign, depend on which are chosen.
        Rules rules = inputs().rules(baseline);
        for (Shift shift : rules.shifts()) {
            say("%nLog-odds shift for %s %s: %+.3f", shift.immunity(), shift.outcome(), shift.logOdds());
        }
        Table shifts = inputs().shiftsByStudy(baseline);
        if (!shifts.isEmpty()) {
            show("The shift that each study would give alone", shifts);
        }

        // Apply the rules one at a time, and watch what each does to one class at the end of the year.
        int watched = Math.min(1, baseline.size() - 1);
        TableBuilder steps = new TableBuilder("steps", "rule", "V_E", "V_P", "V_H", "V_C", "V_D");
        steps.row(lastDay("baseline", baseline.get(watched)));
        List<Target> targets = baseline;
        for (Rules.Step step : rules.steps()) {
            targets = step.applyTo(targets);
            steps.row(lastDay(step.name(), targets.get(watched)));
        }
        show("Protection from " + baseline.get(watched).immunity() + " on day 365, after each rule", steps.build());

        // The result is one table, with a row for each class, outcome and day. We draw it with the studies on top.
        Table table = Tables.targets(baseline, targets);
        results().add("targets", table);
        Figure figure = new CurveFigure("Figure 2. Target protection", table, y -> "Protection V_" + y.state())
                .line(Mark.DASHED, "baseline", "antibody baseline")
                .line(Mark.LINE, "target", "target")
                .studies(studies, "study, with window and 95% interval")
                .withCaption("Study windows are counted from peak immunity too. Where no dashed curve shows, the"
                        + " target equals the baseline; critical care has no baseline. " + STAND_INS);
        results().add("fig2-targets", figure);

        // ## What we found
        //
        // The paper's rules act on severe disease, and most of all late in the year, where antibodies alone would
        // predict little protection.
        DoubleColumn change = table.doubleColumn("target").subtract(table.doubleColumn("baseline"));
        Table changed = table.addColumns(change.setName("change")).dropWhere(change.isMissing());
        Table range = changed.summarize("change", min, max).by("outcome");
        show("The largest changes to the baseline", range);

        // These targets are what a study would *see*. They are not yet what the model should be *given*, and
        // [chapter 3](hsize2-validation.html) shows why the two differ.
    }

    /** A row of the table of steps. */
    private static Object[] lastDay(String rule, Target target) {
        return Stream.concat(Stream.of(rule), Outcome.ALL.stream().map(outcome -> target.at(outcome, Curve.LAST_DAY)))
                .toArray();
    }

    @Mixin
    private final BaselineOptions source = new BaselineOptions();

    public static void main(String[] args) {
        new TargetConstruction().exit(args);
    }
}
