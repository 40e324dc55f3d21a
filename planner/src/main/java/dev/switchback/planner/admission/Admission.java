package dev.switchback.planner.admission;

import dev.switchback.planner.graph.ArcPath;
import java.util.List;

/** The answer to a request for an LSP. Immutable. */
public sealed interface Admission {
    /**
     * An admitted LSP, whose bandwidth is reserved.
     *
     * @param id distinguishes it from every other booking of the same {@link Reservations}
     * @param primary the protected path
     * @param rateBps the reserved rate in bit/s, from 1 up
     * @param backups the backup of each link of the primary, in order; a bridge that {@code allow-bridges} let pass has
     *     none
     */
    record Booking(long id, ArcPath primary, long rateBps, List<Backup> backups) implements Admission {
        /** Copies the list. */
        public Booking {
            backups = List.copyOf(backups);
        }
    }

    /**
     * The backup path that protects one link of a primary.
     *
     * @param hop the link's position on the primary, from 0
     * @param backtracking how many hops upstream of that link the point of local repair (PLR) is, from 0 up
     * @param path leads from the PLR to a merge point on the primary beyond the link
     */
    record Backup(int hop, int backtracking, ArcPath path) {}

    /** Why nothing was reserved. */
    enum Refusal implements Admission {
        /** The network is in parts. */
        NO_PATH("no path joins its ends"),
        /** Every path has a link that is too full. */
        NO_ROOM_FOR_PRIMARY("no path has room for it"),
        /** No bandwidth would help: a link of the primary has no way around it. */
        NO_DISJOINT_PATH("its primary has a link that no disjoint path avoids"),
        /** The ways around a link of the primary are too full. */
        NO_ROOM_FOR_BACKUP("no backup has room for it");

        private final String reason;

        Refusal(String reason) {
            this.reason = reason;
        }

        /** Returns the reason in words, in which "it" is the request. */
        public String reason() {
            return reason;
        }
    }
}
