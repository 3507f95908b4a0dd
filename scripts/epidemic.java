//SOURCES ../lib/Setup.java
//FILES epidemic.java

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import immunity.theory.*;
import java.nio.file.Path;
import java.util.*;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tech.tablesaw.api.Table;

@Command(
        name = "epidemic",
        description = "A year on a national network: no immunity, plugged in, and calibrated.",
        footer = "  jbang scripts/epidemic.java --people 5000000 --runs 1 --scenario calibrated --out results/nation")
class NationalEpidemic extends Script {
    @Override
    protected void run() {
        // # What difference does calibration make to a whole country's epidemic?
        //
        // Immunity acts through multipliers on the chance of each outcome, from infection to death. We compare three
        // scenarios:
        //
        // - **none**: neither doses nor past infection protect.
        // - **plug-in**: the protection that a study observes is taken as the protection against each attempt.
        // - **calibrated**: the multipliers are those under which the model shows that protection in households.
        //
        // First the calibrated multipliers, from the paper's targets or your file. With draws, each run has its own.
        // `--transmission` adds [a sixth multiplier](onward-transmission.html), on the attempts that a case makes.
        results().expect("epidemic", "epidemic-by-group");
        checkOptions();
        Optional<Saved> saved = stored.read(inputs(), design, pressure);
        var onward = Optional.ofNullable(transmissionFile).map(inputs()::transmission);
        onward.ifPresent(file -> pressure.adopt(file.madeFor()));
        HouseholdTheory theory = pressure.theory(inputs());
        Design study = design.design(this, List.of());
        Model model = Model.of(theory.under(study));
        saved.ifPresent(file -> file.compareWith(theory.under(study)));
        List<List<Waning>> all = multipliers(saved, theory);
        List<List<Waning>> draws =
                forRuns(onward.map(file -> file.addTo(all, theory)).orElse(all));

        // A file may lack some of the nine classes. Curves that we supply for them are the same in both scenarios, so
        // that any difference is due to yours.
        Supplier<Waning> bundled =
                () -> Calibration.table(inputs().targets().get(ImmunityClass.INFECTION.ordinal()), theory);
        UnaryOperator<List<Waning>> nine =
                saved.map(file -> file.nineClasses(classes, bundled)).orElse(own -> own);
        List<List<Waning>> calibrated = draws.stream().map(nine).toList();

        // ## The country
        //
        // People meet at home and in other groups. The infection pressure $k$ scales the attempts that a case makes in
        // each. Every scenario meets the same people, doses and imported infections.
        Setting setting = theory.setting();
        Network network = contacts.network(this, setting.households(), Math.min(threads(), runs));
        Epidemic epidemic = new Epidemic(network, inputs().importsPerMillion(), days);
        say("%s, for %d days from %s, at k = %.3f.%n%s", network, days, contacts.start(), setting.k(), CAVEAT);
        if (chosen.contains("plug-in")) {
            say("The plug-in scenario takes what a study of the design %s would report as its multipliers.", study);
        }
        results().prepareToDraw();
        show("The households, with the risks per infection", Tables.households(setting.households()));

        // Run each scenario several times, since chance matters even in a large population.
        Map<String, List<Epidemic.Run>> scenarios = new LinkedHashMap<>();
        for (String name : SCENARIOS.stream().filter(chosen::contains).toList()) {
            List<List<Waning>> immunity =
                    switch (name) {
                        case "none" -> List.of(List.of());
                        case "plug-in" ->
                            draws.stream()
                                    .map(one -> nine.apply(pluggedIn(one, model, theory)))
                                    .toList();
                        default -> calibrated;
                    };
            scenarios.put(name, simulate(name, epidemic, setting, immunity));
        }

        // ## What we found
        //
        // Wherever a study sees less than the protection per attempt, a plugged-in vaccine blocks too few, and each
        // extra case may infect others. To see what that adds up to, compare the scenarios.
        scenarios.forEach((name, results) -> explainQuiet(name, results, epidemic));
        show("Totals, as means over the runs", EpidemicTables.totals(scenarios));
        if (chosen.containsAll(List.of("plug-in", "calibrated"))) {
            show(
                    "What calibration changes; a change within two standard errors may be chance",
                    EpidemicTables.change(scenarios, "plug-in", "calibrated"));
        }

        // With no options, calibration prevents about one infection in twelve and a quarter of the peak in hospital,
        // while any effect on deaths is lost in the noise. These changes are small beside that of having immunity at
        // all, because at the default pressure a plugged-in $v$ is too low by only 0.09 or less. So calibration would
        // change a forecast of hospital beds there, but not the case for vaccinating. The gap in $v$ grows with $k$.
        //
        // Below are the same runs, day by day and then by age and ethnicity. In the synthetic population, people of one
        // age mix and are vaccinated alike, whatever their ethnicity. So their rates of infection are **equal by
        // construction**, and any gap in admissions or deaths comes from `severity.csv` or from chance. Neither is a
        // finding about New Zealand.
        report(scenarios, network);
    }

