package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.planner.graph.ArcPath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a router does with a destination's packets once all its shortest next hops are dead.
 *
 * @param arc where it sends them
 * @param segments what they travel, in order, before the destination's own label comes to the top
 */
record Alternate(int arc, List<Segment> segments) {
    /** One label: along all the shortest paths to {@code end}, or along a strict path to it. */
    record Segment(int end, @Nullable ArcPath strict) {
        static Segment along(ArcPath path) {
            return new Segment(path.target(), path);
        }
    }
}
