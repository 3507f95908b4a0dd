//SOURCES ../lib/Setup.java
//FILES onward-transmission.java

import static immunity.model.Outcome.*;
import static java.util.Objects.requireNonNull;

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.tables.*;
import immunity.tables.OnwardEvidence.*;
import immunity.theory.*;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.*;
import java.util.function.*;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.*;
import tech.tablesaw.api.*;

@Command(
        name = "onward-transmission",
        description = "One more step: the multiplier that gives an observed protection from passing infection on.",
        footer = "  jbang scripts/onward-transmission.java examples/onward.csv --hsar 0.35 --out results/onward")
class OnwardTransmission extends Script {
    @Override
    protected void run() {
        // # How much less infectious is a protected case?
        //
        // The paper assumes that immunity does not make a case less infectious. Here it does: a case makes $f_T$ times
        // as many attempts to infect others. A study cannot count attempts. It finds cases, follows their unprotected
        // contacts at home, and reports an effectiveness against transmission:
        //
        // $$V_T = 1 - \frac{\text{attack rate from a protected case}}{\text{attack rate from an unprotected one}}$$
        //
        // That is not $1 - f_T$, for two reasons. A contact meets many attempts, so losing a few often changes nothing.
        // And a multiplier $f_P$ on the chance of symptoms adds to it, since cases without symptoms are less
        // infectious. To *plug in* is to set $f_T = 1 - V_T$. With no FILE, we start with a study that reports 0.22.
        results().expect("transmission", "lowered-targets");
        Optional<Saved> saved = stored.read(inputs(), design, pressure);
        HouseholdTheory theory = pressure.theory(inputs());
        ExactInversion inversion = new ExactInversion(theory);
        if (file == null) {
            TableBuilder rows = new TableBuilder("example", "f_P", "V_T if f_T is 1", "V_T plugged in", "f_T needed");
            for (Multipliers f : List.of(Multipliers.NONE, Multipliers.NONE.with(SYMPTOMS, 0.72))) {
                double plugged = theory.transmission(f.withTransmission(1 - 0.22));
                rows.row(f.symptoms(), theory.transmission(f), plugged, inversion.transmission(0.22, f));
            }
            show("A reported 0.22, without and with protection from symptoms", rows.build());
        }

        // ## The targets, and the other multipliers
        //
        // A FILE gives the targets $V_T(t)$, where $t$ is the days from peak immunity to the case's exposure. The other
        // multipliers come from `--parameters`, or are 1. With no FILE, we take the curves for transmission from
        // Golding's antibody model, which the paper leaves out, and calibrate the rest to the paper's own targets.
        OnwardEvidence evidence = readTargets();

        HouseholdTheory study = theory.under(design.design(this, List.of())).requireSolvable();
        saved.ifPresent(own -> own.compareWith(study));
        List<Waning> others = file == null
                ? Workers.map(threads(), inputs().targets(), target -> Calibration.table(target, study))
                : saved.map(Saved::parameters).orElse(List.of());

        // ## Calibrate
        //
        // For each class and day, find the $f_T$ at which the exact theory shows the target. If protection from
        // symptoms already gives more than that, $f_T$ stays at 1.
        List<Waning> calibrated = new ArrayList<>();
        for (String immunity : evidence.classes()) {
            Curve target = evidence.target(immunity);
            Waning before = multipliersOf(immunity, others);
            Curve fT = DailyCurve.of(evidence.lastDay(), t -> inversion.transmission(target.at(t), before.at(t)));
            calibrated.add(before.withTransmission(fT));
        }
        Table daily = tabulate(evidence, calibrated, theory);
        results().add("transmission", Tables.madeFor(daily.rejectColumns("plug_in", "alone"), theory));
        show("Day 0. V_T is realised with f_T, plug_in with 1 - target, alone with 1", Tables.at(daily, "day", 0));

        // The theory could be wrong, so run the study on the engine too: a protected index case in each household.
        // With no FILE, the figure also has the estimates of a study in prisons, which the last section describes.
        HouseholdExperiment engine = EngineCheck.experiment(theory, sample(20_000), seed(), threads());
        EngineCheck check = EngineCheck.ofTransmission(calibrated, evidence.lastDay(), theory, engine);
        String source = file == null ? " The targets are Golding's. " + STAND_INS : "";
        Function<String, Optional<Estimate>> prisons = name -> file == null ? Optional.of(tan(name)) : Optional.empty();
        results().add("onward-transmission", OnwardFigure.of(evidence, theory, daily, check, prisons, source));

        // ## A side effect
        //
        // Protected people now infect each other less, so a study sees a little more effectiveness against acquisition,
        // $V_E$, than it did. How much depends on its design. If FILE has rows for acquisition in the classes of
        // `--parameters`, we judge $V_E$ by them. If it misses them, `lowered-targets.csv` has targets that will do.
        Table rises = rises(calibrated, evidence.lastDay(), study.within(1e-4));
        show("The largest rise in V_E, under the design " + study.design(), rises);
        List<Waning> given = calibrated.stream()
                .filter(one -> find(one.immunity(), others).isPresent())
                .toList();
        Acquisition side = evidence.acquisition(given, study, design.choice(), this::notice, doubts::add);
        side.lowered().ifPresent(rows -> results().add("lowered-targets", rows));

        // ## What we found
        //
        // Plugging in usually protects too little, as it does for acquisition. But it can protect too much, where fewer
        // symptoms already explain most of the target. Read any warnings before you use `transmission.csv`.
        Judged judged = evidence.judge(calibrated, theory, check.verdict(), doubts);
        judged.notices().forEach(this::notice);
        judged.warnings().forEach(this::warn);
        if (file == null) {
            require(check.verdict());
        } else {
            Judgement onRows = judged.verdict();
            require(new Judgement(onRows.grade(), (onRows.reason() + " " + side.gap()).strip()));
        }

        // ## With no FILE: what does the paper's assumption cost?
        //
        // Tan et al. (2023) followed the contacts of Omicron cases in Californian prisons. They pool the doses and the
        // times since them, so they only show whether Golding's curves are of the right size. `alone` is what the
        // paper's model shows without meaning to. Then we run [the national epidemic](epidemic.html) with and without
        // $f_T$. By default it prevents about as many infections as calibrating the other five multipliers does.
        if (file == null) {
            TableBuilder means = new TableBuilder("", "immunity", "alone", "golding", "tan", "tan_low", "tan_high");
            for (String name : evidence.classes()) {
                Table year = Tables.where(daily, "immunity", name);
                double alone = year.doubleColumn("alone").mean();
                means.row(name, alone, year.doubleColumn("target").mean(), tan(name));
            }
            show("V_T as a mean over the year, beside Tan et al. and their 95% interval", means.build());
            Households homes = theory.setting().households();
            SyntheticPopulation people = inputs().syntheticPopulation(homes, LocalDate.of(2022, 1, 1), null);
            Epidemic epidemic = new Epidemic(people.draw(sample(200_000), seed()), inputs().importsPerMillion(), 365);
            Map<String, List<Epidemic.Run>> runs = new LinkedHashMap<>();
            runs.put("without", fiveRuns(epidemic, others, theory.setting()));
            runs.put("with", fiveRuns(epidemic, calibrated, theory.setting()));
            show("An illustrative year, without and with f_T: means over five runs", EpidemicTables.totals(runs));
            Table change = EpidemicTables.change(runs, "without", "with");
            show("What f_T changes; a change within two standard errors may be chance", change);
            results().add("onward-epidemic", change);
        }
    }