    private void report(Map<String, List<Epidemic.Run>> scenarios, Network network) {
        Table daily = EpidemicTables.daily(scenarios);
        Table groups = EpidemicTables.byGroup(scenarios, network.people());
        results().add("epidemic", daily);
        results().add("epidemic-by-group", groups);
        List<String> names = List.copyOf(scenarios.keySet());
        List<Stratum> strata = network.people().strata();
        results().add("epidemic", overTime(daily, names, network));
        results().add("epidemic-by-group", byGroup(groups, names, strata));
    }

    /** The draws of the user's file, or else one set for the paper's targets. */
    private List<List<Waning>> multipliers(Optional<Saved> saved, HouseholdTheory theory) {
        return saved.map(Saved::draws)
                .orElseGet(() -> List.of(
                        Workers.map(threads(), inputs().targets(), target -> Calibration.table(target, theory))));
    }

    /** One set of multipliers, or a draw for each run. */
    private List<List<Waning>> forRuns(List<List<Waning>> draws) {
        if (draws.size() > 1) {
            Require.that(
                    runs <= draws.size(),
                    stored.file() + " has " + draws.size() + " draws, too few for --runs " + runs);
            notice("each run takes one draw, so " + runs + " of the " + draws.size()
                    + " are used; the pressure is the same in all");
        }
        return draws.subList(0, Math.min(runs, draws.size()));
    }

    /** The runs of one scenario. Each has its own seed, and its own draw of the immunity if there are several. */
    private List<Epidemic.Run> simulate(String name, Epidemic epidemic, Setting setting, List<List<Waning>> draws) {
        List<Contagion> contagions = draws.stream()
                .map(immunity -> Contagion.withReinfection(setting.disease(), setting.k(), immunity))
                .toList();
        return Progress.of(
                name,
                (long) runs * days,
                step -> Workers.map(
                        threads(),
                        IntStream.range(0, runs).boxed().toList(),
                        run -> epidemic.run(contagions.get(run % contagions.size()), Seeds.derive(seed(), run), step)));
    }

    /** The plug-in scenario is what a modeller gets by taking the observed protection as the multipliers themselves. */
    private List<Waning> pluggedIn(List<Waning> calibrated, Model model, HouseholdTheory theory) {
        // A table ends where it ends. A logistic goes on waning, in people who were dosed years before the start too.
        int longest = Math.min(Epidemic.MOST_DAYS, days + 3 * Curve.LAST_DAY);
        int lastDay = calibrated.stream()
                .flatMap(waning -> waning.curves().values().stream())
                .mapToInt(curve -> curve instanceof DailyCurve daily ? daily.lastDay() : longest)
                .reduce(1, Math::max);
        List<Waning> five = calibrated.stream()
                .map(one -> new Waning(one.immunity(), one.curves(), one.ages()))
                .toList();
        List<Realised> seen = model.realised(five, lastDay, threads());

        List<Waning> plugged = new ArrayList<>();
        for (Waning own : calibrated) {
            Waning one = Calibration.plugIn(seen.get(plugged.size()).asTarget(outcome -> true, Map.of()));
            plugged.add(
                    own.hasTransmission()
                            ? one.withTransmission(DailyCurve.of(
                                    longest, day -> Math.min(1, 1 - theory.transmission(own.at(day)))))
                            : one);
        }
        return plugged;
    }

    private void explainQuiet(String scenario, List<Epidemic.Run> results, Epidemic epidemic) {
        if (results.stream().allMatch(run -> run.census().entries(State.E) == 0)) {
            double attempts =
                    epidemic.importsPerMillion() * epidemic.network().people().size() * days / 1e6;
            notice(String.format(
                    Locale.ROOT,
                    "nobody was infected in the scenario %s. Infection only starts from imports, and"
                            + " a run expects %.3g attempts from abroad; %s",
                    scenario,
                    attempts,
                    attempts * runs < 5 || scenario.equals("none")
                            ? "raise the rate in an imports.csv under --data, or run for more --days"
                            : "immunity blocked them all"));
        }
    }

    private void checkOptions() {
        Require.between("--runs", runs, 1, 1000);
        Require.between("--days", days, 1, Epidemic.MOST_DAYS);
        Require.that(SCENARIOS.containsAll(chosen), "--scenario must be among " + SCENARIOS + ", but is " + chosen);
        Require.that(classes.isEmpty() || stored.file() != null, "--class needs --parameters FILE");
        if (!chosen.contains("plug-in")) {
            noteNoEffect("it is for the plug-in scenario", "--design", "--coverage", "--attack-rate");
        }
        if (chosen.stream().allMatch("none"::equals)) {
            noteNoEffect("nobody has immunity in the scenario none", "--parameters", "--class", "--transmission");
        }
    }

