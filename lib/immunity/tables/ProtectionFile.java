package immunity.tables;

import immunity.model.DailyCurve;
import immunity.model.ImmunityClass;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.targets.Study;
import immunity.targets.Target;
import immunity.targets.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads protection as curves (ours, a user's or Golding's) or as study estimates over time windows. */
final class ProtectionFile {
    private static final String GOLDING = "ve_predict_mean";
    private static final Map<String, ImmunityClass> GOLDING_CLASSES = goldingClasses();

    private final CsvFile file;
    private final Labels labels = new Labels();
    private final Set<String> skipped = new TreeSet<>();

    ProtectionFile(Source source) {
        file = new CsvFile(
                source,
                "immunity|class",
                "outcome",
                "day|days",
                "protection|target|ve|effectiveness|estimate",
                GOLDING,
                "days_from|day_from",
                "days_to|day_to",
                "lower|low|ve_low|ci_lower|lower_95",
                "upper|high|ve_high|ci_upper|upper_95",
                "study");
    }

    boolean holdsStudies() {
        return file.has("days_from") || file.has("days_to");
    }

    /** The curves as the file gives them. Each class must have the required outcomes. */
    List<Target> curves(Set<Outcome> required) {
        boolean golding = file.has(GOLDING);
        String value = golding ? GOLDING : "protection";
        file.require("immunity", "outcome", "day", value);
        Map<String, Map<Outcome, Points>> classes = new LinkedHashMap<>();
        file.forEachRow(row -> {
            ImmunityClass known = GOLDING_CLASSES.get(Names.key(row.text("immunity")));
            if (golding && known == null) {
                skipped.add(row.text("immunity"));
            } else if (!isTransmission(row)) {
                String immunity = golding ? String.valueOf(known) : labels.immunity(row);
                classes.computeIfAbsent(immunity, key -> new EnumMap<>(Outcome.class))
                        .computeIfAbsent(Labels.outcome(row), key -> new Points())
                        .add(row, Labels.day(row, "day"), row.fraction(value));
            }
        });
        reportSkipped(classes.isEmpty());
        List<Target> targets = new ArrayList<>();
        classes.forEach((immunity, outcomes) -> {
            if (!outcomes.keySet().containsAll(required)) {
                throw file.errorInHeader(Names.quoted(immunity) + " needs rows for each of " + required);
            }
            requireOrdered(immunity, outcomes, golding);
            targets.add(target(immunity, outcomes));
        });
        return inPaperOrder(targets, Target::immunity);
    }

    /** The estimates, with days moved from the time of the dose to the time of peak immunity. */
    List<Study> studies(double daysToPeak, double openWindowDays) {
        file.require("immunity", "outcome", "days_from", "days_to", "protection");
        if (file.has("lower") || file.has("upper")) {
            file.require("lower", "upper");
        }
        List<Study> studies = new ArrayList<>();
        Unique<List<Object>, Study> seen = new Unique<>();
        file.forEachRow(row -> {
            if (isTransmission(row)) {
                return;
            }
            double from = Labels.day(row, "days_from");
            double to = row.lacks("days_to") ? from + openWindowDays : Labels.day(row, "days_to");
            Require.that(to >= from, "days_to is before days_from");
            Study study = new Study(
                    labels.immunity(row),
                    Labels.outcome(row),
                    new Window(Math.max(0, from - daysToPeak), Math.max(0, to - daysToPeak)),
                    Require.between("an estimate, as a fraction,", row.fraction("protection"), -10, 1),
                    row.lacks("lower") ? Double.NaN : row.fraction("lower"),
                    row.lacks("upper") ? Double.NaN : row.fraction("upper"));
            if (to < daysToPeak) {
                file.notice("line " + row.line() + " is left out: it ends before immunity peaks on day "
                        + Require.brief(daysToPeak));
            } else if (row.lacks("study") || seen.put(row, identity(row, study, from, to), study)) {
                studies.add(study);
            }
        });
        reportSkipped(studies.isEmpty());
        return inPaperOrder(studies, Study::immunity);
    }

