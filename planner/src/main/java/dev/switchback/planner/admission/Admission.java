package dev.switchback.planner.admission;

import dev.switchback.planner.graph.ArcPath;
import java.util.List;

/** The answer to a request for an LSP. Immutable. */
public sealed interface Admission {
    /**
     * An LSP whose bandwidth is reserved. Each is distinct from all others by its id.
     *
     * @param backups what stands in for each link of the primary, in order; a bridge that is let pass has none
     */
    record Booking(long id, ArcPath primary, long rateBps, List<Backup> backups) implements Admission {
        public Booking {
            backups = List.copyOf(backups);
        }
    }

    /**
     * The way around one hop of a primary.
     *
     * @param hop of the primary, from 0
     * @param backtracking how many hops upstream of the failed link it leaves the primary
     * @param path from there to a node of the primary beyond the link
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

        /** In words, of "it", the request. */
        public String reason() {
            return reason;
        }
    }
}
