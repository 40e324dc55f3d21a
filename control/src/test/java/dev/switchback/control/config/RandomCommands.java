package dev.switchback.control.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Seeded commands for {@code ip -batch}, over so few devices, prefixes and ids that they keep meeting. */
final class RandomCommands {
    static final List<String> DESTINATIONS = List.of(
            "10.9.1.77",
            "10.9.2.77",
            "10.8.0.77",
            "10.0.1.77",
            "10.0.2.77",
            "10.0.1.1",
            "10.0.1.3",
            "198.51.100.77",
            "2001:db8:9:1::77",
            "2001:db8:9:2::77",
            "2001:db8:1::77",
            "2001:db8:2::77",
            "2001:db8:ffff::77");

    private final Random random;
    private boolean ipv6;

    RandomCommands(long seed) {
        random = new Random(seed);
    }

    /** Each device's usual addresses, and then commands of both families. */
    List<String> take(int count) {
        List<String> commands = new ArrayList<>();
        for (int device = 1; device <= 3; device++) {
            commands.add("addr add 10.0.N.1/24 dev ethN".replace("N", Integer.toString(device)));
            commands.add("addr add 2001:db8:N::1/64 dev ethN nodad".replace("N", Integer.toString(device)));
        }
        int ipv6Percent = 50 * random.nextInt(3);
        while (commands.size() < count) {
            ipv6 = random.nextInt(100) < ipv6Percent;
            int kind = random.nextInt(100);
            commands.add(kind < 56 ? route() : kind < 76 ? nextHop() : kind < 90 ? address() : link());
        }
        return commands;
    }

    private String route() {
        String verb =
                pick("add", "add", "append", "append", "prepend", "replace", "replace", "change", "del", "del", "del");
        String prefix = ipv6
                ? pick("2001:db8:9:1::/64", "2001:db8:9:1::/64", "2001:db8:9::/48", "2001:db8:1::/64", "::/0")
                : pick("10.9.1.0/24", "10.9.1.0/24", "10.9.0.0/16", "10.0.1.0/24", "0.0.0.0/0");
        String metric = pick("", "", "", " metric 10", " metric 300") + pick("", "", "", "", " proto static");
        if (random.nextInt(40) == 0) {
            return "route flush "
                    + pick(
                            "dev eth" + device(),
                            "proto static",
                            "table all proto static",
                            "root " + prefix.replaceAll(".*/0", "10/8"));
        }
        if (verb.equals("del") && random.nextBoolean()) {
            return "route del " + prefix + metric;
        }
        return switch (random.nextInt(10)) {
            case 0 -> "route " + verb + " " + pick("blackhole", "unreachable", "prohibit") + " " + prefix + metric;
            case 1 -> "route " + verb + " " + prefix + metric + " dev eth" + device();
            case 2, 3 -> "route " + verb + " " + prefix + metric + " nhid " + id(1 + random.nextInt(5));
            case 4, 5 ->
                "route " + verb + " " + prefix + metric
                        + IntStream.range(0, 2 + random.nextInt(2))
                                .mapToObj(i -> " nexthop " + gateway(false) + pick("", "", " weight 3"))
                                .collect(Collectors.joining());
            default ->
                "route " + verb + " " + prefix + metric + " " + gateway(false)
                        + (!ipv6 && random.nextInt(8) == 0 ? " src 10.0." + device() + ".1" : "");
        };
    }

    /** Ids 1 to 3 are paths, and 4 and 5 groups; IPv6 has those plus 10. */
    private String nextHop() {
        String verb = pick("add", "replace", "replace");
        int first = random.nextInt(3);
        return switch (random.nextInt(12)) {
            case 0, 1 -> "nexthop del id " + id(1 + random.nextInt(5));
            case 2, 3, 4 ->
                "nexthop " + verb + " id " + id(4 + random.nextInt(2)) + " group " + id(1 + first) + pick("", ",2")
                        + "/" + id(1 + (first + 1) % 3);
            case 5 ->
                ipv6 ? "nexthop flush dev eth" + device() : "nexthop " + verb + " id " + id(1 + first) + " blackhole";
            default -> "nexthop " + verb + " id " + id(1 + first) + " " + gateway(true);
        };
    }

    private String address() {
        int device = device();
        int subnet = random.nextInt(4) == 0 ? device() : device;
        int host = random.nextInt(4) == 0 ? 3 : 1;
        String address = (ipv6 ? "2001:db8:" + subnet + "::" + host + "/64" : "10.0." + subnet + "." + host + "/24")
                + " dev eth" + device;
        return switch (random.nextInt(10)) {
            case 0, 1, 2, 3 -> "addr del " + address;
            case 4 -> "addr add " + address + " noprefixroute" + (ipv6 ? " nodad" : "");
            case 5, 6 -> "addr add " + address + " metric 200" + (ipv6 ? " nodad" : "");
            default -> "addr add " + address + (ipv6 ? " nodad" : "");
        };
    }

    private String link() {
        return "link set eth" + device() + pick(" down", " up", " up", " up");
    }

    private String gateway(boolean withDevice) {
        int device = device();
        String address = ipv6 ? "2001:db8:" + device + "::" + pick("2", "4") : "10.0." + device + "." + pick("2", "4");
        return "via " + address + (withDevice || random.nextBoolean() ? " dev eth" + device : "");
    }

    private int id(int number) {
        return ipv6 ? 10 + number : number;
    }

    private int device() {
        return 1 + random.nextInt(3);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
