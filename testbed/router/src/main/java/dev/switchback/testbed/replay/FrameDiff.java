package dev.switchback.testbed.replay;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.testbed.replay.Dissection.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the fields in which two frames differ, leaving out the fields that the user names. */
final class FrameDiff {
    private static final Map<String, String> SYNONYMS = Map.ofEntries(
            Map.entry("mac", "eth.src,eth.dst"),
            Map.entry("macs", "eth.src,eth.dst"),
            Map.entry("eth.addr", "eth.src,eth.dst"),
            Map.entry("src.mac", "eth.src"),
            Map.entry("dst.mac", "eth.dst"),
            Map.entry("ipv4", "ip"),
            Map.entry("exp", "mpls.tc"),
            Map.entry("mpls.exp", "mpls.tc"),
            Map.entry("ipv6.hlim", "ipv6.ttl"),
            Map.entry("tos", "dscp,ecn"));

    private static final Set<String> LAYOUT_FIELDS =
            Set.of("eth.type", "vlan.type", "mpls.bottom", "ip.version", "ip.hdr_len", "ipv6.version");
    private static final int MAX_FIELDS_OF_DAMAGE = 3;

    /** {@code offset} is that of the first byte that differs. */
    record Mismatch(String field, int offset, String ours, String theirs) {}

    private final Set<String> ignored = new HashSet<>();

    /** Each name is a field's, or the part before or after its dot. */
    FrameDiff(Collection<String> ignore) {
        for (String given : ignore) {
            String name = Spelling.fold(given);
            for (String part :
                    SYNONYMS.getOrDefault(name.replaceAll("[-_]", "."), name).split(",", -1)) {
                ignored.addAll(fieldsNamed(part));
            }
        }
        if (ignored.stream().anyMatch(name -> name.startsWith("ip."))) {
            ignored.add("ip.checksum");
        }
    }

    boolean ignores(String field) {
        return ignored.contains(field);
    }

    Optional<Mismatch> first(CapturedFrame ours, CapturedFrame theirs) {
        return all(ours, theirs).stream().findFirst();
    }

    /**
     * Each field that differs, in order. The list ends at a field after which the two frames have other layouts, and
     * leaves out a checksum or a length that follows from another difference.
     */
    List<Mismatch> all(CapturedFrame ours, CapturedFrame theirs) {
        if (ours.wireLength() == theirs.wireLength() && Arrays.equals(ours.bytes(), theirs.bytes())) {
            return List.of();
        }
        Dissection dissection = new Dissection(ours.bytes());
        int shared = Math.min(ours.bytes().length, theirs.bytes().length);
        int longer = Math.max(ours.wireLength(), theirs.wireLength());
        // A wire pads short frames, with any bytes it likes.
        boolean anyPadding = ignored.contains("padding") || longer <= dissection.paddedLength();
        List<Mismatch> found = new ArrayList<>();
        for (Field field : dissection.fields()) {
            if (!ignored.contains(field.name()) && !(anyPadding && field.name().equals("padding"))) {
                int offset = firstDifference(field, ours.bytes(), theirs.bytes(), shared);
                if (offset >= 0) {
                    found.add(mismatch(field, offset, ours.bytes(), theirs.bytes(), shared));
                    if (LAYOUT_FIELDS.contains(field.name())) {
                        return found;
                    }
                }
            }
        }
        if (ours.wireLength() != theirs.wireLength()
                && !(anyPadding && theirs.wireLength() >= dissection.packetEnd())
                && found.stream().noneMatch(mismatch -> mismatch.field().endsWith(".len"))) {
            found.add(new Mismatch("length", shared, ours.wireLength() + " bytes", theirs.wireLength() + " bytes"));
        }
        return found.stream().filter(mismatch -> !follows(mismatch, found)).toList();
    }

    /** Whether two frames differ so little that one is the other, damaged. */
    boolean resemble(CapturedFrame ours, CapturedFrame theirs) {
        List<Mismatch> found = all(ours, theirs);
        return found.size() <= MAX_FIELDS_OF_DAMAGE
                && found.stream().noneMatch(mismatch -> mismatch.field().matches("(eth|vlan)\\.type.*"));
    }

    private static boolean follows(Mismatch checksum, List<Mismatch> all) {
        String covered =
                switch (checksum.field()) {
                    case "ip.checksum" -> "ip\\..*";
                    case "icmp.checksum", "udp.checksum" -> "(icmp|udp)\\..*|payload|ip(v6)?\\.(src|dst)";
                    default -> "";
                };
        return all.stream()
                .anyMatch(other -> !other.equals(checksum) && other.field().matches(covered));
    }

    private static int firstDifference(Field field, byte[] ours, byte[] theirs, int shared) {
        for (int at = field.firstBit() / 8; at < shared && 8 * at < field.endBit(); at++) {
            int mask =
                    0xff >> Math.max(0, field.firstBit() - 8 * at) & 0xff << Math.max(0, 8 * at + 8 - field.endBit());
            if (((ours[at] ^ theirs[at]) & mask) != 0) {
                return at;
            }
        }
        return -1;
    }

    private static Mismatch mismatch(Field field, int offset, byte[] ours, byte[] theirs, int shared) {
        String name = field.depth() <= 0 ? field.name() : field.name() + "[" + field.depth() + "]";
        boolean whole = field.bits() <= 48 && field.endBit() <= 8 * shared;
        Field shown = whole ? field : new Field("byte", -1, 8 * offset, 8);
        return new Mismatch(name, offset, show(shown, ours), show(shown, theirs));
    }

    private static String show(Field field, byte[] frame) {
        long value = field.of(frame);
        return switch (field.name()) {
            case "eth.src", "eth.dst" ->
                HexFormat.ofDelimiter(":").formatHex(frame, field.firstBit() / 8, field.endBit() / 8);
            case "ip.src", "ip.dst" -> Addressing.dotted((int) value);
            case "byte",
                    "payload",
                    "padding",
                    "eth.type",
                    "vlan.type",
                    "ip.checksum",
                    "icmp.checksum",
                    "udp.checksum" -> String.format(Locale.ROOT, "0x%0" + field.bits() / 4 + "x", value);
            default -> Long.toString(value);
        };
    }

    private static List<String> fieldsNamed(String part) {
        String name = part.replaceFirst("^(eth|vlan|mpls|ip|ipv6|icmp|udp|tcp)[-_]", "$1.");
        List<String> found = Dissection.names().stream()
                .filter(field -> field.equals(name) || field.startsWith(name + ".") || field.endsWith("." + name))
                .toList();
        if (found.isEmpty()) {
            throw new InputException(
                    "no field is named " + Spelling.quote(part),
                    "Use mac, ttl, checksum, or one of " + String.join(", ", Dissection.names()));
        }
        return found;
    }
}
