#!/usr/bin/env python3
"""Uses `switchback serve` as the scoreboard of a label switch that is modelled in Python.

Usage: scoreboard.py switchback serve --config examples/router/lsr.conf
"""
import json
import struct
import subprocess
import sys


class Reference:
    """The reference router. Each call sends one request and returns its answer."""

    def __init__(self, command):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def __call__(self, op, **arguments):
        print(json.dumps({"op": op, **arguments}), file=self.process.stdin, flush=True)
        answer = json.loads(self.process.stdout.readline())
        if "error" in answer:
            raise ValueError(answer["error"])
        return answer

    def close(self):
        self.process.stdin.close()
        return self.process.wait()


class Device:
    """Stands for the design under test. It swaps the top label, under a bypass label while eth1 is down."""

    def __init__(self):
        self.eth1_up = True
        self.out_label = 200

    def forward(self, frame):
        (entry,) = struct.unpack_from("!I", frame, 14)
        rest = (entry & 0xFFF) - 1  # The class, the bottom bit, and the TTL less 1.
        if self.eth1_up:
            port, addresses, labels = "eth1", "020000000021 020000000011", [self.out_label << 12 | rest]
        else:
            port, addresses, labels = "eth2", "020000000022 020000000012", [900 << 12 | rest & ~0x100, 200 << 12 | rest]
        stack = b"".join(struct.pack("!I", label) for label in labels)
        return [{"port": port, "hex": (bytes.fromhex(addresses + "8847") + stack + frame[18:]).hex()}]


def compare(reference, device, step):
    for ttl in range(2, 256):
        entry = struct.pack("!I", 18 << 12 | ttl % 8 << 9 | 0x100 | ttl)
        frame = bytes.fromhex("020000000010 020000000020 8847") + entry + bytes(46)
        expected, found = reference("frame", port="eth0", hex=frame.hex())["out"], device.forward(frame)
        if found != expected:
            sys.exit(f"{step}, TTL {ttl}: expected {expected}, found {found}")
    print(f"{step}: the device agrees")


def main():
    reference, device = Reference(sys.argv[1:]), Device()
    compare(reference, device, "intact")

    reference("fail", target="eth1")
    reference("advance", ns=50_000_000)
    device.eth1_up = False
    compare(reference, device, "eth1 down")

    reference("repair", target="eth1")
    reference("edit", line="ip -f mpls route replace 18 as 201 via inet 198.51.100.2 dev eth1")
    reference("advance", ns=50_000_000)
    device.eth1_up, device.out_label = True, 201
    compare(reference, device, "repaired and edited")

    print("sent:", reference("counters")["sent"])
    return reference.close()


if __name__ == "__main__":
    sys.exit(main())
