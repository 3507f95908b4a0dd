package immunity.calibration.internal;

import immunity.calibration.ResponseCurve;
import immunity.engine.Estimate;
import immunity.engine.Workers;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.function.Logit;
import org.apache.commons.math3.analysis.function.Sigmoid;

/** The forward map of the best model, and that of each draw: at a drawn attack rate, or through redrawn runs. */
public final class Models {
    /** Each attack rate needs a map of its own, so this many draws share one, and there are no more than the most. */
    private static final int DRAWS_PER_RATE = 10;

    private static final int MOST_RATES = 100;

    private final Optional<HouseholdTheory> theory;
    private final Optional<ResponseCurve> runs;
    private final List<ResponseCurve> replicates;
    private final Drawing drawing;
    private final ForwardMap best;
    private final double[] attackRates;
    private final List<ForwardMap> drawn;

    /**
     * Draws the models, from the parts of a {@code Model}. Attack rates are evenly spaced quantiles, normal in the
     * logit on each side of the best.
     */
    public Models(
            Optional<HouseholdTheory> theory,
            Optional<Estimate> attackRate,
            Response response,
            List<ResponseCurve> replicates,
            Drawing drawing) {
        this.theory = theory;
        this.replicates = replicates;
        runs = response instanceof ResponseCurve curve ? Optional.of(curve) : Optional.empty();
        this.drawing = drawing;
        best = ForwardMap.of(theory, response);
        attackRates = attackRate.stream()
                .flatMapToDouble(rate -> DoubleStream.of(
                                Drawing.normals(Math.min(MOST_RATES, drawing.draws() / DRAWS_PER_RATE), drawing.seed()))
                        .map(z -> quantile(rate, z)))
                .toArray();
        drawn = theory.map(ours -> Workers.map(
                        drawing.threads(),
                        DoubleStream.of(attackRates).boxed().toList(),
                        rate -> new ForwardMap(
                                HouseholdTheory.atHsar(ours.setting(), rate).under(ours.design()), ForwardMap.COARSE)))
                .orElseGet(() -> replicates.stream().map(ForwardMap::new).toList());
    }

    /** One model, which is taken as certain in every draw. */
    public static Models certain(Optional<HouseholdTheory> theory, Response response, Drawing drawing) {
        return new Models(theory, Optional.empty(), response, List.of(), drawing);
    }

    /** The models as they serve one class. Only another model's runs can differ by class. */
    Models forClass(String immunity) {
        return runs.filter(curve -> curve.recovered().isPresent())
                .map(curve -> new Models(
                        theory,
                        Optional.empty(),
                        curve.forClass(immunity),
                        replicates.stream().map(one -> one.forClass(immunity)).toList(),
                        drawing))
                .orElse(this);
    }

    public ForwardMap best() {
        return best;
    }

    /** The exact theory, if the model is ours. */
    public Optional<HouseholdTheory> theory() {
        return theory;
    }

    /** The curve through its runs, if it is somebody else's. */
    Optional<ResponseCurve> runs() {
        return runs;
    }

    List<ResponseCurve> replicates() {
        return replicates;
    }

    Drawing drawing() {
        return drawing;
    }

    ForwardMap drawn(int draw) {
        return drawn.isEmpty() ? best : drawn.get(draw % drawn.size());
    }

    /** A draw's attack rate if they differ, and otherwise NaN. */
    public double attackRate(int draw) {
        return attackRates.length == 0 ? Double.NaN : attackRates[draw % attackRates.length];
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
