package dev.switchback.control.config;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows the few kernel settings that change the tables, and names those that make Linux forward differently. */
final class SysctlLines {
    private static final Pattern ASSIGNMENT = Pattern.compile("net[./]([\\w./-]{1,200}) ?= ?(\\d+)");
    private static final Pattern ECHO =
            Pattern.compile("echo (\\d+) (?:> ?|\\| (?:sudo )?tee )/proc/sys/net/([\\w./-]{1,200})");

    private SysctlLines() {}

    static void apply(List<String> words, int line, LinuxKernel kernel, ConfigWarnings warnings) {
        String text = String.join(" ", words);
        for (Matcher found = ASSIGNMENT.matcher(text); found.find(); ) {
            set(found.group(1), found.group(2), line, kernel, warnings);
        }
        Matcher echo = ECHO.matcher(text);
        if (echo.find()) {
            set(echo.group(2), echo.group(1), line, kernel, warnings);
        }
    }

    private static void set(String path, String value, int line, LinuxKernel kernel, ConfigWarnings warnings) {
        String name = path.replaceFirst(".*[./]", "");
        String device = path.replaceFirst(".*?conf[./](.*)[./]\\w+", "$1").replace('/', '.');
        boolean on = !value.equals("0");
        if (name.equals("promote_secondaries") || name.equals("keep_addr_on_down")) {
            Set<String> devices = name.startsWith("promote") ? kernel.promoteSecondaries : kernel.keepAddrOnDown;
            devices.remove(device);
            devices.addAll(on ? Set.of(device) : Set.of());
        }
        String effect = on ? effectOfOn(name, value) : effectOfOff(name);
        if (!effect.isEmpty()) {
            warnings.add(line, name + "=" + value + " is not used; " + effect);
        }
    }

    private static String effectOfOn(String name, String value) {
        return switch (name) {
            case "default_ttl" -> value.equals("255") ? "" : "give --pipe-ttl " + value + " for that";
            case "rp_filter" -> "no packet is dropped for the route to its source";
            case "ignore_routes_with_linkdown" ->
                "a prefix whose ports have all lost their light still hides shorter ones";
            case "fib_multipath_hash_fields", "fib_multipath_hash_seed" -> "the hash is that of --hash or --device";
            case "proxy_arp", "proxy_ndp" -> "the router answers only for its own addresses";
            case "disable_ipv6" -> "IPv6 is forwarded on every port";
            default -> "";
        };
    }

    private static String effectOfOff(String name) {
        return switch (name) {
            case "ip_ttl_propagate" -> "give --ttl-model pipe for that";
            case "ip_forward", "forwarding" -> "the router always forwards";
            case "input" -> "every port takes labelled frames";
            case "fib_multipath_hash_policy" -> "give --no-hash-ports to hash addresses alone";
            default -> "";
        };
    }
}
