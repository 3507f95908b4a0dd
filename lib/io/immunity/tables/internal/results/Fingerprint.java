package immunity.tables.internal.results;

import immunity.model.Households;
import immunity.model.Outcome;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.model.Structure;
import immunity.model.Transition;
import immunity.sheets.Row;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Tells one model from another. The disease and the households are digests of the numbers that decide an outbreak, so
 * neither the layout of a file nor a change to the stay in hospital makes another model.
 *
 * @param structure the values of {@link Structure#NAMES}; like a digest, one that a table has lost is not compared
 */
public record Fingerprint(String disease, String households, List<Double> structure) {
    /** Hears of a difference, the options that settle it, and those by which a user may have asked for it. */
    interface Differences {
        void in(String then, String now, String advice, String... options);
    }

    public static Fingerprint of(Setting setting) {
        Households all = setting.households();
        Stream<Double> homes = all.sizes().stream()
                .flatMap(size -> Stream.concat(
                        Stream.of((double) size.members(), size.count() / all.count()),
                        IntStream.range(0, all.strata().size()).mapToObj(size.mix()::share)));
        Stream<Double> severity =
                all.strata().stream().flatMap(stratum -> Outcome.ALL.stream().map(stratum::risk));
        Stream<Transition> stays =
                Stream.of(Transition.A_TO_R, Transition.P_TO_I, Transition.I_TO_H, Transition.I_TO_R);

        return new Fingerprint(
                digest(Stream.concat(stays.map(setting.disease()::meanAttempts), severity)),
                digest(homes),
                values(setting.disease().structure()));
    }

    static @Nullable Fingerprint in(Row row) {
        List<Double> structure = Structure.NAMES.stream()
                .map(name -> row.lacks("for_" + name) ? Double.NaN : row.number("for_" + name))
                .toList();
        String disease = row.lacks("for_disease") ? "" : row.text("for_disease");
        String households = row.lacks("for_households") ? "" : row.text("for_households");
        return (disease + households).isEmpty() && structure.stream().allMatch(value -> value.isNaN())
                ? null
                : new Fingerprint(disease, households, structure);
    }

    public Table recordIn(Table table) {
        for (int i = 0; i < structure.size(); i++) {
            MadeFor.add(table, "for_" + Structure.NAMES.get(i), structure.get(i), true);
        }
        return table.addColumns(
                StringColumn.create("for_disease", Collections.nCopies(table.rowCount(), disease)),
                StringColumn.create("for_households", Collections.nCopies(table.rowCount(), households)));
    }

    /** The recorded structure, but for any value that the table has lost, or that a disease's own file sets. */
    public Structure structure(Structure ofDisease) {
        List<Double> own = values(ofDisease);
        IntToDoubleFunction value = i -> structure.get(i).isNaN()
                        || !own.get(i).equals(values(Structure.PAPER).get(i))
                ? own.get(i)
                : structure.get(i);
        return new Structure(value.applyAsDouble(0), value.applyAsDouble(1), value.applyAsDouble(2));
    }

    private static List<Double> values(Structure own) {
        return List.of(own.sizeExponent(), own.infectiousShape(), own.infectiousnessSd());
    }

    /** Tells of each way in which a run's model differs. */
    void compareWith(Setting setting, Differences differ) {
        Fingerprint now = of(setting);
        if (!disease.isEmpty() && !disease.equals(now.disease)) {
            differ.in("one disease", "another", "the same disease.csv and severity.csv under --data");
        }
        if (!households.isEmpty() && !households.equals(now.households)) {
            String advice = "the same --households, or households.csv under --data";
            differ.in("one set of households", "other sizes or residents", advice, "--households");
        }
        for (int i = 0; i < structure.size(); i++) {
            String option = "--" + Structure.NAMES.get(i).replace('_', '-');
            String then = option + " " + Require.brief(structure.get(i));
            if (!structure.get(i).isNaN() && !then.equals(option + " " + Require.brief(now.structure.get(i)))) {
                differ.in("the structure " + then, Require.brief(now.structure.get(i)), then, option);
            }
        }
    }

    /** The letter keeps a spreadsheet from taking it for a number. */
    private static String digest(Stream<Double> values) {
        return "x"
                + DigestUtils.sha256Hex(values.map(Require::brief).toList().toString())
                        .substring(0, 8);
    }
}
