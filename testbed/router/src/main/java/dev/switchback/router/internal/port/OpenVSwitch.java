package dev.switchback.router.internal.port;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Open vSwitch's user-space datapath as one bridge in a namespace, with which its daemons end. */
public final class OpenVSwitch {
    private final Namespaces namespaces;
    private final String namespace;
    private final Path folder;

    /** Gives the interfaces the OpenFlow ports 1, 2, 3 and so on. It forwards nothing until it is given flows. */
    public OpenVSwitch(Namespaces namespaces, String namespace, Path folder, String... interfaces) {
        this.namespaces = namespaces;
        this.namespace = namespace;
        this.folder = folder;
        run("ovsdb-tool", "create");
        Path log = folder.resolve("log");
        namespaces.start(namespace, log, local("ovsdb-server", "--remote=punix:" + folder.resolve("db.sock")));
        configure("--retry --no-wait init");
        namespaces.start(namespace, log, local("ovs-vswitchd", "--pidfile"));
        StringBuilder bridge = new StringBuilder("add-br br0 -- set bridge br0 datapath_type=netdev fail_mode=secure");
        for (int i = 0; i < interfaces.length; i++) {
            bridge.append(" -- add-port br0 " + interfaces[i] + " -- set interface " + interfaces[i]
                    + " ofport_request=" + (i + 1));
        }
        configure(bridge.toString());
    }

    /** Runs {@code ovs-vsctl} with words that are separated by spaces, and returns what it printed. */
    public String configure(String words) {
        return run(("ovs-vsctl --timeout=60 " + words).split(" ", -1)).strip();
    }

    /** Runs a command of {@code ovs-ofctl}, such as {@code add-flow}, once for each argument. */
    public void openFlow(String command, String... arguments) {
        for (String argument : arguments) {
            run("ovs-ofctl", "-O", "OpenFlow15", command, "br0", argument);
        }
    }

    /** Runs a command of {@code ovs-appctl}, such as {@code bfd/show}, and returns what it printed. */
    public String ask(String command) {
        return run("ovs-appctl", command);
    }

    private String run(String... command) {
        return namespaces.exec(namespace, local(command));
    }

    private String[] local(String... command) {
        Stream<String> variables =
                Stream.of("RUNDIR", "DBDIR", "LOGDIR", "SYSCONFDIR").map(name -> "OVS_" + name + "=" + folder);
        return Stream.concat(Stream.concat(Stream.of("env"), variables), Arrays.stream(command))
                .toArray(String[]::new);
    }
}
