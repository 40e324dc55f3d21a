package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A network device, as far as the lines so far describe it. */
final class LinuxDevice {
    static final int DEFAULT_MTU = 1500;

    final int line;
    final List<DeviceAddress> addresses = new ArrayList<>();
    final Map<Subnet, String> neighbours = new LinkedHashMap<>();

    String name;

    /** Its type in {@code ip link}, such as {@code bridge}; empty if that is not known. */
    String kind = "";

    /** The name of the bridge, bond or VRF that it belongs to; empty for none. */
    String master = "";

    @Nullable
    String mac;

    @Nullable
    LinuxDevice parent;

    int vlan;
    int mtu;

    /** Whether it is set down. */
    boolean down;

    boolean noCarrier;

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

    boolean isVrf() {
        return kind.equals("vrf");
    }

    /** Whether it, or a device beneath it, is set down. */
    boolean isDown() {
        return down || (parent != null && parent.isDown());
    }

    /** Whether it is this device, or a VLAN above it. */
    boolean restsOn(LinuxDevice other) {
        return equals(other) || (parent != null && parent.restsOn(other));
    }

    /** The type of each tag, outermost first. */
    List<Integer> vlanTypes() {
        return parent == null
                ? List.of()
                : Stream.concat(parent.vlanTypes().stream(), Stream.of(serviceTag ? 0x88a8 : 0x8100))
                        .toList();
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
                || on.isVrf()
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
