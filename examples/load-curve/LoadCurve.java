import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Verifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Plans and verifies each load-balancing scheme at rising loads, and prints the objectives as a tab-separated table. */
public final class LoadCurve {
    private static final double[] LOADS = {0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
    private static final List<String> SCHEMES = List.of(
            "ecmp",
            "equal-split",
            "optimized-ospf",
            "state-independent",
            "state-independent-refined",
            "state-dependent",
            "optimal");

    private LoadCurve() {}

    public static void main(String[] args) {
        if (args.length != 2) {
            System.err.println("Usage: LoadCurve NETWORK DEMANDS > objectives.tsv");
            System.exit(2);
        }
        System.out.println("load (peak utilization of the best intact routing)\t" + String.join("\t", SCHEMES));
        for (double load : LOADS) {
            Problem problem = NetworkFiles.of(Path.of(args[0]))
                    .demands(Path.of(args[1]))
                    .load(load)
                    .read()
                    .problem("links");
            System.out.print(load);
            for (String scheme : SCHEMES) {
                System.out.printf(
                        Locale.ROOT,
                        "\t%.2f",
                        Verifier.of(Planner.plan(scheme, problem)).verify().objective());
            }
            System.out.println();
        }
    }
}
