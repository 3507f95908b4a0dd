//DEPS Immunity.java
//JAVA_OPTIONS -XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:+UseTransparentHugePages
//JAVA_OPTIONS -XX:CompileCommand=quiet -XX:CompileCommand=MaxNodeLimit,*::*,1
//JAVA_OPTIONS -XX:CompileCommand=MaxNodeLimit,immunity.engine.*::*,80000
//JAVA_OPTIONS -XX:CompileCommand=MaxNodeLimit,immunity.theory.*::*,80000

/**
 * The library, with the JVM options that suit the scripts; docs/performance.md explains them.
 *
 * <p>Scripts name this file as a source. If each depended on Immunity.java itself, reproduce.java could not compile
 * them together: JBang refuses to meet one source dependency twice in a build, but it merges repeated sources.
 */
final class Setup {
    private Setup() {}
}
