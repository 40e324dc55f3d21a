package dev.switchback.control;

/** When the writes of a device's switchover take effect. The last of them does so at the same time in each case. */
public enum RewriteOrder {
    /** All at the end, by the one store of the signal. */
    TOGETHER,
    /** Each entry and each group when its write ends, so that a flow fares as if its bucket were the group's last. */
    BY_GROUP,
    /** Each entry, group and bucket when its write ends. */
    BY_BUCKET
}
