//SOURCES ../lib/Setup.java target-construction.java full-household-sweep.java
//FILES fitting.java
//MAIN Fitting

import static immunity.calibration.Formula.*;
import static java.lang.StrictMath.*;

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import immunity.targets.*;
import immunity.theory.*;
import java.util.*;
import java.util.function.*;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import picocli.CommandLine.*;
import tech.tablesaw.api.*;

@Command(
        name = "fitting",
        description = "Invert effectiveness to protection per attempt, and fit a curve to each multiplier.",
        footer = "  jbang scripts/fitting.java --k 12 --sweep figures/household-sweep.csv --out results/k12")
@SuppressWarnings("auxiliaryclass") // A script's file name has hyphens, so it cannot be that of its class.
class Fitting extends Script {
    @Override
    protected void run() {
        // # 5. Which parameters make the model show the targets?
        //
        // [Chapter 2](target-construction.html) gave **targets** $V_Y(t)$: the protection from each outcome $Y$ that a
        // study should see, $t$ days after immunity peaks. The model takes **multipliers** $f_Y(t)$ on the chance of
        // each outcome, and we now find them. [Chapter 4](full-household-sweep.html) gave a **sweep**: the share $H$ of
        // a case's housemates who are infected (`hsar`) if they block each attempt with probability $v$, at six
        // *pressures* $k$, which scale the attempts. `tableOf` runs each, unless `--targets` or `--sweep` is a file.
        results().expect("inversion", "parameters");
        HouseholdTheory theory = options.theory(this);
        double k = theory.setting().k();
        say("Infection pressure k = %.5f: an attack rate of %.3f without immunity.", k, theory.hsar(0));
        Table targets = options.targets(this, theory, () -> tableOf(new TargetConstruction(), "targets.csv"));
        Table sweep = method.sweep(this, theory, () -> tableOf(new FullHouseholdSweep(), "household-sweep.csv"));

        // ## Step 1: interpolate the sweep to our pressure
        //
        // By default that is Omicron's. Between the two nearest pressures, take $\ln H$ to be a line in $\ln k$.
        DoubleColumn swept = sweep.doubleColumn("k");
        double below = swept.where(swept.isLessThanOrEqualTo(k)).max();
        double above = swept.where(swept.isGreaterThanOrEqualTo(k)).min();
        double w = above == below ? 0 : log(k / below) / log(above / below);
        Table high = Tables.at(sweep, "k", above).selectColumns("v", "hsar");
        high.column("hsar").setName("high");
        Table both = Tables.at(sweep, "k", below).joinOn("v").with(high).join().sortOn("v");
        DoubleColumn fromBelow = both.doubleColumn("hsar").map(h -> pow(h, 1 - w));
        DoubleColumn hsar = fromBelow.multiply(both.doubleColumn("high").map(h -> pow(h, w)));

        // ## Step 2: draw a curve through the points
        //
        // Borrow $H(v)$ for pairs from [chapter 3](hsize2-validation.html). A case has one infectious stay or, with
        // probability `c[3]`, two others. Stay `i` brings `c[i]` attempts on average, and infects with probability
        // `p(i)`. Least squares finds `c`. Here it is only a curve's shape, so `c[3]` may exceed 1. Protection from
        // acquisition is then $V_E = 1 - H(v) / H(0)$. Under `--inversion exact`, the exact theory gives it instead.
        Formula pairs = (v, c) -> {
            IntFunction<Double> p = i -> c[i] * (1 - v) / (c[i] * (1 - v) + 1);
            return (1 - c[3]) * p.apply(0) + c[3] * (p.apply(1) + (1 - p.apply(1)) * p.apply(2));
        };
        double[] blocked = both.doubleColumn("v").asDoubleArray();
        double[] shape = pairs.fit(blocked, hsar.asDoubleArray(), positive(1), positive(1), positive(1), positive(1));
        boolean exact = method.isExact(theory);
        DoubleUnaryOperator truth = immunity.calibration.Model.of(theory)::effectiveness;
        DoubleUnaryOperator shows = exact ? truth : v -> 1 - pairs.at(v, shape) / pairs.at(0, shape);

        // ## Step 3: read it backwards
        //
        // For each class and day, find the $v$ from 0 to 1 at which the curve meets the target $V_E$.
        Table inverted = Tables.where(targets, "outcome", "acquisition").rejectColumns("outcome", "extrapolated");
        DoubleColumn goal = inverted.doubleColumn("target");
        DoubleColumn roots = goal.map(ve -> new BrentSolver(1e-13).solve(999, v -> shows.applyAsDouble(v) - ve, 0, 1));
        inverted.addColumns(roots.setName("v"), roots.map(truth::applyAsDouble).setName("ve_exact"));
        results().add("inversion", inverted);
        show("Day 0: each target, its v, and the V_E of that v in exact theory", Tables.at(inverted, "day", 0));
        double[][] path = {{0, roots.get(0), roots.get(0)}, {goal.get(0), goal.get(0), 0}};
        double[] seen = hsar.map(h -> 1 - h / hsar.get(0)).asDoubleArray();
        Figure reading = new Figure("Reading the sweep backwards", 1).caption(STAND_INS);
        Panel panel = reading.panel("").x(SweepFigure.V, 0, 1).y(SweepFigure.EFFECTIVENESS, 0, 1);
        panel.draw(Mark.LINE, Pen.numbered(0, exact ? "exact theory" : "fitted curve"), shows)
                .draw(Mark.CIRCLES, Pen.numbered(2, exact ? "its points" : "sweep, at our k"), blocked, seen)
                .draw(Mark.DASHED, Pen.numbered(6, "the first target, and its v"), path[0], path[1]);
        results().add("inversion", reading);

        // ## Step 4: take ratios for the later outcomes
        //
        // Acquisition needs $f_E = 1 - v$. Symptoms, hospital, critical care and death are each decided once in an
        // infection, so need no simulation. If $X$ is the outcome before $Y$, then $f_Y = (1 - V_Y) / (1 - V_X)$.
        // The rows run by class, outcome and day, so $X$ is `days` rows up. An outcome with no target gets $f_Y = 1$.
        int days = targets.intColumn("day").countUnique();
        var first = targets.stringColumn("outcome").isEqualTo("acquisition");
        DoubleColumn risk = targets.doubleColumn("target").map(protection -> 1 - protection);
        risk.isMissing().forEach(row -> risk.set(row, risk.get(row - days)));
        DoubleColumn before = risk.lag(days).set(first, 1.0).setName("before");
        DoubleColumn needed = risk.divide(before).map(f -> min(1, f)).set(before.isEqualTo(0), 1.0);
        Iterator<Double> v = roots.iterator();
        first.forEach(row -> needed.set(row, 1 - v.next()));
        double crossing = risk.subtract(before).max();
        if (crossing > 5e-4) {
            warn("targets are out of order by up to " + Require.brief(crossing) + ", so those ratios are cut to 1");
        }
        before.set(targets.stringColumn("extrapolated").isEqualTo("true"), 0.0); // Days with no data get no weight.
        targets.addColumns(before, needed.setName("needed"));

        // ## Step 5: sum up each multiplier in a formula
        //
        // The paper's is the logistic, $f(t) = L / (1 + e^{-k_Y (t - T)})$. It rises to $L$, is half-way on day $T$,
        // and has the steepness $k_Y$, which is not the pressure. Least squares needs a hint for each number in `c`:
        // a `share` from 0 to 1, `positive`, or `about` some size with either sign. It weights each day by $1 - V_X$.
        // (Exact inversion, which any other `--design` implies, then refits logistics together, without step 4.)
        Formula family = (t, c) -> c[0] / (1 + exp(-c[1] * (t - c[2])));
        DoubleUnaryOperator[] unknowns = {share(), about(4.0 / days), about(days / 4.0)};
        Function<Table, Curve> fit = rows -> {
            DoubleColumn f = rows.doubleColumn("needed");
            DoubleColumn weight = rows.doubleColumn("before");
            Formula weighted = (day, c) -> family.at(day, c) * weight.getDouble((int) day);
            double[] t = rows.intColumn("day").asDoubleArray();
            double[] y = f.multiply(weight).asDoubleArray();
            return f.range() < 1e-9 ? Logistic.flat(f.max()) : family.curve(weighted.fit(t, y, unknowns), days - 1);
        };
        List<Target> classes = Tables.classes(targets);
        List<Waning> found = Workers.map(threads(), classes, own -> {
            Function<Outcome, Table> rows = y -> Tables.curve(targets, own.immunity(), own.ages(), y);
            return new Waning(own.immunity(), Outcome.each(rows.andThen(fit)), own.ages());
        });
        boolean refit = exact && Tables.curves(found).containsColumn("L");
        List<Waning> fitted = refit ? Workers.map(threads(), classes, own -> Calibration.logistic(own, theory)) : found;
        Table parameters = Tables.curves(fitted);
        results().add("parameters", Tables.madeFor(parameters, theory));
        show("Some parameters; a logistic with k = 1 and T = -100 is a constant", parameters.first(10));
        targets.addColumns(Tables.multipliers(fitted, classes).column("multiplier"));
        Figure figure = new CurveFigure("Fitted multipliers", targets, y -> "Multiplier f_" + y.state())
                .line(Mark.DASHED, "needed", "needed, from step 4")
                .line(Mark.LINE, "multiplier", "fitted formula")
                .withCaption("A multiplier of 1 is no protection. Curves that classes share overlap. " + STAND_INS);
        results().add("fitting", figure);

        // ## What we found
        //
        // By default, $v$ must exceed $V_E$. [Chapter 6](resultant-protection.html) sees whether the curves work.
        double gap = inverted.doubleColumn("ve_exact").subtract(goal).abs().max();
        DoubleColumn given = Tables.multipliers(found, classes).doubleColumn("multiplier");
        double misfit = given.subtract(needed).multiply(before).abs().max();
        say("%nLargest gap between a target and the exact V_E of its v: %.4f", gap);
        say("Largest weighted gap between a formula, before any refit, and the multiplier needed: %.4f", misfit);
        if (max(gap, misfit) > 0.05) {
            warn("a gap is over 0.05, so check Figure 5; calibrate.java can follow any shape");
        }

        // ## An edit to try, from the defaults: another family
        //
        // In `scripts/fitting.java`, replace the first two lines of step 5 with these, which fit a straight line:
        // ```java
        // Formula family = (t, c) -> min(1, c[0] + c[1] * t);
        // DoubleUnaryOperator[] unknowns = {share(), about(0.001)};
        // ```
        // Run `./jbang scripts/resultant-protection.java --out results/edited`. This chapter now hands on a multiplier
        // for each day, since $L$, $k_Y$ and $T$ no longer apply. Chapter 6's largest gap goes from 0.04 to 0.14.
    }

    @Mixin
    private final TargetOptions options = new TargetOptions();

    @Mixin
    private final InversionOptions method = new InversionOptions();

    public static void main(String[] args) {
        new Fitting().exit(args);
    }
}
