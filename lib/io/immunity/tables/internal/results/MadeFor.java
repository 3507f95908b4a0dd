package immunity.tables.internal.results;

import immunity.model.Design;
import immunity.model.Notice;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Structure;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.tables.internal.Caution;
import immunity.theory.HouseholdTheory;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * What a table was made for, as it records that. Whatever it does not record is empty, null or NaN.
 *
 * @param study the kind of the design; or {@code mixed} for rows of several, or {@code response} for another model
 * @param hsar the household attack rate without immunity, at the infection pressure {@code k}
 */
public record MadeFor(
        String study,
        @Nullable Design design,
        double hsar,
        double k,
        @Nullable Fingerprint model) {
    static final MadeFor ANOTHER_MODEL = new MadeFor("response", null, Double.NaN, Double.NaN, null);

    private static final String MIXED = "mixed";
    private static final String ANYWAY = "--other-model";

    /** Two pressures that differ by less than this share are the same, as far as anybody types them. */
    private static final double CLOSE = 1e-3;

    public static MadeFor of(@Nullable Design design, HouseholdTheory theory) {
        String study = design == null ? MIXED : design.kind().toString();
        return new MadeFor(study, design, theory.hsar(0), theory.setting().k(), Fingerprint.of(theory.setting()));
    }

    /** A format with these columns too, and that of a caution. */
    static String[] after(String... format) {
        String ours = "design coverage attack_rate hsar k disease households " + String.join(" ", Structure.NAMES);
        return Stream.of(
                        Stream.of(format),
                        Stream.of(ours.split(" ", -1)).map(name -> "for_" + name),
                        Stream.of(Caution.COLUMN))
                .flatMap(columns -> columns)
                .toArray(String[]::new);
    }

    /** Reads a row's record, and repeats its caution. */
    static MadeFor in(Sheet sheet, Row row) {
        Caution.repeat(sheet, row);
        String study = row.lacks("for_design") ? "" : Names.key(row.cell("for_design"));
        Design design = Set.of("", MIXED, ANOTHER_MODEL.study).contains(study)
                ? null
                : new Design(
                        Names.choose("for_design", row.text("for_design"), List.of(Design.Kind.values())),
                        row.lacks("for_coverage") ? Design.DEFAULT_COVERAGE : row.fraction("for_coverage"),
                        row.lacks("for_attack_rate") ? Double.NaN : row.fraction("for_attack_rate"));
        return new MadeFor(
                study,
                design,
                row.lacks("for_hsar") ? Double.NaN : row.fraction("for_hsar"),
                row.lacks("for_k") ? Double.NaN : row.number("for_k"),
                Fingerprint.in(row));
    }

    /** Adds the columns that apply to a table, and returns it. */
    public Table recordIn(Table table) {
        add(table, "for_", study, design);
        add(table, "for_hsar", hsar, model != null);
        add(table, "for_k", k, model != null);
        return model == null ? table : model.recordIn(table);
    }

    /** Whether it holds only at the pressure that it records. A challenge study measures multipliers in any model. */
    public boolean hasPressure() {
        return !Double.isNaN(hsar) && !isChallenge();
    }

    /** The theory of a setting at the recorded attack rate, by the recorded k if that still gives it. */
    public HouseholdTheory theory(Setting setting) {
        HouseholdTheory atK = k > 0 ? new HouseholdTheory(setting.withK(k)) : null;
        return atK != null && !differ(hsar, atK.hsar(0)) ? atK : HouseholdTheory.atHsar(setting, hsar);
    }

    /**
     * Asks about each way in which a run differs, unless one of the options given has chosen that.
     *
     * @return whether the run is in the model that this was made for, at its pressure
     */
    public boolean compareWith(HouseholdTheory theory, Source source, Set<String> given) {
        AtomicBoolean same = new AtomicBoolean(true);
        Fingerprint.Differences differ = (then, now, advice, options) -> {
            same.set(false);
            String fact = "these were calibrated for " + then + ", but this run has " + now;
            tell(source, given, fact, "to match them, use " + advice, options);
        };
        if (study.equals(ANOTHER_MODEL.study)) {
            differ.in(
                    "another simulator",
                    "our model, in which they need not show their targets",
                    "calibrate without --response");
        } else if (study.equals(MIXED)) {
            source.notice("these were calibrated to rows of several designs, and this run has " + theory.design()
                    + "; --design chooses another");
        } else if (design != null && !design.equals(theory.design())) {
            differ.in(
                    "the design " + design,
                    theory.design().toString(),
                    options(design),
                    "--design",
                    "--coverage",
                    "--attack-rate");
        }
        if (model != null && !isChallenge()) {
            model.compareWith(theory.setting(), differ);
        }
        String rate = Require.brief(hsar);
        if (hasPressure() && differ(hsar, theory.hsar(0))) {
            differ.in(
                    "a household attack rate of " + rate,
                    Require.brief(theory.hsar(0)),
                    "--hsar " + rate,
                    "--hsar",
                    "--k");
        } else if (hasPressure() && model == null && differ(k, theory.setting().k())) {
            differ.in(
                    "an attack rate of " + rate + " at k = " + Require.brief(k),
                    "that rate at another k, so its model differs",
                    "the same --households and --data, and the same options for the structure");
        } else if (hasPressure() && same.get()) {
            source.notice("this run has what they were made for: a household attack rate of " + rate
                    + (design == null ? "" : ", and the design " + design));
        }
        return same.get();
    }

    /** A difference is a note if the user has chosen it by one of some options, and otherwise a question. */
    static void tell(Source source, Set<String> given, String fact, String advice, String... options) {
        if (given.contains(ANYWAY) || Stream.of(options).anyMatch(given::contains)) {
            source.tell(Notice.Kind.NOTE, fact, advice);
        } else {
            source.questions()
                    .ask(
                            StringUtils.capitalize(fact) + ". Which do you mean?",
                            List.of(
                                    advice,
                                    "or make this table again, for this run",
                                    "to see what they do in this run all the same, add " + ANYWAY));
        }
    }

    private boolean isChallenge() {
        return design != null && design.kind() == Design.Kind.EXPOSURE;
    }

    private static boolean differ(double recorded, double now) {
        return Math.abs(recorded / now - 1) > CLOSE;
    }

    /** The options that choose a design. */
    private static String options(Design design) {
        return "--design " + design.kind()
                + (design.isMixed() && design.coverage() != Design.DEFAULT_COVERAGE
                        ? " --coverage " + design.coverage()
                        : "")
                + (design.kind() == Design.Kind.RISK ? " --attack-rate " + design.attackRate() : "");
    }

    /** Adds the columns of a design, with a prefix to their names. */
    static void add(Table table, String prefix, String study, @Nullable Design design) {
        table.addColumns(StringColumn.create(prefix + "design", Collections.nCopies(table.rowCount(), study)));
        if (design != null) {
            add(table, prefix + "coverage", design.coverage(), design.isMixed());
            add(table, prefix + "attack_rate", design.attackRate(), design.kind() == Design.Kind.RISK);
        }
    }

    static void add(Table table, String column, double value, boolean applies) {
        if (applies) {
            table.addColumns(DoubleColumn.create(column, Collections.nCopies(table.rowCount(), value)));
        }
    }
}
