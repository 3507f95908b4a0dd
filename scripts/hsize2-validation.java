//SOURCES ../lib/Setup.java

// Figure 3. In households of two, does the engine give the attack rate that we can work out on paper?

import immunity.cli.*;
import immunity.engine.*;
import immunity.model.*;
import immunity.plot.*;
import immunity.tables.*;
import immunity.theory.*;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import picocli.CommandLine.*;
import tech.tablesaw.api.Table;

@Command(
        name = "hsize2-validation",
        description = "Figure 3: the engine against the closed forms, in households of two.",
        footer = "  jbang scripts/hsize2-validation.java --quick --seed 7")
class Hsize2Validation extends Script {
    @Override
    protected void run() {
        // Each pair is an index case and one contact, who blocks each attempt with probability v. In every infectious
        // state, the first successful attempt races the end of the stay.
        Setting pairs = households.setting(inputs()).withSize(2);
        noteNoEffect("a case in a pair has one housemate", "--size-exponent");
        boolean closedForms = pairs.disease().structure().isMemoryless();
        if (closedForms) {
            show("The chance of infecting an unprotected contact, by state and overall", races(pairs));
        } else {
            notice("the paper's pair formulas hold only for its own model, so the exact theory takes their place");
        }
        DoubleBinaryOperator theory = (k, v) ->
                closedForms ? PairTheory.of(pairs.withK(k)).hsar(v) : new HouseholdTheory(pairs.withK(k)).hsar(v);

        // Now run the same pairs on the engine, five times in each cell of the grid of k and v.
        Sweep sweep = sweep(pairs, HouseholdExperiment.PAIRS);
        Table table = Tables.sweep(sweep, theory);
        show(
                "One vaccine, v = 0.5, looks worse as the pressure rises",
                Tables.at(table, "v", 0.5)
                        .selectColumns("k", "hsar", "hsar_theory", "ve", "ve_low", "ve_high", "ve_theory"));
        results().add("hsize2", table);

        // With 66 cells, about three will miss their 95% interval by chance. The verdict allows for that.
        require(sweep.against(theory));

        Figure figure = SweepFigure.of("Figure 3. Households of two", table, theory)
                .key(Mark.LINE, closedForms ? "closed form" : "exact theory")
                .caption(String.format(
                        Locale.ROOT,
                        "Each circle is %,d outbreaks; most intervals are smaller than it. %s",
                        sweep.outbreaksPerCell(),
                        STAND_INS));
        results().add("fig3-pairs", figure);
    }

    private static Table races(Setting pairs) {
        TableBuilder races = new TableBuilder("races", "k", "P_A", "P_P", "P_I", "H_0");
        for (double k : Sweep.PRESSURES) {
            PairTheory pair = PairTheory.of(pairs.withK(k));
            races.row(
                    k,
                    pair.infectsWhileAsymptomatic(0),
                    pair.infectsWhilePresymptomatic(0),
                    pair.infectsWhileSymptomatic(0),
                    pair.unprotectedHsar());
        }
        return races.build();
    }

    @Mixin
    private final HouseholdOptions households = new HouseholdOptions();

    public static void main(String[] args) {
        new Hsize2Validation().exit(args);
    }
}
