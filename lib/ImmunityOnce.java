//DEPS Immunity.java

/**
 * The library, for the scripts that reproduce.java compiles together. JBang refuses to meet one source dependency twice
 * in a build, but it merges repeated sources, so those scripts name this file as a source.
 */
final class ImmunityOnce {
    private ImmunityOnce() {}
}
