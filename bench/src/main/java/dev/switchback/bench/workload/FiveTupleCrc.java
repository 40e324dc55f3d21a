package dev.switchback.bench.workload;

import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.hash.Crc;
import dev.switchback.forwarding.hash.FieldCrcHash;
import java.util.List;

/** The device's hash that benchmarks use. It stands apart so that the workloads load beside an engine that has no such hashes. */
final class FiveTupleCrc {
    private FiveTupleCrc() {}

    static void giveTo(RouterConfig.Builder config) {
        config.frameHash(new FieldCrcHash(
                List.of("ip.src", "ip.dst", "ip.proto", "l4.src", "l4.dst"),
                new Crc(Integer.SIZE, 0x04c11db7L, 0xffffffffL, true, 0xffffffffL),
                FieldCrcHash.Select.MODULO));
    }
}
