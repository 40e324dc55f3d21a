package dev.switchback.control.bfd.internal;

import dev.switchback.control.base.internal.DatagramSender;
import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.base.internal.UdpFlow;
import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.bfd.BfdTimers;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A session in its router: how its packets leave, which it believes, and whether its path counts as alive. */
public final class BfdSession extends BfdMachine {
    private static final SecureRandom SEQUENCE_NUMBERS = new SecureRandom();

    final boolean overLsp;

    /** The VLANs of its port that it runs on, as {@link Udp#link(java.util.List)} has them. */
    final long link;

    final byte[] peer;
    UdpFlow flow;

    private final BfdSessions table;
    private final Timer grace = Timer.of(this::endGrace);
    private @Nullable Authenticator authenticator;
    private LongConsumer listener = nowNs -> {};
    private int peerSource;
    private boolean alive;
    private boolean excused;
    private long received;
    private long silentFromNs = NEVER;

    BfdSession(
            BfdSessions table,
            UdpFlow flow,
            long link,
            byte[] peer,
            BfdTimers timers,
            int discriminator,
            int plannedRemote) {
        super(table.services, timers, discriminator, plannedRemote);
        this.table = table;
        this.flow = flow;
        this.link = link;
        this.peer = peer;
        overLsp = plannedRemote != 0;
        peerSource = ByteBuffer.wrap(peer).getInt();
    }

    /** Sets what to call, with the time, when {@link #isUp} or {@link #isAlive} may have changed. */
    public void listen(LongConsumer newListener) {
        listener = newListener;
    }

    /** Starts Down. With {@code presumed}, its path counts as alive until the grace runs out. */
    public void begin(boolean presumed, long nowNs) {
        startDown(nowNs);
        alive = presumed;
        if (presumed) {
            services.timers().schedule(grace, nowNs + table.graceNs);
        }
    }

    /** Starts Up, with a peer that does the same. */
    public void beginUp(int peerDiscriminator, long nowNs) {
        startUp(peerDiscriminator, table.graceNs, nowNs);
        alive = true;
    }

    public boolean isUp() {
        return state == BfdState.UP;
    }

    /** Whether it is Up, or there is a reason to think that its path works although it is not. */
    public boolean isAlive() {
        return alive;
    }

    public void setFlow(UdpFlow newFlow) {
        flow = newFlow;
    }

    public void setTimers(BfdTimers timers) {
        changeTimers(timers);
    }

    public @Nullable BfdKey key() {
        return authenticator == null ? null : authenticator.key;
    }

    public void setKey(@Nullable BfdKey key) {
        if (!Objects.equals(key, key())) {
            authenticator = key == null ? null : new Authenticator(key, SEQUENCE_NUMBERS.nextInt());
        }
    }

    public void setAdminDown(boolean down, long nowNs) {
        changeAdminState(down, nowNs);
    }

    /** Loss of light ends the session without waiting for silence; its return is worth a packet at once. */
    public void setLight(boolean light, long nowNs) {
        if (light) {
            transmit(false);
        } else {
            alive = false;
            services.timers().cancel(grace);
            pathDown(nowNs);
            listener.accept(nowNs);
        }
    }

    public BfdState state() {
        return state;
    }

    public int diagnostic() {
        return diagnostic;
    }

    public long discriminator() {
        return Integer.toUnsignedLong(discriminator);
    }

    public long transmitIntervalNs() {
        return negotiation.transmitIntervalNs();
    }

    public long detectionTimeNs() {
        return negotiation.detectionTimeNs();
    }

    public long received() {
        return received;
    }

    public long falls() {
        return falls;
    }

    /** Takes a packet that was matched to this session, and says what to count it as. */
    LoopCounter accept(BfdPacket packet, DirectBuffer datagram, int offset, long nowNs) {
        int source = Udp.source4(datagram, 0);
        if (overLsp && isUp() && (packet.myDiscriminator != remoteDiscriminator || source != peerSource)) {
            return LoopCounter.BFD_WRONG_PEER;
        }
        Authenticator required = authenticator;
        if (packet.authenticated != (required != null)
                || (required != null && !required.accepts(packet, datagram, offset, nowNs))) {
            return LoopCounter.BFD_BAD_AUTHENTICATION;
        }
        peerSource = source;
        received++;
        receive(packet, nowNs);
        if (required != null) {
            required.forgetSequenceAt(nowNs + 2 * negotiation.detectionTimeNs());
        }
        return LoopCounter.BFD_RECEIVED;
    }

    /** Tells the peer that the session ends on purpose, for as long as the peer would wait for it (RFC 5880, section 6.8.16). */
    void end(long nowNs) {
        listener = unused -> {};
        silentFromNs = nowNs + negotiation.wanted().multiplier() * negotiation.transmitIntervalNs();
        changeAdminState(true, nowNs);
        services.timers().cancel(grace);
    }

    boolean takesOverFrom(BfdSession other) {
        return overLsp == other.overLsp
                && Arrays.equals(peer, other.peer)
                && (overLsp
                        ? discriminator == other.discriminator
                        : flow.port() == other.flow.port() && link == other.link);
    }

    @Override
    void sentPeriodic(long nowNs) {
        if (nowNs >= silentFromNs) {
            table.silence(this);
        }
    }

    @Override
    void transmit(boolean fin) {
        BfdPacket packet = table.outgoing;
        describe(packet, fin);
        packet.authenticated = authenticator != null;
        packet.length = packet.authenticated ? Authenticator.PACKET_LENGTH : BfdPacket.LENGTH;
        DatagramSender outbox = services.outbox();
        packet.encode(outbox.buffer(), DatagramSender.PAYLOAD);
        if (authenticator != null) {
            authenticator.sign(outbox.buffer(), DatagramSender.PAYLOAD);
        }
        if (outbox.send(flow, packet.length)) {
            services.counters().count(LoopCounter.BFD_SENT);
        }
    }

    @Override
    void changed(long nowNs) {
        boolean byOrder = state == BfdState.ADMIN_DOWN || remoteState == BfdState.ADMIN_DOWN;
        boolean presumed = grace.scheduled();
        if (isUp() || byOrder) {
            services.timers().cancel(grace);
            alive = isUp() || (alive && !table.adminDownIsFailure);
        } else if (excused && alive) {
            // Back from AdminDown, the handshake gets the time that a new session gets.
            services.timers().schedule(grace, nowNs + table.graceNs);
        } else if (!presumed) {
            alive = false;
        }
        excused = byOrder;
        listener.accept(nowNs);
    }

    private void endGrace(long nowNs) {
        alive = false;
        listener.accept(nowNs);
    }
}
