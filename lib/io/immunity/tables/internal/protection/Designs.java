package immunity.tables.internal.protection;

import immunity.model.Design;
import immunity.sheets.Names;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.tables.DesignChoice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the kind of study that each row is from. */
final class Designs {
    private static final List<String> DESIGN_NUMBERS = List.of("coverage", "attack_rate");

    private final Sheet sheet;
    private final @Nullable DesignChoice options;

    /** Without options, the columns about designs are ignored. */
    Designs(Sheet sheet, @Nullable DesignChoice options) {
        this.sheet = sheet;
        this.options = options;
    }

    /** A row's design, or null if it has none of its own or designs are being ignored. Cells override options. */
    @Nullable
    Design of(Row row) {
        Design design = options == null ? null : design(row, options);
        for (String column : DESIGN_NUMBERS) {
            if (!row.lacks(column) && !uses(design, column)) {
                sheet.notice(idle(column));
            }
        }
        return design;
    }

    private @Nullable Design design(Row row, DesignChoice options) {
        String named = row.lacks("design") ? options.name() : row.text("design");
        if (named.isEmpty() || (row.lacks("design") && DESIGN_NUMBERS.stream().allMatch(row::lacks))) {
            return null;
        }
        DesignChoice choice = new DesignChoice(
                named,
                row.lacks("coverage") ? options.coverage() : row.fraction("coverage"),
                row.lacks("attack_rate") ? options.attackRate() : row.fraction("attack_rate"));
        try {
            return choice.design();
        } catch (IllegalArgumentException fault) {
            String column = DESIGN_NUMBERS.stream()
                    .filter(one -> !row.lacks(one) && Math.abs(row.fraction(one) - 0.5) > 0.499)
                    .findFirst()
                    .orElse("design");
            String otherwise = "; if that column is not about the study, "
                    + sheet.columns().advice("ignore", row.heading(column));
            throw row.fault(column, fault.getMessage() + (column.equals("design") ? "" : otherwise));
        }
    }

    private static boolean uses(@Nullable Design design, String column) {
        return design != null && (column.equals("coverage") ? design.isMixed() : design.kind() == Design.Kind.RISK);
    }

    private String idle(String column) {
        return Names.quoted(sheet.columns().heading(column)) + " has no effect on rows whose design does not use it"
                + (column.equals("coverage") ? "" : "; the household attack rate is --hsar");
    }
}
