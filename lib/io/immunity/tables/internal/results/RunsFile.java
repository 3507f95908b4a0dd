package immunity.tables.internal.results;

import immunity.calibration.ResponseCurve;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.tables.internal.Labels;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads another model's runs: {@code v,hsar} or {@code v,ve}, and perhaps {@code outcome} and {@code immune_by}. */
public final class RunsFile {
    private static final List<String> SOURCES = List.of("dose", "infection");

    private RunsFile() {}

    /** Fits their curves. */
    public static ResponseCurve read(Source source) {
        return source.questions().putAfter(() -> fit(source));
    }

    private static ResponseCurve fit(Source source) {
        Sheet file = new Sheet(source, "v", "hsar|attack_rate|sar", "ve|effectiveness", "k", "outcome", "immune_by")
                .require("v");
        String result = file.has("ve") && (!file.has("hsar") || file.columns().isChosen("ve")) ? "ve" : "hsar";
        file.require(result).columns().passOver(result.equals("ve") ? "hsar" : "ve");
        Map<Outcome, List<ResponseCurve.Run>> outcomes = new EnumMap<>(Outcome.class);
        Map<Outcome, List<ResponseCurve.Run>> recovered = new EnumMap<>(Outcome.class);
        Set<String> pressures = new LinkedHashSet<>();
        file.forEachRow(row -> {
            pressures.add(row.cell("k"));
            Require.that(
                    pressures.size() == 1,
                    "the runs are at several values of k, so they are not replicates; "
                            + file.layout().advice("where", row.heading("k") + "=VALUE", "keep one"));
            Outcome outcome = file.has("outcome") ? Labels.outcome(row) : Outcome.ACQUISITION;
            double v = Require.probability(row.heading("v"), row.fraction("v"));
            if (file.has("immune_by")
                    && Names.choose(row.heading("immune_by"), row.text("immune_by"), SOURCES)
                            .equals("infection")) {
                Require.that(result.equals("ve"), "runs of the recovered need ve, against people with no immunity");
                recovered
                        .computeIfAbsent(outcome, key -> new ArrayList<>())
                        .add(new ResponseCurve.Run(v, row.fraction("ve")));
                return;
            }
            outcomes.computeIfAbsent(outcome, key -> new ArrayList<>())
                    .add(new ResponseCurve.Run(
                            v,
                            Require.between(
                                    row.heading(result), row.fraction(result), result.equals("ve") ? -1 : 0, 1)));
        });
        // Runs at one v are taken as replicates, which they are not if they are of two scenarios.
        file.askOfUnused(
                row -> List.of(row.cell("v"), row.cell("outcome"), row.cell("immune_by")),
                List.of(),
                List.of(file.layout().choosingRows()));
        if (outcomes.isEmpty()) {
            throw file.errorInHeader("there are runs of the recovered only; add those of the dosed");
        }

        ResponseCurve curve = file.build(() -> ResponseCurve.byOutcome(source.name(), outcomes, result.equals("hsar")));
        if (outcomes.entrySet().stream()
                .anyMatch(own -> curve.forOutcome(own.getKey()).runs().size()
                        < own.getValue().size())) {
            file.notice("the runs at each v are identical, so each counts once; give every run its own seed");
        }
        return recovered.isEmpty() ? curve : file.build(() -> curve.withRecovered(recovered));
    }
}
