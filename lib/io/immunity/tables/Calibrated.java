package immunity.tables;

import immunity.calibration.Judgement;
import immunity.calibration.Plan;
import immunity.calibration.internal.Calibrator;
import immunity.model.Notice;
import immunity.model.Waning;
import immunity.plot.Figure;
import immunity.tables.internal.results.CalibrationChecks;
import immunity.tables.internal.results.CalibrationFigure;
import immunity.tables.internal.results.CalibrationTables;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tech.tablesaw.api.Table;

/** The result of {@link Evidence#calibrate}: multipliers, with their tables, their figure, warnings and a verdict. */
public final class Calibrated {
    private final Calibrator calibration;
    private final Plan plan;
    private final CalibrationTables tables;

    Calibrated(Calibrator calibration, Plan plan) {
        this.calibration = calibration;
        this.plan = plan;
        tables = new CalibrationTables(calibration, plan);
    }

    /** The multipliers of each class and age band, ready for the engine. */
    public List<Waning> multipliers() {
        return calibration.written();
    }

    public Judgement verdict() {
        return calibration.review().verdict();
    }

    /** What was assumed. */
    public List<String> notices() {
        return calibration.goals().findings().notices();
    }

    /** Reasons to doubt the result, with those that came up in reading the evidence and the households. */
    public List<String> warnings() {
        return calibration.goals().findings().warnings();
    }

    /** The notices and the warnings together, as values. */
    public List<Notice> findings() {
        return calibration.goals().findings().all();
    }

    /** What the fit to studies, the draws and the engine each showed, a sentence or two apiece. */
    public List<String> checks() {
        return CalibrationChecks.of(calibration, plan);
    }

    /** A row for each curve: its protection on day 0, and its worst gap on any day, plugged in and calibrated. */
    public Table summary() {
        return tables.summary();
    }

    /** The tables that docs/formats.md describes, by the names of their files without {@code .csv}. */
    public Map<String, Table> tables() {
        return tables.all();
    }

    /** The targets beside what the model shows, plugged in and calibrated. */
    public Figure figure() {
        return CalibrationFigure.of(calibration);
    }

    @Override
    public String toString() {
        return warnings().stream().map(text -> "Warning: " + text + "\n").collect(Collectors.joining()) + verdict();
    }
}
