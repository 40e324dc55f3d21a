package dev.switchback.control.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Turns an entry of what {@code ip -j} prints into the lines that {@code ip} prints without it. Members are kept in
 * order and may repeat, since some versions give a route's labels as a second {@code dst}.
 */
final class JsonListing {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int MAX_DEPTH = 16;
    private static final Set<String> BARE =
            Set.of("dst", "type", "family", "host", "encap_type", "flags", "metrics", "state");
    private static final Set<String> LEFT_OUT = Set.of(
            "nh_info", "flow", "cache", "refcnt", "used", "confirmed", "updated", "probes", "group_stats", "hw_stats");

    /** A scalar's text, or else the members of an object or a list. */
    private record Member(String key, String text, List<Member> members) {
        Member get(String name) {
            return members.stream()
                    .filter(member -> member.key.equals(name))
                    .findFirst()
                    .orElse(ABSENT);
        }

        boolean has(String name) {
            return !get(name).equals(ABSENT);
        }

        String text(String name) {
            return get(name).text;
        }
    }

    private static final Member ABSENT = new Member("", "", List.of());

    private JsonListing() {}

    static List<List<String>> lines(String object) {
        Member entry;
        try (JsonParser parser = JSON.createParser(object)) {
            parser.nextToken();
            entry = read("", parser, 0);
        } catch (IOException e) {
            throw new InputException("this entry is not valid JSON", "Paste all that ip -j printed, unchanged");
        }
        if (entry.has("ifname")) {
            return device(entry);
        }
        List<String> words = new ArrayList<>();
        if (entry.has("priority")) {
            words.addAll(List.of(entry.text("priority") + ":", "from", entry.text("src")));
            entry.members.stream()
                    .filter(member -> !member.key.matches("priority|src|protocol"))
                    .forEach(member ->
                            words.addAll(List.of(member.key.equals("table") ? "lookup" : member.key, member.text)));
        } else if (entry.has("dst") || entry.has("id")) {
            entry.members.forEach(member -> add(member, entry.has("id"), words));
        } else if (!entry.members.isEmpty() && !entry.has("addr_info")) {
            throw new InputException(
                    "this entry is not of a listing that is read here",
                    "Give what ip -j prints for link, address, neighbour, nexthop or route");
        }
        return words.isEmpty() ? List.of() : List.of(words);
    }

    private static Member read(String key, JsonParser parser, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new InputException("this entry nests more than " + MAX_DEPTH + " deep", "Give what ip -j prints");
        }
        if (!parser.currentToken().isStructStart()) {
            return new Member(key, parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText(), List.of());
        }
        List<Member> members = new ArrayList<>();
        for (JsonToken token = parser.nextToken(); token != null && !token.isStructEnd(); token = parser.nextToken()) {
            String name = token == JsonToken.FIELD_NAME ? parser.currentName() : "";
            if (token == JsonToken.FIELD_NAME) {
                parser.nextToken();
            }
            members.add(read(name, parser, depth + 1));
        }
        return new Member(key, "", members);
    }

    private static void add(Member member, boolean nextHop, List<String> words) {
        if (LEFT_OUT.contains(member.key)) {
            return;
        }
        if (member.key.equals("group")) {
            List<String> shares = member.members.stream()
                    .map(share -> share.text("id") + (share.has("weight") ? "," + share.text("weight") : ""))
                    .toList();
            words.addAll(List.of("group", String.join("/", shares)));
            return;
        }
        String keyword =
                switch (member.key) {
                    case "gateway" -> "via";
                    case "prefsrc" -> "src";
                    case "to" -> "as";
                    case "nexthops", "resilient_args" -> "";
                    case "type" -> nextHop ? "type" : "";
                    default -> BARE.contains(member.key) ? "" : member.key;
                };
        List.of(keyword, member.text).stream().filter(word -> !word.isEmpty()).forEach(words::add);
        for (Member inner : member.members) {
            if (member.key.equals("nexthops")) {
                words.add("nexthop");
            }
            add(inner, nextHop, words);
        }
    }

    private static List<List<String>> device(Member entry) {
        List<List<String>> lines = new ArrayList<>();
        List<String> heading = new ArrayList<>(
                List.of("0:", entry.text("ifname") + (entry.text("link").isEmpty() ? "" : "@" + entry.text("link"))));
        if (entry.has("flags")) {
            heading.add("<"
                    + String.join(
                            ",",
                            entry.get("flags").members.stream()
                                    .map(Member::text)
                                    .toList()) + ">");
        }
        pairs(entry, heading, "mtu", "mtu", "master", "master", "operstate", "state");
        if (StatementWords.isMac(entry.text("address")) && !entry.text("ifname").equals("lo")) {
            heading.addAll(List.of("link/ether", entry.text("address")));
        }
        lines.add(heading);
        Member info = entry.get("linkinfo");
        if (info.has("info_kind")) {
            List<String> kind = new ArrayList<>(List.of(info.text("info_kind")));
            pairs(info.get("info_data"), kind, "protocol", "protocol", "id", "id");
            if (info.get("info_data").has("egress_qos")) {
                kind.add("egress-qos-map");
            }
            kind.addAll(List.of("numtxqueues", "gso_max_size"));
            lines.add(kind);
        }
        for (Member address : entry.get("addr_info").members) {
            if (address.has("local")) {
                lines.add(address(address));
            }
        }
        return lines;
    }

    private static List<String> address(Member address) {
        String length = "/" + address.text("prefixlen");
        List<String> words = new ArrayList<>(
                address.has("address")
                        ? List.of("inet", address.text("local"), "peer", address.text("address") + length)
                        : List.of("inet", address.text("local") + length));
        pairs(address, words, "metric", "metric");
        if (address.has("noprefixroute")) {
            words.add("noprefixroute");
        }
        return words;
    }

    /** Adds a keyword and a value for each key that is there. The names alternate: a key, and its keyword. */
    private static void pairs(Member object, List<String> words, String... names) {
        for (int i = 0; i < names.length; i += 2) {
            if (object.has(names[i])) {
                words.addAll(List.of(names[i + 1], object.text(names[i])));
            }
        }
    }
}
