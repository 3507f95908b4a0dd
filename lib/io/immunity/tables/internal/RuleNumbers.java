package immunity.tables.internal;

import immunity.model.Require;
import immunity.targets.Window;
import java.util.List;

/** The rows of {@code target-rules.csv}, which also say how the days of a study or a dose are counted. */
public record RuleNumbers(
        double criticalEarly, double criticalLate, double plateauDay, double daysToPeak, double openWindowDays) {
    private static final List<String> NAMES = List.of(
            "critical_multiplier_early", "critical_multiplier_late", "plateau_day", "days_to_peak", "open_window_days");

    public static RuleNumbers read(Sources sources) {
        double[] values = NAMES.stream()
                .mapToDouble(ModelFiles.parameters(
                        sources.data("target-rules.csv"),
                        NAMES,
                        (name, value) -> name.startsWith("critical")
                                ? Require.probability(name, value)
                                : Require.between(name, value, name.equals("plateau_day") ? 1 : 0, Window.LATEST_DAY)))
                .toArray();
        return new RuleNumbers(values[0], values[1], values[2], values[3], values[4]);
    }
}
