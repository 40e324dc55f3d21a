package dev.switchback.router.internal.port;

import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Waits for packet sockets with {@code ppoll}, and optionally for news of any interface's state.
 *
 * <pre>
 *   0 timespec   16 the number that rings the bell   24 scratch   32 pollfd of each socket, of the news, of the bell
 * </pre>
 */
public final class Poller implements Waiter {
    private static final int ONE = 16;
    private static final int SCRATCH = 24;
    private static final int FDS = 32;
    private static final short POLLIN = 1;
    private static final int AF_NETLINK = 16;
    private static final int LINK_GROUP = 1;
    private static final long SECOND_NS = 1_000_000_000;

    private final UnsafeBuffer memory;
    private final int sockets;
    private final int news;
    private final int bell;
    private boolean linksChanged;

    public Poller(List<PacketSocket> receivers, boolean linkNews) {
        sockets = receivers.size();
        news = linkNews ? subscribe() : -1;
        bell = Libc.check(Libc.eventfd(0, Libc.NONBLOCK_CLOEXEC), "make an eventfd");
        memory = Libc.memory(FDS + 8 * (sockets + 2));
        memory.putLong(ONE, 1);
        for (int i = 0; i < sockets + 2; i++) {
            int own = i == sockets ? news : bell;
            memory.putInt(FDS + 8 * i, i < sockets ? receivers.get(i).fd : own);
            memory.putShort(FDS + 8 * i + 4, POLLIN);
        }
    }

    /** Asks the scheduler to run the calling thread ahead of busy ones. Without the privilege, nothing changes. */
    public static void preferThisThread() {
        Libc.setpriority(0, 0, -15);
    }

    @Override
    public boolean takeLinkNews() {
        boolean changed = linksChanged;
        linksChanged = false;
        return changed;
    }

    private static int subscribe() {
        int fd = Libc.check(Libc.socket(AF_NETLINK, Libc.SOCK_RAW | Libc.NONBLOCK_CLOEXEC, 0), "open netlink");
        byte[] address = Libc.struct(12)
                .putShort(0, (short) AF_NETLINK)
                .putInt(8, LINK_GROUP)
                .array();
        Libc.check(Libc.bind(fd, address, address.length), "watch the interfaces");
        return fd;
    }

    @Override
    public void await(long timeoutNs) {
        long base = memory.addressOffset();
        memory.putLong(0, Math.max(0, timeoutNs) / SECOND_NS);
        memory.putLong(8, Math.max(0, timeoutNs) % SECOND_NS);
        Libc.ppoll(base + FDS, sockets + 2L, base, 0);
        if (ready(sockets)) {
            Libc.read(news, base + SCRATCH, 8);
            linksChanged = true;
        }
        if (ready(sockets + 1)) {
            Libc.read(bell, base + SCRATCH, 8);
        }
    }

    @Override
    public boolean ready(int i) {
        return memory.getShort(FDS + 8 * i + 6) != 0;
    }

    @Override
    public void wake() {
        Libc.write(bell, memory.addressOffset() + ONE, 8);
    }

    @Override
    public void close() {
        Libc.close(bell);
        if (news >= 0) {
            Libc.close(news);
        }
    }
}
