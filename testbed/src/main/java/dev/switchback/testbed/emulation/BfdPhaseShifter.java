package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.DirectBuffer;

/**
 * Gives the BFD sessions that cross one wire a chosen {@link BfdPhase}. A session's periodic packets are all alike, so
 * repeating one at the right moment, and withholding those around it, is what the same session would have sent at
 * another phase. Packets that announce a change of state or answer a Poll are never touched. The routers' own state
 * machines do the rest. Times are those of arrival, on the routers' clocks.
 */
final class BfdPhaseShifter {
    /** The fields of an unauthenticated packet, from the frame's end (RFC 5880, section 4.1). */
    private static final int FLAGS = -23;

    private static final int LENGTH = -21;
    private static final int DISCRIMINATOR = -20;
    private static final int UDP_PORT = -30;
    private static final int IP_SOURCE = -40;
    private static final int PACKET_BYTES = 24;
    private static final int BFD_PORT = 3784;
    private static final int FINAL = 0x10;
    private static final int DOWN = 1;
    private static final int UP = 3;

    /** Jitter shortens a gap to no less than this share of the interval (section 6.8.7). */
    private static final double MIN_GAP = 0.75;

    private final EmulatedWire wire;
    private final EmulatedWire back;
    private final RouterScheduler receiver;
    private final Agenda agenda;
    private final BfdPhase phase;
    private final long intervalNs;
    private final double maxGap;
    private final Map<Long, Session> sessions = new LinkedHashMap<>();
    private long restartingUntilNs;

    private static final class Session {
        byte[] packet = {};
        int state;
        long seenNs;

        /** If Up, when a packet last got through; otherwise when it left Up. Its later packets are timed from then. */
        long anchorNs;

        /** Whether the last packet to get through was repeated at a cut further upstream. */
        boolean repeated;

        long heldUntilNs;
        boolean withheld;
    }

    BfdPhaseShifter(EmulationSetup setup, EmulatedNetwork fabric, int arc, Agenda agenda, BfdPhase phase) {
        this.agenda = agenda;
        this.phase = phase;
        wire = fabric.wires[arc];
        back = fabric.wires[Network.opposite(arc)];
        receiver = fabric.schedulers[wire.to];
        intervalNs = setup.intervalNs(arc);
        maxGap = setup.multiplier(arc) == 1 ? 0.9 : 1;
    }

    /** Puts its steps on the agenda, once the wires have their faults. */
    void schedule() {
        long[] cutsNs = wire.cutsNs();
        for (int cut = 0; cut < cutsNs.length; cut += 2) {
            long cutNs = cutsNs[cut];
            long repairNs = cutsNs[cut + 1];
            agenda.at(
                    cutNs - 1 - (long) (phase.earlyShare() * maxGap * intervalNs),
                    nowNs -> letLastThrough(nowNs, cutNs));
            // Light that returns is worth a packet at once, whatever the phase.
            if (!wire.isDark(repairNs - 1)) {
                agenda.at(repairNs, this::delayNext);
            }
        }
        long[] backNs = back.cutsNs();
        for (int cut = 1; cut < backNs.length; cut += 2) {
            // With only the way back cut, the answer to a packet of this wire would start the handshake.
            if (backNs[cut] < EventSchedule.NEVER && !wire.isCut(backNs[cut] - back.delayNs - 1)) {
                agenda.at(backNs[cut] - back.delayNs, this::delayNextUnlessUp);
            }
        }
    }

    /** The sender restarts, so that its first packets can arrive from a time on. */
    void senderRestarts(long timeNs) {
        agenda.at(timeNs, nowNs -> restartingUntilNs = nowNs + intervalNs);
        agenda.at(timeNs + intervalNs, nowNs -> sessions.values().forEach(session -> release(session, nowNs)));
    }

    /** Sees every control frame that reaches the wire's end or is lost on it, and says whether to withhold it. */
    boolean withholds(DirectBuffer frame, int offset, int length, long tag, long nowNs) {
        int end = offset + length;
        if (frame.getByte(end + LENGTH) != PACKET_BYTES
                || frame.getChar(end + UDP_PORT, ByteOrder.BIG_ENDIAN) != BFD_PORT) {
            return false;
        }
        long key =
                (long) frame.getInt(end + IP_SOURCE) << 32 | Integer.toUnsignedLong(frame.getInt(end + DISCRIMINATOR));
        Session session = sessions.computeIfAbsent(key, unused -> new Session());
        int flags = frame.getByte(end + FLAGS) & 0xff;
        int state = flags >> 6;
        if (state != session.state) {
            session.anchorNs = session.state == UP || session.packet.length == 0 ? nowNs : session.anchorNs;
            session.state = state;
            session.heldUntilNs = state == DOWN ? restartingUntilNs : 0;
            session.withheld = false;
        }
        if (session.packet.length != length) {
            session.packet = new byte[length];
        }
        frame.getBytes(offset, session.packet);
        session.seenNs = nowNs;
        if (wire.isCut(nowNs)) {
            return false;
        }
        boolean withholds = nowNs < session.heldUntilNs && (flags & FINAL) == 0;
        session.withheld |= withholds;
        if (state == UP && !withholds) {
            session.anchorNs = nowNs;
            session.repeated = FrameTags.isRepeated(tag);
        }
        return withholds;
    }

    private void letLastThrough(long nowNs, long cutNs) {
        for (Session session : sessions.values()) {
            if (session.state == UP && !session.repeated && nowNs - session.seenNs <= intervalNs) {
                repeat(session, nowNs);
                session.heldUntilNs = cutNs;
            }
        }
    }

    private void delayNext(long repairNs) {
        sessions.values().forEach(session -> delay(session, repairNs));
    }

    private void delayNextUnlessUp(long repairNs) {
        sessions.values().stream().filter(session -> session.state != UP).forEach(session -> delay(session, repairNs));
    }

    /** The latest is a whole gap after a packet that was just lost, or after as many whole gaps as end before the repair. */
    private void delay(Session session, long repairNs) {
        long periodNs = session.state == UP ? intervalNs : Math.max(intervalNs, SettlingDetector.SLOW_BFD_NS);
        if (repairNs - session.seenNs > periodNs) {
            return;
        }
        long gapNs = (long) (maxGap * periodNs);
        long gaps = (long) ((repairNs - session.anchorNs) / (MIN_GAP * periodNs));
        long dueNs = Math.min(repairNs, session.anchorNs + gaps * gapNs) + gapNs;
        session.withheld = false;
        if (session.state == DOWN && phase.handshakeWay() == wire.arc % 2) {
            long earliestNs = Math.max(repairNs, session.anchorNs + (long) (MIN_GAP * periodNs) - intervalNs);
            // The receiver answers a nanosecond later, and that answer is to be the last packet through the next cut.
            long answeredNs = back.nextCutNs(repairNs) - back.delayNs - 3;
            if (earliestNs <= answeredNs && answeredNs < dueNs) {
                dueNs = answeredNs;
                session.withheld = true;
            }
        }
        session.heldUntilNs = dueNs;
        agenda.at(dueNs, nowNs -> release(session, nowNs));
    }

    private void release(Session session, long nowNs) {
        if (session.withheld && session.heldUntilNs == nowNs) {
            repeat(session, nowNs);
        }
    }

    private void repeat(Session session, long nowNs) {
        session.withheld = false;
        if (!wire.isCut(nowNs)) {
            session.anchorNs = session.state == UP ? nowNs : session.anchorNs;
            receiver.receiveRepeated(wire.inPort, session.packet, nowNs);
        }
    }
}
