//DEPS ../lib/Core.java
//COMPILE_OPTIONS -encoding UTF-8

import immunity.engine.*;
import immunity.model.*;
import immunity.theory.*;
import java.util.List;

/** One case in a household of four, whose contacts block half of all attempts: the engine beside the exact answer. */
class Outbreak {
    public static void main(String[] args) {
        // A toy disease: every stay lasts a day on average, and a case makes k = 2 attempts a day.
        Disease disease = new Disease(parameter -> 1);
        Mix people = Mix.of(new Stratum(AgeBand.ALL, "all", 1, 0.6, 0.02, 0.2, 0.3));
        Setting setting = new Setting(disease, new Households(List.of(new Households.Size(4, 1, people))), 2);

        Proportion simulated = new HouseholdExperiment(setting, 100_000, 1, 2).hsar(setting.k(), 0.5);
        System.out.println("Share of contacts infected, on the engine: " + simulated);
        System.out.println("The same, exactly: " + Require.brief(new HouseholdTheory(setting).hsar(0.5)));
    }
}
