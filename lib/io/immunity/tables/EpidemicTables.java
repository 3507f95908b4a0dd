package immunity.tables;

import static java.util.Objects.requireNonNull;

import immunity.engine.Census;
import immunity.engine.Epidemic;
import immunity.engine.Estimate;
import immunity.engine.Population;
import immunity.model.State;
import immunity.model.Stratum;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import tech.tablesaw.api.Table;

/** Summaries of epidemic runs as Tablesaw tables. Each takes the runs of every scenario, by the scenario's name. */
public final class EpidemicTables {
    private record Total(String name, ToDoubleFunction<Epidemic.Run> of) {
        double mean(List<Epidemic.Run> runs) {
            return runs.stream().mapToDouble(of).average().orElseThrow();
        }
    }

    private static final List<Total> TOTALS = List.of(
            new Total("infections", run -> run.census().entries(State.E)),
            new Total(
                    "reinfections",
                    run -> days(run.census()).map(run.census()::reinfections).sum()),
            new Total("admissions", run -> run.census().entries(State.H)),
            new Total(
                    "peak_in_hospital",
                    run -> days(run.census())
                            .map(day -> inHospital(run.census(), day))
                            .max()
                            .orElseThrow()),
            new Total("deaths", run -> run.census().entries(State.D)),
            new Total("doses", run -> (double) run.doses()));

    private EpidemicTables() {}

    /** {@code epidemic.csv}: each day's means over the runs, with the lowest and highest run for what is plotted. */
    public static Table daily(Map<String, List<Epidemic.Run>> scenarios) {
        TableBuilder table = new TableBuilder(
                "epidemic",
                "scenario",
                "day",
                "S",
                "E",
                "A",
                "P",
                "I",
                "H",
                "C",
                "D",
                "R",
                "infections",
                "reinfections",
                "infections_low",
                "infections_high",
                "hospital",
                "hospital_low",
                "hospital_high",
                "D_low",
                "D_high");
        scenarios.forEach((scenario, runs) -> {
            for (int day :
                    IntStream.rangeClosed(0, runs.get(0).census().lastDay()).toArray()) {
                List<Object> row = new ArrayList<>(List.of(scenario, day));
                for (State state : State.values()) {
                    row.add(over(runs, census -> census.count(state, day)).value());
                }
                Estimate infections = over(runs, census -> census.infections(day));
                Estimate dead = over(runs, census -> census.count(State.D, day));
                row.addAll(List.of(
                        infections.value(),
                        over(runs, census -> census.reinfections(day)).value()));
                row.addAll(List.of(infections.low(), infections.high(), over(runs, census -> inHospital(census, day))));
                row.addAll(List.of(dead.low(), dead.high()));
                table.row(row.toArray());
            }
        });
        return table.build();
    }

    /** {@code epidemic-by-group.csv}: the means over the runs for each age band and ethnicity. */
    public static Table byGroup(Map<String, List<Epidemic.Run>> scenarios, Population people) {
        int[] sizes = new int[people.strata().size()];
        IntStream.range(0, people.size()).forEach(person -> sizes[people.stratumIndex(person)]++);
        TableBuilder table = new TableBuilder(
                "by group", "scenario", "age", "ethnicity", "people", "infections", "admissions", "deaths");
        scenarios.forEach((scenario, runs) -> IntStream.range(0, sizes.length).forEach(i -> {
            ToDoubleFunction<State> mean =
                    state -> over(runs, census -> census.entries(state, i)).value();
            Stratum stratum = people.strata().get(i);
            table.row(
                    scenario,
                    stratum.age(),
                    stratum.ethnicity(),
                    sizes[i],
                    mean.applyAsDouble(State.E),
                    mean.applyAsDouble(State.H),
                    mean.applyAsDouble(State.D));
        }));
        return table.build();
    }

    /** The totals of each scenario, as means over its runs. */
    public static Table totals(Map<String, List<Epidemic.Run>> scenarios) {
        TableBuilder table = new TableBuilder(
                "totals",
                Stream.concat(Stream.of("scenario"), TOTALS.stream().map(Total::name))
                        .toArray(String[]::new));
        scenarios.forEach((scenario, runs) ->
                table.row(Stream.concat(Stream.of(scenario), TOTALS.stream().map(total -> total.mean(runs)))
                        .toArray()));
        return table.build();
    }

    /** How each total differs between two scenarios, with the standard error of the difference between paired runs. */
    public static Table change(Map<String, List<Epidemic.Run>> scenarios, String from, String to) {
        List<Epidemic.Run> before = requireNonNull(scenarios.get(from));
        List<Epidemic.Run> after = requireNonNull(scenarios.get(to));
        TableBuilder table = new TableBuilder("change", "total", "change", "standard_error", "percent");
        for (Total total : TOTALS) {
            SummaryStatistics changes = new SummaryStatistics();
            for (int run = 0; run < before.size(); run++) {
                changes.addValue(total.of.applyAsDouble(after.get(run)) - total.of.applyAsDouble(before.get(run)));
            }
            double error = changes.getN() > 1 ? Math.sqrt(changes.getVariance() / (double) changes.getN()) : Double.NaN;
            double share = total.mean(before) > 0 ? changes.getMean() / total.mean(before) : Double.NaN;
            table.row(total.name, changes.getMean(), Math.rint(10 * error) / 10, Math.rint(1000 * share) / 10);
        }
        return table.build();
    }

    private static int inHospital(Census census, int day) {
        return census.count(State.H, day) + census.count(State.C, day);
    }

    private static IntStream days(Census census) {
        return IntStream.rangeClosed(0, census.lastDay());
    }

    /** The mean of a quantity, with its range over the runs in place of an interval. */
    private static Estimate over(List<Epidemic.Run> runs, ToDoubleFunction<Census> quantity) {
        DoubleSummaryStatistics values =
                runs.stream().map(Epidemic.Run::census).mapToDouble(quantity).summaryStatistics();
        return new Estimate(values.getAverage(), values.getMin(), values.getMax());
    }
}
