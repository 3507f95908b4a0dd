import immunity.tables.Inputs;
import java.util.Locale;

/** Uses the library as another project would. */
final class Consumer {
    private Consumer() {}

    public static void main(String[] args) {
        System.out.printf(
                Locale.ROOT, "k = %.5f%n", Inputs.bundled().theory().setting().k());
    }
}
