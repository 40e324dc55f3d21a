package dev.switchback.forwarding;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.TreeSet;

/** Gathers one frame's {@link Explanation}. */
final class Explainer {
    private final List<Explanation.Choice> choices = new ArrayList<>();
    private final TreeSet<Integer> ports = new TreeSet<>();

    void chose(Group group, int bucket, int leg, boolean bypass) {
        choices.add(new Explanation.Choice(group, bucket, leg, bypass));
    }

    void mightLeaveBy(int port) {
        ports.add(port);
    }

    Explanation finish(OptionalInt hash, int portTaken) {
        ports.remove(portTaken);
        return new Explanation(hash, List.copyOf(choices), List.copyOf(ports));
    }
}
