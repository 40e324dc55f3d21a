package dev.switchback.planner.graph;

/**
 * The nodes that a search has reached and not yet settled: a binary heap that knows each node's place, so that it
 * allocates nothing as it goes. The nearest comes first, then the one of fewest hops, then the lowest.
 */
final class NodeHeap {
    private final int[] hops;
    private final int[] nodes;
    private final double[] distances;

    /** Each node's position in the heap, from 1, or 0 if it was never offered. */
    private final int[] places;

    private int size;

    /** Reads the search's own count of hops to each node. */
    NodeHeap(int[] hops) {
        this.hops = hops;
        nodes = new int[hops.length + 1];
        distances = new double[hops.length + 1];
        places = new int[hops.length];
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Adds a node that has not been taken, or moves it forward. */
    void offer(int node, double distance) {
        rise(places[node] > 0 ? places[node] : ++size, node, distance);
    }

    int take() {
        int first = nodes[1];
        int last = size--;
        int hole = 1;
        for (int child = 2; child <= size; hole = child, child *= 2) {
            child += child < size && precedes(nodes[child + 1], distances[child + 1], child) ? 1 : 0;
            put(hole, nodes[child], distances[child]);
        }
        rise(hole, nodes[last], distances[last]);
        return first;
    }

    private void rise(int start, int node, double distance) {
        int place = start;
        for (; place > 1 && precedes(node, distance, place / 2); place /= 2) {
            put(place, nodes[place / 2], distances[place / 2]);
        }
        put(place, node, distance);
    }

    private boolean precedes(int node, double distance, int place) {
        if (distance != distances[place]) {
            return distance < distances[place];
        }
        int other = nodes[place];
        return hops[node] != hops[other] ? hops[node] < hops[other] : node < other;
    }

    private void put(int place, int node, double distance) {
        nodes[place] = node;
        distances[place] = distance;
        places[node] = place;
    }
}
