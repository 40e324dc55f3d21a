package example;

import dev.switchback.control.SignalEvent;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.router.StandaloneRouter;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Starts a router and its BFD neighbour, stops the neighbour, and shows that a labelled packet takes the backup. */
public final class FailoverOverUdp {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private FailoverOverUdp() {}

    /** Its one argument is the folder of lsr.conf and neighbour.conf. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path folder = Path.of(args.length > 0 ? args[0] : ".");
        BlockingQueue<SignalEvent> events = new LinkedBlockingQueue<>();
        try (StandaloneRouter router = StandaloneRouter.builder(ConfigFile.read(folder.resolve("lsr.conf")))
                .listener((signal, event, timeNs) -> events.add(event))
                .start()) {
            try (StandaloneRouter neighbour = StandaloneRouter.builder(
                            ConfigFile.read(folder.resolve("neighbour.conf")))
                    .start()) {
                await(events, SignalEvent.REVERTED);
                System.out.println("BFD is " + router.sessions().get(0).state() + " between "
                        + neighbour.sessions().get(0).peer() + " and "
                        + router.sessions().get(0).peer());
            }
            await(events, SignalEvent.SWITCHED);
            System.out.println("The neighbour has stopped, and BFD is "
                    + router.sessions().get(0).state());
            System.out.println("Label 100 leaves on the backup as label " + labelOnBackup());
        }
    }

    private static void await(BlockingQueue<SignalEvent> events, SignalEvent wanted) throws InterruptedException {
        SignalEvent event;
        do {
            event = events.poll(20, TimeUnit.SECONDS);
            if (event == null) {
                throw new IllegalStateException("the signal was not " + wanted + " within 20 s");
            }
        } while (event != wanted);
    }

    /** Plays the far ends of the ingress and backup tunnels. */
    private static int labelOnBackup() throws IOException {
        try (DatagramSocket ingress = new DatagramSocket(7201, LOOPBACK);
                DatagramSocket backup = new DatagramSocket(7203, LOOPBACK)) {
            byte[] packet = HexFormat.of().parseHex("00064140cafe"); // Label 100, bottom of stack, TTL 64.
            ingress.send(new DatagramPacket(packet, packet.length, LOOPBACK, 7101));
            DatagramPacket received = new DatagramPacket(new byte[2048], 2048);
            backup.setSoTimeout(20_000);
            backup.receive(received);
            return ByteBuffer.wrap(received.getData()).getInt() >>> 12;
        }
    }
}
