//DEPS Immunity.java
//COMPILE_OPTIONS -encoding UTF-8 --release 17
//JAVA_OPTIONS -XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages --enable-native-access=ALL-UNNAMED
//JAVA_OPTIONS -XX:+UseSerialGC -XX:-UseG1GC -XX:-UseParallelGC -XX:-UseZGC -XX:-UseShenandoahGC
//FILES watched/=core/immunity/engine/Epidemic.java
//FILES watched/=core/immunity/engine/Estimate.java
//FILES watched/=core/immunity/engine/HouseholdExperiment.java
//FILES watched/=core/immunity/engine/Sweep.java
//FILES watched/=core/immunity/model/AgeBand.java
//FILES watched/=core/immunity/model/Curve.java
//FILES watched/=core/immunity/model/Design.java
//FILES watched/=core/immunity/model/Households.java
//FILES watched/=core/immunity/model/ImmunityClass.java
//FILES watched/=core/immunity/model/Setting.java
//FILES watched/=core/immunity/theory/HouseholdTheory.java
//FILES watched/=core/immunity/theory/MixedFinalSize.java
//FILES watched/=io/immunity/cli/DesignOptions.java
//FILES watched/=io/immunity/cli/Interactive.java
//FILES watched/=io/immunity/cli/Script.java
//FILES watched/=io/immunity/plot/Page.java
//FILES watched/=io/immunity/plot/SweepFigure.java
//FILES watched/=io/immunity/sheets/Source.java
//FILES watched/=io/immunity/tables/Inputs.java
//FILES watched/=io/immunity/tables/Simulations.java
//FILES watched/=method/immunity/calibration/Fit.java
//FILES watched/=method/immunity/calibration/internal/Drawing.java
//FILES watched/=method/immunity/estimation/Factor.java
//FILES watched/=method/immunity/estimation/HouseholdStudy.java
//FILES watched/=method/immunity/targets/Shift.java
//FILES watched/=method/immunity/targets/Window.java

/**
 * The library, with the options that suit the scripts; docs/performance.md explains those of the JVM.
 *
 * <p>Scripts name this file as a source. If each depended on Immunity.java itself, reproduce.java could not compile
 * them together: JBang refuses to meet one source dependency twice in a build, but it merges repeated sources.
 *
 * <p>The compiler copies the value of a constant into each script that uses it, and JBang compiles a script again only
 * when its own sources or files change. So the library's files that offer constants are named here, as watched files.
 */
final class Setup {
    private Setup() {}
}
