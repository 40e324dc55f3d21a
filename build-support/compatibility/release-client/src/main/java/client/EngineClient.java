package client;

import static client.Client.expect;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Counters;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.Port;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.Traffic;
import dev.switchback.forwarding.TtlModel;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.Verdict;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** The engine, as a vendor embeds and extends it. */
final class EngineClient {
    /** Label 100, bottom of stack, TTL 64. */
    static final byte[] FRAME = HexFormat.of().parseHex("020000000010020000000020884700064140cafe");

    private EngineClient() {}

    static void defaults() {
        RouterConfig config = RouterConfig.builder().build();
        expect(4096, config.labels(), "the default labels");
        expect(1, config.workers(), "the default workers");
        expect(16, config.maxStackDepth(), "the default stack depth");
        expect(TtlModel.UNIFORM, config.ttlModel(), "the default TTL model");
        expect(255, config.pipeTtl(), "the default pipe TTL");
        expect("fast", config.hash().name(), "the default hash");
        expect(true, config.hashPayload() && config.hashPorts(), "whether payload and ports are hashed");
        expect(false, config.entropyEgress(), "whether entropy labels are popped");
        expect(1000, config.icmpPerSecond(), "the default ICMP rate");
        expect(256, Split.of(1, 1).buckets(), "the default buckets");
        expect("crc32", FlowHash.named("crc32").name(), "a hash found by name");
    }

    static void failover() {
        try (Router router = new Router(RouterConfig.builder().build())) {
            List<Leg> legs = legs(router);
            Tables tables = router.tables();
            tables.atomically(() -> tables.setLabel(100, new Group(1, legs, Split.of(1, 0))));

            expect("1 0200000000210200000000118847000c813fcafe", forward(router), "the frame on the primary");
            router.setSignal(0, false, 1);
            expect("2 02000000002202000000001288470012c13fcafe", forward(router), "the frame on the backup");
            expect(new Traffic(2, 2L * FRAME.length), tables.labelTraffic(100), "the label's traffic");
            tables.removeLabel(100);
            expect("unknown_label", forward(router), "the fate of a removed label");
            expect(new Counters(3, 2, 0, Map.of(DropReason.UNKNOWN_LABEL, 1L), 0, 0, 0), router.counters(), "counters");

            int route = tables.setRoute(Prefix.parse("10.0.0.0/8"), legs.get(1).push(400));
            int[] found = new int[2];
            router.worker(0).lookup4(0, new int[] {0x0a010203, 0x0b000000}, found, 2);
            expect(List.of(route, Tables.NO_ROUTE), List.of(found[0], found[1]), "the routes found");
        }
    }

    /** Implements the interfaces with only the methods that the release had. */
    static void plugins() {
        FlowHash constant = new FlowHash() {
            @Override
            public String name() {
                return "constant";
            }

            @Override
            public int hash(int seed, int[] key, int length) {
                return 7;
            }
        };
        ReroutePolicy second = new ReroutePolicy() {
            @Override
            public String name() {
                return "second";
            }

            @Override
            public Decider attach(Split split) {
                return situation -> split.reweighted(0, 1);
            }
        };
        try (Router router = new Router(RouterConfig.builder().hash(constant).build())) {
            router.tables().setLabel(100, new Group(1, legs(router), Split.of(1, 0), second));
            expect('2', forward(router).charAt(0), "the port that the policy chose");
        }
    }

    private static List<Leg> legs(Router router) {
        router.setPort(1, Port.of(0x020000000011L, 1500));
        router.setPort(2, Port.of(0x020000000012L, 1500));
        return List.of(
                Leg.swap(200).via(router.addNextHop(1, 0x020000000021L, 0)),
                Leg.swap(300).via(router.addNextHop(2, 0x020000000022L, 1)));
    }

    /** The port and the frame, or the reason for the drop. */
    static String forward(Router router) {
        Burst burst = new Burst(4);
        burst.add(0, FRAME);
        router.worker(0).forward(burst, 1);
        return burst.verdict(0) == Verdict.FORWARDED
                ? burst.outPort(0) + " " + HexFormat.of().formatHex(burst.toBytes(0), 0, FRAME.length)
                : burst.dropReason(0).id();
    }
}
