package dev.switchback.control;

import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Routers in a lab that run BFD on every link and have the signal {@code linkN} for each link N. */
final class Mesh implements AutoCloseable {
    final Lab lab = new Lab();
    final List<Lab.End[]> ends = new ArrayList<>();

    /** Links are pairs of nodes. */
    Mesh(int noticeHops, ControlSettings.Builder settings, int[]... links) {
        int nodes = 1 + Stream.of(links).flatMapToInt(IntStream::of).max().orElseThrow();
        List<Draft> drafts = IntStream.range(0, nodes).mapToObj(Draft::new).toList();
        for (int[] pair : links) {
            int link = ends.size();
            Lab.End[] both = new Lab.End[2];
            for (int side = 0; side < 2; side++) {
                int port = drafts.get(pair[side])
                        .bfdPort(link, "100.64." + link + "." + side + "/31", "100.64." + link + "." + (1 - side));
                both[side] = new Lab.End(pair[side], port);
            }
            ends.add(both);
            lab.wire(both[0], both[1]);
            drafts.forEach(draft -> draft.signal("link" + link, new Signal.Notice(link)));
        }
        for (Draft draft : drafts) {
            draft.noticeHops = noticeHops;
            lab.add(draft.build(), settings);
        }
    }

    /** Link N joins nodes N and N + 1. */
    static int[][] line(int nodes) {
        return IntStream.range(1, nodes)
                .mapToObj(node -> new int[] {node - 1, node})
                .toArray(int[][]::new);
    }

    static int[][] ring(int nodes) {
        return IntStream.range(0, nodes)
                .mapToObj(node -> new int[] {node, (node + 1) % nodes})
                .toArray(int[][]::new);
    }

    Lab.Box node(int node) {
        return lab.boxes.get(node);
    }

    void set(int link, boolean works) {
        lab.set(ends.get(link)[0], works);
    }

    /** The nodes whose signal says that a link is down. */
    List<Integer> whoAvoids(int link) {
        return lab.boxes.stream()
                .filter(box -> !box.loop.isUp("link" + link))
                .map(box -> box.index)
                .toList();
    }

    @Override
    public void close() {
        lab.close();
    }
}
