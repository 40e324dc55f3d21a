package dev.switchback.control.config;

import dev.switchback.control.config.NextHopObjects.Definition;
import dev.switchback.control.config.NextHopObjects.Share;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies {@code ip nexthop}, and reads what it prints. */
final class NextHopLines {
    private static final Set<String> IDLE_OPTIONS =
            Set.of("scope", "idle_timer", "unbalanced_timer", "unbalanced_time", "hw_stats", "used", "type");
    private static final Set<String> IDLE_FLAGS = Set.of("onlink", "offload", "trap", "linkdown", "dead", "unresolved");

    private final LinuxKernel kernel;
    private final StatementWords words;
    private final RoutePathBuilder path;
    private final List<Share> members = new ArrayList<>();
    private long id;
    private boolean blackhole;
    private boolean groupsOnly;
    private int buckets;
    private @Nullable String protocol;

    private NextHopLines(LinuxKernel kernel, StatementWords words, int maxPush) {
        this.kernel = kernel;
        this.words = words;
        path = new RoutePathBuilder(kernel.links, maxPush);
    }

    static void apply(LinuxKernel kernel, StatementWords words, String verb, int maxPush, ConfigWarnings warnings) {
        if (words.rest().contains("fdb") || words.rest().contains("idle_time")) {
            warnings.add(words.line(), "a bridge's fdb nexthops, and a resilient group's own buckets, are left out");
            return;
        }
        if (words.peek(2).equals("packets")) {
            return;
        }
        NextHopLines line = new NextHopLines(kernel, words, maxPush);
        while (words.more()) {
            line.option(words.take("a nexthop"), warnings);
        }
        if (verb.equals("flush")) {
            line.flush();
        } else if (verb.equals("delete")) {
            kernel.deleteNextHops(List.of(line.id));
        } else {
            line.define(verb, warnings);
            LinuxDevice listed = verb.equals(RouteLines.PRINTED) ? line.path.link() : null;
            if (listed != null) {
                listed.known = true;
            }
        }
    }

    private void option(String word, ConfigWarnings warnings) {
        switch (word) {
            case "id" -> id = words.takeUnsigned("a nexthop's id");
            case "group" -> group(words.take("ids, as in 1/2"));
            case "groups" -> groupsOnly = true;
            case "blackhole" -> blackhole = true;
            case "proto", "protocol" -> protocol = words.take("a protocol");
            case "via", "dev", "encap" -> path.read(word, words);
            case "buckets" -> {
                buckets = words.takeNumber("a number of buckets", 1, 65_535);
                warnings.add(words.line(), "a resilient group has its number of buckets, but not its timers");
            }
            case "ttl" -> RouteLine.warnOfTtl(word, words, warnings);
            case "stats:" -> words.skipRest();
            default -> {
                if (IDLE_OPTIONS.contains(word)) {
                    words.take("its value");
                } else if (!IDLE_FLAGS.contains(word)) {
                    throw StatementWords.unknown(
                            word, "ip nexthop", List.of("id", "group", "via", "dev", "encap", "type"));
                }
            }
        }
    }

    private void group(String text) {
        for (String member : text.split("/", -1)) {
            String[] parts = member.split(",", 2);
            members.add(new Share(
                    StatementWords.integer(parts[0], "a nexthop's id", 0, 0xffff_ffffL),
                    parts.length == 1 ? 1 : (int) StatementWords.integer(parts[1], "a weight", 1, 65_535)));
        }
    }

    private void define(String verb, ConfigWarnings warnings) {
        NextHopObjects objects = kernel.nextHops;
        if (objects.isLapsed(id)) {
            kernel.deleteNextHops(List.of(id));
        }
        boolean exists = objects.isDefined(id);
        Definition definition = new Definition(
                blackhole || !members.isEmpty() ? null : kernel.withDevice(path.path()),
                members,
                buckets == 0 && exists ? objects.get(id).buckets() : buckets,
                protocol == null ? "unspec" : protocol);
        if (!exists || verb.equals(RouteLines.PRINTED)) {
            objects.put(id == 0 ? objects.unusedId() : id, definition);
        } else if (verb.equals("add") && !definition.equals(objects.get(id))) {
            warnings.refusedByLinux(words.line(), "nexthop " + id + " exists and add does not replace it");
        } else if (members.isEmpty() != objects.get(id).members().isEmpty()) {
            throw new InputException(
                    "a group and a single nexthop cannot replace each other", "Delete nexthop " + id + " first");
        } else {
            objects.put(id, definition);
        }
    }

    private void flush() {
        List<Long> onDevice = path.link() == null ? null : kernel.nextHops.on(path.link());
        kernel.deleteNextHops(kernel
                .nextHops
                .find(each -> (!groupsOnly || !each.members().isEmpty())
                        && (protocol == null || protocol.equals(each.protocol())))
                .stream()
                .filter(each -> (id == 0 || each == id) && (onDevice == null || onDevice.contains(each)))
                .toList());
    }
}
