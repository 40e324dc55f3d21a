package dev.switchback.testbed.cli;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.internal.PerRouterName;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that name routers' reroute policies and packet programs. */
final class RerouteOptions {
    static final String STANDARD = "standard";

    @Option(
            names = "--policy",
            paramLabel = "[NODE=]NAME",
            defaultValue = STANDARD,
            description = "The reroute policy of groups that name none: standard (the default), resilient, modulo or a"
                    + " plugin's. May repeat.")
    List<String> policies = new ArrayList<>();

    @Option(
            names = "--program",
            paramLabel = "[NODE=]NAME",
            description = "A plugin's packet program, for every router or for one. May repeat.")
    List<String> programs = new ArrayList<>();

    PerRouterName policies(Network network) {
        return PerRouterName.of(policies, network);
    }

    PerRouterName programs(Network network) {
        return PerRouterName.of(programs, network);
    }
}
