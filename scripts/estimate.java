//SOURCES ../lib/Setup.java
//FILES estimate.java

import immunity.cli.*;
import immunity.engine.Estimate;
import immunity.estimation.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.*;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

@Command(
        name = "estimate",
        description = "Estimate protection per attempt from a household study, by maximum likelihood.",
        footer = "  jbang scripts/estimate.java examples/simulated-study.csv --fit size-exponent --out results/study")
class EstimateFromHouseholds extends Script {
    @Override
    protected void run() {
        // # What protection per attempt do your households show?
        //
        // A leaky vaccine blocks each attempt at infection with probability $v$. People meet many attempts, so a
        // study's crude figure, 1 minus the ratio of risks, is not $v$. With the households themselves we can estimate
        // $v$ directly. Who was infected in the end has an exact probability, so no times of onset are needed.
        Set<Likelihood.Extra> extras = extras();
        results().expect("estimates", "parameters", "classes");
        if (extras.contains(Likelihood.Extra.INFECTIOUSNESS)) {
            results().expect("transmission");
        }
        if (extras.contains(Likelihood.Extra.SIZE_EXPONENT)) {
            noteNoEffect("--fit estimates it", "--size-exponent");
        }
        HouseholdStudy study = inputs().householdStudy(file, layout.layout(), reference, sampling, adjusted);
        Likelihood likelihood = new Likelihood(study, model.setting(inputs()), extras);
        say(
                "%.0f households, in %d patterns. Sampling: %s.",
                study.count(household -> true), study.counts().size(), study.sampling());
        TableBuilder counts = new TableBuilder("counts", "immunity", "at_risk", "infected");
        for (int c = 0; c < study.classes().size(); c++) {
            counts.row(study.classes().get(c), study.atRisk(c), study.cases(c));
        }
        show("The people at risk, as they were read", counts.build());

        // ## Fit
        //
        // The *likelihood* is the probability of all those outbreaks together, and we find the parameters that make it
        // highest. One is $v$ for each protected class. Another is the infection pressure $k$, which scales the
        // attempts that a case makes; `pair_risk` says the same as the chance of infecting an only housemate. An
        // interval holds the values that fit nearly as well, once the rest are refitted.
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

        // ## Does the model fit?
        //
        // An interval means little if it does not. A small $p$ is evidence against the model.
        Adequacy adequacy = fit.adequacy();
        say("%nLog-likelihood, person by person: %.2f. Parameters: %d.", adequacy.logLikelihood(), likelihood.size());
        say("Outbreak sizes against those expected: %s.", evidence(adequacy.sizes(), "there are too few to test"));
        if (study.classes().size() > 1 && !extras.contains(Likelihood.Extra.INFECTIOUSNESS)) {
            say("Protected cases less infectious: %s.", evidence(adequacy.infectiousness(), "there are none to test"));
        }
        double unsolved = study.count(household -> true)
                - fit.observed().stream().mapToDouble(n -> n).sum();
        if (unsolved > 0) {
            notice(Require.brief(unsolved)
                    + " households are in the fit, but are too large for the test of outbreak sizes");
        }

        // ## What we found
        //
        // A study would report the crude figure, and a model needs $v$. The gap between them is the paper's point. In
        // the figure, the *deviance* is twice the log-likelihood that is lost by holding one parameter at a value.
        TableBuilder classes =
                new TableBuilder("classes", "immunity", "at_risk", "infected", "crude", "v", "lower", "upper");
        List<Waning> parameters = new ArrayList<>();
        for (int c = 0; c < study.classes().size(); c++) {
            String name = study.classes().get(c);
            Estimate v = c == 0
                    ? new Estimate(0, 0, 0)
                    : fit.get("v:" + name).orElse(new Estimate(Double.NaN, Double.NaN, Double.NaN));
            classes.row(name, study.atRisk(c), study.cases(c), study.crudeEffectiveness(c), v);
            if (c == 0 || isUsable(study, c, v.value())) {
                parameters.add(new Waning(
                        name, Map.of(Outcome.ACQUISITION, Logistic.flat(Math.min(1, 1 - v.value())))));
            }
        }
        show("The crude 1 - risk ratio, beside v", classes.build());
        results().add("parameters", Tables.parameters(parameters));
        if (extras.contains(Likelihood.Extra.INFECTIOUSNESS)) {
            results().add("transmission", transmission(fit, parameters));
            notice("parameters.csv has v alone; give epidemic the infectiousness too,"
                    + " as --transmission transmission.csv");
        }
        fit.get("size_exponent")
                .ifPresent(exponent -> notice("parameters.csv does not hold the size exponent;"
                        + " give other scripts --size-exponent " + Require.brief(exponent.value())));
        results().add("classes", classes.build());
        results().add("estimate", figure(fit, classes.build()));
    }

