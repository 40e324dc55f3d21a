import dev.switchback.forwarding.program.PacketProgram;
import dev.switchback.forwarding.program.ProgramPacket;
import java.util.List;
import java.util.Set;

/**
 * Marks a packet that takes a bypass, and gives no second bypass to one that is marked. The mark is a special-purpose label
 * beneath the bypass's own, so it comes to the top at the merge point, which pops it.
 */
public final class RepairOnce implements PacketProgram {
    /** IANA has not assigned this value. */
    private static final int MARK = 8;

    private static final int MARKED = 0;
    private static final int REFUSED = 1;

    @Override
    public String name() {
        return "repair-once";
    }

    @Override
    public Set<Integer> claimedLabels() {
        return Set.of(MARK);
    }

    @Override
    public List<String> counters() {
        return List.of("marked", "refused");
    }

    @Override
    public Handler newHandler() {
        return new Handler() {
            @Override
            public boolean onBypass(ProgramPacket packet) {
                for (int position = 0; position < packet.depth(); position++) {
                    if (packet.label(position) == MARK) {
                        packet.count(REFUSED);
                        return false;
                    }
                }
                packet.push(MARK);
                packet.count(MARKED);
                return true;
            }
        };
    }
}
