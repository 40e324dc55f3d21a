package dev.switchback.bench.peers;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.CopyingFrameSource;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.FrameSource;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.bench.workload.WorkerDriver;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.PcapWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Swaps against Open vSwitch on DPDK, from a capture that it replays to a port that discards. Its pcap driver copies
 * each whole frame, so ours does too. Its polling thread never rests, so it is stopped by a signal between its slices.
 */
final class OvsRace implements RaceSide {
    private static final Path DEBIAN_DAEMON = Path.of("/usr/lib/openvswitch-switch-dpdk/ovs-vswitchd-dpdk");
    private static final int LABELS = 1_000;

    /** It reports the length of a measurement in whole milliseconds. */
    private static final long MIN_SLICE_NS = 100_000_000;

    /** Its counters are read while it runs, so the two ends may differ by the batches in hand. */
    private static final int IN_FLIGHT = 4096;

    private final ScratchFolder scratch;
    private final Process daemon;

    private OvsRace(RaceContext context) {
        scratch = context.scratch();
        scratch.export("OVS_RUNDIR", "OVS_DBDIR", "OVS_LOGDIR", "OVS_SYSCONFDIR", "RUNTIME_DIRECTORY");
        scratch.run("ovsdb-tool", "create", "conf.db");
        scratch.run(inNamespace("true").toArray(String[]::new));
        scratch.start("db.log", inNamespace(daemon("ovsdb-server"), "conf.db", "--remote=punix:db.sock"));
        // It is fastest with the exact-match cache off, since these frames all hash alike there.
        configure("--retry --no-wait init -- set Open_vSwitch . other_config:dpdk-init=true"
                + " other_config:emc-insert-inv-prob=0 other_config:pmd-cpu-mask="
                + BigInteger.ONE.shiftLeft(context.core()).toString(16));
        scratch.run(
                "ovs-vsctl",
                "--no-wait",
                "set",
                "Open_vSwitch",
                ".",
                "other_config:dpdk-extra=" + LookupRace.DPDK_FLAGS + " --legacy-mem -m 2048");
        daemon = scratch.start("switch.log", inNamespace(DEBIAN_DAEMON.toString(), "--unixctl=" + scratch.file("ctl")));
        configure("add-br br0 -- set bridge br0 datapath_type=netdev fail_mode=secure"
                + " -- add-port br0 in -- set interface in type=dpdk ofport_request=1"
                + " options:dpdk-devargs=net_pcap0,rx_pcap=in.pcap,infinite_rx=1"
                + " -- add-port br0 out -- set interface out type=dpdk ofport_request=2"
                + " options:dpdk-devargs=net_null0,no-rx=1");
        scratch.run("ovs-ofctl", "--timeout=60", "-O", "OpenFlow15", "add-flows", "br0", "flows.txt");
        LockSupport.parkNanos(10 * MIN_SLICE_NS);
        signal("STOP");
    }

    static ForkResult run(RaceContext context) throws IOException {
        if (!Files.isExecutable(DEBIAN_DAEMON)) {
            throw new MissingPeer(DEBIAN_DAEMON + " is not installed");
        }
        try (BenchRouter bench = new BenchRouter(BenchRouter.sizedFor(LABELS, 0).build())) {
            List<byte[]> frames = FlowSet.draw(
                            Operation.SWAP.install(bench, LABELS, 0),
                            LABELS,
                            new int[] {UdpFrames.MIN_BYTES},
                            context.settings().seed())
                    .frames();
            try (PcapWriter capture = new PcapWriter(context.scratch().file("in.pcap"), false)) {
                frames.forEach(frame -> capture.write(new CapturedFrame(0, frame)));
                capture.commit();
            }
            Files.write(
                    context.scratch().file("flows.txt"),
                    IntStream.range(0, LABELS).mapToObj(OvsRace::flow).toList());
            FrameSource replay = new CopyingFrameSource(frames, BenchRouter.IN_PORT, FlowOrder.BURST);
            return new ForkResult(
                    FloorRace.race(context, bench, new WorkerDriver(bench.router(), 0, replay), new OvsRace(context)),
                    null);
        }
    }

    private static String flow(int entry) {
        return "in_port=1,mpls,mpls_label=" + BenchRouter.inLabel(entry)
                + ",actions=set_field:" + BenchRouter.outLabel(entry) + "->mpls_label,dec_mpls_ttl"
                + ",set_field:" + MacAddress.format(BenchRouter.portMac(BenchRouter.hopOf(entry))) + "->eth_src"
                + ",set_field:" + MacAddress.format(BenchRouter.neighbourMac(BenchRouter.hopOf(entry)))
                + "->eth_dst,output:2";
    }

    /** The daemons' folder is not on an ordinary user's PATH. */
    private static String daemon(String name) {
        Path system = Path.of("/usr/sbin", name);
        return Files.isExecutable(system) ? system.toString() : name;
    }

    private static List<String> inNamespace(String... command) {
        List<String> words = new ArrayList<>(List.of("unshare", "--net"));
        if (!"root".equals(System.getProperty("user.name"))) {
            words.add("--map-root-user");
        }
        words.addAll(List.of(command));
        return words;
    }

    private void configure(String words) {
        scratch.run(("ovs-vsctl --timeout=60 " + words).split(" ", -1));
    }

    private void signal(String name) {
        scratch.run("sh", "-c", "kill -" + name + " " + daemon.pid());
    }

    private String ask(String command) {
        return scratch.run(
                "ovs-appctl", "--timeout=60", "-t", scratch.file("ctl").toString(), "dpif-netdev/" + command);
    }

    @Override
    public double slice(long durationNs) {
        signal("CONT");
        ask("pmd-stats-clear");
        LockSupport.parkNanos(Math.max(durationNs, MIN_SLICE_NS));
        String report = ask("pmd-perf-show");
        signal("STOP");
        double sent = figure(report, "Tx packets");
        if (sent == 0 || figure(report, "Rx packets") - sent > IN_FLIGHT) {
            throw new WorkNotDone("Open vSwitch did not forward all that it received.");
        }
        return figure(report, "Measurement duration") * 1e9 / sent;
    }

    private static double figure(String report, String name) {
        Matcher figure = Pattern.compile(name + ":\\s*([0-9.]+)").matcher(report);
        return figure.find() ? Double.parseDouble(figure.group(1)) : 0;
    }
}