    /** Each class's f_T, for all days. It was fitted directly, so there is no target to realise. */
    private Table transmission(Estimates fit, List<Waning> parameters) {
        TableBuilder rows = new TableBuilder("transmission", "immunity", "day", "target", "multiplier", "realised");
        for (Waning waning : parameters) {
            Estimate relative = fit.get("infectiousness:" + waning.immunity()).orElse(new Estimate(1, 1, 1));
            if (!(relative.value() <= 1)) {
                warn("transmission.csv gives " + waning.immunity() + " a multiplier of 1, because its infectiousness "
                        + (relative.value() > 1 ? "is above 1, and no multiplier may be" : "has no estimate"));
            }
            rows.row(waning.immunity(), 0, Double.NaN, relative.value() <= 1 ? relative.value() : 1.0, Double.NaN);
        }
        return rows.build();
    }

    /** Where all or none of either group are infected, the estimate is only the bound of the search. */
    private boolean isUsable(HouseholdStudy study, int immunity, double v) {
        String name = study.classes().get(immunity);
        for (int c : List.of(immunity, 0)) {
            if (study.cases(c) == 0 || study.cases(c) == study.atRisk(c)) {
                String lack = study.atRisk(c) == 0
                        ? "members at risk"
                        : study.cases(c) == 0 ? "cases" : "members who escaped";
                warn("the class " + study.classes().get(c) + " has no " + lack + ", so v cannot be estimated for "
                        + name + ", and parameters.csv leaves it out");
                return false;
            }
        }
        if (Double.isNaN(v)) {
            warn(name + " has no estimate of v, so parameters.csv leaves it out");
        } else if (v < 0) {
            notice("a multiplier cannot exceed 1, so parameters.csv gives " + name
                    + " no protection, though its v is negative");
        }
        return !Double.isNaN(v);
    }

