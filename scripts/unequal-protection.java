//SOURCES ../lib/Setup.java
//FILES unequal-protection.java

import static immunity.model.Design.Kind.*;

import immunity.cli.*;
import immunity.model.*;
import immunity.plot.TablePlot;
import immunity.tables.*;
import immunity.theory.*;
import java.util.*;
import java.util.function.*;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import picocli.CommandLine.*;
import tech.tablesaw.api.Table;

@Command(
        name = "unequal-protection",
        description = "One more step: every vaccine that shows a target, if it need not take in everybody.",
        footer = "  jbang scripts/unequal-protection.java --target 0.7 --design contacts --out results/take")
class UnequalProtection extends Script {
    @Override
    protected void run() {
        // # What if the vaccine takes in only some people?
        //
        // So far a vaccine has been *leaky*: it blocks the same share of the attempts at infection in everybody. Now
        // let it *take* in a share $\theta$ of people, *block* a share $b$ of the attempts on them, and do nothing for
        // the rest. With $b = 1$ it is *all-or-nothing*. One study has reported an effectiveness, our *target*. It had
        // [some design](study-designs.html), and an *infection pressure* $k$, which scales the attempts made at home.
        results().expect("take");
        HouseholdTheory first = firstStudy();
        Design.Kind kind = first.design().kind();
        double ownK = first.setting().k();
        say("Target %s, design %s, k = %.3g (attack rate %.2f at home).", target, first.design(), ownK, first.hsar(0));

        // A study cannot see in whom a vaccine took. If $R_1$ is the risk of infection where it took, $R_0$ where it
        // failed, and $R_u$ in the unvaccinated, it reports $V_E = 1 - (\theta R_1 + (1 - \theta) R_0) / R_u$. A person
        // in whom it failed might as well be unvaccinated, so $R_1$ and $R_0$ come from a study with fewer vaccinated.
        // And $R_u = R_0$, unless the unvaccinated live in homes of their own, as in the default design, `household`.
        record Trial(HouseholdTheory study, double take, double blocks) {
            Risks risks(double k, BiFunction<HouseholdTheory, Double, Risks> source) {
                Design own = study.design();
                HouseholdTheory whole = new HouseholdTheory(study.setting().withK(k), own);
                Design.Kind mixed = own.kind() == HOUSEHOLD && take < 1 ? CONTACTS : own.kind();
                Risks r = source.apply(whole.under(new Design(mixed, take * own.coverage(), own.attackRate())), blocks);
                double unvaccinated = own.kind() == HOUSEHOLD ? source.apply(whole, 0.0).without : r.without;
                return new Risks(take * r.with + (1 - take) * r.without, unvaccinated);
            }

            double shows(double k, BiFunction<HouseholdTheory, Double, Risks> source) {
                Risks r = risks(k, source);
                return 1 - r.with / r.without;
            }
        }

        // ## Every vaccine that fits the study
        //
        // Find the least take that can meet the target, which needs $b = 1$. Under `household` it is below the target,
        // since protected people shield their housemates too. Then find $b$ for each greater take.
        double fewest = 0.00105 / first.design().coverage(); // the theory needs 1 in 1,000 to be protected
        double least = meetTarget(take -> new Trial(first, take, 1).shows(ownK, this::exact), fewest, 0.999);
        List<Trial> fits = new ArrayList<>(List.of(new Trial(first, least, 1)));
        for (int step = (int) (20 * least + 1e-6) + 1; step <= 20; step++) {
            double take = step / 20.0;
            double blocks = meetTarget(b -> new Trial(first, take, b).shows(ownK, this::exact), 0, 1);
            fits.add(0, new Trial(first, take, blocks));
        }
        TableBuilder pairs = new TableBuilder("take", "design", "target", "take", "blocks", "shows_k1", "shows_k32");
        fits.forEach(v -> pairs.row(kind, target, v.take, v.blocks, v.shows(1, this::exact), v.shows(32, this::exact)));
        results().add("take", pairs.build());
        show("The vaccines that fit, and what the same study would show at k = 1 and 32", pairs.build());
        TablePlot curve = new TablePlot("One study fits every vaccine on this line", pairs.build());
        curve.x("take", "Take: the share of people in whom it works").y("Share of attempts that it blocks in them");
        results().add("take", curve.line("blocks", "shows " + target).figure());

        // ## The same vaccines, at other pressures
        //
        // Keep the ends, and the takes that are whole quarters. More attempts find their way through a leak, but none
        // gets past $b = 1$. For the points, our simulator, the *engine*, supplies the three risks in the formula.
        fits.removeIf(v -> v.take % 0.25 != 0 && v.blocks < 1);
        TableBuilder later = new TableBuilder("later", "vaccine", "k", "exact", "engine");
        for (Trial v : fits) {
            String name = String.format(Locale.ROOT, "takes in %.3f, blocks %.3f", v.take, v.blocks);
            for (int k : List.of(1, 2, 4, 6, 8, 12, 16, 24, 32)) {
                later.row(name, k, v.shows(k, this::exact), v.shows(k, this::onEngine));
            }
        }
        TablePlot fan = new TablePlot("What those vaccines show at each pressure", later.build()).by("vaccine");
        fan.x("k", "Infection pressure k").y("Effectiveness V_E").level(target, "the first study's result");
        fan.line("exact", "exact theory").points("engine", "engine, with sampling noise");
        results().add("unequal-protection", fan.caption(STAND_INS).figure());

        // ## What would tell them apart?
        //
        // A second study, at another pressure: [lesson 8](8-polio.html) does that with real data. Say that each group
        // has $n$ people, picked at random. For a test at the 5% level (1.96) to reject the leaky vaccine four times in
        // five (0.84), it needs about the $n$ below, and ten cases; more, if the first study or either $k$ is in doubt.
        // Under the design `rate` we let $R_u$ be 0.01. Under `exposure` each person meets one attempt, so no $n$ does.
        TableBuilder sizes = new TableBuilder("sizes", "take", "k", "R_u", "V_E", "V_E if leaky", "n");
        for (Trial v : fits.subList(1, fits.size())) {
            for (int k : List.of(1, 16, 32)) {
                double risk = kind == RATE ? 0.01 : v.risks(k, this::exact).without;
                double own = v.shows(k, this::exact);
                double leaky = fits.get(0).shows(k, this::exact);
                double gap = Math.log((1 - own) / (1 - leaky));
                double p = risk * (1 - own);
                double n = Math.max(10 / p, Math.pow((1.96 + 0.84) / gap, 2) * (1 / p + 1 / risk - 2));
                sizes.row(v.take, k, risk, own, leaky, Math.abs(gap) < 1e-6 ? Double.NaN : Math.ceil(n));
            }
        }
        show("The people that a second study needs in each group", sizes.build());

        // ## What we found
        //
        // One study fixes a line of vaccines, and not a point. They part as the pressure moves away from the study's,
        // so try both ends of `take.csv` in your model. To use a row in a model like ours, draw *once* for each
        // vaccinated person whether it takes. If it does, block each attempt on them with probability `blocks`.
        // Waning may lower either number: everybody's leak may widen, or people may lose their protection one by one.
    }

