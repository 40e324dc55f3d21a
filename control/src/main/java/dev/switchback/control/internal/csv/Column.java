package dev.switchback.control.internal.csv;

import java.util.List;

/**
 * A column of a typed table. Its first name is the documented one; the earlier a synonym, the better it matches.
 *
 * @param units a pattern of the units that mark a heading as this column's whatever its words are, or empty for none
 */
public record Column(List<String> names, boolean needed, String units) {
    public static final Column SOURCE = required(
            "source",
            "src",
            "from",
            "origin",
            "ingress",
            "a",
            "a end",
            "end a",
            "start",
            "head",
            "headend",
            "local",
            "u",
            "node 1",
            "router 1",
            "site 1",
            "endpoint 1",
            "end 1",
            "a side",
            "side a",
            "near end",
            "a location",
            "location a");
    public static final Column TARGET = required(
            "target",
            "dst",
            "dest",
            "destination",
            "to",
            "tgt",
            "egress",
            "sink",
            "b",
            "z",
            "b end",
            "z end",
            "end b",
            "end z",
            "end",
            "tail",
            "tailend",
            "remote",
            "v",
            "node 2",
            "router 2",
            "site 2",
            "endpoint 2",
            "end 2",
            "z side",
            "b side",
            "side z",
            "side b",
            "far end",
            "z location",
            "location z",
            "neighbor",
            "neighbour",
            "peer");
    public static final Column CAPACITY = optional(
            "capacity",
            "bandwidth",
            "bw",
            "cap",
            "speed",
            "rate",
            "line rate",
            "bit rate",
            "port speed",
            "interface speed",
            "circuit speed",
            "circuit bandwidth",
            "circuit capacity",
            "total capacity",
            "total bandwidth",
            "installed capacity",
            "bundle capacity",
            "lag capacity",
            "max bandwidth");
    public static final Column DELAY = optional(
            "delay",
            "latency",
            "measured delay",
            "measured latency",
            "avg delay",
            "avg latency",
            "average delay",
            "average latency",
            "owd",
            "rtt",
            "rtd",
            "round trip",
            "round trip time");

    /** A column that the header must have. */
    public static Column required(String... names) {
        return new Column(List.of(names), true, "");
    }

    /** A column that may be left out. */
    public static Column optional(String... names) {
        return new Column(List.of(names), false, "");
    }

    /** This column, for a table that cannot do without it. */
    public Column asRequired() {
        return new Column(names, true, units);
    }

    /** This column, which as a last resort takes any heading whose unit fits a pattern. */
    public Column orAnyIn(String pattern) {
        return new Column(names, needed, pattern);
    }

    /** The documented name. */
    public String name() {
        return names.get(0);
    }
}
