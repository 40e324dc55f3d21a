package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.table.Ports;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.forwarding.packet.internal.Ethernet;
import org.agrona.collections.LongArrayList;

/** Makes, changes and removes a router's next hops. For the editor only. */
final class NextHops {
    private static final int MAX_VLAN_ID = 4094;
    private static final int RECORDS_PER_BLOCK = 32;

    private final RouterState state;
    private final LongArrayList freeRecords = new LongArrayList();
    private int records;
    private int count;

    NextHops(RouterState state) {
        this.state = state;
        addRecords();
    }

    /** Records lie side by side, since every packet reads one. */
    private void addRecords() {
        long block = state.tables.memory.allocate((long) RECORDS_PER_BLOCK * HopRecord.BYTES);
        records += RECORDS_PER_BLOCK;
        for (long index = RECORDS_PER_BLOCK - 1; index >= 0; index--) {
            freeRecords.pushLong(block + index * HopRecord.BYTES);
        }
    }

    /** Each tag's four bytes. */
    static int[] tags(int[] vlanIds, int[] vlanTypes) {
        int count = Require.range("the number of VLAN tags", vlanIds.length, 0, Ethernet.MAX_TAGS);
        Require.range("the number of VLAN types", vlanTypes.length, count, count);
        int[] tags = new int[count];
        for (int i = 0; i < count; i++) {
            if (!Ethernet.isTag(vlanTypes[i])) {
                throw new IllegalArgumentException(
                        "a VLAN type must be 0x8100, 0x88a8 or 0x9100, not 0x" + Integer.toHexString(vlanTypes[i]));
            }
            tags[i] = vlanTypes[i] << Short.SIZE | Require.range("a VLAN id", vlanIds[i], 0, MAX_VLAN_ID);
        }
        return tags;
    }

    NextHop add(int portNumber, Ports.Entry port, long mac, int signal, int mtu, int[] tags) {
        checkMac(mac);
        int ownMtu = mtu == 0 ? port.mtu() : Require.range("the MTU", mtu, Port.MIN_MTU, Port.MAX_MTU);
        if (count == state.config.nextHops()) {
            throw new IllegalStateException("no room for a next hop: the router is configured for " + count
                    + "; raise nextHops in its RouterConfig");
        }
        InstalledHop installed = new InstalledHop(state, signal);
        NextHop hop = new NextHop(installed, portNumber, port.mac(), ownMtu, signal, tags);
        installed.id = state.installed.add(installed);
        if (freeRecords.isEmpty() && records >= state.config.nextHops()) {
            state.tables.epochs.awaitReaders();
        } else if (freeRecords.isEmpty()) {
            addRecords();
        }
        installed.record = freeRecords.popLong();
        HopRecord.write(installed.record, state.tables.signals, installed.id, portNumber, signal, hop.header());
        count++;
        setMac(hop, mac);
        return hop;
    }

    void setMac(NextHop hop, long mac) {
        checkMac(mac);
        InstalledHop installed = state.check(hop);
        hop.setMac(mac);
        HopRecord.update(installed.record, hop.header(), mac == NextHop.UNRESOLVED ? -1 : hop.mtu());
    }

    void remove(NextHop hop) {
        InstalledHop installed = state.check(hop);
        if (installed.uses > 0) {
            throw new IllegalStateException("the next hop " + hop + " is still used " + installed.uses + " times");
        }
        installed.removed = true;
        count--;
        state.retire(installed, () -> freeRecords.pushLong(installed.record));
    }

    private static void checkMac(long mac) {
        Require.range("the MAC address", mac, NextHop.UNRESOLVED, MacAddress.BROADCAST);
    }
}
