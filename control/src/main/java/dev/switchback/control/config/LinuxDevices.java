package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The devices, in the order of their first mention. */
final class LinuxDevices {
    private static final int MAX_DEVICES = 4096;
    private static final int MAX_NAME_LENGTH = 64;

    private final Map<String, LinuxDevice> byName = new LinkedHashMap<>();
    private final Map<String, Subnet> gateways = new HashMap<>();
    private boolean declared;

    Collection<LinuxDevice> all() {
        return byName.values();
    }

    /** Whether the file has {@code ip link} lines, and so can be expected to name every port. */
    boolean declared() {
        return declared;
    }

    LinuxDevice declare(String name, int line) {
        LinuxDevice link = known(name, line);
        declared |= !link.isLoopback();
        return link;
    }

    LinuxDevice known(String name, int line) {
        LinuxDevice link = mentioned(name, line);
        link.known = true;
        return link;
    }

    LinuxDevice mentioned(String name, int line) {
        LinuxDevice link = byName.get(name);
        if (link != null) {
            return link;
        }
        checkName(name);
        if (byName.size() == MAX_DEVICES) {
            throw new InputException(
                    "there are more than " + MAX_DEVICES + " devices", "Leave out those that are unused");
        }
        link = new LinuxDevice(name, line);
        byName.put(name, link);
        return link;
    }

    @Nullable
    LinuxDevice find(String name) {
        return byName.get(name);
    }

    void remove(LinuxDevice link) {
        byName.remove(link.name);
    }

    void rename(LinuxDevice link, String name) {
        checkName(name);
        if (!link.equals(byName.getOrDefault(name, link)) || link.isLoopback() || name.equals("lo")) {
            throw new InputException(link.name + " cannot be named " + Spelling.quote(name), "Choose an unused name");
        }
        all().stream().filter(other -> other.master.equals(link.name)).forEach(other -> other.master = name);
        remove(link);
        link.name = name;
        byName.put(name, link);
    }

    /** Whether it is a VRF or belongs to one, so that its own routes are in another table. */
    boolean isInVrf(LinuxDevice link) {
        LinuxDevice master = byName.get(link.master);
        return link.isVrf() || (master != null && master.isVrf());
    }

    private static void checkName(String name) {
        if (name.isEmpty() || name.length() > MAX_NAME_LENGTH || name.chars().anyMatch(Character::isISOControl)) {
            throw new InputException(
                    Spelling.quote(name) + " is not a device's name", "Use 1 to " + MAX_NAME_LENGTH + " characters");
        }
    }

    /** A next hop's address, parsed once however many routes name it. */
    Subnet gateway(String text) {
        return gateways.computeIfAbsent(text, unused -> Subnet.parse(text).requireHost());
    }

    /** The device that has this neighbour, or else the one whose subnet holds it most closely. */
    LinuxDevice reaching(Subnet gateway) {
        LinuxDevice best = null;
        int longest = -1;
        for (LinuxDevice link : all()) {
            if (link.neighbours.containsKey(gateway)) {
                return link;
            }
            for (DeviceAddress address : link.addresses) {
                Subnet subnet = address.prefix();
                if (subnet.length() > longest && subnet.contains(gateway) && !link.isLoopback()) {
                    best = link;
                    longest = subnet.length();
                }
            }
        }
        if (best == null) {
            throw new InputException(
                    "no device reaches " + gateway.address(), "Add dev NAME, or an address in its subnet");
        }
        return best;
    }

    /**
     * Takes {@code eth0.100} for a VLAN, as is the custom, where only routes name it or a listing prints it as
     * {@code eth0.100@eth0}. A listing gives the id itself only with {@code -d}.
     */
    void inferVlans() {
        Pattern dotted = Pattern.compile("(.+)\\.([1-9]\\d{0,2}|[1-3]\\d{3}|40[0-8]\\d|409[0-4])");
        for (LinuxDevice link : List.copyOf(all())) {
            LinuxDevice inner = link;
            Matcher name = dotted.matcher(inner.name);
            while (inner.parent == null
                    && inner.kind.isEmpty()
                    && name.reset(inner.name).matches()
                    && (inner.mac == null || name.group(1).equals(inner.printedParent))) {
                LinuxDevice outer = known(name.group(1), link.line);
                inner.makeVlan(outer, Integer.parseInt(name.group(2)));
                inner = outer;
            }
        }
    }
}