    private OnwardEvidence readTargets() {
        if (file != null) {
            return inputs().onward(file, layout.layout(), (open, rows) -> pressure.ask(open));
        }
        boolean plain = stored.file() == null && layout.layout().isEmpty();
        Require.that(plain, "--parameters and the options for a table's layout need a FILE with rows for transmission");
        say("%nThere is no FILE, so the targets are Golding's. %s", STAND_INS);
        return inputs().onward(inputs().onwardBaseline());
    }

    /** The class of this name, as its file spells it, or else one with no other protection. */
    private Waning multipliersOf(String immunity, List<Waning> others) {
        Waning own = find(immunity, others).orElse(Waning.constant(immunity, Multipliers.NONE));
        Require.that(
                own.ages().equals(AgeBand.ALL),
                stored.file() + ": " + immunity + " has age bands, but f_T has none; calibrate it for all ages");
        if (others.isEmpty()) {
            notice("with no --parameters, the other multipliers are 1, so f_T supplies all of the protection;"
                    + " in a model that also prevents symptoms, it would give too much");
        }
        List<String> names = others.stream().map(Waning::immunity).distinct().toList();
        Require.that(
                others.isEmpty() || others.contains(own),
                stored.file() + " has no class " + immunity + ", but only " + names
                        + "; name the classes as you did for calibrate, or choose among them with --where");
        return own;
    }

