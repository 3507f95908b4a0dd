package immunity.tables;

import static java.util.Objects.requireNonNull;

import immunity.model.AgeBand;
import immunity.model.Households;
import immunity.model.Mix;
import immunity.model.Require;
import immunity.model.Stratum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads households as counts by size, as one row per household, or as a census table of compositions by age. */
final class HouseholdFile {
    private static final Pattern OPEN_SIZE = Pattern.compile("(?i)(\\d{1,3}) ?(\\+|or more)");

    private final CsvFile file;
    private final List<Stratum> strata;
    private final Map<Integer, AgeBand> ageColumns = new LinkedHashMap<>();
    private final Map<Integer, Double> counts = new TreeMap<>();
    private final Map<Integer, Map<AgeBand, Double>> residents = new HashMap<>();
    private final Unique<List<Object>, List<Object>> seen = new Unique<>();

    HouseholdFile(Source source, List<Stratum> strata) {
        this.strata = strata;
        file = new CsvFile(
                source,
                heading -> heading.length() < 30 && Labels.findBand(heading).isPresent(),
                "size|household_size|hh_size|members",
                "households|count|number_of_households|n_households|number|frequency|n|share|proportion|weight",
                "id|household|household_id|hh_id");
        for (String heading : file.otherHeadings()) {
            Labels.findBand(heading).ifPresent(band -> {
                if (ageColumns.containsValue(band)) {
                    throw file.errorInHeader("ages " + band + " appear twice");
                }
                ageColumns.put(file.headings().indexOf(heading), band);
            });
        }
        for (String heading : file.otherHeadings()) {
            boolean looksLikeAges =
                    heading.matches("(?i).*(age|year|under|over).*") && heading.matches(".*(?<!\\d)\\d{1,3}(?!\\d).*");
            if (looksLikeAges && Labels.findBand(heading).isEmpty()) {
                throw file.errorInHeader(
                        "the ages in " + Names.quoted(heading) + " are unclear; write a band as 0-9 or 70+");
            }
        }
        if (ageColumns.isEmpty()) {
            file.require("size");
        }
        if (file.otherHeadings().stream()
                .anyMatch(heading ->
                        Names.nearest(heading, List.of("households", "count")).isPresent())) {
            file.require("households");
        }
    }

    /** Reads the file. Without age columns, each size takes the residents of the nearest size in the fallback. */
    Households read(Supplier<Households> fallback) {
        file.forEachRow(row -> {
            if (row.cells().stream().noneMatch(cell -> cell.equalsIgnoreCase("total"))) {
                add(row);
            }
        });
        if (!file.has("households")) {
            file.notice("it has no column of counts, so each row is one household");
        }
        IntFunction<Mix> mixOf = members -> Mix.byAge(strata, requireNonNull(residents.get(members)));
        if (ageColumns.isEmpty()) {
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
        Map<AgeBand, Double> ages = new HashMap<>();
        ageColumns.forEach((position, band) -> ages.put(band, row.lacks(position) ? 0 : row.count(position)));
        double people = ages.values().stream().mapToDouble(Double::doubleValue).sum();
        double count = file.has("households") ? row.count("households") : 1;
        Require.between("the number of households", count, 0, 1e12);
        double size = file.has("size") ? size(row) : people;
        Require.that(
                size == Math.rint(size),
                "household size must be a whole number; without a size column, ages must be head counts");
        int members = (int) Require.between("household size", size, count > 0 ? 1 : 0, Households.LARGEST);
        if (!isNew(row, members, count, ages, people == members) || count == 0) {
            return;
        }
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
    private boolean isNew(Row row, int members, double count, Map<AgeBand, Double> ages, boolean headCounts) {
        if (!file.has("id") && !file.has("households")) {
            return true;
        }
        List<Object> key = file.has("id") ? List.of(row.text("id")) : List.of(members, headCounts ? ages : "");
        boolean isNew = seen.put(row, key, List.of(members, count, ages));
        if (!isNew) {
            file.notice("line " + row.line() + " repeats line " + seen.line(key) + ", and is counted once");
        }
        return isNew;
    }

    private int size(Row row) {
        Matcher open = OPEN_SIZE.matcher(row.text("size"));
        if (!open.matches()) {
            return row.whole("size");
        }
        file.notice("size " + Names.quoted(open.group()) + " is taken as " + open.group(1));
        return Integer.parseInt(open.group(1));
    }
}
