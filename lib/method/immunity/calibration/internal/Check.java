package immunity.calibration.internal;

import immunity.calibration.internal.ForwardMap.Band;
import immunity.model.Design;
import immunity.model.Waning;
import immunity.targets.Report;
import immunity.targets.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The parameters of one class's bands, put through the forward map and compared with rows. */
public final class Check {
    /** A row, beside the mean protection that the parameters show over its window, under its own design. */
    public record Row(Report report, double realised) {
        public double gap() {
            return realised - report.study().estimate();
        }
    }

    private final ForwardMap map;
    private final List<Waning> parameters;
    private final int lastDay;
    private final Map<List<Band>, Polyline> realised = new ConcurrentHashMap<>();

    public Check(ForwardMap map, List<Waning> parameters, int lastDay) {
        this.map = map;
        this.parameters = parameters;
        this.lastDay = lastDay;
    }

    /** What each band shows on each day under one design; null is the model's own. */
    public Polyline byDesign(@Nullable Design design) {
        return under(parameters.stream()
                .map(waning -> new Band(waning.ages(), map.foreign(design)))
                .toList());
    }

    /** Compares this class's rows that end by the last day, each with every band that has some of its ages. */
    public List<Row> against(List<Report> reports) {
        List<Row> rows = new ArrayList<>();
        for (Report report : reports) {
            Study study = report.study();
            for (int i = 0; i < parameters.size(); i++) {
                int band = i;
                Waning waning = parameters.get(band);
                if (waning.immunity().equals(study.immunity())
                        && waning.ages().shareIn(report.ages()) > 0
                        && study.window().to() <= lastDay + 0.5) {
                    Polyline shown = byDesign(report.design());
                    rows.add(new Row(
                            report,
                            study.window()
                                    .mean(day ->
                                            shown.at(day)[band][study.outcome().ordinal()])));
                }
            }
        }
        return rows;
    }

    Polyline under(List<Band> bands) {
        return realised.computeIfAbsent(bands, key -> map.realised(bands, parameters, lastDay));
    }
}
