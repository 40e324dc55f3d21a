package dev.switchback.router.internal.port;

import com.sun.jna.Platform;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** A Linux interface as a port. It belongs to the network namespace of the thread that opened it. */
@SuppressWarnings("ByteBufferBackingArray") // Each C structure is a whole array of its own.
public final class Interface implements Transport {
    /** In place of a MAC address: the interface's own. */
    public static final long OWN_MAC = -1;

    /** In place of a MAC address: the interface's own, and it also takes the frames for any other. */
    public static final long PROMISCUOUS = -2;

    /** Room for the Ethernet header, two tags, and labels that a peer pushes past the MTU. */
    public static final int HEADROOM_BYTES = 150;

    private static final int AF_UNIX = 1;
    private static final int GET_FLAGS = 0x8913;
    private static final int SET_FLAGS = 0x8914;
    private static final int GET_MTU = 0x8921;
    private static final int GET_MAC = 0x8927;
    private static final int GET_INDEX = 0x8933;
    private static final int NAME_BYTES = 16;
    private static final int ETHERNET = 1;
    private static final int LOOPBACK = 772;
    private static final int UP = 1;
    private static final int RUNNING = 0x40;

    private final String name;
    private final long mac;
    private final long taken;
    private final int mtu;
    private final PortCounters counters = new PortCounters();
    private final PacketSocket data;
    private final PacketSocket urgent;
    private int index;

    /** Throws {@link InputException} if there is no such interface, or no right to open it. */
    public Interface(String name, long mac) {
        requireLinux();
        this.name = name;
        int fd = PacketSocket.open();
        try {
            ByteBuffer request = request(name);
            if (name.getBytes(StandardCharsets.UTF_8).length >= NAME_BYTES
                    || Libc.ioctl(fd, GET_INDEX, request.array()) < 0) {
                throw new InputException(
                        "there is no interface " + Spelling.quote(name),
                        "See 'ip link' for their names, and give --interface PORT=NAME or --udp PORT=LISTEN,PEER");
            }
            index = request.getInt(NAME_BYTES);
            mtu = Math.min(65_535, ask(fd, name, GET_MTU).getInt(NAME_BYTES));
            ByteBuffer address = ask(fd, name, GET_MAC);
            if (!isEthernet(address)) {
                throw new InputException(
                        "the interface " + Spelling.quote(name) + " does not carry Ethernet frames",
                        "Use a veth, a tap or a network card");
            }
            long own = address.order(ByteOrder.BIG_ENDIAN).getLong(NAME_BYTES + 2) >>> 16;
            this.mac = mac < 0 ? own : mac;
        } finally {
            Libc.close(fd);
        }
        taken = mac == PROMISCUOUS ? PROMISCUOUS : this.mac;
        data = new PacketSocket(index, taken, false, mtu + HEADROOM_BYTES, counters);
        urgent = new PacketSocket(index, taken, true, mtu + HEADROOM_BYTES, counters);
    }

    static void requireLinux() {
        if (!Platform.isLinux() || !Platform.is64Bit()) {
            throw new InputException(
                    "network interfaces and namespaces need 64-bit Linux", "Use a router's UDP ports, or emulate");
        }
    }

    public long mac() {
        return mac;
    }

    public int mtu() {
        return mtu;
    }

    /** All but BFD and notices. */
    @Override
    public PacketSocket receiver() {
        return data;
    }

    /** BFD and notices. */
    public PacketSocket urgentReceiver() {
        return urgent;
    }

    @Override
    public Sender newSender() {
        return data.newSender();
    }

    /** A sender whose frames do not wait for room behind data. */
    public Sender newUrgentSender() {
        return urgent.newSender();
    }

    /** Also takes up an interface that was deleted and made again, if it can carry what the old one could. For one thread. */
    @Override
    public boolean carrier() {
        ByteBuffer request = request(name);
        return followName()
                && Libc.ioctl(data.fd, GET_FLAGS, request.array()) == 0
                && (request.getShort(NAME_BYTES) & (UP | RUNNING)) == (UP | RUNNING);
    }

    private boolean followName() {
        try {
            int present = ask(data.fd, name, GET_INDEX).getInt(NAME_BYTES);
            if (present != index
                    && ask(data.fd, name, GET_MTU).getInt(NAME_BYTES) >= mtu
                    && isEthernet(ask(data.fd, name, GET_MAC))) {
                data.bind(present, taken);
                urgent.bind(present, taken);
                index = present;
            }
            return present == index;
        } catch (UncheckedIOException gone) {
            return false;
        }
    }

    private static boolean isEthernet(ByteBuffer hardwareAddress) {
        short type = hardwareAddress.getShort(NAME_BYTES);
        return type == ETHERNET || type == LOOPBACK;
    }

    /** Sets an interface of the calling thread's namespace up or down, as {@code ip link set} does, and returns that. */
    public static boolean setUp(String name, boolean up) {
        int fd = Libc.check(Libc.socket(AF_UNIX, Libc.SOCK_RAW | Libc.NONBLOCK_CLOEXEC, 0), "open a socket");
        try {
            ByteBuffer request = ask(fd, name, GET_FLAGS);
            request.putShort(NAME_BYTES, (short) ((request.getShort(NAME_BYTES) & ~UP) | (up ? UP : 0)));
            Libc.check(Libc.ioctl(fd, SET_FLAGS, request.array()), "set the state of " + name);
            return up;
        } finally {
            Libc.close(fd);
        }
    }

    /** Has the kernel lose this share of the arriving frames, silently, before they can be read. */
    public void lose(double fraction) {
        new SocketFilter(mac, false, fraction).attachTo(data.fd);
        new SocketFilter(mac, true, fraction).attachTo(urgent.fd);
    }

    @Override
    public Map<String, Long> counters() {
        data.collectOverruns();
        urgent.collectOverruns();
        return counters.snapshot();
    }

    private static ByteBuffer ask(int fd, String name, int question) {
        ByteBuffer request = request(name);
        Libc.check(Libc.ioctl(fd, question, request.array()), "ask about " + name);
        return request;
    }

    private static ByteBuffer request(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return Libc.struct(40).put(bytes, 0, Math.min(bytes.length, NAME_BYTES - 1));
    }

    @Override
    public void close() {
        data.close();
        urgent.close();
    }
}
