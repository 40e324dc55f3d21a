package dev.switchback.testbed.report;

import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Places nodes so that their distances on the page follow their distances in hops: stress is lowered by stochastic
 * gradient descent, one pair at a time with a shrinking step. Each round takes every link, and the pairs of every node
 * with each of at most {@value #MAX_PIVOTS} pivots, so the time is O(rounds (pivots n + m)). The seed is fixed.
 */
final class StressLayout {
    private static final int MAX_PIVOTS = 400;
    private static final int ROUNDS = 30;
    private static final double LAST_STEP = 0.05;

    private StressLayout() {}

    static double[][] points(Network network) {
        Random random = new Random(1);
        int count = network.nodes().size();
        List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(order, random);
        List<Integer> pivots = List.copyOf(order.subList(0, Math.min(count, MAX_PIVOTS)));
        int[][] hops = pivots.stream().map(pivot -> hopsFrom(network, pivot)).toArray(int[][]::new);
        int diameter = Math.max(
                1, Arrays.stream(hops).flatMapToInt(Arrays::stream).max().orElse(1));
        double[][] points = new double[count][];
        Arrays.setAll(points, node -> new double[] {random.nextDouble(), random.nextDouble()});
        double firstStep = (double) diameter * diameter;
        for (int round = 0; round < ROUNDS; round++) {
            double step = firstStep * StrictMath.pow(LAST_STEP / firstStep, round / (ROUNDS - 1.0));
            Collections.shuffle(order, random);
            for (int node : order) {
                int offset = random.nextInt(pivots.size());
                for (int i = 0; i < pivots.size(); i++) {
                    int pivot = (i + offset) % pivots.size();
                    int distance = hops[pivot][node];
                    relax(points[node], points[pivots.get(pivot)], distance < 0 ? diameter : distance, step);
                }
            }
            for (Link link : network.links()) {
                relax(points[link.source()], points[link.target()], 1, step);
            }
        }
        layFlat(points);
        return points;
    }

    private static void relax(double[] a, double[] b, double distance, double step) {
        double dx = a[0] - b[0];
        double dy = a[1] - b[1];
        double length = Math.sqrt(dx * dx + dy * dy);
        if (length > 0) {
            double move = Math.min(1, step / (distance * distance)) * (length - distance) / (2 * length);
            a[0] -= move * dx;
            a[1] -= move * dy;
            b[0] += move * dx;
            b[1] += move * dy;
        }
    }

    /** Turns the longest axis across the page, and widens a round layout, since the map is wider than it is high. */
    private static void layFlat(double[][] points) {
        double meanX =
                Arrays.stream(points).mapToDouble(point -> point[0]).average().orElse(0);
        double meanY =
                Arrays.stream(points).mapToDouble(point -> point[1]).average().orElse(0);
        double spread = 0;
        double skew = 0;
        for (double[] point : points) {
            point[0] -= meanX;
            point[1] -= meanY;
            spread += point[0] * point[0] - point[1] * point[1];
            skew += 2 * point[0] * point[1];
        }
        double angle = StrictMath.atan2(skew, spread) / 2;
        for (double[] point : points) {
            double across = point[0] * StrictMath.cos(angle) + point[1] * StrictMath.sin(angle);
            point[1] = point[1] * StrictMath.cos(angle) - point[0] * StrictMath.sin(angle);
            point[0] = 1.4 * across;
        }
    }

    /** -1 for a node out of reach. */
    private static int[] hopsFrom(Network network, int start) {
        int[] hops = new int[network.nodes().size()];
        Arrays.fill(hops, -1);
        hops[start] = 0;
        Deque<Integer> queue = new ArrayDeque<>(List.of(start));
        while (!queue.isEmpty()) {
            int node = queue.remove();
            for (int i = 0; i < network.degree(node); i++) {
                int next = network.to(network.arcOut(node, i));
                if (hops[next] < 0) {
                    hops[next] = hops[node] + 1;
                    queue.add(next);
                }
            }
        }
        return hops;
    }
}
