#!/usr/bin/env python3
"""Stands for a chip on the bench: writes DIR/in.pcap, and what the chip sends as DIR/device/<port>.pcap.

Usage: chip.py DIR [--bug]

The chip takes the CRC-16/CCITT-FALSE of the five-tuple, modulo 64 buckets that it deals to its live legs in turn. It
needs 3 ms to act on the events of events.csv, and holds best-effort frames for 2 ms. With --bug it does not decrement
the TTL of labels on eth3.
"""
import binascii
import pathlib
import random
import struct
import sys

FLOWS, FRAMES, INTERVAL_US = 200, 6000, 100
CUT_US, REPAIR_US, REACTION_US = 200_000, 400_000, 3000


def packet(number, source, port, dscp, ttl):
    header = struct.pack("!BBHHHBBH4B4B", 0x45, dscp << 2, 46, number, 0, ttl, 17, 0, 192, 0, 2, source, 203, 0, 113, 9)
    checksum = 0xFFFF - sum(struct.unpack("!10H", header)) % 0xFFFF
    return header[:10] + struct.pack("!H", checksum % 0xFFFF) + header[12:] + struct.pack("!4H18x", port, 9, 26, 0)


def write(path, frames):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as capture:
        capture.write(struct.pack("<IHHQII", 0xA1B2C3D4, 2, 4, 0, 65535, 1))
        for time_us, frame in sorted(frames):
            capture.write(struct.pack("<4I", *divmod(time_us, 1_000_000), len(frame), len(frame)) + frame)


def main(folder, bug):
    generator = random.Random(1)
    flows = [(2 + flow, 1024 + int(60000 * generator.random()), 46 if flow % 4 == 0 else 0) for flow in range(FLOWS)]
    received, sent = [], {1: [], 2: [], 3: []}
    for number in range(FRAMES):
        time_us, (source, port, dscp) = number * INTERVAL_US, flows[number % FLOWS]
        received.append((time_us, bytes.fromhex("020000000010 020000000020 0800") + packet(number, source, port, dscp, 64)))

        routed = packet(number, source, port, dscp, 63)
        bucket = binascii.crc_hqx(routed[12:20] + routed[9:10] + routed[20:24], 0xFFFF) % 64
        live = [2, 3] if CUT_US <= time_us - REACTION_US < REPAIR_US else [1, 2, 3]
        leg = live[bucket % len(live)]
        if leg == 1 and CUT_US <= time_us < REPAIR_US:
            continue
        label = struct.pack("!I", 100 * leg << 12 | dscp >> 3 << 9 | 0x100 | (64 if bug and leg == 3 else 63))
        frame = bytes.fromhex(f"02000000002{leg} 02000000001{leg} 8847") + label + routed
        sent[leg].append((time_us + (5 if dscp else 2000), frame))
    write(folder / "in.pcap", received)
    for leg, frames in sent.items():
        write(folder / "device" / f"eth{leg}.pcap", frames)


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]), "--bug" in sys.argv[2:])
