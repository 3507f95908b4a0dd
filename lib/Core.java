//JAVA 17+
//DEPS org.apache.commons:commons-math3:3.6.1
//DEPS org.apache.commons:commons-rng-core:1.7
//DEPS org.apache.commons:commons-rng-sampling:1.7
//DEPS org.jspecify:jspecify:1.0.1
//COMPILE_OPTIONS -encoding UTF-8 --release 17
//SOURCES core/immunity/engine/AttemptQueue.java
//SOURCES core/immunity/engine/Attempts.java
//SOURCES core/immunity/engine/Census.java
//SOURCES core/immunity/engine/Contagion.java
//SOURCES core/immunity/engine/Engine.java
//SOURCES core/immunity/engine/Epidemic.java
//SOURCES core/immunity/engine/Estimate.java
//SOURCES core/immunity/engine/Histories.java
//SOURCES core/immunity/engine/HouseholdExperiment.java
//SOURCES core/immunity/engine/Listener.java
//SOURCES core/immunity/engine/Network.java
//SOURCES core/immunity/engine/Population.java
//SOURCES core/immunity/engine/Proportion.java
//SOURCES core/immunity/engine/Seeds.java
//SOURCES core/immunity/engine/Sweep.java
//SOURCES core/immunity/engine/SyntheticPopulation.java
//SOURCES core/immunity/engine/Tally.java
//SOURCES core/immunity/engine/Verdict.java
//SOURCES core/immunity/engine/Workers.java
//SOURCES core/immunity/engine/package-info.java
//SOURCES core/immunity/model/AgeBand.java
//SOURCES core/immunity/model/Curve.java
//SOURCES core/immunity/model/DailyCurve.java
//SOURCES core/immunity/model/Design.java
//SOURCES core/immunity/model/Disease.java
//SOURCES core/immunity/model/GroupType.java
//SOURCES core/immunity/model/Households.java
//SOURCES core/immunity/model/ImmunityClass.java
//SOURCES core/immunity/model/Logistic.java
//SOURCES core/immunity/model/Mix.java
//SOURCES core/immunity/model/Multipliers.java
//SOURCES core/immunity/model/Notice.java
//SOURCES core/immunity/model/Outcome.java
//SOURCES core/immunity/model/Require.java
//SOURCES core/immunity/model/Rollout.java
//SOURCES core/immunity/model/Setting.java
//SOURCES core/immunity/model/State.java
//SOURCES core/immunity/model/Stratum.java
//SOURCES core/immunity/model/Structure.java
//SOURCES core/immunity/model/Transition.java
//SOURCES core/immunity/model/Vaccine.java
//SOURCES core/immunity/model/Waning.java
//SOURCES core/immunity/model/package-info.java
//SOURCES core/immunity/theory/Comparison.java
//SOURCES core/immunity/theory/DesignSolver.java
//SOURCES core/immunity/theory/FinalSize.java
//SOURCES core/immunity/theory/HouseholdTheory.java
//SOURCES core/immunity/theory/Infectivity.java
//SOURCES core/immunity/theory/Interpolant.java
//SOURCES core/immunity/theory/Kernel.java
//SOURCES core/immunity/theory/MixedFinalSize.java
//SOURCES core/immunity/theory/PairTheory.java
//SOURCES core/immunity/theory/Quadrature.java
//SOURCES core/immunity/theory/Reach.java
//SOURCES core/immunity/theory/Response.java
//SOURCES core/immunity/theory/package-info.java

/**
 * JBang's entry to the core alone: the model, the engine and the theory. examples/outbreak.java uses it. JBang refuses
 * to meet one source dependency twice in a build, so files that are built together should name this one as a source.
 */
final class Core {
    private Core() {}
}
