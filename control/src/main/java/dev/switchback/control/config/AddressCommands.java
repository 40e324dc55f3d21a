package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies {@code ip address add}, {@code replace}, {@code delete} and {@code flush}. */
final class AddressCommands {
    private static final Set<String> IDLE_OPTIONS =
            Set.of("broadcast", "brd", "anycast", "label", "valid_lft", "preferred_lft", "proto");
    private static final Set<String> IDLE_FLAGS =
            Set.of("nodad", "home", "mngtmpaddr", "optimistic", "autojoin", "local", "to", "permanent");
    private static final Subnet LINK_LOCAL = Subnet.parse("fe80::/10");

    private final LinuxKernel kernel;
    private final StatementWords words;
    private @Nullable Subnet local;
    private @Nullable Subnet peer;
    private @Nullable LinuxDevice link;
    private String scope = "all";
    private boolean lengthGiven;
    private boolean prefixRoute = true;
    private long metric;

    private AddressCommands(LinuxKernel kernel, StatementWords words) {
        this.kernel = kernel;
        this.words = words;
    }

    static void apply(LinuxKernel kernel, StatementWords words, String verb, AddressFamily family) {
        AddressCommands command = new AddressCommands(kernel, words);
        while (words.more()) {
            command.option(words.take("an address"), verb.equals("flush"));
        }
        if (verb.equals("flush")) {
            command.flush(family);
        } else {
            command.change(verb);
        }
    }

    private void option(String word, boolean flush) {
        switch (word) {
            case "dev" -> link = kernel.links.known(words.take("a device"), words.line());
            case "peer", "remote" -> peer = words.takeSubnet("the peer's address");
            case "noprefixroute" -> prefixRoute = false;
            case "metric", "priority", "preference" -> metric = words.takeUnsigned("a metric");
            case "scope" -> scope = words.take("a scope");
            default -> {
                if (IDLE_OPTIONS.contains(word) && !flush) {
                    words.take("its value");
                } else if (flush && link == null && kernel.links.find(word) != null) {
                    link = kernel.links.find(word);
                } else if (local == null && !IDLE_FLAGS.contains(word)) {
                    local = StatementWords.subnet(word);
                    lengthGiven = word.contains("/");
                } else if (!IDLE_FLAGS.contains(word)) {
                    throw StatementWords.unknown(word, "ip address", List.of("dev", "peer", "scope", "metric"));
                }
            }
        }
    }

    private void change(String verb) {
        Subnet own = local;
        LinuxDevice device = link;
        if (own == null || device == null) {
            throw new InputException("an address or its device is missing", "Write ip addr add 192.0.2.1/24 dev eth0");
        }
        DeviceAddress address = new DeviceAddress(own, (peer == null ? own : peer).network(), metric, prefixRoute);
        if (verb.equals("delete")) {
            boolean anyLength = !lengthGiven && peer == null;
            device.addresses.stream()
                    .filter(other -> anyLength ? other.local().host().equals(own) : other.isSameAs(address))
                    .findFirst()
                    .ifPresent(found -> kernel.removeAddress(device, found));
        } else if (!verb.equals("add") || !kernel.hasAddress(device, address)) {
            kernel.putAddress(device, address, words.line());
        }
    }

    private void flush(AddressFamily family) {
        for (LinuxDevice device : link == null ? List.copyOf(kernel.links.all()) : List.of(link)) {
            for (DeviceAddress address : List.copyOf(device.addresses)) {
                boolean inScope =
                        scope.equals("all") || scope.equals(LINK_LOCAL.contains(address.local()) ? "link" : "global");
                if (family.admits(address.local())
                        && inScope
                        && (local == null || local.contains(address.local().host()))
                        && device.addresses.contains(address)) {
                    kernel.removeAddress(device, address);
                }
            }
        }
    }
}