    private static Optional<Waning> find(String name, List<Waning> all) {
        return all.stream().filter(one -> one.immunity().equalsIgnoreCase(name)).findFirst();
    }

    /** Each class and day, with V_T when f_T is calibrated, when it is 1 minus the target, and when it is 1. */
    private static Table tabulate(OnwardEvidence evidence, List<Waning> calibrated, HouseholdTheory theory) {
        TableBuilder rows = new TableBuilder(
                "all", "immunity", "day", "target", "multiplier", "realised", "extrapolated", "plug_in", "alone");
        for (Waning waning : calibrated) {
            String name = waning.immunity();
            for (int day = 0; day <= evidence.lastDay(); day++) {
                Multipliers f = waning.at(day);
                double target = evidence.target(name).at(day);
                double plugged = theory.transmission(f.withTransmission(1 - target));
                double alone = theory.transmission(f.withTransmission(1));
                boolean beyond = evidence.isExtrapolated(name, day);
                rows.row(name, day, target, f.transmission(), theory.transmission(f), beyond, plugged, alone);
            }
        }
        return rows.build();
    }

    /** Each class's largest rise in V_E, among thirteen evenly spaced days. */
    private static Table rises(List<Waning> calibrated, int lastDay, Response study) {
        TableBuilder rows = new TableBuilder("rises", "immunity", "rise");
        Function<Multipliers, Double> ve =
                f -> requireNonNull(study.protection(f).get(ACQUISITION));
        for (Waning waning : calibrated) {
            double most = 0;
            for (int step = 0; step <= 12; step++) {
                Multipliers f = waning.at(step * lastDay / 12.0);
                most = Math.max(most, ve.apply(f) - ve.apply(f.withTransmission(1)));
            }
            rows.row(waning.immunity(), most);
        }
        return rows.build();
    }

    /** The estimate of Tan et al. for the group that holds one of the paper's classes. */
    private Estimate tan(String name) {
        ImmunityClass immunity = ImmunityClass.named(name).orElseThrow();
        String group = immunity.doses() == 0 ? "infection" : immunity.infected() ? "both" : "vaccinated";
        Table groups = inputs().published("prison-transmission.csv");
        Row row = Tables.where(groups, "immunity", group).row(0);
        return new Estimate(row.getDouble("ve"), row.getDouble("lower"), row.getDouble("upper"));
    }

    private List<Epidemic.Run> fiveRuns(Epidemic epidemic, List<Waning> immunity, Setting setting) {
        Contagion contagion = Contagion.withReinfection(setting.disease(), setting.k(), immunity);
        List<Integer> runs = List.of(0, 1, 2, 3, 4);
        return Workers.map(threads(), runs, run -> epidemic.run(contagion, Seeds.derive(seed(), run), () -> {}));
    }

    /** Warnings of this script's own, which count in the verdict. */
    private final List<String> doubts = new ArrayList<>();

    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "Curves or study estimates, with rows for transmission.")
    private @Nullable Path file;

    @Mixin
    private final EvidenceOptions layout = new EvidenceOptions();

    @Mixin
    private final SavedOptions stored = new SavedOptions();

    @Mixin
    private final DesignOptions design = new DesignOptions();

    @Mixin
    private final PressureOptions pressure = new PressureOptions();

    public static void main(String[] args) {
        new OnwardTransmission().exit(args);
    }
}
