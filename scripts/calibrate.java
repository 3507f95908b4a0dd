//SOURCES ../lib/Setup.java
//FILES calibrate.java

import immunity.calibration.*;
import immunity.cli.*;
import immunity.engine.*;
import immunity.model.Outcome;
import immunity.plot.*;
import immunity.tables.*;
import immunity.targets.Report;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tech.tablesaw.api.Table;

@Command(
        name = "calibrate",
        description = "Calibrate to your own curves or study estimates, for our model or for yours.",
        footer = "  jbang scripts/calibrate.java examples/estimates.csv --design rate --hsar 0.35 --out results/mine")
class Calibrate extends Script {
    @Override
    protected void run() {
        // # Which parameters make your model show your figures?
        //
        // A study reports an effectiveness $V_Y$ against an outcome $Y$, such as infection or hospital. A model takes a
        // multiplier $f_Y$ on the chance of that outcome, given the one before it. For infection, $v = 1 - f_E$ is the
        // chance of blocking one attempt, and it is usually above $V_E$, because people meet many attempts.
        //
        // How far depends on the kind of study, on the model, and on the infection pressure $k$, which scales the
        // attempts. So we start from those three, and from your rows, with days counted from peak immunity.
        results().supersede("parameters", "multipliers", "draws", "multiplier-draws", "resultant-protection");
        results().supersede("studies-fit", "data-check", "engine-check");
        Evidence evidence = options.evidence(inputs(), chosen);
        Model model = chosen.model(this, evidence, options.draws());
        Plan plan = options.plan(this, evidence, model);
        results().prepareToDraw();
        Table rows = Tables.studies(evidence.rows().stream().map(Report::study).toList());
        inNotebookOnly(() -> show(
                "Your first rows, as they were read", rows.rejectColumns("day").first(10)));

        // ## Calibrate
        //
        // Find the multipliers under which the model shows each row. Then do it again for many draws of whatever is
        // uncertain, which gives the bands. To *plug in* is to skip all this, and take $v = V_E$.
        long bands = evidence.rows().stream().map(Report::name).distinct().count();
        Calibrated result = Progress.of("Calibrating", 3 * bands, step -> evidence.calibrate(model, plan, step));
        results().add("calibration", result.figure());

        result.notices().forEach(this::notice);

        // ## What we found
        //
        // The multipliers go back through the model, and meet your rows under their own designs. Read any warnings
        // before you use `multipliers.csv`. The model then `shows` the target; `plug_in_shows` is what it would
        // show if you gave it the target itself.
        Table summary = result.summary();
        String[] gaps = summary.columnNames().stream()
                .filter(name -> name.startsWith("worst"))
                .toArray(String[]::new);
        Table shown = summary.rejectColumns(gaps);
        boolean allGiven = summary.stringColumn("basis").asList().stream().allMatch("given"::equals);
        show(
                "Day 0. Your model needs the multiplier, which for acquisition is 1 - v",
                allGiven ? shown.rejectColumns("basis") : shown);
        inNotebookOnly(() -> {
            show(
                    "The worst gap from the target on any day",
                    summary.selectColumns("immunity", "outcome").concat(summary.selectColumns(gaps)));
            result.checks().forEach(check -> say("%s", check));
        });
        if (model.response() instanceof ResponseCurve runs) {
            showResponse(runs, model);
        }
        result.warnings().forEach(this::warn);
        require(result.verdict());

        result.tables().forEach(results()::add);
    }

    /** Our engine cannot run another model. We can only say how far the noise in its runs moves v. */
    private void showResponse(ResponseCurve curve, Model model) {
        needs("The v that your model needs, with a 95% interval for the noise in its runs", curve, model.replicates());
        List<ResponseCurve> others = model.replicates().stream()
                .flatMap(one -> one.recovered().stream())
                .toList();
        curve.recovered().ifPresent(own -> needs("The same among the recovered", own, others));
        say("%nThe engine did not check this result: it cannot run your model. See docs/simulators.md.");

        Figure figure = new Figure(
                        "Your model's response", Math.min(3, curve.outcomes().size()))
                .caption("Each line is a monotone spline through your runs.");
        for (Outcome outcome : curve.outcomes()) {
            Panel panel = figure.panel(outcome.toString());
            List<ResponseCurve> both = Stream.concat(Stream.of(curve), curve.recovered().stream())
                    .map(one -> one.forOutcome(outcome))
                    .toList();
            double least = both.stream()
                    .flatMapToDouble(one -> DoubleStream.concat(
                            DoubleStream.of(one.effectiveness(0)),
                            one.runs().stream().mapToDouble(ResponseCurve.Run::result)))
                    .reduce(0, Math::min);
            panel.x(SweepFigure.V, 0, curve.highest())
                    .y("Observed effectiveness", least, 1)
                    .draw(Mark.DASHED, new Pen("if studies saw v itself", Pen.GREY.colour()), x -> x);
            draw(panel, both.get(0), Pen.numbered(0, "fitted curve"), Pen.numbered(6, "your runs"));
            both.stream()
                    .skip(1)
                    .forEach(own -> draw(panel, own, Pen.numbered(5, "the recovered"), Pen.numbered(5, "their runs")));
        }
        results().add("response", figure);
    }

    private void needs(String heading, ResponseCurve curve, List<ResponseCurve> replicates) {
        TableBuilder needs = new TableBuilder("response", "ve", "v", "v_low", "v_high");
        Sweep.PROTECTIONS.stream()
                .filter(ve -> ve > 0 && ve < curve.effectiveness(curve.highest()))
                .forEach(ve -> needs.row(ve, curve.perAttempt(ve, replicates)));
        show(heading, needs.build());
    }

    private static void draw(Panel panel, ResponseCurve curve, Pen line, Pen dots) {
        double[] v = curve.runs().stream().mapToDouble(ResponseCurve.Run::v).toArray();
        double[] seen =
                curve.runs().stream().mapToDouble(ResponseCurve.Run::result).toArray();
        panel.draw(Mark.LINE, line, curve::effectiveness).draw(Mark.CIRCLES, dots, v, seen);
    }

    @Mixin
    private final CalibrationOptions options = new CalibrationOptions();

    @Mixin
    private final ModelOptions chosen = new ModelOptions();

    public static void main(String[] args) {
        new Calibrate().exit(args);
    }
}
