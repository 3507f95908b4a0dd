//SOURCES ../lib/Setup.java

// You have the households themselves. What protection per attempt, v, do their outbreaks show?

import immunity.cli.*;
import immunity.engine.Estimate;
import immunity.estimation.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import java.nio.file.Path;
import java.util.*;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.*;
import tech.tablesaw.api.Table;

@Command(
        name = "estimate",
        description = "Estimate protection per attempt from a household study, by maximum likelihood.",
        footer = "  jbang scripts/estimate.java examples/simulated-study.csv --fit size-exponent")
class EstimateFromHouseholds extends Script {
    @Override
    protected void run() {
        // Who was infected in the end has an exact probability, so no times of onset are needed.
        Set<Likelihood.Extra> extras = extras();
        if (extras.contains(Likelihood.Extra.SIZE_EXPONENT)) {
            noteNoEffect("--fit estimates it", "--size-exponent");
        }
        HouseholdStudy study = inputs().householdStudy(file, layout.layout(), reference);
        Likelihood likelihood = new Likelihood(study, model.setting(inputs()), extras);
        say(
                "%.0f households, in %d patterns.",
                study.count(household -> true), study.counts().size());

        // Maximise the likelihood. An interval holds the values that fit nearly as well, once the rest are refitted.
        Estimates fit = Progress.of("Profiling", likelihood.size(), step -> Estimates.of(likelihood, threads(), step));
        fit.warnings().forEach(this::warn);
        TableBuilder rows = new TableBuilder("estimates", "parameter", "estimate", "lower", "upper");
        for (Estimates.Profile profile : fit.profiles()) {
            rows.row(profile.name(), profile.estimate());
            if (profile.name().equals("pair_risk")) {
                rows.row("k", fit.k());
            }
        }
        show("Estimates, with 95% profile intervals", rows.build());
        results().add("estimates", rows.build());

        // A study would report 1 minus the risk ratio. A model needs v, and the gap between them is the paper's point.
        TableBuilder classes =
                new TableBuilder("classes", "immunity", "at_risk", "infected", "crude", "v", "lower", "upper");
        List<Waning> parameters = new ArrayList<>();
        for (int c = 0; c < study.classes().size(); c++) {
            String name = study.classes().get(c);
            Estimate v = c == 0
                    ? new Estimate(0, 0, 0)
                    : fit.get("v:" + name).orElse(new Estimate(Double.NaN, Double.NaN, Double.NaN));
            classes.row(name, study.atRisk(c), study.cases(c), study.crudeEffectiveness(c), v);
            review(name, study.atRisk(c), study.cases(c), v.value());
            if (!Double.isNaN(v.value())) {
                parameters.add(new Waning(
                        name, Map.of(Outcome.ACQUISITION, Logistic.flat(Math.min(1, 1 - v.value())))));
            }
        }
        show("The crude 1 - risk ratio, beside v", classes.build());
        results().add("parameters", Tables.parameters(parameters));
        results().add("classes", classes.build());
        announceReplacing("classes", "crude");
        results().add("estimate", figure(fit));
    }

    private void review(String name, double atRisk, double cases, double v) {
        if (atRisk == 0) {
            warn("the class " + name + " has no members at risk, so it has no v, and parameters.csv leaves it out");
        } else if (cases == 0) {
            warn("the class " + name + " has no cases, so only one end of its interval says anything");
        }
        if (v < 0) {
            notice("a multiplier cannot exceed 1, so parameters.csv gives " + name
                    + " no protection, though its v is negative");
        }
    }

    private Set<Likelihood.Extra> extras() {
        Set<Likelihood.Extra> extras = EnumSet.noneOf(Likelihood.Extra.class);
        for (String name : fitted) {
            Require.that(
                    name.matches("size[-_]exponent|infectiousness"),
                    "--fit takes size-exponent and infectiousness, not " + name);
            extras.add(name.startsWith("size") ? Likelihood.Extra.SIZE_EXPONENT : Likelihood.Extra.INFECTIOUSNESS);
        }
        return extras;
    }

    private static Figure figure(Estimates fit) {
        Figure figure = new Figure(
                        "Household outbreaks, and what they say of each parameter",
                        Math.min(3, 1 + fit.profiles().size()))
                .caption("A 95% interval is where a profile lies below the dashed line. Index cases"
                        + " are not counted, nor are households too large to solve in full.");
        Panel sizes = figure.panel("Outbreak sizes")
                .x("Members infected", -0.5, fit.observed().size() - 0.5)
                .y("Households");
        for (int n = 0; n < fit.observed().size(); n++) {
            sizes.box(
                            Mark.FILLED,
                            Pen.numbered(8, "observed"),
                            n - 0.38,
                            0,
                            n - 0.02,
                            fit.observed().get(n))
                    .box(
                            Mark.FILLED,
                            Pen.numbered(0, "expected"),
                            n + 0.02,
                            0,
                            n + 0.38,
                            fit.expected().get(n));
        }
        for (Estimates.Profile profile : fit.profiles()) {
            SortedMap<Double, Double> deviances = profile.deviances();
            TableBuilder points = new TableBuilder("profile", "value", "deviance");
            deviances.forEach((value, deviance) -> points.row(value, Math.min(100, deviance)));
            Table table = points.build();
            figure.panel(profile.name())
                    .x("Value", deviances.firstKey(), deviances.lastKey() + 1e-9)
                    .y("Deviance", 0, 6)
                    .draw(Mark.DASHED, Pen.GREY, value -> Estimate.Z95 * Estimate.Z95)
                    .draw(Mark.LINE, Pen.numbered(6, "profile"), table, "value", "deviance");
        }
        return figure;
    }

    @Parameters(paramLabel = "FILE", description = "One row per person, or a table of final sizes.")
    private Path file = Path.of("");

    @Mixin
    private final TableOptions layout = new TableOptions();

    @Option(
            names = "--reference",
            paramLabel = "CLASS",
            description = "The unprotected class, unless it is none, unvaccinated, 0 or no.")
    private @Nullable String reference;

    @Option(
            names = "--fit",
            paramLabel = "NAME",
            split = ",",
            description = "Also fit size-exponent, infectiousness, or both.")
    private List<String> fitted = new ArrayList<>();

    @Mixin
    private final HouseholdOptions model = new HouseholdOptions();

    public static void main(String[] args) {
        new EstimateFromHouseholds().exit(args);
    }
}
