package dev.switchback.bench.failover;

import dev.switchback.control.ControlLoop;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What fails.
 *
 * @param signals the signals that fall, in order
 * @param deadPorts the ports that carry nothing meanwhile
 */
public record FailureTarget(String name, List<String> signals, Set<Integer> deadPorts) {
    /**
     * Reads the names of ports or signals, with semicolons between them. A port takes with it every signal that watches
     * it or its link. Signals that are down already are left out.
     */
    public static FailureTarget parse(String names, ControlLoop loop) {
        RouterTables tables = loop.tables();
        List<String> portNames = tables.ports().stream().map(Port::name).toList();
        List<String> signalNames = tables.signals().stream().map(Signal::name).toList();
        List<String> signals = new ArrayList<>();
        Set<Integer> ports = new HashSet<>();
        for (String name : names.split(";", -1)) {
            int port = portNames.indexOf(name.strip());
            if (port >= 0) {
                ports.add(port);
                tables.signals().stream()
                        .filter(signal -> watches(signal.source(), port, tables))
                        .forEach(signal -> signals.add(signal.name()));
            } else if (signalNames.contains(name.strip())) {
                signals.add(name.strip());
            } else {
                List<String> known =
                        Stream.concat(portNames.stream(), signalNames.stream()).toList();
                throw new InputException(
                        "the router has no port or signal " + Spelling.quote(name),
                        Spelling.nearest(name, known)
                                .map(near -> "The nearest is " + Spelling.quote(near))
                                .orElse("Give -p fail= the name of one"));
            }
        }
        return new FailureTarget(
                names, signals.stream().distinct().filter(loop::isUp).toList(), ports);
    }

    private static boolean watches(Signal.Source source, int port, RouterTables tables) {
        if (source instanceof Signal.LinkBfd session) {
            return tables.nextHops().get(session.nextHop()).port() == port;
        }
        if (source instanceof Signal.PathBfd session) {
            return tables.nextHops().get(session.nextHop()).port() == port;
        }
        if (source instanceof Signal.Notice notice) {
            return tables.ports().get(port).link() == notice.link();
        }
        return source instanceof Signal.Carrier carrier && carrier.port() == port;
    }
}
