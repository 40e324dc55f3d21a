package dev.switchback.forwarding.hash.internal;

import com.google.auto.service.AutoService;
import dev.switchback.forwarding.hash.FlowHash;

/** CRC-16/ARC of the key's bytes: polynomial 0x8005, reflected, starting from 0. */
@AutoService(FlowHash.class)
public final class Crc16 implements FlowHash {
    private final ReflectedCrc crc = new ReflectedCrc(0xA001);

    @Override
    public String name() {
        return "crc16";
    }

    @Override
    public int hash(int seed, int[] key, int words) {
        return crc.update(0, key, words);
    }
}
