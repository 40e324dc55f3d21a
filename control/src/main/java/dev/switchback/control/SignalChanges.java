package dev.switchback.control;

import dev.switchback.control.SignalWiring.Wire;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How the signals of one version of the tables differ from those of the version before. Immutable.
 *
 * @param changed the signals that are new or different, in the order of the tables
 * @param outdated the old versions of those, and the signals that go
 * @param removed the names of the signals that go
 * @param linksChanged whether the router's links, or what it announces of them and how, are different
 */
record SignalChanges(
        SignalWiring next, List<Wire> changed, List<Wire> outdated, List<String> removed, boolean linksChanged) {
    static SignalChanges between(SignalWiring before, SignalWiring after) {
        Map<String, Wire> left = new LinkedHashMap<>();
        before.wires.forEach(wire -> left.put(wire.name(), wire));
        List<Wire> changed = new ArrayList<>();
        List<Wire> outdated = new ArrayList<>();
        for (Wire wire : after.wires) {
            Wire old = left.remove(wire.name());
            if (!wire.equals(old)) {
                changed.add(wire);
                if (old != null) {
                    outdated.add(old);
                }
            }
        }
        outdated.addAll(left.values());
        boolean sameLinks = before.address.equals(after.address)
                && before.noticeHops == after.noticeHops
                && before.links.equals(after.links)
                && before.announcers.equals(after.announcers)
                && before.bundles.equals(after.bundles);
        return new SignalChanges(after, changed, outdated, List.copyOf(left.keySet()), !sameLinks);
    }
}
