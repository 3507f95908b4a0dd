package immunity.tables;

import immunity.engine.Census;
import immunity.engine.Epidemic;
import immunity.engine.Estimate;
import immunity.model.State;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Summaries of epidemic runs as Tablesaw tables. Each takes the runs of every scenario, by the scenario's name. */
public final class EpidemicTables {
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

    /** The totals of each scenario, as means over its runs. */
    public static Table totals(Map<String, List<Epidemic.Run>> scenarios) {
        TableBuilder table = new TableBuilder(
                "Totals, as means over the runs",
                "scenario",
                "infections",
                "reinfections",
                "admissions",
                "peak_in_hospital",
                "deaths",
                "doses");
        scenarios.forEach((scenario, runs) -> table.row(
                scenario,
                over(runs, census -> census.entries(State.E)).value(),
                over(runs, census -> days(census).map(census::reinfections).sum())
                        .value(),
                over(runs, census -> census.entries(State.H)).value(),
                over(
                                runs,
                                census -> days(census)
                                        .map(day -> inHospital(census, day))
                                        .max()
                                        .orElseThrow())
                        .value(),
                over(runs, census -> census.entries(State.D)).value(),
                runs.stream().mapToLong(Epidemic.Run::doses).average().orElseThrow()));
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
