package dev.switchback.testbed.internal.fault;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.failure.Target;
import java.math.BigDecimal;
import java.util.stream.IntStream;

/**
 * A fault or its repair. Immutable; {@link Faults} reads them from text.
 *
 * @param timeNs from the start of the traffic, or {@link #ONCE_WARM}
 * @param name the target as it was written, which gives a one-way fault its direction
 * @param oneway whether only the direction from the first end named to the second is hit
 * @param los whether the receiving ports see the loss of light
 * @param loss the share of frames that are lost, 1 for a cut
 */
public record Fault(long timeNs, boolean repair, String name, Target target, boolean oneway, boolean los, double loss) {
    /** In place of a time: as soon as every flow's first probe has crossed the network. */
    public static final long ONCE_WARM = -1;

    /** The latest time of a fault, and the longest run. */
    public static final long LATEST_NS = 3_600_000_000_000L;

    public Fault {
        if (timeNs < ONCE_WARM || timeNs > LATEST_NS) {
            throw new InputException("the time of " + Spelling.quote(name) + " is out of range", "Give 0 to 1h");
        }
        if (repair && timeNs == ONCE_WARM) {
            throw new InputException("the repair of " + Spelling.quote(name) + " has no time", "Add one, as in @600ms");
        }
        if (oneway && target.arc() < 0) {
            throw new InputException(Spelling.quote(name) + " has no direction", "Use /oneway on a link, as in A:B");
        }
        if (!(loss > 0 && loss <= 1)) {
            throw new InputException(Spelling.quote(name) + " would lose nothing", "Give a loss above 0, up to 100%");
        }
        if (loss < 1 && (los || !target.nodes().isEmpty())) {
            throw new InputException(
                    Spelling.quote(name) + " cannot be both dead and lossy",
                    "Use /loss= on a link or a risk group, without /los");
        }
    }

    /** This fault at another time. */
    public Fault at(long otherNs) {
        return new Fault(otherNs, repair, name, target, oneway, los, loss);
    }

    /** The repair of this fault. */
    public Fault repairedAt(long otherNs) {
        return new Fault(otherNs, true, name, target, oneway, false, 1);
    }

    /** The directions of links that it hits. */
    public IntStream arcs() {
        return oneway
                ? IntStream.of(target.arc())
                : target.links().stream().flatMapToInt(link -> IntStream.of(2 * link, 2 * link + 1));
    }

    /** The target and the manner, as in {@code A:B/oneway}. */
    public String subject() {
        return name
                + (oneway ? "/oneway" : "")
                + (los ? "/los" : "")
                + (loss < 1 ? "/loss=" + plain(BigDecimal.valueOf(loss).movePointRight(2)) + "%" : "");
    }

    /** What {@code --fail} or {@code --repair} takes, as in {@code A:B/los@200ms}. */
    public String text() {
        return subject() + (timeNs == ONCE_WARM ? "" : "@" + plain(BigDecimal.valueOf(timeNs, 6)) + "ms");
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }
}
