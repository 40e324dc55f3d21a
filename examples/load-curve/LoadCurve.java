import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Verifier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Plans and verifies each load-balancing scheme at rising loads, and prints the objectives as an SVG chart. */
public final class LoadCurve {
    private static final double[] LOADS = {0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
    private static final List<Line> LINES = List.of(
            new Line("ecmp", "#777777", "2 3"),
            new Line("equal-split", "#cc79a7", "8 3 2 3"),
            new Line("optimized-ospf", "#e69f00", "8 4"),
            new Line("state-independent", "#d55e00", "none"),
            new Line("state-independent-refined", "#009e73", "none"),
            new Line("state-dependent", "#56b4e9", "none"),
            new Line("optimal", "#000000", "4 4"));

    private static final int LEFT = 70;
    private static final int RIGHT = 700;
    private static final int TOP = 20;
    private static final int BOTTOM = 380;

    private final double[][] objectives;
    private final double lowest;
    private final double highest;

    private record Line(String scheme, String colour, String dashes) {}

    private LoadCurve(double[][] objectives) {
        this.objectives = objectives;
        var range = Arrays.stream(objectives).flatMapToDouble(Arrays::stream).summaryStatistics();
        lowest = Math.log10(range.getMin()) - 0.1;
        highest = Math.log10(range.getMax()) + 0.1;
    }

    public static void main(String[] args) {
        if (args.length != 2) {
            System.err.println("Usage: LoadCurve NETWORK DEMANDS > chart.svg");
            System.exit(2);
        }
        double[][] objectives = new double[LINES.size()][LOADS.length];
        for (int load = 0; load < LOADS.length; load++) {
            Problem problem = NetworkFiles.of(Path.of(args[0]))
                    .demands(Path.of(args[1]))
                    .load(LOADS[load])
                    .read()
                    .problem("links");
            for (int line = 0; line < LINES.size(); line++) {
                String scheme = LINES.get(line).scheme();
                objectives[line][load] =
                        Verifier.of(Planner.plan(scheme, problem)).verify().objective();
                System.err.printf(Locale.ROOT, "%.1f\t%s\t%.2f%n", LOADS[load], scheme, objectives[line][load]);
            }
        }
        new LoadCurve(objectives).draw();
    }

    private void draw() {
        print("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 430' font-family='sans-serif' font-size='13'>");
        print("<title>Objective against load</title><rect width='720' height='430' fill='white'/>");
        drawAxes();
        for (int line = 0; line < LINES.size(); line++) {
            double[] values = objectives[line];
            String points = IntStream.range(0, LOADS.length)
                    .mapToObj(load -> String.format(Locale.ROOT, "%.1f,%.1f", x(load), y(values[load])))
                    .collect(Collectors.joining(" "));
            String pen =
                    "fill='none' stroke-width='2' stroke='" + LINES.get(line).colour() + "' stroke-dasharray='"
                            + LINES.get(line).dashes() + "'";
            int row = TOP + 18 * (line + 1);
            print("<polyline points='%s' %s/><path d='M%d %dh36' %s/>", points, pen, LEFT + 16, row, pen);
            print(
                    "<text x='%d' y='%d'>%s</text>",
                    LEFT + 60, row + 4, LINES.get(line).scheme());
        }
        print("</svg>");
    }

    private void drawAxes() {
        for (int decade = (int) Math.floor(lowest); decade < highest; decade++) {
            for (int digit : new int[] {1, 2, 5}) {
                double value = digit * Math.pow(10, decade);
                if (y(value) >= TOP && y(value) <= BOTTOM) {
                    print("<path d='M%d %.1fH%d' stroke='#eeeeee'/>", LEFT, y(value), RIGHT);
                    print(
                            "<text x='%d' y='%.1f' text-anchor='end'>%,." + Math.max(0, -decade) + "f</text>",
                            LEFT - 6,
                            y(value) + 4,
                            value);
                }
            }
        }
        for (int load = 0; load < LOADS.length; load++) {
            print("<text x='%.1f' y='%d' text-anchor='middle'>%.1f</text>", x(load), BOTTOM + 18, LOADS[load]);
        }
        print("<path d='M%d %dV%dH%d' fill='none' stroke='black'/>", LEFT, TOP, BOTTOM, RIGHT);
        print("<text x='385' y='420' text-anchor='middle'>load (peak utilization of the best intact routing)</text>");
        print("<text transform='translate(16 200) rotate(-90)' text-anchor='middle'>objective (log scale)</text>");
    }

    private static double x(int load) {
        return LEFT + (RIGHT - LEFT) * (double) load / (LOADS.length - 1);
    }

    private double y(double objective) {
        return BOTTOM - (BOTTOM - TOP) * (Math.log10(objective) - lowest) / (highest - lowest);
    }

    private static void print(String format, Object... values) {
        System.out.print(String.format(Locale.ROOT, format, values) + "\n");
    }
}