    private static String evidence(double p, String untested) {
        return Double.isNaN(p) ? untested : p < 0.001 ? "p < 0.001" : String.format(Locale.ROOT, "p = %.3f", p);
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

    private static Figure figure(Estimates fit, Table classes) {
        boolean compares = classes.rowCount() > 1;
        Figure figure = new Figure(
                        "Household outbreaks, and what they say of each parameter",
                        Math.min(3, fit.profiles().size() + (compares ? 2 : 1)))
                .caption(
                        "Chance puts an observed count within its whisker 95% of the time, if the model is right. Index"
                                + " cases are not counted. A profile's 95% interval lies below the dashes.");
        if (compares) {
            drawProtection(figure.panel("Protection by class"), classes.dropRows(0));
        }
        drawSizes(figure.panel("Outbreak sizes"), fit);
        for (Estimates.Profile profile : fit.profiles()) {
            SortedMap<Double, Double> deviances = profile.deviances();
            TableBuilder points = new TableBuilder("profile", "value", "deviance");
            deviances.forEach((value, deviance) -> points.row(value, Math.min(100, deviance)));
            List<String> words = words(profile.name());
            figure.panel(words.get(0))
                    .x(words.get(1), deviances.firstKey(), deviances.lastKey() + 1e-9)
                    .y("Deviance", 0, 10)
                    .draw(Mark.DASHED, Pen.GREY, value -> Estimate.Z95 * Estimate.Z95)
                    .draw(Mark.LINE, Pen.numbered(6, "profile"), points.build(), "value", "deviance");
        }
        return figure;
    }

    /** A forest plot. Its axis stops at -1. */
    private static void drawProtection(Panel panel, Table classes) {
        double left = Math.max(
                -1,
                DoubleStream.concat(
                                DoubleStream.of(classes.doubleColumn("lower").asDoubleArray()),
                                DoubleStream.of(classes.doubleColumn("crude").asDoubleArray()))
                        .filter(Double::isFinite)
                        .reduce(0, Math::min));
        int count = classes.rowCount();
        panel.x("Protection", left, 1)
                .y("", 0, count)
                .draw(Mark.THIN, Pen.GREY, new double[] {0, 0}, new double[] {0, count});
        Pen fitted = Pen.numbered(1, "v, with its 95% interval");
        for (Row row : classes) {
            double y = count - row.getRowNumber() - 0.6;
            double[] interval = {row.getDouble("lower"), row.getDouble("upper")};
            String name = named(row.getString("immunity"));
            panel.label(
                            name.length() > 40 ? name.substring(0, 37) + "..." : name,
                            (left + 1) / 2,
                            y + Math.min(0.45, 0.12 * count),
                            count > 4 ? 11 : 13)
                    .draw(Mark.LINE, new Pen("", fitted.colour()), interval, new double[] {y, y})
                    .draw(Mark.SQUARES, fitted, new double[] {row.getDouble("v")}, new double[] {y})
                    .draw(
                            Mark.CIRCLES,
                            Pen.numbered(5, "crude 1 - risk ratio"),
                            new double[] {row.getDouble("crude")},
                            new double[] {y - Math.min(0.22, 0.06 * count)});
        }
    }

    private static void drawSizes(Panel panel, Estimates fit) {
        panel.x("Members infected", -0.5, fit.observed().size() - 0.5).y("Households");
        for (int n = 0; n < fit.observed().size(); n++) {
            Estimate expected = fit.adequacy().byChance().get(n);
            panel.box(
                            Mark.FILLED,
                            Pen.numbered(8, "observed"),
                            n - 0.38,
                            0,
                            n - 0.02,
                            fit.observed().get(n))
                    .box(Mark.FILLED, new Pen("expected", "#8fbbe0"), n + 0.02, 0, n + 0.38, expected.value())
                    .draw(Mark.LINE, Pen.BLACK, new double[] {n + 0.2, n + 0.2}, new double[] {
                        expected.low(), expected.high()
                    });
        }
    }

    /** A parameter's title and axis. */
    private static List<String> words(String parameter) {
        String whose = parameter.substring(parameter.indexOf(':') + 1);
        String category = whose.replaceFirst("=", " ");
        return switch (parameter.split(":", 2)[0]) {
            case "pair_risk" -> List.of("Risk in a household of two", "Chance of infecting the partner");
            case "community_escape" -> List.of("Escape from the community", "Chance of no infection outside");
            case "size_exponent" -> List.of("Dilution by household size", "Size exponent");
            case "v" -> List.of("Protection: " + named(whose), "Protection per attempt, v");
            case "infectiousness" -> List.of("Infectiousness: " + named(whose), "Relative to an unprotected case");
            case "pressure" -> List.of("Pressure at home: " + category, "Relative to the baseline");
            case "community_pressure" -> List.of("Pressure outside: " + category, "Relative to the baseline");
            default -> List.of("Susceptibility: " + category, "Relative to the baseline");
        };
    }

    /** A class that is only a code, such as 2 or yes, says nothing alone. */
    private static String named(String immunity) {
        return immunity.matches("\\P{L}*|.|yes|unknown") ? "class \"" + immunity + '"' : immunity;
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
            names = "--sampling",
            paramLabel = "HOW",
            description = "How households were found: through an index case (index), before any case (cohort), or for"
                    + " having a case, with no index marked (ascertained). Pooled studies take index+cohort or"
                    + " index+ascertained. Needed unless each household has an index case.")
    private @Nullable Sampling sampling;

    @Option(
            names = "--adjust",
            paramLabel = "COLUMN",
            description = "Adjust for a column of categories, such as the variant or an age group. Repeatable.")
    private List<String> adjusted = new ArrayList<>();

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
