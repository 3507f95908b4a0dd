package immunity.tables;

import immunity.model.Curve;
import immunity.model.Outcome;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What a file says about protection: either curves, ready to calibrate to, or study estimates. The other is empty. */
public record Evidence(List<Target> curves, List<Study> studies) {
    public Evidence {
        curves = List.copyOf(curves);
        studies = List.copyOf(studies);
    }

    /** Gives each class a curve for acquisition, keeps its outcomes in order, and says what that assumed. */
    static Evidence ofCurves(List<Target> given, Consumer<String> notices) {
        List<Target> curves = new ArrayList<>();
        for (Target target : given) {
            Outcome earliest = reportMissing(target.immunity(), target.curves().keySet(), notices);
            Map<Outcome, Window> observed = new EnumMap<>(target.observed());
            observed.put(Outcome.ACQUISITION, observed.get(earliest));
            Target ordered = target.with(Outcome.ACQUISITION, day -> target.at(earliest, day))
                    .ordered();
            target.observed().forEach((outcome, window) -> {
                String curve = target.immunity() + " " + outcome;
                if (window.from() > 0 || window.to() < Curve.LAST_DAY) {
                    notices.accept(curve + " covers " + window
                            + "; other days hold the nearest value, and are marked as extrapolated");
                }
                if (Window.YEAR.mean(day -> ordered.at(outcome, day) - target.at(outcome, day)) > 1e-9) {
                    notices.accept(curve + " is raised where it falls below the outcome before it");
                }
            });
            curves.add(new Target(target.immunity(), ordered.curves(), observed));
        }
        return new Evidence(curves, List.of());
    }

    static Evidence ofStudies(List<Study> studies, Consumer<String> notices) {
        Evidence evidence = new Evidence(List.of(), studies);
        for (List<Study> ofClass : evidence.studiesByClass()) {
            reportMissing(
                    ofClass.get(0).immunity(),
                    ofClass.stream().map(Study::outcome).toList(),
                    notices);
        }
        return evidence;
    }

    /** The studies of each class. */
    public List<List<Study>> studiesByClass() {
        return List.copyOf(studies.stream()
                .collect(Collectors.groupingBy(Study::immunity, LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    /** Says how missing outcomes are treated, and returns the earliest one that is given. */
    private static Outcome reportMissing(String immunity, Collection<Outcome> given, Consumer<String> notices) {
        Outcome earliest = Collections.min(given);
        if (earliest != Outcome.ACQUISITION) {
            notices.accept(immunity + " has no acquisition rows, so its protection from " + earliest
                    + " is taken as protection from acquisition");
        }
        List<Outcome> missing = Outcome.ALL.stream()
                .skip(1)
                .filter(outcome -> !given.contains(outcome))
                .toList();
        if (!missing.isEmpty()) {
            notices.accept(immunity + " has no rows for " + missing + "; a missing outcome adds no protection");
        }
        return earliest;
    }
}
