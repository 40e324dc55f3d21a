package dev.switchback.testbed.replay;

import dev.switchback.control.internal.csv.EventTable;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A fault or a repair at one router.
 *
 * @param timeNs from the first frame
 * @param port whether {@code name} is a port, which loses or regains its light; else it is a signal, which the engine
 *     sees change at once
 */
record SignalChange(long timeNs, boolean up, boolean port, String name) {
    /**
     * Reads a table of {@code time}, {@code action} and {@code target}. A target is {@code port=NAME}, {@code
     * signal=NAME}, or a bare name, which is a port's before it is a signal's.
     */
    static List<SignalChange> read(Path file, RouterTables tables) {
        return EventTable.read(file, of(tables));
    }

    /** Makes changes of this router's targets, and throws {@link InputException} for any other. */
    static EventTable.Maker<SignalChange> of(RouterTables tables) {
        Set<String> ports = tables.ports().stream().map(Port::name).collect(Collectors.toCollection(TreeSet::new));
        Set<String> signals =
                tables.signals().stream().map(Signal::name).collect(Collectors.toCollection(TreeSet::new));
        return (timeNs, up, target) -> {
            boolean bare = ports.contains(target) || signals.contains(target);
            String name = bare ? target : target.replaceFirst("^(port|signal)=", "");
            boolean port = ports.contains(name) && (bare || target.startsWith("port="));
            if (!port && (!signals.contains(name) || (!bare && target.startsWith("port=")))) {
                List<String> known =
                        Stream.concat(ports.stream(), signals.stream()).toList();
                throw new InputException(
                        "the router has no port or signal " + Spelling.quote(target),
                        "The nearest is "
                                + Spelling.quote(Spelling.nearest(name, known).orElse("")));
            }
            return new SignalChange(timeNs, up, port, name);
        };
    }
}
