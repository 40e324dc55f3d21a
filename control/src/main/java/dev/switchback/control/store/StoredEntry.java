package dev.switchback.control.store;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Leg;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The value of an ILM or FEC entry in a store. Numbers are big-endian, and a list is its length and then its items.
 *
 * <pre>
 *   0 position in its table   4 flags: 1 group, 2 pop, 4 entropy   5 the group, or the next hop
 *   for a leg: 9 rate limit, a double   17 the list of labels, and then that of signals
 *   for a leg to a nested group: last, that group
 * </pre>
 */
record StoredEntry(int position, Action action) {
    private static final int GROUP = 1;
    private static final int POP = 2;
    private static final int ENTROPY = 4;
    private static final int HEADING_BYTES = 9;

    byte[] encode() {
        if (action instanceof Action.UseGroup use) {
            return ByteBuffer.allocate(HEADING_BYTES)
                    .putInt(position)
                    .put((byte) GROUP)
                    .putInt(use.group())
                    .array();
        }
        Leg leg = (Leg) action;
        boolean nested = leg.nextHop() == Leg.VIA_GROUP;
        ByteBuffer out = ByteBuffer.allocate(HEADING_BYTES
                        + Double.BYTES
                        + Integer.BYTES
                                * ((nested ? 3 : 2)
                                        + leg.push().size()
                                        + leg.signals().size()))
                .putInt(position)
                .put((byte) ((leg.pop() ? POP : 0) | (leg.entropy() ? ENTROPY : 0)))
                .putInt(leg.nextHop())
                .putDouble(leg.rateLimitBps());
        for (List<Integer> list : List.of(leg.push(), leg.signals())) {
            out.putInt(list.size());
            list.forEach(out::putInt);
        }
        return (nested ? out.putInt(leg.nextGroup()) : out).array();
    }

    static StoredEntry decode(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        int position = in.getInt();
        int flags = in.get();
        int target = in.getInt();
        if ((flags & GROUP) != 0) {
            return new StoredEntry(position, new Action.UseGroup(target));
        }
        double rateLimitBps = in.getDouble();
        List<Integer> push = list(in);
        Leg leg = new Leg((flags & POP) != 0, push, target, list(in), rateLimitBps, (flags & ENTROPY) != 0);
        return new StoredEntry(position, target == Leg.VIA_GROUP ? leg.viaGroup(in.getInt()) : leg);
    }

    private static List<Integer> list(ByteBuffer in) {
        List<Integer> items = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            items.add(in.getInt());
        }
        return items;
    }
}
