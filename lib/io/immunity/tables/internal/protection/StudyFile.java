package immunity.tables.internal.protection;

import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.sheets.Unique;
import immunity.tables.DesignChoice;
import immunity.tables.internal.Ages;
import immunity.targets.Report;
import immunity.targets.Study;
import immunity.targets.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads protection as study estimates over windows of time. */
final class StudyFile {
    /** A window is far if it ends after this day, and this many times later than both its start and the others. */
    private static final double EARLIEST_CODE = 600;

    private static final double FAR = 3;

    private StudyFile() {}

    /** The estimates, in days from peak immunity. Without options for the design, its columns are ignored. */
    static List<Report> reports(
            ProtectionFile file, double daysToPeak, double openWindowDays, @Nullable DesignChoice options) {
        Sheet sheet = file.sheet();
        Designs designs = new Designs(sheet, options);
        List<Report> studies = new ArrayList<>();
        Unique<List<Object>, Study> seen = new Unique<>();
        file.read((row, immunity, outcome, estimate) -> {
            Window given = file.times().window(row, openWindowDays);
            Window window = new Window(Math.max(0, given.from() - daysToPeak), Math.max(0, given.to() - daysToPeak));
            Study study = new Study(immunity, outcome, window, estimate.value(), estimate.low(), estimate.high());
            if (given.middle() < daysToPeak && !file.times().isInDoubt()) {
                row.skip("most of the window is before immunity peaks, on day " + Require.brief(daysToPeak));
            } else if (row.lacks("study")
                    || seen.put(
                            row,
                            List.of(
                                    file.study(row),
                                    immunity,
                                    outcome,
                                    given,
                                    row.cell("age"),
                                    row.cell("design"),
                                    row.cell("coverage"),
                                    row.cell("attack_rate"),
                                    row.unread()),
                            study)) {
                studies.add(new Report(study, file.study(row), row.line(), designs.of(row), Ages.of(row)));
                if (study.estimate() == 1 && !study.hasInterval()) {
                    sheet.notice("an estimate of 100% without an interval, as on line " + row.line()
                            + ", is taken to have a lower limit of 50%");
                }
            }
        });
        askOfFarWindows(sheet, studies);
        Ages.requireWhole(sheet, studies, report -> report.study().immunity(), Report::ages);
        if (studies.stream().map(Report::study).noneMatch(Study::hasInterval)) {
            sheet.notice("no estimate has an interval, so all count alike; if the file has them, "
                    + sheet.columns().advice("lower", "HEADING") + ", and likewise for upper");
        }
        return ProtectionFile.inPaperOrder(studies, report -> report.study().immunity());
    }

    /** An end such as 99 months may be a code for "open". Two other windows are needed to tell. */
    private static void askOfFarWindows(Sheet sheet, List<Report> studies) {
        double[] ends = studies.stream()
                .mapToDouble(one -> one.study().window().to())
                .sorted()
                .toArray();
        double least = IntStream.range(2, ends.length)
                .filter(i -> ends[i] > Math.max(EARLIEST_CODE, FAR * ends[i - 1]))
                .mapToDouble(i -> ends[i])
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
        Set<Long> far = studies.stream()
                .filter(one -> one.study().window().to()
                        >= Math.max(least, FAR * one.study().window().from()))
                .map(Report::line)
                .collect(Collectors.toSet());
        String column = sheet.has("day") ? "day" : "days_to";
        int position = sheet.columns().position(column);
        sheet.rows().stream()
                .filter(row -> far.contains(row.line()) && !sheet.isRecoded(column, row.cell(position)))
                .map(row -> row.cell(position))
                .forEach(cell -> sheet.ask(
                        "Is " + Names.quoted(cell) + ", under "
                                + Names.quoted(sheet.columns().heading(column))
                                + ", a real end, or a code for an open window? It is far beyond the other windows.",
                        List.of(
                                "if it is real, "
                                        + sheet.layout()
                                                .advice(
                                                        "recode",
                                                        column + ":" + cell + "=" + cell,
                                                        "give the file to calibrate"),
                                "if the window is open, "
                                        + (sheet.has("day")
                                                ? "write it as 90+ is written"
                                                : sheet.layout()
                                                        .advice(
                                                                "recode",
                                                                column + ":" + cell + "=",
                                                                "leave that cell empty")))));
    }
}
