//SOURCES ../lib/Setup.java

import immunity.cli.HouseholdOptions;
import immunity.cli.Script;
import immunity.engine.HouseholdExperiment;
import immunity.engine.Sweep;
import immunity.model.Setting;
import immunity.plot.Figure;
import immunity.plot.Mark;
import immunity.plot.SweepFigure;
import immunity.tables.TableBuilder;
import immunity.tables.Tables;
import immunity.theory.PairTheory;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tech.tablesaw.api.Table;

/**
 * Figure 3. In households of two, does the engine give the attack rate that we can work out on paper?
 *
 * <pre>jbang scripts/hsize2-validation.java</pre>
 */
@Command(
        name = "hsize2-validation",
        description = "Figure 3: the engine against the closed forms, in households of two.",
        footer = "  jbang scripts/hsize2-validation.java --quick --seed 7")
class Hsize2Validation extends Script {
    @Mixin
    private final HouseholdOptions households = new HouseholdOptions();

    @Override
    protected void run() {
        // Each pair is an index case and one contact, who blocks each attempt with probability v. In every infectious
        // state, the first successful attempt races the end of the stay.
        Setting pairs = households.setting(inputs()).withSize(2);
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
        show("The chance of infecting an unprotected contact, by state and overall", races.build());
        DoubleBinaryOperator theory = (k, v) -> PairTheory.of(pairs.withK(k)).hsar(v);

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
                .key(Mark.LINE, "closed form")
                .caption(String.format(
                        Locale.ROOT,
                        "Each circle is %,d outbreaks; most intervals are smaller than it. %s",
                        sweep.outbreaksPerCell(),
                        STAND_INS));
        results().add("fig3-pairs", figure);
    }

    public static void main(String[] args) {
        new Hsize2Validation().exit(args);
    }
}
