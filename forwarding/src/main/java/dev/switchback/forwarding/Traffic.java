package dev.switchback.forwarding;

/**
 * The frames that matched an entry, whatever became of them afterwards.
 *
 * @param packets how many
 * @param bytes their lengths as they arrived, Ethernet header included
 */
public record Traffic(long packets, long bytes) {}
