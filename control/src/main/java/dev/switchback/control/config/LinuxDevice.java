package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A network device, as far as the lines so far describe it. */
final class LinuxDevice {
    static final int DEFAULT_MTU = 1500;

    final String name;
    final int line;
    final Set<Subnet> addresses = new LinkedHashSet<>();
    final Set<Subnet> connected = new LinkedHashSet<>();
    final Map<Subnet, String> neighbours = new LinkedHashMap<>();

    @Nullable
    String mac;

    @Nullable
    LinuxDevice parent;

    int vlan;
    int mtu;
    boolean down;

    /** Whether its tag was asked for as 802.1ad. */
    boolean serviceTag;

    /** What a listing prints after the {@code @} in its name: the device beneath it, or the far end of a veth. */
    @Nullable
    String printedParent;

    /** Whether anything but a route's command names it. */
    boolean known;

    LinuxDevice(String name, int line) {
        this.name = name;
        this.line = line;
    }

    boolean isLoopback() {
        return name.equals("lo");
    }

    /** The device that its frames leave by. */
    LinuxDevice port() {
        return parent == null ? this : parent.port();
    }

    /** Outermost first. */
    List<Integer> vlans() {
        return parent == null
                ? List.of()
                : Stream.concat(parent.vlans().stream(), Stream.of(vlan)).toList();
    }

    void makeVlan(LinuxDevice on, int id) {
        if (on.isLoopback()
                || isLoopback()
                || on.port().equals(this)
                || parent != null
                || on.vlans().size() > 1) {
            throw new InputException(
                    Spelling.quote(name) + " cannot be a VLAN on " + Spelling.quote(on.name),
                    "Make each VLAN once, on an Ethernet device or on one VLAN of it");
        }
        parent = on;
        vlan = id;
    }
}