    /** What makes two rows the same estimate: the study, curve and window, and any further columns. */
    private List<Object> identity(Row row, Study study, double from, double to) {
        List<String> further = file.otherHeadings().stream()
                .map(heading -> row.cell(file.headings().indexOf(heading)))
                .toList();
        return List.of(row.text("study"), study.immunity(), study.outcome(), from, to, further);
    }

    private Target target(String immunity, Map<Outcome, Points> outcomes) {
        Map<Outcome, DailyCurve> curves = new EnumMap<>(Outcome.class);
        Map<Outcome, Window> observed = new EnumMap<>(Outcome.class);
        outcomes.forEach((outcome, points) -> {
            curves.put(outcome, points.daily());
            observed.put(outcome, points.span());
            points.days().stream()
                    .filter(day -> points.at(day) < 0)
                    .findFirst()
                    .ifPresent(day -> file.notice("negative protection, as on line " + points.line(day)
                            + ", cannot be realised and is taken as 0"));
        });
        return new Target(immunity, curves, observed);
    }

    /** Golding's own model puts death a little below hospitalisation, so that one pair is let through in his format. */
    private void requireOrdered(String immunity, Map<Outcome, Points> outcomes, boolean golding) {
        outcomes.forEach((later, high) -> outcomes.forEach((earlier, low) -> {
            if (earlier.compareTo(later) >= 0 || (golding && later == Outcome.DEATH)) {
                return;
            }
            Stream.concat(high.days().stream(), low.days().stream())
                    .filter(day -> high.span().contains(day) && low.span().contains(day))
                    .filter(day -> Math.max(0, high.at(day)) < low.at(day) - 1e-9)
                    .findFirst()
                    .ifPresent(day -> {
                        throw file.error(
                                high.line(day),
                                "on day " + Require.brief(day) + ", " + Names.quoted(immunity) + " has protection from "
                                        + later + " (" + Require.brief(high.at(day)) + ") below that from " + earlier
                                        + " ("
                                        + Require.brief(low.at(day)) + ", line " + low.line(day)
                                        + "); it cannot be lower for a later outcome");
                    });
        }));
    }

    private boolean isTransmission(Row row) {
        boolean transmission = Names.key(row.text("outcome")).equals("transmission");
        if (transmission) {
            skipped.add("transmission");
        }
        return transmission;
    }

    private void reportSkipped(boolean nothingLeft) {
        if (nothingLeft) {
            throw file.errorInHeader("none of the rows is of a class, outcome and time that the model has");
        }
        if (!skipped.isEmpty()) {
            file.notice("rows that the model has no place for are skipped: "
                    + skipped.stream().limit(20).toList());
        }
    }

    /** The paper's classes come first and in its order; others keep the order of the file. */
    private static <T> List<T> inPaperOrder(List<T> items, Function<T, String> immunity) {
        return items.stream()
                .sorted(Comparator.comparingInt(item -> ImmunityClass.named(immunity.apply(item))
                        .map(Enum::ordinal)
                        .orElse(Integer.MAX_VALUE)))
                .toList();
    }

    private static Map<String, ImmunityClass> goldingClasses() {
        List<String> doses = List.of("Pfizer_dose_1", "Pfizer_dose_2", "mRNA_booster", "mRNA_dose_4");
        Map<String, ImmunityClass> classes =
                new HashMap<>(Map.of(Names.key("omicron_infection"), ImmunityClass.INFECTION));
        for (int dose = 1; dose <= doses.size(); dose++) {
            classes.put(Names.key(doses.get(dose - 1)), ImmunityClass.of(dose, false));
            classes.put(Names.key(doses.get(dose - 1) + "_plus_omicron_infection"), ImmunityClass.of(dose, true));
        }
        return Map.copyOf(classes);
    }
}
