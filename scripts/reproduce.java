//SOURCES ../lib/Setup.java
//SOURCES state-diagram.java target-construction.java hsize2-validation.java
//SOURCES full-household-sweep.java fitting.java resultant-protection.java
//MAIN Reproduce
//FILES reproduce.java

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.theory.*;
import java.util.*;
import java.util.stream.*;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import picocli.CommandLine.*;

@Command(
        name = "reproduce",
        description = "Reproduce all five figures, and write index.html, a tour of the method.",
        footer = "  jbang scripts/reproduce.java --quick --out results")
@SuppressWarnings("auxiliaryclass") // A script's file name has hyphens, so it cannot be that of its class.
class Reproduce extends Script {
    @Override
    protected void run() {
        // # The whole paper
        //
        // This runs the six chapters in turn. Start reading at [chapter 1](state-diagram.html).
        //
        // First, refuse bad input before the long part.
        results().expect("targets", "hsize2", "household-sweep", "inversion", "parameters", "resultant-protection");
        Setting setting = pressure.theory(inputs()).setting();
        SweepInversion.requireWithin(Sweep.PRESSURES, setting, "run resultant-protection.java with --inversion exact");
        baseline.curves(inputs());

        // Each table is handed on. Chapter 5 takes `targets.csv` and `household-sweep.csv` from chapters 2 and 4, and
        // chapter 6 takes `parameters.csv` and `targets.csv`. So an edit to any of them reaches Figure 5.
        include(new StateDiagram());
        include(new TargetConstruction());
        include(new Hsize2Validation());
        include(new FullHouseholdSweep());
        include(new Fitting());
        include(new ResultantProtection());

        // Then write `index.html`, which has the contents of the whole book.
        Page page = new Page("Modelling immunity in agent-based models")
                .prose(OPENING)
                .people(setting, seed())
                .prose(THE_IDEA);
        explore(page, setting);
        Book.addContents(results(), page);
        page.prose("## The paper's figures\n\nThe chapters explain them. Point at a line to see what it is.");
        Stream.of("fig1-states", "fig2-targets", "fig3-pairs", "fig4-households", "fitting", "fig5-protection")
                .forEach(name -> page.figure(results().figure(name)));
        results().addPage("index", page.html());
    }

    private static final String OPENING = """
            # How much protection will a study see?

            Each of these people lives with a case, who makes repeated attempts to infect them. Both groups meet the
            very same attempts. A *leaky* vaccine blocks each with probability $v$. An *all-or-nothing* one blocks them
            all, in a share $v$ of people.
            """;

    private static final String THE_IDEA = """
            ## Why a model needs more than the study's figure

            A study cannot see the attempts. It sees the share of contacts who are infected in the end, $H(v)$, and
            reports the *effectiveness*

            $$V_E = 1 - \\frac{H(v)}{H(0)}$$

            The *infection pressure* $k$ scales how many attempts a case makes. The more there are, the likelier it is
            that one gets through a leaky vaccine. So $V_E$ is usually below $v$, and a model that is given $V_E$ in
            place of $v$ protects too little. How far below depends on the households too, and on the kind of study.
            """;

    /** Sliders over the exact theory. Every position is solved here, so the page needs no model of its own. */
    private static void explore(Page page, Setting setting) {
        List<String> sizes = Stream.concat(
                        IntStream.rangeClosed(2, SLIDER_LARGEST_HOUSEHOLD).mapToObj(Integer::toString),
                        Stream.of("all sizes"))
                .toList();
        List<Design> designs = Stream.of(Design.Kind.values())
                .map(kind -> new Design(kind, Design.DEFAULT_COVERAGE, DesignOptions.EXAMPLE_ATTACK_RATE))
                .filter(design -> !design.isMixed()
                        || setting.households().sizes().stream()
                                .allMatch(size -> size.members() <= SLIDER_LARGEST_MIXED))
                .toList();
        // The slider starts at this run's own pressure, unless it has a round one within 1% of that.
        double start = SLIDER_PRESSURES.stream()
                .filter(k -> Math.abs(k / setting.k() - 1) < 0.01)
                .findFirst()
                .orElse(setting.k());
        List<Double> pressures = Stream.concat(Stream.of(start), SLIDER_PRESSURES.stream())
                .distinct()
                .sorted()
                .toList();
        Figure figure =
                new Figure("Try it: from protection per attempt to observed effectiveness", 1).panelSize(720, 380);
        Panel panel = figure.panel("")
                .x(SweepFigure.V, 0, 1)
                .y(SweepFigure.EFFECTIVENESS, 0, 1)
                .draw(Mark.DASHED, new Pen("if studies saw v itself", Pen.GREY.colour()), v -> v)
                .draw(Mark.LINE, Pen.numbered(0, "exact theory"), new HouseholdTheory(setting)::effectiveness);
        page.figure(figure)
                .sliders(
                        panel,
                        List.of(
                                new Page.Slider(
                                        "Infection pressure k",
                                        pressures.stream()
                                                .map(k -> Require.brief(Math.rint(100 * k) / 100))
                                                .toList(),
                                        pressures.indexOf(start)),
                                new Page.Slider("Household size", sizes, sizes.size() - 1),
                                new Page.Slider(
                                        "The study compares",
                                        designs.stream().map(Reproduce::inWords).toList(),
                                        0,
                                        false)),
                        at -> frame(
                                (at.get(1) == sizes.size() - 1 ? setting : setting.withSize(at.get(1) + 2))
                                        .withK(pressures.get(at.get(0))),
                                designs.get(at.get(2))));
    }

    private static String inWords(Design design) {
        return switch (design.kind()) {
            case HOUSEHOLD -> "vaccinated and unvaccinated homes of cases (the paper)";
            case CONTACTS -> "a case's housemates, half of them vaccinated";
            case RISK -> "risks in a trial, with " + Math.round(100 * design.attackRate()) + "% of controls infected";
            case RATE -> "rates of infection, as a test-negative study does";
            case EXPOSURE -> "volunteers who meet one attempt each";
        };
    }

    /**
     * A mixed design is costly, so it is solved at a dozen values of v, which crowd towards 1, and joined by a spline.
     */
    private static Page.Frame frame(Setting setting, Design design) {
        HouseholdTheory theory = new HouseholdTheory(setting, design);
        double[] v = IntStream.rangeClosed(0, 12)
                .mapToDouble(i -> 1 - Math.pow(1 - i / 12.0, 2))
                .toArray();
        UnivariateFunction curve = !design.isMixed()
                ? theory::effectiveness
                : new SplineInterpolator()
                        .interpolate(
                                v, DoubleStream.of(v).map(theory::effectiveness).toArray());
        String readout = String.format(
                Locale.ROOT,
                "Without immunity, %.0f%% of contacts are infected. In this study a vaccine with v ="
                        + " 50%% looks %.0f%% effective, and to look 50%% effective it needs v = %.0f%%.",
                100 * theory.hsar(0),
                100 * curve.value(0.5),
                100 * new BrentSolver().solve(100, x -> curve.value(x) - 0.5, 0, 1));
        return new Page.Frame(readout, curve::value);
    }

    private static final List<Double> SLIDER_PRESSURES =
            List.of(0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0, 64.0);
    private static final int SLIDER_LARGEST_HOUSEHOLD = 10;
    private static final int SLIDER_LARGEST_MIXED = 30;

    @Mixin
    private final PressureOptions pressure = new PressureOptions();

    @Mixin
    private final BaselineOptions baseline = new BaselineOptions();

    public static void main(String[] args) {
        new Reproduce().exit(args);
    }
}
