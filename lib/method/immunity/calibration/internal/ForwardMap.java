package immunity.calibration.internal;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Curve;
import immunity.model.Design;
import immunity.model.Multipliers;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Waning;
import immunity.theory.Comparison;
import immunity.theory.HouseholdTheory;
import immunity.theory.Response;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one map from multipliers to protection, for one model at one pressure. It takes a class's multipliers for all of
 * its age bands on a day, and gives the protection that each band shows in some kind of study. {@link Inverse} runs it
 * backwards. Arrays are indexed by band, and then by outcome.
 */
public final class ForwardMap {
    /** How closely a map follows the exact theory. */
    public static final double FINE = 1e-7;

    /** The same for a drawn pressure, and for households too large to solve finely. */
    public static final double COARSE = 1e-3;

    /** How closely straight lines follow a costly result from day to day. */
    static final double DAILY = 5e-5;

    /** The smallest corner in a curve that such lines are sure to turn at. */
    static final double CORNER = 1e-3;

    /**
     * Some people, and the kind of study that looks at them.
     *
     * @param design null for the model's own
     */
    public record Band(AgeBand ages, @Nullable Design design) {}

    private final @Nullable HouseholdTheory theory;
    private final Function<@Nullable Design, Response> alone;
    private final double tolerance;
    private final Map<Design, HouseholdTheory> designs = new ConcurrentHashMap<>();

    /** Our model. */
    public ForwardMap(HouseholdTheory theory, double tolerance) {
        this.theory = theory;
        this.tolerance = tolerance;
        alone = design -> under(design).tabulated(tolerance(under(design)));
    }

    /** A model that is known by one response. Its runs imitate one study, and say nothing of age. */
    public ForwardMap(Response response) {
        theory = null;
        tolerance = FINE;
        alone = design -> response;
    }

    /** The map of our model if there is a theory, and otherwise that of the response. */
    public static ForwardMap of(Optional<HouseholdTheory> theory, Response response) {
        return theory.map(ours -> new ForwardMap(ours, FINE)).orElseGet(() -> new ForwardMap(response));
    }

    /** Whether the model is ours, so that the map is exact and not an estimate from runs. */
    public boolean isOurs() {
        return theory != null;
    }

    /** A design in the form that bands take: null if it is the model's own, or if the model has only one. */
    public @Nullable Design foreign(@Nullable Design design) {
        return theory == null || theory.design().equals(design) ? null : design;
    }

    /** What a study sees if everybody who is protected has the same multipliers. It is quick to ask. */
    Response alone(@Nullable Design design) {
        return alone.apply(design);
    }

    /** Whether people meet one attempt each, so that the households and the pressure make no difference. */
    boolean isChallenge(@Nullable Design design) {
        return theory != null && under(design).design().kind() == Design.Kind.EXPOSURE;
    }

    /** Whether the bands act on each other, through the households that they share. */
    boolean couples(List<Band> bands) {
        return theory != null && bands.size() > 1;
    }

    /** V_Y, for each band under its design. */
    public double[][] protection(List<Band> bands, double[][] f) {
        return protection(infectionRatios(bands, f), f);
    }

    /** What the parameters of a class's bands show on each day up to the last. */
    public Polyline realised(List<Band> bands, List<Waning> parameters, int lastDay) {
        Require.that(
                parameters.stream().noneMatch(Waning::hasTransmission),
                "a calibration of the five outcomes has no f_T; new Realised(waning, theory) allows for one");
        List<Curve> curves = parameters.stream()
                .flatMap(waning -> waning.curves().values().stream())
                .toList();
        return Polyline.of(
                couples(bands) ? Days.corners(curves, lastDay, CORNER) : Days.every(lastDay),
                DAILY,
                day -> protection(bands, multipliers(parameters, day)));
    }

    /** See {@link Response#infectionRatios}. */
    double[][] infectionRatios(List<Band> bands, double[][] f) {
        Map<AgeBand, Multipliers> everybody = new LinkedHashMap<>();
        IntStream.range(0, f.length).forEach(i -> everybody.put(bands.get(i).ages, multipliers(f[i])));
        Map<HouseholdTheory, Map<AgeBand, Comparison>> studies = new HashMap<>();
        double[][] ratios = new double[f.length][];
        for (int i = 0; i < f.length; i++) {
            Band band = bands.get(i);
            ratios[i] = values(
                    couples(bands)
                            ? requireNonNull(studies.computeIfAbsent(
                                                    under(band.design),
                                                    study -> study.compare(everybody, tolerance(study)))
                                            .get(band.ages))
                                    .infectionRatios()
                            : alone(band.design).infectionRatios(multipliers(f[i])));
        }
        return ratios;
    }

    static double[][] protection(double[][] ratios, double[][] f) {
        return byBand(
                f.length,
                (band, outcome) -> 1
                        - ratios[band][outcome.ordinal()] * multipliers(f[band]).progression(outcome));
    }

    /** Fills an array from a function of the band and the outcome. */
    public static double[][] byBand(int bands, ToDoubleBiFunction<Integer, Outcome> value) {
        double[][] values = new double[bands][Outcome.ALL.size()];
        for (int band = 0; band < bands; band++) {
            for (Outcome outcome : Outcome.ALL) {
                values[band][outcome.ordinal()] = value.applyAsDouble(band, outcome);
            }
        }
        return values;
    }

    /** One band's values, with NaN for an outcome that has none. */
    public static double[] values(Map<Outcome, Double> byOutcome) {
        return byBand(1, (band, outcome) -> byOutcome.getOrDefault(outcome, Double.NaN))[0];
    }

    /** The reverse of {@link #values}. */
    public static Map<Outcome, Double> byOutcome(double[] values) {
        Map<Outcome, Double> byOutcome = new EnumMap<>(Outcome.class);
        for (Outcome outcome : Outcome.ALL) {
            if (!Double.isNaN(values[outcome.ordinal()])) {
                byOutcome.put(outcome, values[outcome.ordinal()]);
            }
        }
        return byOutcome;
    }

    public static Multipliers multipliers(double[] f) {
        return new Multipliers(f[0], f[1], f[2], f[3], f[4]);
    }

    static double[][] multipliers(List<Waning> bands, double day) {
        return byBand(
                bands.size(), (band, outcome) -> bands.get(band).curve(outcome).at(day));
    }

    private HouseholdTheory under(@Nullable Design design) {
        HouseholdTheory own = requireNonNull(theory);
        return design == null ? own : designs.computeIfAbsent(design, own::under);
    }

    private double tolerance(HouseholdTheory study) {
        boolean large = study.setting().households().sizes().stream()
                .anyMatch(size -> size.members() > HouseholdTheory.LARGEST_MIXED);
        return large && study.design().isMixed() ? COARSE : tolerance;
    }
}