    private HouseholdTheory firstStudy() {
        Require.between("--target, a share such as 0.5 for 50%,", target, 0.01, 0.99);
        Design chosen = design.design(this, List.of());
        boolean common = chosen.kind() == RATE && design.choice().attackRate() > 0;
        Require.that(!common, "under rate the formulas hold only if infection is rare; if it was, omit --attack-rate");
        Require.that(target * chosen.coverage() > 0.0011, "the theory needs --target times --coverage over 0.0011");
        return pressure.theory(inputs()).under(chosen);
    }

    private record Risks(double with, double without) {}

    private double meetTarget(DoubleUnaryOperator shows, double from, double to) {
        return new BrentSolver(1e-12).solve(200, x -> shows.applyAsDouble(x) - target, from, to);
    }

    private Risks exact(HouseholdTheory study, double blocks) {
        Comparison exact = study.compare(Multipliers.leaky(blocks));
        double with = Objects.requireNonNull(exact.protectedRisks().get(Outcome.ACQUISITION));
        return new Risks(with, Objects.requireNonNull(exact.unprotectedRisks().get(Outcome.ACQUISITION)));
    }

    private Risks onEngine(HouseholdTheory study, double blocks) {
        Simulations engine = new Simulations(inputs(), sample(Simulations.HOUSEHOLDS), seed(), threads());
        Table trial = engine.trial(study.setting(), study.design(), List.of(Vaccine.leaky(blocks)));
        return new Risks(trial.row(0).getDouble("risk_with"), trial.row(0).getDouble("risk_without"));
    }

    @Option(names = "--target", paramLabel = "X", description = "The study's effectiveness (default: 0.5).")
    private double target = 0.5;

    @Mixin
    private final DesignOptions design = new DesignOptions();

    @Mixin
    private final PressureOptions pressure = new PressureOptions();

    public static void main(String[] args) {
        new UnequalProtection().exit(args);
    }
}
