package dev.switchback.bench.peers;

import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.config.Configuration;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;

/** One label switch between two veth pairs, offered more 64-byte frames than it can take. */
final class VethFlood {
    private static final String PACKET = "4500002e00010000401148bbc6120001c6130001c0000007001a0000" + "00".repeat(18);
    private static final UnsafeBuffer IN = frame("020000000010" + "020000000020" + "8847" + "00064140");
    private static final UnsafeBuffer OUT = frame("020000000021" + "020000000011" + "8847" + "000c813f");
    private static final long SINK_MAC = 0x0200_0000_0021L;

    private final VethNamespaces lab;
    private final String hosts;
    private final Transport.Sender source;
    private boolean verified;

    /** Frames a second. */
    record Slice(double offered, double forwarded) {}

    VethFlood(VethNamespaces lab, boolean ours) throws IOException {
        this.lab = lab;
        hosts = lab.namespace();
        String middle = lab.namespace();
        lab.namespaces.veth(hosts, "source", middle, "west", VethNamespaces.MTU);
        lab.namespaces.veth(hosts, "sink", middle, "east", VethNamespaces.MTU);
        if (ours) {
            Configuration router = lab.configuration("""
                    ip link set west address 02:00:00:00:00:10
                    ip link set east address 02:00:00:00:00:11
                    ip -f mpls route add 100 as 200 via link 02:00:00:00:00:21 dev east
                    """);
            lab.router(middle, router, BfdTimers.of(1_000_000_000, 3), Map.of());
        } else {
            lab.ovs(middle, "west", "east")
                    .openFlow(
                            "add-flow",
                            "in_port=1,mpls,mpls_label=100,actions=set_field:200->mpls_label,dec_mpls_ttl,"
                                    + "set_field:02:00:00:00:00:11->eth_src,set_field:02:00:00:00:00:21->eth_dst,output:2");
        }
        source = lab.open(hosts, "source", Interface.OWN_MAC).newSender();
        verify();
    }

    /** Counts at the far veth, which nothing reads, so that only the switch's own work limits the rate. */
    Slice slice(long durationNs) {
        send(durationNs / 10);
        long before = arrived();
        long startNs = System.nanoTime();
        long offered = send(durationNs);
        long forwarded = arrived() - before;
        double seconds = (System.nanoTime() - startNs) / 1e9;
        return new Slice(offered / seconds, forwarded / seconds);
    }

    private void verify() {
        try (Interface sink = lab.namespaces.inside(hosts, () -> new Interface("sink", SINK_MAC))) {
            VethNamespaces.await("a rightly swapped frame", () -> {
                send(0);
                sink.receiver()
                        .receive((bytes, offset, length) ->
                                verified |= OUT.equals(new UnsafeBuffer(bytes, offset, length)));
                return verified;
            });
        }
    }

    private long send(long durationNs) {
        long endNs = System.nanoTime() + durationNs;
        long sent = 0;
        do {
            for (int i = 0; i < Transport.BATCH; i++) {
                source.accept(IN, 0, IN.capacity());
            }
            sent += Transport.BATCH;
        } while (System.nanoTime() - endNs < 0);
        return sent;
    }

    private long arrived() {
        String table = lab.namespaces.inside(hosts, () -> Files.readString(Path.of("/proc/thread-self/net/dev")));
        return Long.parseLong(table.replaceFirst("(?s).*sink:\\s*\\d+\\s+(\\d+).*", "$1"));
    }

    private static UnsafeBuffer frame(String headers) {
        return new UnsafeBuffer(HexFormat.of().parseHex(headers + PACKET));
    }
}
