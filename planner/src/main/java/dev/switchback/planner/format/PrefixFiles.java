package dev.switchback.planner.format;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.ServicePrefixes;
import dev.switchback.forwarding.packet.Prefix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Makes or reads service prefixes, and spreads them over a plan's egress routers. Safe for any thread. */
public final class PrefixFiles {
    /** The most prefixes that a plan may have, which is about twice a full table. */
    public static final int MAX_PREFIXES = 2_000_000;

    private static final int LIMIT_MIB = 256;
    private static final int FIRST_GENERATED = 11 << 24;
    private static final int HOSTS_LENGTH = 24;
    private static final Pattern CELL_BREAK = Pattern.compile("[\\s\\h,;|\"']+");
    private static final Pattern PREFIX_LIKE = Pattern.compile("[0-9a-fA-F]*[.:][0-9a-fA-F.:]*/.*");

    private PrefixFiles() {}

    /**
     * Makes /24 prefixes, from 11.0.0.0 up.
     *
     * @throws InputException unless the count is from 0 to {@link #MAX_PREFIXES}
     */
    public static List<String> generate(long count) {
        if (count < 0 || count > MAX_PREFIXES) {
            throw new InputException("a plan cannot have " + count + " prefixes", "Give 0 to " + MAX_PREFIXES);
        }
        return IntStream.range(0, (int) count)
                .mapToObj(i -> Addressing.dotted(FIRST_GENERATED + (i << 8)) + "/24")
                .toList();
    }

    /**
     * Reads the first IPv4 or IPv6 prefix on each line of a file, plain or gzipped. It skips a heading, blank lines, lines
     * that start with {@code #} or {@code ;}, and prefixes that it has seen before.
     *
     * @throws InputException with the line, if another line has no prefix; or if there are none, or too many
     */
    public static List<String> read(Path file) {
        Set<String> prefixes = new LinkedHashSet<>();
        int number = 0;
        boolean mayBeHeading = true;
        for (Iterator<String> lines = TextFiles.read(file, LIMIT_MIB).lines().iterator(); lines.hasNext(); ) {
            String line = lines.next().strip();
            number++;
            if (line.startsWith("#")
                    || line.startsWith(";")
                    || CELL_BREAK.matcher(line + " ").matches()) {
                continue;
            }
            Optional<String> cell = CELL_BREAK
                    .splitAsStream(line)
                    .filter(PREFIX_LIKE.asMatchPredicate())
                    .findFirst();
            if (cell.isPresent() || !mayBeHeading || Character.isDigit(line.charAt(0))) {
                prefixes.add(canonical(cell.orElse(line), file, number));
            }
            mayBeHeading = false;
            if (prefixes.size() > MAX_PREFIXES) {
                throw new InputException(
                        file, number, "has more than " + MAX_PREFIXES + " prefixes", "Use a part of it");
            }
        }
        if (prefixes.isEmpty()) {
            throw new InputException(file, 0, "holds no prefix", "List one to a line, as in 203.0.113.0/24");
        }
        return List.copyOf(prefixes);
    }

    /**
     * Returns a plan in which the routers that receive traffic take these prefixes in turn. Those that overlap the
     * addresses of the routers' own hosts are left out, and the plan's assumptions say so.
     *
     * @param prefixes distinct, as {@link #read} or {@link #generate} gives them
     * @throws IllegalArgumentException if one is no prefix
     */
    public static Plan spread(Plan plan, List<String> prefixes) {
        int[] egresses = plan.demands().stream()
                .mapToInt(Demand::target)
                .distinct()
                .sorted()
                .toArray();
        if (prefixes.isEmpty() || egresses.length == 0) {
            return plan;
        }
        List<String> usable = prefixes.stream()
                .filter(prefix ->
                        !overlapsHosts(Prefix.parse(prefix), plan.routers().size()))
                .toList();
        List<ServicePrefixes> services = IntStream.range(0, Math.min(egresses.length, usable.size()))
                .mapToObj(turn -> new ServicePrefixes(
                        egresses[turn],
                        IntStream.iterate(turn, i -> i < usable.size(), i -> i + egresses.length)
                                .mapToObj(usable::get)
                                .toList()))
                .toList();
        List<String> assumptions = new ArrayList<>(plan.origin().assumptions());
        assumptions.add("prefixes: " + usable.size() + ", dealt in turn to the routers that receive traffic"
                + (usable.size() == prefixes.size()
                        ? ""
                        : "; " + (prefixes.size() - usable.size())
                                + " more overlap the test hosts from 10.0.0.0 up, and are left out"));
        return new Plan(
                new Plan.Origin(
                        plan.origin().scheme(),
                        plan.origin().options(),
                        plan.origin().figures(),
                        assumptions),
                plan.network(),
                plan.demands(),
                plan.scenarios(),
                plan.unprotected(),
                plan.rejected(),
                plan.routers(),
                services);
    }

    private static boolean overlapsHosts(Prefix prefix, int nodes) {
        if (prefix.address().isIpv6()) {
            return false;
        }
        long first = Integer.toUnsignedLong(prefix.address().toInt());
        long end = first + (1L << (Integer.SIZE - prefix.length()));
        return end > Addressing.host(0, 0)
                && first < Addressing.host(0, 0) + ((long) nodes << (Integer.SIZE - HOSTS_LENGTH));
    }

    private static String canonical(String text, Path file, int line) {
        try {
            return Prefix.parse(text).toString();
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    file,
                    line,
                    Spelling.quote(text) + " is not a prefix",
                    "Write it as in 203.0.113.0/24, with no host bits set");
        }
    }
}
