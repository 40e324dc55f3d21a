package dev.switchback.bench.workload;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.packet.Prefix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The prefixes of one family.
 *
 * @param origin where they come from, for reports
 */
public record PrefixTable(List<PrefixBits> prefixes, String origin) {
    private static final String PUBLIC_FILE = "prefixes/ipasn6_20151101.dat.gz";
    private static final int LIMIT_MIB = 256;

    /** The public full table, under {@code $DATA} or else in the data folder beside the checkout. */
    public static Optional<Path> publicFile() {
        return Optional.ofNullable(System.getenv("DATA"))
                .map(Path::of)
                .or(() -> Optional.ofNullable(System.getProperty("switchback.launcher"))
                        .map(launcher ->
                                Path.of(launcher).resolve("../../shared/data").normalize()))
                .map(folder -> folder.resolve(PUBLIC_FILE))
                .filter(Files::exists);
    }

    /** Reads one family from a file with a prefix at the start of each line. Comments and repeats are left out. */
    static PrefixTable read(Path file, boolean ipv6) {
        Set<PrefixBits> prefixes = new LinkedHashSet<>();
        Iterator<String> lines = TextFiles.read(file, LIMIT_MIB).lines().iterator();
        for (long number = 1; lines.hasNext(); number++) {
            String word = firstWord(lines.next().strip());
            if (word.isEmpty() || word.startsWith("#")) {
                continue;
            }
            try {
                PrefixBits prefix = PrefixBits.of(Prefix.parse(word));
                if (prefix.ipv6() == ipv6) {
                    prefixes.add(prefix);
                }
            } catch (IllegalArgumentException e) {
                throw new InputException(
                        file, number, Spelling.quote(word) + " is not a prefix", "Start each line as in 192.0.2.0/24");
            }
        }
        if (prefixes.stream().noneMatch(PrefixBits::isUnicast)) {
            throw new InputException(
                    file,
                    0,
                    "holds no unicast IPv" + (ipv6 ? 6 : 4) + " prefix",
                    "Add some, or choose rows that need none");
        }
        return new PrefixTable(List.copyOf(prefixes), String.valueOf(file.getFileName()));
    }

    private static String firstWord(String line) {
        int end = 0;
        while (end < line.length() && " \t,;".indexOf(line.charAt(end)) < 0) {
            end++;
        }
        return line.substring(0, end);
    }

    /** One family of a file, or without one a seeded table of the size of the public one. */
    public static PrefixTable of(@Nullable Path file, boolean ipv6, long seed) {
        return file == null ? synthetic(ipv6, SyntheticPrefixes.fullSize(ipv6), seed) : read(file, ipv6);
    }

    /** A seeded table whose lengths are distributed as the public one's. */
    public static PrefixTable synthetic(boolean ipv6, int size, long seed) {
        return new PrefixTable(SyntheticPrefixes.make(ipv6, size, new SplittableRandom(seed)), "synthetic");
    }

    /** A random address in an entry's prefix, or in the next that starts where a router forwards to. */
    public PrefixBits randomHost(int entry, SplittableRandom random) {
        int usable = entry;
        while (!prefixes.get(usable).isUnicast()) {
            usable = (usable + 1) % size();
        }
        return prefixes.get(usable).randomHost(random);
    }

    /** How many prefixes there are. */
    public int size() {
        return prefixes.size();
    }
}
