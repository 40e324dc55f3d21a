import dev.switchback.forwarding.program.LegChoice;
import dev.switchback.forwarding.program.PacketProgram;
import dev.switchback.forwarding.program.ProgramPacket;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Flowlet switching. A flow that has paused for longer than the legs' delays differ can change its leg without
 * reordering, so it draws a new one after each such pause.
 */
public final class Flowlets implements PacketProgram {
    private static final long PAUSE_NS = 2_000_000;
    private static final int SLOT_BITS = 14;
    private static final int MOVED = 0;

    @Override
    public String name() {
        return "flowlets";
    }

    @Override
    public List<String> counters() {
        return List.of("moved");
    }

    @Override
    public Handler newHandler() {
        return new Table();
    }

    /** As in hardware, flows whose hashes collide share a slot, and move together. */
    private static final class Table implements Handler {
        private static final int UNUSED = -1;

        private final long[] lastSeenNs = new long[1 << SLOT_BITS];
        private final int[] legs = new int[1 << SLOT_BITS];
        private final SplittableRandom random = new SplittableRandom(1);

        Table() {
            Arrays.fill(legs, UNUSED);
        }

        @Override
        public void onChoice(ProgramPacket packet, LegChoice choice) {
            if (choice.share(choice.chosen()) == 1) {
                return;
            }
            int slot = ((packet.hash() + choice.group()) * 0x9e3779b1) >>> (Integer.SIZE - SLOT_BITS);
            int before = legs[slot];
            boolean usable = before != UNUSED && before < choice.legs() && choice.share(before) > 0;
            if (!usable || packet.nowNs() - lastSeenNs[slot] > PAUSE_NS) {
                legs[slot] = draw(choice);
            }
            if (before != UNUSED && legs[slot] != before) {
                packet.count(MOVED);
            }
            lastSeenNs[slot] = packet.nowNs();
            choice.pick(legs[slot]);
        }

        /** A leg, with the odds of its share. */
        private int draw(LegChoice choice) {
            double left = random.nextDouble();
            for (int leg = 0; leg < choice.legs(); leg++) {
                left -= choice.share(leg);
                if (left < 0) {
                    return leg;
                }
            }
            return choice.chosen();
        }
    }
}
