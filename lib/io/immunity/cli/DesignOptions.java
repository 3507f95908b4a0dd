package immunity.cli;

import immunity.model.Design;
import immunity.model.Require;
import immunity.sheets.Questions;
import immunity.tables.DesignChoice;
import immunity.tables.internal.results.MadeFor;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which kind of study an effectiveness comes from. */
public final class DesignOptions extends Settled {
    /** The attack rate at which the risk design is illustrated, if the user gives none. */
    public static final double EXAMPLE_ATTACK_RATE = 0.3;

    @Option(
            names = "--design",
            paramLabel = "NAME",
            description =
                    "rate (or test-negative, or Cox), risk, contacts, exposure (or challenge), or household, which"
                            + " is the paper's experiment and the chapters' default.")
    private String name = "";

    @Option(
            names = "--coverage",
            paramLabel = "X",
            description = "The share of the study's people who were protected (default: 0.5).")
    private @Nullable Double coverage;

    @Option(
            names = "--attack-rate",
            paramLabel = "X",
            description = "For risk: the share of the unprotected who were infected.")
    private @Nullable Double attackRate;

    private DesignChoice recorded = DesignChoice.NONE;

    /** What the options say, or else what an adopted table does. */
    public DesignChoice choice() {
        return new DesignChoice(
                name.isEmpty() ? recorded.name() : name,
                coverage == null ? recorded.coverage() : Require.between("--coverage", coverage, 0.001, 0.999),
                attackRate == null ? recorded.attackRate() : Require.between("--attack-rate", attackRate, 1e-6, 0.999));
    }

    void adopt(List<MadeFor> table) {
        table.stream()
                .flatMap(made -> Stream.ofNullable(made.design()))
                .findFirst()
                .ifPresent(own -> recorded = new DesignChoice(
                        own.kind().toString(),
                        own.isMixed() ? own.coverage() : Double.NaN,
                        own.attackRate() > 0 ? own.attackRate() : Double.NaN));
    }

    /** The design that results are shown under. It says so if an option is of no use to it, or to these others. */
    public Design design(Script script, List<Optional<Design>> others) {
        Design design = shown(others);
        settle("--design", design.kind());
        settled.put("--coverage", design.isMixed() ? Double.valueOf(design.coverage()) : coverage);
        settled.put(
                "--attack-rate", design.kind() == Design.Kind.RISK ? Double.valueOf(design.attackRate()) : attackRate);
        List<Design> all = Stream.concat(Stream.of(design), others.stream().flatMap(Optional::stream))
                .toList();
        if (coverage != null && all.stream().noneMatch(Design::isMixed)) {
            script.notice("--coverage has no effect under the design " + design);
        }
        if (attackRate != null && all.stream().noneMatch(each -> each.kind() == Design.Kind.RISK)) {
            script.notice(
                    "--attack-rate has no effect under the design " + design + "; the household attack rate is --hsar");
        }
        return design;
    }

    private boolean isStated() {
        return !choice().name().isEmpty();
    }

    /** Asks for the design if some row needs it, or if the option does not settle it. Otherwise it is returned. */
    Optional<Design> ask(Questions open, List<Optional<Design>> rows) {
        String question = "Which kind of study gave the figures?";
        if (!isStated() && rows.contains(Optional.<Design>empty())) {
            String how = "add --design NAME, or give each row its own in a column design. The names are:";
            open.ask(
                    question,
                    Stream.concat(Stream.of(how), DesignChoice.CHOICES.stream().map("  "::concat))
                            .toList());
            return Optional.empty();
        }
        try {
            return Optional.of(shown(rows));
        } catch (IllegalArgumentException unsettled) {
            open.ask(question, List.of(String.valueOf(unsettled.getMessage())));
            return Optional.empty();
        }
    }

    /** If every row has a design, no name means the commonest, and no attack rate means the middle one of theirs. */
    private Design shown(List<Optional<Design>> rows) {
        DesignChoice given = choice();
        if (rows.isEmpty() || rows.contains(Optional.<Design>empty())) {
            return given.design();
        }
        List<Design> all = rows.stream().flatMap(Optional::stream).toList();
        if (!isStated()) {
            return Collections.max(all, Comparator.comparingInt(one -> Collections.frequency(all, one)));
        }
        double[] rates = all.stream()
                .mapToDouble(Design::attackRate)
                .filter(rate -> rate > 0)
                .distinct()
                .sorted()
                .toArray();
        return given.attackRate() > 0 || rates.length == 0
                ? given.design()
                : new DesignChoice(given.name(), given.coverage(), rates[rates.length / 2]).design();
    }
}
