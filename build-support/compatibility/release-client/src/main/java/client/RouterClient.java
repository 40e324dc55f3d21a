package client;

import static client.Client.expect;

import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.testbed.replay.Replay;
import dev.switchback.testbed.replay.ReplayResult;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** One router: tables built from records, the control loop, and the replay of a capture. */
final class RouterClient {
    private RouterClient() {}

    static void controlLoop() {
        RouterTables tables = new RouterTables(
                "192.0.2.1",
                List.of(port(0), port(1)),
                List.of(new Signal("light", new Signal.Carrier(0))),
                List.of(nextHop(0, 0), nextHop(1, RouterTables.NONE)),
                List.of(new Group(List.of(
                        new Group.Member(new Leg(true, List.of(200), 0), 1, 0),
                        new Group.Member(new Leg(true, List.of(300), 1), 1, 1)))),
                List.of(new IlmEntry(100, new Action.UseGroup(0))),
                List.of(),
                0);
        expect(BfdTimers.of(10_000_000, 3), ControlSettings.builder().build().bfd(), "the default BFD timers");
        ControlHost host = (port, frame, offset, length) -> {};
        try (ControlLoop loop = new ControlLoop(
                tables, ControlSettings.builder().start(Start.UP).build(), host, 0)) {
            expect('0', EngineClient.forward(loop.engine()).charAt(0), "the port before the fault");
            loop.setCarrier(0, false, 1_000);
            loop.poll(1_000_000);
            expect(false, loop.isUp("light"), "whether the signal is up");
            expect('1', EngineClient.forward(loop.engine()).charAt(0), "the port after the fault");
        }
    }

    static void replay(Path folder) throws IOException {
        Configuration router = ConfigFile.read(Files.writeString(folder.resolve("lsr.conf"), """
                ip link set eth0 address 02:00:00:00:00:10 up
                ip link set eth1 address 02:00:00:00:00:11 up
                ip addr add 192.0.2.1/30 dev eth1
                ip neigh add 192.0.2.2 lladdr 02:00:00:00:00:21 dev eth1
                ip -f mpls route add 100 as 200 via inet 192.0.2.2
                """));
        int length = EngineClient.FRAME.length;
        ByteBuffer pcap = ByteBuffer.allocate(24 + 16 + length);
        pcap.putInt(0xa1b2c3d4).putInt(0x00020004).putLong(0).putInt(65_535).putInt(1);
        pcap.putLong(0).putInt(length).putInt(length).put(EngineClient.FRAME);
        Path capture = Files.write(folder.resolve("in.pcap"), pcap.array());

        // The input stands for a device that did not swap the label.
        ReplayResult result = new Replay(router, ControlSettings.builder().build())
                .input("eth0", capture)
                .expect("eth1", capture)
                .ignore(List.of("eth"))
                .run(folder.resolve("replayed"));

        expect(1L, result.sent().get("eth1"), "the frames sent on eth1");
        expect("mpls.label", result.difference().field(), "the field that differs");
    }

    private static Port port(int number) {
        return new Port("eth" + number, "02:00:00:00:00:1" + number, 1500, List.of(), RouterTables.NONE);
    }

    private static NextHop nextHop(int port, int signal) {
        return new NextHop(port, null, "02:00:00:00:00:2" + port, List.of(), signal, List.of());
    }
}
