package dev.switchback.bench.workload;

import java.lang.management.ManagementFactory;

/** Measures what the Java heap retains. */
public final class HeapUse {
    private HeapUse() {}

    /** The bytes in use after a full collection. */
    public static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
