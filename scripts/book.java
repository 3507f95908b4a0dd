//SOURCES ../lib/Setup.java reproduce.java study-designs.java epidemic.java onward-transmission.java
//SOURCES unequal-protection.java
//SOURCES lessons/1-leaky.java lessons/2-one-pair.java lessons/3-thinning.java lessons/4-households.java
//SOURCES lessons/5-studies.java lessons/6-false-waning.java lessons/7-method.java lessons/8-polio.java
//MAIN WholeBook
//FILES book.java
//FILES docs/summary.md=../docs/summary.md docs/glossary.md=../docs/glossary.md paper/README.md=../paper/README.md
//FILES figures/fig5-protection.png=../figures/fig5-protection.png figures/sensitivity.png=../figures/sensitivity.png
//FILES figures/study-designs.png=../figures/study-designs.png
//FILES figures/onward-transmission.png=../figures/onward-transmission.png

import immunity.cli.*;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
        name = "book",
        description = "Build the whole book: the course, the paper, the further steps, the report and the glossary.",
        footer = "  jbang scripts/book.java --out results/class")
@SuppressWarnings("auxiliaryclass") // A script's file name has hyphens, so it cannot be that of its class.
class WholeBook extends Script {
    @Override
    protected void run() {
        // # The whole book
        //
        // This runs every script that has a page in it, and adds the summary of the course, the report and the
        // glossary, which are written in Markdown. Start reading at [the index](../index.html).
        List<Script> parts = List.of(
                new LeakyLesson(),
                new PairLesson(),
                new ThinningLesson(),
                new HouseholdLesson(),
                new StudiesLesson(),
                new FalseWaningLesson(),
                new MethodLesson(),
                new PolioLesson(),
                new Reproduce(),
                new StudyDesigns(),
                new NationalEpidemic(),
                new OnwardTransmission(),
                new UnequalProtection());
        Book.make(this, parts);
    }

    public static void main(String[] args) {
        new WholeBook().exit(args);
    }
}
