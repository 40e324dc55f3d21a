package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.table.internal.Epochs;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.IdPool;
import java.util.BitSet;

/** A router's next hops, each kept both as an object and as an off-heap record. Workers only call {@link #get}. */
final class NextHops {
    private static final int MAX_VLAN_ID = 4094;

    private final HopTable table;
    private final IdPool ids;
    /** A removed next hop keeps its place until its number is reused, for workers that still hold its word. */
    private final NextHop[] byId;

    private final BitSet present = new BitSet();

    NextHops(HopTable table, Epochs epochs, int capacity) {
        this.table = table;
        this.ids = new IdPool(epochs, 0, capacity);
        this.byId = new NextHop[capacity];
    }

    NextHop add(int portNumber, Port port, long mac, int signal, int mtu, int[] vlanIds) {
        checkMac(mac);
        int ownMtu = mtu == 0 ? port.mtu() : Require.range("the MTU", mtu, Port.MIN_MTU, Port.MAX_MTU);
        Require.range("the number of VLAN tags", vlanIds.length, 0, Ethernet.MAX_TAGS);
        for (int vlanId : vlanIds) {
            Require.range("a VLAN id", vlanId, 0, MAX_VLAN_ID);
        }
        int id = ids.take();
        if (id == IdPool.EXHAUSTED) {
            throw new IllegalStateException("no room for a next hop: the router is configured for " + byId.length);
        }
        NextHop hop = new NextHop(id, portNumber, port.mac(), ownMtu, signal, vlanIds.clone());
        byId[id] = hop;
        present.set(id);
        table.create(id, hop.header(), portNumber, signal);
        setMac(hop, mac);
        return hop;
    }

    void setMac(NextHop hop, long mac) {
        checkMac(mac);
        check(hop).setMac(mac);
        table.update(hop.id, hop.header(), hop.longestFastFrameBytes());
    }

    void remove(NextHop hop) {
        if (check(hop).uses > 0) {
            throw new IllegalStateException("the next hop " + hop + " is still used " + hop.uses + " times");
        }
        present.clear(hop.id);
        ids.giveBack(hop.id);
    }

    NextHop check(NextHop hop) {
        if (!present.get(hop.id) || byId[hop.id] != hop) {
            throw new IllegalArgumentException("the next hop " + hop + " was removed, or belongs to another router");
        }
        return hop;
    }

    NextHop get(int id) {
        return byId[id];
    }

    long tableBase() {
        return table.base();
    }

    private static void checkMac(long mac) {
        Require.range("the MAC address", mac, NextHop.UNRESOLVED, MacAddress.BROADCAST);
    }
}