    /** Rates by age: for each scenario with immunity, and then for each ethnicity in the last. */
    private static Figure byGroup(Table groups, List<String> names, List<Stratum> strata) {
        String last = names.get(names.size() - 1);
        Figure figure = new Figure("The epidemic by age and ethnicity", 3)
                .caption("Each point is an age band, drawn at its middle. Small groups are noisy. In the synthetic"
                        + " population, infection does not depend on ethnicity. " + CAVEAT);
        List<String> ethnicities =
                strata.stream().map(Stratum::ethnicity).distinct().toList();
        for (boolean byEthnicity : List.of(false, true)) {
            for (String total : List.of("infections", "admissions", "deaths")) {
                Panel panel = figure.panel(byEthnicity ? total + ": " + last : total)
                        .x("Age", 0, 90)
                        .y("Per 1,000 people");
                if (byEthnicity) {
                    ethnicities.forEach(name -> rates(
                            panel,
                            Pen.numbered(1 + ethnicities.indexOf(name) % 5, name),
                            Tables.where(Tables.where(groups, "scenario", last), "ethnicity", name),
                            total,
                            strata));
                } else {
                    names.stream()
                            .filter(name -> !name.equals("none") || names.size() == 1)
                            .forEach(name -> rates(
                                    panel,
                                    PENS.get(SCENARIOS.indexOf(name)),
                                    Tables.where(groups, "scenario", name),
                                    total,
                                    strata));
                }
            }
        }
        return figure;
    }

    private static void rates(Panel panel, Pen pen, Table rows, String total, List<Stratum> strata) {
        TableBuilder rates = new TableBuilder("rates", "age", "rate");
        strata.stream().map(Stratum::age).distinct().forEach(band -> {
            Table own = Tables.where(rows, "age", band);
            rates.row(
                    (band.from() + band.lastSpread() + 1) / 2.0,
                    1000
                            * own.numberColumn(total).sum()
                            / own.numberColumn("people").sum());
        });
        panel.draw(Mark.LINE, pen, rates.build(), "age", "rate").draw(Mark.CIRCLES, pen, rates.build(), "age", "rate");
    }

    /** Without immunity the epidemic dwarfs the other two, so they get a second row to themselves. */
    private Figure overTime(Table daily, List<String> names, Network network) {
        Figure figure = new Figure(
                        String.format(
                                Locale.ROOT,
                                "An illustrative epidemic in %,d people",
                                network.people().size()),
                        3)
                .key(Mark.SHADED, "range of the runs")
                .caption("Lines are means over the runs (" + runs
                        + " each). In \"none\", neither doses nor past infection protect. " + CAVEAT);

        row(figure, daily, names, "");
        if (names.size() > 1 && names.contains("none")) {
            row(figure, daily, names.subList(1, names.size()), ", with immunity");
        }
        return figure;
    }

    private void row(Figure figure, Table daily, List<String> names, String suffix) {
        String axis = "Days since " + contacts.start();
        Panel infections = figure.panel("Infections" + suffix).x(axis, 0, days).y("New infections a day");
        Panel hospital = figure.panel("In hospital" + suffix).x(axis, 0, days).y("People in H or C");
        Panel deaths = figure.panel("Deaths" + suffix).x(axis, 0, days).y("Deaths so far");
        for (String name : names) {
            Pen pen = PENS.get(SCENARIOS.indexOf(name));
            Table scenario = Tables.where(daily, "scenario", name);
            infections.band(pen, scenario, "day", "infections");
            hospital.band(pen, scenario, "day", "hospital");
            deaths.band(pen, scenario, "day", "D");
        }
    }

    private static final String CAVEAT =
            "This is an illustration on assumed contacts, and not a fit to the 2022 epidemic.";
    private static final List<String> SCENARIOS = List.of("none", "plug-in", "calibrated");
    private static final List<Pen> PENS =
            List.of(Pen.numbered(8, "none"), Pen.numbered(6, "plug-in"), Pen.numbered(0, "calibrated"));

    @Mixin
    private final NetworkOptions contacts = new NetworkOptions();

    @Option(names = "--runs", paramLabel = "N", description = "Runs of each scenario (default: 5).")
    private int runs = 5;

    @Option(names = "--days", paramLabel = "N", description = "Length of a run (default: 365).")
    private int days = 365;

    @Option(
            names = "--scenario",
            paramLabel = "NAME",
            split = ",",
            description = "Run only these of none, plug-in and calibrated.")
    private List<String> chosen = SCENARIOS;

    @Mixin
    private final SavedOptions stored = new SavedOptions();

    @Option(
            names = "--transmission",
            paramLabel = "FILE",
            description = "A transmission.csv for the same classes, which makes protected cases less infectious.")
    private @Nullable Path transmissionFile;

    @Option(
            names = "--class",
            paramLabel = "OURS=THEIRS",
            description = "Which class of that file is which, as in dose1=vaccinated.")
    private List<String> classes = new ArrayList<>();

    @Mixin
    private final DesignOptions design = new DesignOptions();

    @Mixin
    private final PressureOptions pressure = new PressureOptions();

    public static void main(String[] args) {
        new NationalEpidemic().exit(args);
    }
}
