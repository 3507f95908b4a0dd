import immunity.cli.Script;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;

/** The entry of the runnable jar: {@code java -jar immunity-app.jar COMMAND [OPTIONS]} runs the script of that name. */
@SuppressWarnings("auxiliaryclass") // A script's file name has hyphens, so it cannot be that of its class.
final class Main {
    private Main() {}

    public static void main(String[] args) {
        List<Script> scripts = List.of(
                new Reproduce(),
                new Calibrate(),
                new EstimateFromHouseholds(),
                new StudyDesigns(),
                new StateDiagram(),
                new TargetConstruction(),
                new Hsize2Validation(),
                new FullHouseholdSweep(),
                new Fitting(),
                new ResultantProtection(),
                new OnwardTransmission(),
                new UnequalProtection(),
                new NationalEpidemic());
        StringBuilder usage = new StringBuilder("Usage: java -jar immunity-app.jar COMMAND [OPTIONS]\n\n");
        for (Script script : scripts) {
            Command command = script.getClass().getAnnotation(Command.class);
            if (args.length > 0 && args[0].equals(command.name())) {
                script.exit(Arrays.copyOfRange(args, 1, args.length));
            }
            usage.append(String.format("  %-22s%s%n", command.name(), command.description()[0]));
        }
        boolean asked = args.length > 0 && (args[0].equals("--help") || args[0].equals("-h"));
        (asked ? System.out : System.err).print(usage);
        System.exit(asked ? 0 : 2);
    }
}
