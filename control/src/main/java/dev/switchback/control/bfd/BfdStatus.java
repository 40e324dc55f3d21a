package dev.switchback.control.bfd;

/**
 * A session at one moment.
 *
 * @param signal the name of the signal that it drives
 * @param diagnostic why it last left Up, by the codes of RFC 5880: 1 silence, 3 the peer said so, 5 no light, 7 by order
 * @param transmitIntervalNs as negotiated, before jitter
 * @param detectionTimeNs as negotiated; 0 until the peer has been heard
 * @param falls how often it has left Up
 */
public record BfdStatus(
        String signal,
        String peer,
        int port,
        boolean overLsp,
        boolean authenticated,
        BfdState state,
        BfdState remoteState,
        int diagnostic,
        long discriminator,
        long remoteDiscriminator,
        long transmitIntervalNs,
        long detectionTimeNs,
        long sent,
        long received,
        long falls) {}
