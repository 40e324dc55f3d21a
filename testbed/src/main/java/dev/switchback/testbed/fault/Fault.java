package dev.switchback.testbed.fault;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.failure.Target;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A fault or its repair. It is immutable, and safe for any thread. The constructor throws {@link InputException} for a
 * value out of range, or for a combination that makes no sense.
 *
 * @param timeNs nanoseconds from the start of the traffic, from 0 to {@link #MAX_TIME_NS}; a fault may instead have
 *     {@link #ONCE_WARM}
 * @param repair whether the target comes back into service, rather than fails
 * @param name the target as the user wrote it, such as {@code B:A}
 * @param target the link, router or risk group
 * @param oneway whether only one direction of a link is hit: from the first end named to the second
 * @param los whether the receiving ports see a loss of signal; otherwise only BFD can detect the fault
 * @param loss the fraction of frames that are lost: above 0, and 1 for a cut
 * @param places where the target's links are hit, each as a share of the way from 0 to 1: one for each link, or one for
 *     all. The way runs from the first end named, or else from the link's source. If empty, a single run cuts mid-span,
 *     and the worst case chooses
 */
public record Fault(
        long timeNs,
        boolean repair,
        String name,
        Target target,
        boolean oneway,
        boolean los,
        double loss,
        List<Double> places) {
    /** In place of a time: as soon as every flow's first probe has crossed the network. */
    public static final long ONCE_WARM = -1;

    /** The latest time of a fault, and the longest that traffic may run: one hour. */
    public static final long MAX_TIME_NS = 3_600_000_000_000L;

    private static final double MID_SPAN = 0.5;

    public Fault {
        places = List.copyOf(places);
        checkPlaces(name, target, places);
        if (timeNs < ONCE_WARM || timeNs > MAX_TIME_NS) {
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

    /** A fault or a repair with no place. */
    public Fault(long timeNs, boolean repair, String name, Target target, boolean oneway, boolean los, double loss) {
        this(timeNs, repair, name, target, oneway, los, loss, List.of());
    }

    /** Returns this fault at other {@link #places}. */
    public Fault placed(List<Double> others) {
        return new Fault(timeNs, repair, name, target, oneway, los, loss, others);
    }

    /**
     * How far along one of its {@link #arcs} the fault is, from 0 at the sender to 1 at the receiver.
     *
     * @param network the network of the target
     */
    public double place(Network network, int arc) {
        if (!target.nodes().isEmpty()) {
            return target.nodes().contains(network.from(arc)) ? 0 : 1;
        }
        int link = Network.linkOf(arc);
        double place = places.isEmpty()
                ? MID_SPAN
                : places.get(places.size() == 1 ? 0 : target.links().indexOf(link));
        return arc == (target.arc() < 0 ? 2 * link : target.arc()) ? place : 1 - place;
    }

    /** Returns this fault at another time, in nanoseconds from the start of the traffic. */
    public Fault at(long otherNs) {
        return new Fault(otherNs, repair, name, target, oneway, los, loss, places);
    }

    /** Returns the repair of this fault at a time, in nanoseconds from the start of the traffic. */
    public Fault repairedAt(long otherNs) {
        return new Fault(otherNs, true, name, target, oneway, false, 1);
    }

    /** The network's arcs (directions of links) that it hits. */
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

    /** What {@code --fail} or {@code --repair} takes, as in {@code A:B/los/at=0.9@200ms}. */
    public String text() {
        String place =
                places.stream().map(share -> plain(BigDecimal.valueOf(share))).collect(Collectors.joining(","));
        return subject()
                + (place.isEmpty() ? "" : "/at=" + place)
                + (timeNs == ONCE_WARM ? "" : "@" + plain(BigDecimal.valueOf(timeNs, 6)) + "ms");
    }

    private static void checkPlaces(String name, Target target, List<Double> places) {
        if (!places.isEmpty() && !target.nodes().isEmpty()) {
            throw new InputException(
                    Spelling.quote(name) + " has no place to be cut at", "Use /at= on a link, as in A:B/at=0.9");
        }
        if (places.size() > 1 && places.size() != target.links().size()) {
            throw new InputException(
                    Spelling.quote(name) + " is given " + places.size() + " places",
                    "Give one, as in /at=0.9, or one for each link of a risk group");
        }
        if (!places.stream().allMatch(place -> place >= 0 && place <= 1)) {
            throw new InputException(
                    "the place of " + Spelling.quote(name) + " is not on the link",
                    "Give a share of the way, from 0 to 1");
        }
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }
}
