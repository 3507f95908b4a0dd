package immunity.tables.internal.protection;

import immunity.model.ImmunityClass;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Translates the classes of Golding's release into the paper's. */
final class GoldingClasses {
    private static final Map<String, ImmunityClass> KNOWN = known();

    private GoldingClasses() {}

    /**
     * Golding's "infection" is by the original strain, so only a label that the user has translated passes as it is.
     */
    static Optional<String> of(Sheet sheet, Row row) {
        String label = row.text("immunity");
        return Optional.ofNullable(KNOWN.get(Names.key(label)))
                .map(Object::toString)
                .or(() -> Optional.of(label)
                        .filter(text -> sheet.isRecoded(
                                "immunity", row.cell(sheet.columns().position("immunity")))));
    }

    /** Why some of Golding's rows are left out. */
    static String foreign(Sheet sheet) {
        List<String> labels = sheet.rows().stream()
                .filter(row -> !row.lacks("immunity") && of(sheet, row).isEmpty())
                .map(row -> row.text("immunity"))
                .distinct()
                .toList();
        return "the paper has no class " + Names.list(labels)
                + (labels.contains("infection")
                        ? " (Golding's \"infection\" is by the original strain, but the paper's is by Omicron)"
                        : "")
                + "; to keep one, " + sheet.layout().advice("recode", "immunity:THEIRS=NAME", "rename it");
    }

    private static Map<String, ImmunityClass> known() {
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
