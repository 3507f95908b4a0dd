package immunity.targets;

import immunity.model.Outcome;
import immunity.model.Require;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The paper's six rules, which turn a baseline into targets.
 *
 * @param criticalEarly f_C on day 0
 * @param criticalLate f_C from the plateau on
 * @param plateauDay the day after which protection from severe disease, given symptoms, wanes no further
 */
public record Rules(List<Shift> shifts, double criticalEarly, double criticalLate, double plateauDay) {

    /** One rule, with its name. */
    public record Step(String name, UnaryOperator<Target> change) {
        public List<Target> applyTo(List<Target> targets) {
            return targets.stream().map(change).toList();
        }
    }

    public Rules {
        shifts = List.copyOf(shifts);
        Require.probability("the early critical multiplier", criticalEarly);
        Require.probability("the late critical multiplier", criticalLate);
        Require.positive("the plateau day", plateauDay);
    }

    /** The rules in the order in which they apply. */
    public List<Step> steps() {
        return List.of(
                new Step("1 shift log-odds towards newer data", this::shiftLogOdds),
                new Step("2 add critical care", this::addCriticalCare),
                new Step("3 stop severe outcomes waning", this::holdSevereMultipliers),
                new Step("4 set death equal to critical care", Rules::equateDeathWithCriticalCare),
                new Step("5 keep the outcomes in order", Target::ordered),
                // The paper's targets have no curve for transmission, so there is nothing for this rule to change.
                new Step("6 leave onward transmission alone", UnaryOperator.identity()));
    }

    /** Applies all six rules. */
    public List<Target> applyTo(List<Target> baseline) {
        List<Target> targets = baseline;
        for (Step step : steps()) {
            targets = step.applyTo(targets);
        }
        return targets;
    }

    private Target shiftLogOdds(Target target) {
        Target result = target;
        for (Shift shift : shifts) {
            result = shift.applyTo(result);
        }
        return result;
    }

    private Target addCriticalCare(Target target) {
        return target.with(Outcome.CRITICAL, day -> {
            double multiplier = criticalEarly + (criticalLate - criticalEarly) * Math.min(1, day / plateauDay);
            return 1 - multiplier * (1 - target.at(Outcome.HOSPITALISATION, day));
        });
    }

    private Target holdSevereMultipliers(Target target) {
        Target result = target;
        for (Outcome outcome : Stream.of(Outcome.HOSPITALISATION, Outcome.CRITICAL, Outcome.DEATH)
                .filter(target::has)
                .toList()) {
            Target sofar = result;
            double held = target.ratio(outcome, plateauDay);
            result = sofar.with(
                    outcome,
                    day -> day <= plateauDay
                            ? target.at(outcome, day)
                            : Math.max(0, 1 - held * (1 - sofar.before(outcome, day))));
        }
        return result;
    }

    private static Target equateDeathWithCriticalCare(Target target) {
        return target.with(Outcome.DEATH, day -> target.at(Outcome.CRITICAL, day));
    }
}
