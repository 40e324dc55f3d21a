package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.internal.json.Versions;
import dev.switchback.control.plan.Device;
import dev.switchback.forwarding.group.Split;
import java.util.List;

/** Reads a device file's object. */
public final class DeviceReader {
    private static final int VERSION = 1;
    private static final long MAX_NS = 3_600_000_000_000L;
    private static final List<String> KEYS = List.of(
            "$schema",
            "version",
            "name",
            "los_delay",
            "switchover_base",
            "switchover_per_group",
            "switchover_per_entry",
            "notice_delay",
            "bfd_min_interval",
            "max_push",
            "hash_depth",
            "buckets",
            "max_legs",
            "max_groups",
            "max_ilm",
            "max_bfd_sessions",
            "switchover_per_bucket",
            "max_fec",
            "max_buckets",
            "entry_bytes",
            "hash");
    private static final List<String> TABLES = List.of("ilm", "fec", "next_hops", "groups", "legs", "buckets");
    private static final int MAX_ENTRY_BYTES = 1 << 20;

    private DeviceReader() {}

    /** The device that a document describes, called {@code name} unless it names itself. */
    public static Device read(JsonValue device, String name) {
        JsonValue version = device.isObject() ? device.find("version") : null;
        if (version != null) {
            Versions.check(version, "device", VERSION);
        }
        device.only(KEYS);
        if (device.find("hash") != null && limit(device, "buckets") > Split.MAX_BUCKETS) {
            throw device.get("buckets")
                    .fault("'buckets' is more than a hash can fill", "Give at most " + Split.MAX_BUCKETS);
        }
        return new Device(
                device.get("name", JsonValue::name, name),
                new Device.Timing(
                        time(device, "los_delay"),
                        time(device, "switchover_base"),
                        time(device, "switchover_per_group"),
                        time(device, "switchover_per_entry"),
                        time(device, "notice_delay"),
                        time(device, "bfd_min_interval"),
                        time(device, "switchover_per_bucket")),
                new Device.Limits(
                        limit(device, "max_push"),
                        limit(device, "hash_depth"),
                        limit(device, "buckets"),
                        limit(device, "max_legs"),
                        limit(device, "max_groups"),
                        limit(device, "max_ilm"),
                        limit(device, "max_bfd_sessions"),
                        limit(device, "max_fec"),
                        limit(device, "max_buckets")),
                device.find("entry_bytes", DeviceReader::entryBytes),
                device.find("hash", DeviceHashReader::read));
    }

    private static Device.EntryBytes entryBytes(JsonValue widths) {
        widths.only(TABLES);
        int[] bytes = TABLES.stream()
                .mapToInt(table -> widths.get(table, DeviceReader::width, 0))
                .toArray();
        return new Device.EntryBytes(bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], bytes[5]);
    }

    private static int width(JsonValue width) {
        if (width.integer() < 0 || width.integer() > MAX_ENTRY_BYTES) {
            throw width.fault(
                    "the width of '" + width.key() + "' is " + width.integer(),
                    "Give 0 to " + MAX_ENTRY_BYTES + " bytes");
        }
        return width.integer();
    }

    private static long time(JsonValue device, String key) {
        long timeNs = device.get(key, JsonValue::timeNs, 0L);
        if (timeNs > MAX_NS) {
            throw device.get(key).fault("'" + key + "' is longer than an hour", "Check its unit; a bare number is ms");
        }
        return timeNs;
    }

    /** A limit of 0 is refused, since the records would take it for no limit at all. */
    private static int limit(JsonValue device, String key) {
        JsonValue limit = device.find(key);
        if (limit != null && limit.integer() < 1) {
            throw limit.fault("'" + key + "' is " + limit.integer(), "Give 1 or more, or leave it out for no limit");
        }
        return limit == null ? 0 : limit.integer();
    }
}
