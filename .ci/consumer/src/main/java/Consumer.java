import immunity.tables.Inputs;

/** Uses the library as another project would. */
final class Consumer {
    private Consumer() {}

    public static void main(String[] args) {
        System.out.println(Inputs.bundled().theory().setting());
    }
}
