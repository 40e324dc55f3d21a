package dev.switchback.forwarding.internal;

import org.agrona.UnsafeApi;

/** Says in plain words what the JVM lacks, before raw memory access fails obscurely. */
public final class Platform {
    private Platform() {}

    /** Throws unless raw memory can be reached. */
    public static void requireRawMemory() {
        try {
            UnsafeApi.addressSize();
        } catch (LinkageError e) {
            throw new IllegalStateException(
                    "Switchback keeps frames and tables off the heap. Start the JVM with "
                            + "--add-opens java.base/jdk.internal.misc=ALL-UNNAMED (on the module path, =org.agrona)",
                    e);
        }
    }
}
