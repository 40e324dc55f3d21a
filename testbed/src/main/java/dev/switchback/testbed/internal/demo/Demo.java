package dev.switchback.testbed.internal.demo;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.verify.Verifier;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;

/** An invented backbone of ten European cities, with gravity-model demands. Safe for any thread. */
public final class Demo {
    private static final String FILE = "backbone.gml";

    private Demo() {}

    /** Plans the backbone for every single cut. */
    public static Plan plan(String scheme) {
        try (InputStream in = Objects.requireNonNull(Demo.class.getResourceAsStream(FILE))) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            return Planner.plan(scheme, NetworkFiles.ofText(FILE, text).read().problem("links"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The name of the link that carries the most in one direction while the network is intact. */
    public static String busiestLink(Plan plan) {
        double[] loadsBps = Verifier.of(plan).loadsBps(plan.scenarios().get(0));
        int arc = IntStream.range(0, loadsBps.length)
                .boxed()
                .max(Comparator.comparingLong(each -> Math.round(loadsBps[each] / 1e6)))
                .orElseThrow();
        return plan.network().linkName(Network.linkOf(arc));
    }
}
