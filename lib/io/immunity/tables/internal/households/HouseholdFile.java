package immunity.tables.internal.households;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Households;
import immunity.model.Mix;
import immunity.model.Require;
import immunity.model.Stratum;
import immunity.sheets.Names;
import immunity.sheets.Numbers;
import immunity.sheets.Row;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.sheets.Unique;
import immunity.tables.internal.ModelFiles;
import immunity.tables.internal.Sources;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Reads households as counts by size, as one row per household, or as a census table of compositions by age. */
public final class HouseholdFile {
    private final Sheet file;
    private final List<Stratum> strata;
    private final HouseholdColumns form;
    private final boolean counted;
    private final Map<Integer, Double> counts = new TreeMap<>();
    private final Map<Integer, Map<AgeBand, Double>> residents = new HashMap<>();
    private final Unique<List<Object>, List<Object>> seen = new Unique<>();
    private int smallestOpen = Integer.MAX_VALUE;

    private HouseholdFile(Source source, List<Stratum> strata) {
        this.strata = strata;
        file = new Sheet(source, HouseholdColumns::isHeading, HouseholdColumns.FORMAT);
        form = new HouseholdColumns(file);
        counted = file.has("households")
                || file.has("residents_in_all")
                || !form.sizes().isEmpty();
    }

    /** Reads a file. Without age columns, each size takes the residents of the nearest size in the bundled table. */
    public static Households read(Sources sources, Source source) {
        return source.questions()
                .putAfter(() -> new HouseholdFile(source, ModelFiles.strata(sources.data("severity.csv")))
                        .read(() -> read(sources, sources.bundled("households.csv"))));
    }

    private Households read(Supplier<Households> fallback) {
        file.forEachRow(this::add);
        if (!counted) {
            file.notice("it has no column of counts, so each row is one household");
            file.askOfUnused(
                    row -> "",
                    List.of(),
                    List.of(
                            "if one counts households, " + file.columns().advice("households", "HEADING"),
                            file.layout().choosingRows()));
        } else if (!file.has("id") && counts.keySet().stream().anyMatch(size -> size > smallestOpen)) {
            throw file.errorInHeader(
                    "the size " + smallestOpen + " or more overlaps larger ones; the counts may be cumulative");
        }
        IntFunction<Mix> mixOf = members -> Mix.byAge(strata, requireNonNull(residents.get(members)));
        if (form.ages().isEmpty()) {
            file.notice("it has no age columns, so ages are those of New Zealand households of the same size");
            List<Households.Size> known = fallback.get().sizes();
            mixOf = members -> Collections.min(
                            known, Comparator.comparingInt(size -> Math.abs(size.members() - members)))
                    .mix();
        }
        List<Households.Size> sizes = new ArrayList<>();
        for (Map.Entry<Integer, Double> count : counts.entrySet()) {
            sizes.add(new Households.Size(count.getKey(), count.getValue(), mixOf.apply(count.getKey())));
        }
        return file.build(() -> {
            Require.that(!sizes.isEmpty(), "every count of households is 0");
            return new Households(sizes);
        });
    }

    private void add(Row row) {
        if (form.isTotal(row)) {
            row.skip("a total");
        } else if (row.cell("size").matches("(?i)not (stated|specified|known)|unknown|does not apply")) {
            row.skip("no size");
        } else if (!form.sizes().isEmpty()) {
            form.sizes().forEach((column, size) -> spread(row, size, count(row, column), Map.of()));
        } else {
            Map<AgeBand, Double> ages = new HashMap<>();
            form.ages().values().forEach(band -> ages.put(band, count(row, HouseholdColumns.column(band))));
            SizeLabel size = size(row, sum(ages));
            double count = file.has("households")
                    ? row.count("households")
                    : counted ? row.count("residents_in_all") / Math.max(1, (size.from() + size.to()) / 2.0) : 1;
            spread(row, size, count, ages);
        }
    }

    private static double count(Row row, String column) {
        return row.lacks(column) ? 0 : row.count(column);
    }

    private SizeLabel size(Row row, double people) {
        Optional<SizeLabel> label = SizeLabel.of(row.cell("size"));
        if (label.isPresent()) {
            return label.get();
        }
        if (file.has("size") && !Numbers.isNumber(row.cell("size"))) {
            throw row.fault(
                    "size",
                    row.heading("size") + " is " + Names.quoted(row.text("size"))
                            + ", which is not a size such as 3, 4-5 or 6+");
        }
        Require.that(
                file.has("size") || people == Math.rint(people),
                "household size must be a whole number; without a size column, ages must be head counts");
        int size = file.has("size") ? row.whole("size") : (int) people;
        return new SizeLabel(size, size, false);
    }

    private void spread(Row row, SizeLabel size, double count, Map<AgeBand, Double> ages) {
        Require.between("the number of households", count, 0, 1e12);
        if (size.open()) {
            smallestOpen = Math.min(smallestOpen, size.from());
            file.notice("size \"" + size.from() + "+\" is taken as " + size.from());
        } else if (size.to() > size.from()) {
            file.notice("households of " + size.from() + " to " + size.to() + " are spread evenly over those sizes");
        }
        boolean isNew = false;
        for (int members = size.from(); members <= size.to(); members++) {
            Require.between(
                    file.has("size") ? row.heading("size") : "household size",
                    members,
                    count > 0 ? 1 : 0,
                    Households.LARGEST);
            isNew = (isNew && file.has("id")) || isNew(row, members, count, ages);
            if (isNew && count > 0) {
                add(row, members, count / (size.to() - size.from() + 1), ages);
            }
        }
    }

    private void add(Row row, int members, double count, Map<AgeBand, Double> ages) {
        double people = sum(ages);
        if (people > 0 && people < 0.98) {
            file.notice("the age shares on line " + row.line() + " sum to " + Require.brief(people)
                    + ", and are scaled to 1");
        }
        counts.merge(members, count, Double::sum);
        Require.that(ages.isEmpty() || people > 0, "the age columns are all 0");
        Map<AgeBand, Double> mix = residents.computeIfAbsent(
                members,
                key -> new TreeMap<>(Comparator.comparingInt(AgeBand::from).thenComparingInt(AgeBand::to)));
        ages.forEach((band, share) -> {
            if (share > 0 && !mix.containsKey(band)) {
                double covered = strata.stream()
                        .map(Stratum::age)
                        .distinct()
                        .mapToDouble(band::shareIn)
                        .sum();
                Require.that(covered > 0.999, "severity.csv does not cover ages " + band);
            }
            if (share > 0) {
                mix.merge(band, count * share / people, Double::sum);
            }
        });
    }

    /** A household is known by its id, and a count by its size and composition. Rows with neither cannot clash. */
    private boolean isNew(Row row, int members, double count, Map<AgeBand, Double> ages) {
        if (file.has("id")) {
            return seen.put(row, List.of(row.text("id")), List.of(row.cell("size"), count, ages));
        }
        // Two areas can have the same count, so the other columns must agree too before a row is taken as a repeat.
        return !counted
                || seen.put(
                        row, List.of(members, sum(ages) == members ? ages : ""), List.of(count, ages, row.unread()));
    }

    private static double sum(Map<AgeBand, Double> ages) {
        return ages.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
