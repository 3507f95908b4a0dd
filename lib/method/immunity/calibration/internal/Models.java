package immunity.calibration.internal;

import immunity.calibration.Draws;
import immunity.calibration.Fit;
import immunity.calibration.Model;
import immunity.engine.Estimate;
import immunity.engine.Workers;
import immunity.theory.HouseholdTheory;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.function.Logit;
import org.apache.commons.math3.analysis.function.Sigmoid;

/** The forward map of the best model, and that of each draw: at a drawn attack rate, or through redrawn runs. */
public final class Models {
    /** Each attack rate needs a map of its own, so this many draws share one, and there are no more than the most. */
    private static final int DRAWS_PER_RATE = 10;

    private static final int MOST_RATES = 100;

    private final ForwardMap best;
    private final double[] attackRates;
    private final List<ForwardMap> drawn;

    /** Draws the models. Attack rates are evenly spaced quantiles, normal in the logit on each side of the best. */
    Models(Model model, Fit.Sampling sampling) {
        best = ForwardMap.of(model);
        attackRates = model.attackRate().stream()
                .flatMapToDouble(rate -> DoubleStream.of(
                                Draws.normals(Math.min(MOST_RATES, sampling.draws() / DRAWS_PER_RATE), sampling.seed()))
                        .map(z -> quantile(rate, z)))
                .toArray();
        drawn = model.theory()
                .map(theory -> Workers.map(
                        sampling.threads(),
                        DoubleStream.of(attackRates).boxed().toList(),
                        rate -> new ForwardMap(
                                HouseholdTheory.atHsar(theory.setting(), rate).under(theory.design()),
                                ForwardMap.COARSE)))
                .orElseGet(
                        () -> model.replicates().stream().map(ForwardMap::new).toList());
    }

    public ForwardMap best() {
        return best;
    }

    ForwardMap drawn(int draw) {
        return drawn.isEmpty() ? best : drawn.get(draw % drawn.size());
    }

    /** A draw's attack rate, if they differ. */
    public OptionalDouble attackRate(int draw) {
        return attackRates.length == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(attackRates[draw % attackRates.length]);
    }

    /** Whether the draws' models differ in what these bands show. A challenge study sees the same in all of ours. */
    boolean differ(List<ForwardMap.Band> bands) {
        return !drawn.isEmpty() && !bands.stream().allMatch(band -> best.isChallenge(band.design()));
    }

    private static double quantile(Estimate rate, double z) {
        Logit logit = new Logit();
        double middle = logit.value(rate.value());
        return new Sigmoid()
                .value(middle + Math.abs(z) / Estimate.Z95 * (logit.value(z > 0 ? rate.high() : rate.low()) - middle));
    }
}
