package immunity.tables;

import immunity.model.AgeBand;
import immunity.model.Logistic;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** One combination of {@link RoundTripTest}'s options, with the true multipliers behind its table. */
record Trial(List<String> choices, long seed) {
    List<AgeBand> bands() {
        return Stream.of(choices.get(0).split(" "))
                .map(band -> band.replace("+", "-" + AgeBand.OLDEST).split("-"))
                .map(ends -> new AgeBand(Integer.parseInt(ends[0]), Integer.parseInt(ends[1])))
                .toList();
    }

    boolean isStudies() {
        return choices.get(4).equals("studies");
    }

    /** A band's curves have one design, but each estimate may have its own. */
    String design(int band, int row) {
        List<String> all = List.of("rate", "household", "exposure", "contacts", "risk");
        return switch (choices.get(1)) {
            case "none" -> "";
            case "mixed" -> all.get((band + (isStudies() ? row : 0)) % all.size());
            default -> choices.get(1);
        };
    }

    Map<AgeBand, Multipliers> truth(double day) {
        Random random = new Random(seed);
        Map<AgeBand, Multipliers> f = new LinkedHashMap<>();
        bands().forEach(band -> f.put(
                band,
                Multipliers.NONE
                        .with(
                                Outcome.ACQUISITION,
                                new Logistic(0.9, 0.004 + 0.003 * random.nextDouble(), 100 + 150 * random.nextDouble())
                                        .at(day))
                        .with(Outcome.HOSPITALISATION, new Logistic(0.9, 0.002, 400 * random.nextDouble()).at(day))));
        return f;
    }
}
