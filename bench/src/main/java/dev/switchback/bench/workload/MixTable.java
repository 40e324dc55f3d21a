package dev.switchback.bench.workload;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a mixed workload as plain data, from which both the engine and the C loop are set up. No prefix
 * covers another, so that every frame takes the entry that it was made for. A label has a group of its own, as under
 * LDP. The prefixes of a kind share {@link BenchRouter#SHARED_GROUPS} groups, as under BGP.
 */
public final class MixTable {
    /** The most entries of one kind. */
    public static final int MAX_SIZE = 100_000;

    /** The next hops: first a router's four, then the same neighbours on a VLAN each. */
    public static final int HOPS = 2 * BenchRouter.HOPS;

    private static final int IN_VLAN = 100;
    private static final int FIRST_OUT_VLAN = 200;
    private static final int EXTRA_BYTES = 16;
    private static final int VLAN_TAG_BYTES = 4;

    private final List<Entry> entries = new ArrayList<>();
    private int labelCount;
    private int legCount;

    /** A leg: the labels that it writes, top first, and its next hop. */
    public record LabelledHop(List<Integer> labels, int hop) {}

    /** One leg, or the four of a group with the salt of its hash. */
    public record Legs(int salt, List<LabelledHop> legs) {}

    /** An incoming label, or else a prefix, and where it leads. A nested prefix has its service label as the label. */
    public record Entry(MixKind kind, int label, @Nullable PrefixBits prefix, Legs target) {}

    MixTable(List<MixKind> kinds, int size, long seed) {
        int ipv6Kinds = kinds.contains(MixKind.PUSH_IPV6) ? 1 : 0;
        int ipv4Kinds = (int) kinds.stream().filter(kind -> kind.labelsIn == 0).count() - ipv6Kinds;
        Iterator<PrefixBits> ipv4 = disjointPrefixes(false, ipv4Kinds * size, seed);
        Iterator<PrefixBits> ipv6 = disjointPrefixes(true, ipv6Kinds * size, seed);
        for (MixKind kind : kinds) {
            int targetCount = kind.labelsIn == 0 && kind.hasGroup() ? Math.min(size, BenchRouter.SHARED_GROUPS) : size;
            List<Legs> targets = IntStream.range(0, targetCount)
                    .mapToObj(index -> newTarget(kind, index))
                    .toList();
            for (int index = 0; index < size; index++) {
                Legs target = targets.get(index % targetCount);
                int serviceLabel = kind == MixKind.NESTED ? BenchRouter.inLabel(index) : 0;
                entries.add(
                        kind.labelsIn > 0
                                ? new Entry(kind, BenchRouter.inLabel(labelCount++), null, target)
                                : new Entry(
                                        kind, serviceLabel, (kind == MixKind.PUSH_IPV6 ? ipv6 : ipv4).next(), target));
            }
        }
    }

    /** So many entries of each of the eight kinds. */
    public static MixTable ofAllKinds(int size, long seed) {
        return new MixTable(MixKind.MIX, size, seed);
    }

    /** Random prefixes of a synthetic table, from among those that cover no other. */
    private static Iterator<PrefixBits> disjointPrefixes(boolean ipv6, int count, long seed) {
        List<PrefixBits> leaves = new ArrayList<>();
        for (int size = 2 * count; leaves.size() < count; size *= 2) {
            List<PrefixBits> sorted = PrefixTable.synthetic(ipv6, size, seed).prefixes().stream()
                    .sorted(PrefixBits.BY_ADDRESS.thenComparing(Comparator.comparingInt(PrefixBits::length)))
                    .toList();
            leaves.clear();
            for (int i = 0; i < size; i++) {
                if (i + 1 == size || !sorted.get(i).covers(sorted.get(i + 1))) {
                    leaves.add(sorted.get(i));
                }
            }
        }
        Collections.shuffle(leaves, new Random(seed));
        return leaves.iterator();
    }

    private Legs newTarget(MixKind kind, int index) {
        int salt = legCount;
        List<LabelledHop> legs = new ArrayList<>();
        for (int leg = 0; leg < (kind.hasGroup() ? BenchRouter.HOPS : 1); leg++) {
            int first = 3 * legCount++;
            List<Integer> labels = IntStream.range(first, first + kind.labelsOut)
                    .mapToObj(BenchRouter::outLabel)
                    .toList();
            int hop = kind.hasGroup() ? leg : BenchRouter.hopOf(index);
            legs.add(new LabelledHop(labels, kind == MixKind.SWAP_VLAN ? BenchRouter.HOPS + hop : hop));
        }
        return new Legs(salt, List.copyOf(legs));
    }

    /** Every entry, kind after kind. */
    public List<Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    /** The port of a next hop, which is also the number of its signal. */
    public static int portOf(int hop) {
        return hop % BenchRouter.HOPS;
    }

    /** The VLAN of a next hop, or 0 if it has none. */
    static int vlanOf(int hop) {
        return hop < BenchRouter.HOPS ? 0 : FIRST_OUT_VLAN + portOf(hop);
    }

    /** The Ethernet header of labelled frames to a next hop. */
    public static byte[] headerOf(int hop) {
        ByteBuffer header = ByteBuffer.allocate(UdpFrames.ETHERTYPE_OFFSET + (vlanOf(hop) == 0 ? 2 : 6));
        UdpFrames.putMac(header, BenchRouter.neighbourMac(portOf(hop)));
        UdpFrames.putMac(header, BenchRouter.portMac(portOf(hop)));
        if (vlanOf(hop) != 0) {
            header.putShort((short) UdpFrames.VLAN).putShort((short) vlanOf(hop));
        }
        return header.putShort((short) UdpFrames.MPLS).array();
    }

    /** A frame of a random flow that takes an entry. It is up to 16 bytes longer than {@code minLength}. */
    byte[] frame(int index, int minLength, SplittableRandom random) {
        Entry entry = entries.get(index);
        int length = Math.min(UdpFrames.MAX_BYTES, minLength + random.nextInt(EXTRA_BYTES + 1));
        int[] labels = IntStream.of(entry.label(), BenchRouter.inLabel(random.nextInt(BenchRouter.MAX_LABELS)))
                .limit(entry.kind().labelsIn)
                .toArray();
        PrefixBits prefix = entry.prefix();
        PrefixBits destination = (prefix == null ? PrefixBits.ALL4 : prefix).randomHost(random);
        return entry.kind().arrivesTagged()
                ? UdpFrames.tagged(IN_VLAN, UdpFrames.udp(length - VLAN_TAG_BYTES, destination, random, labels))
                : UdpFrames.udp(length, destination, random, labels);
    }
}
