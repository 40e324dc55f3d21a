package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.testing.Needs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bulk lookups against a map that is asked for every length in turn. */
class PrefixLookupTest {
    private final Random random = new Random(1);
    private final Map<Prefix, Integer> model = new HashMap<>();

    private int naive(IpAddress address) {
        for (int length = address.bits(); length >= 0; length--) {
            Integer route = model.get(Prefix.covering(address, length));
            if (route != null) {
                return route;
            }
        }
        return Tables.NO_ROUTE;
    }

    private void check(Router router, List<IpAddress> addresses) {
        for (boolean ipv6 : new boolean[] {false, true}) {
            List<IpAddress> family = addresses.stream()
                    .filter(address -> address.isIpv6() == ipv6)
                    .toList();
            int[] found = new int[family.size()];
            if (ipv6) {
                router.worker(0)
                        .lookup6(
                                3,
                                family.stream()
                                        .flatMapToLong(a -> LongStream.of(a.high(), a.low()))
                                        .toArray(),
                                found,
                                found.length);
            } else {
                router.worker(0)
                        .lookup4(3, family.stream().mapToInt(IpAddress::toInt).toArray(), found, found.length);
            }
            assertThat(found).isEqualTo(family.stream().mapToInt(this::naive).toArray());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 10_000, 100_000})
    void nestedPrefixesComeAndGoUnderEachSizeOfRoot(int capacity) {
        try (Router router =
                new Router(RouterConfig.builder().prefixes(capacity).build())) {
            for (int round = 0; round < 20; round++) {
                for (int edit = 0; edit < 100; edit++) {
                    IpAddress address = RandomFrames.address(random, random.nextBoolean());
                    Prefix prefix =
                            Prefix.covering(address, random.nextInt(capacity > 10_000 ? 7 : 0, address.bits() + 1));
                    if (model.remove(prefix) != null) {
                        assertThat(router.tables().removeRoute(prefix)).isTrue();
                    } else {
                        model.put(prefix, router.tables().setRoute(prefix, Target.HOST));
                    }
                }
                check(
                        router,
                        Stream.generate(() -> RandomFrames.address(random, random.nextBoolean()))
                                .limit(600)
                                .toList());
            }
        }
    }

    @Test
    void routesThatComeAndGoReuseTheirMemory() {
        try (Router router = new Router(RouterConfig.builder().prefixes(1).build())) {
            long settled = 0;
            for (int round = 0; round < 1000; round++) {
                Prefix host = new Prefix(IpAddress.ipv6(random.nextLong(), random.nextLong()), 128);
                router.tables().setRoute(host, Target.HOST);
                router.tables().removeRoute(host);
                settled = round == 0 ? router.offHeapBytes() : settled;
            }
            assertThat(router.offHeapBytes()).isEqualTo(settled);
        }
    }

    @Test
    @Tag("slow")
    void theFullInternetTableBeforeAndAfterAThirdIsWithdrawn() throws IOException {
        List<Prefix> prefixes;
        try (var lines = new BufferedReader(new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(Needs.data("prefixes/ipasn6_20151101.dat.gz"))),
                StandardCharsets.UTF_8))) {
            prefixes = lines.lines()
                    .filter(line -> !line.startsWith(";"))
                    .map(line -> Prefix.parse(line.substring(0, line.indexOf('\t'))))
                    .toList();
        }
        assertThat(prefixes).hasSize(606_138 + 27_693);
        List<IpAddress> probes = new ArrayList<>();
        try (Router router =
                new Router(RouterConfig.builder().prefixes(prefixes.size()).build())) {
            for (Prefix prefix : prefixes) {
                model.put(prefix, router.tables().setRoute(prefix, Target.HOST));
                probes.add(near(prefix));
            }
            check(router, probes);
            router.tables()
                    .atomically(() -> prefixes.stream()
                            .filter(prefix -> random.nextInt(3) == 0)
                            .forEach(prefix -> {
                                model.remove(prefix);
                                router.tables().removeRoute(prefix);
                            }));
            check(router, probes);
        }
    }

    /** Within the prefix, or in its sibling. */
    private IpAddress near(Prefix prefix) {
        IpAddress start = prefix.address();
        long noise = random.nextLong() >>> prefix.length() - 1;
        if (!start.isIpv6()) {
            return IpAddress.ipv4(start.toInt() ^ (int) (noise >>> 32));
        }
        return prefix.length() <= 64
                ? IpAddress.ipv6(start.high() ^ noise, random.nextLong())
                : IpAddress.ipv6(start.high(), start.low() ^ noise);
    }
}
