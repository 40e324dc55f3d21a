package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.packet.internal.Mpls;
import java.util.Arrays;

/** A next hop at work in one router. */
final class InstalledHop extends Installed {
    final RouterState owner;
    final int signal;

    /** The words of the bypasses as they were set: for any class, and then for each. */
    final long[] bypasses = new long[Mpls.CLASSES + 1];

    boolean removed;

    /** Whether it had a live bypass when it was last seen down. */
    boolean hadLiveBypass;

    InstalledHop(RouterState owner, int signal) {
        this.owner = owner;
        this.signal = signal;
    }

    boolean hasBypass() {
        return Arrays.stream(bypasses).anyMatch(word -> word != TargetWord.NONE);
    }
}
