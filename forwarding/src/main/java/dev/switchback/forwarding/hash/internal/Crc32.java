package dev.switchback.forwarding.hash.internal;

import com.google.auto.service.AutoService;
import dev.switchback.forwarding.hash.FlowHash;

/** The CRC-32 of Ethernet and zlib over the key's bytes. */
@AutoService(FlowHash.class)
public final class Crc32 implements FlowHash {
    private final ReflectedCrc crc = new ReflectedCrc(0xEDB88320);

    @Override
    public String name() {
        return "crc32";
    }

    @Override
    public int hash(int seed, int[] key, int words) {
        return ~crc.update(-1, key, words);
    }
}
