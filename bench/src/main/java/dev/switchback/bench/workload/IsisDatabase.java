package dev.switchback.bench.workload;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.Locale;

/** Prints the IS-IS database of a made-up network, as a router would, with the TE attributes that make real ones long. */
public final class IsisDatabase {
    /** Each router has a link to those that are so many places on, in a ring. */
    private static final int[] STEPS = {1, 7, 31, 127};

    /** The fewest routers for which no two of those links are parallel. */
    public static final int MIN_ROUTERS = 256;

    private final int routers;
    private final StringBuilder text = new StringBuilder();

    private IsisDatabase(int routers) {
        this.routers = routers;
    }

    /** The links of a network of so many routers. */
    public static int links(int routers) {
        return routers * STEPS.length;
    }

    /** The listing of {@code frr}, {@code xr} or {@code junos}, of routers named r0, r1 and so on. */
    public static String print(String vendor, int routers) {
        IsisDatabase database = new IsisDatabase(routers);
        switch (vendor) {
            case "frr" ->
                database.print(
                        "IS-IS Level-2 link-state database:\n",
                        "r%1$d.00-00  900  0x00000003  0x1a2b  1100  0/0/0\n  Hostname: r%1$d\n",
                        "  Extended Reachability: 0000.0000.%1$04x.00 (Metric: %2$d)\n    Maximum Bandwidth: 1.25e+10 (Bytes/sec)\n    Unreserved Bandwidth:\n"
                                + "      [0]: 1.25e+10 (Bytes/sec),\t[1]: 1.25e+10 (Bytes/sec)\n".repeat(4)
                                + "    Normal Average Link Delay: %2$d00 (micro-sec)\n  Extended IP Reachability: 192.0.2.0/31 (Metric: %2$d)\n",
                        "\n",
                        "    " + routers + " LSPs\n");
            case "xr" ->
                database.print(
                        "IS-IS core (Level-2) Link State Database\n",
                        "r%1$d.00-00  0x00000003  0x1a2b  1100 /1200  0/0/0\n  Hostname:       r%1$d\n",
                        "  Metric: %2$d         IS-Extended r%1$d.00\n    Affinity: 0x00000000\n    Physical BW: 100000000 kbits/sec\n    Global Pool BW Unreserved:\n"
                                + "      [0]: 100000000 kbits/sec          [1]: 100000000 kbits/sec\n".repeat(4)
                                + "    Link Average Delay: %2$d00 us\n  Metric: %2$d         IP-Extended 192.0.2.0/31\n",
                        "",
                        "\n Total Level-2 LSP count: " + routers + "     Local Level-2 LSP count: 1\n");
            case "junos" ->
                database.print(
                        "IS-IS level 2 link-state database:\n",
                        "\nr%1$d.00-00 Sequence: 0x3, Checksum: 0x1a2b, Lifetime: 1100 secs\n    Checksum: 0x1a2b, Sequence: 0x3, Attributes: 0x3 <L1 L2>\n  TLVs:\n    Hostname: r%1$d\n",
                        "    IS extended neighbor: r%1$d.00, Metric: default %2$d\n      Current reservable bandwidth:\n"
                                + "        Priority 0 : 100Gbps\n".repeat(8)
                                + "      Maximum bandwidth: 100Gbps\n      Unidirectional link delay: %2$d00\n    IP extended prefix: 192.0.2.0/31 metric %2$d up\n",
                        "  No queued transmissions\n",
                        "");
            default ->
                throw new InputException("there is no vendor " + Spelling.quote(vendor), "Give frr, xr or junos");
        }
        return database.text.toString();
    }

    private void print(String title, String lsp, String neighbour, String endOfLsp, String end) {
        text.append(title);
        for (int router = 0; router < routers; router++) {
            text.append(String.format(Locale.ROOT, lsp, router));
            for (int step : STEPS) {
                text.append(String.format(Locale.ROOT, neighbour, (router + step) % routers, 10 + step));
                text.append(String.format(Locale.ROOT, neighbour, (router + routers - step) % routers, 10 + step));
            }
            text.append(endOfLsp);
        }
        text.append(end);
    }
}
