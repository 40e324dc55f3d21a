package dev.switchback.control.internal.subnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.control.plan.internal.IndexedTables;
import java.util.List;
import org.junit.jupiter.api.Test;

class OnLinkRoutesTest {
    private static final Leg ON_LINK = new Leg(false, List.of(), 0);
    private static final RouterTables TABLES = new RouterTables(
            "192.0.2.1",
            List.of(new Port("eth0", "02:00:00:00:00:01", 1500, List.of("192.0.2.1/24"), RouterTables.NONE)),
            List.of(),
            List.of(new NextHop(0, null, null, List.of(), RouterTables.NONE, List.of())),
            List.of(new Group(List.of(new Group.Member(ON_LINK, 1, 0)))),
            List.of(),
            List.of(
                    new FecEntry(RouterTables.ANY_CLASS, "192.0.2.0/24", new Action.UseGroup(0)),
                    new FecEntry(RouterTables.ANY_CLASS, "192.0.2.9/32", ON_LINK)),
            0);

    private final OnLinkRoutes routes = new OnLinkRoutes(TABLES, List.of());
    private final IndexedTables installed = new IndexedTables(TABLES);

    @Test
    void hostsComeChangeAndGoWithoutGrowingTheTables() {
        for (int host = 2; host < 100; host++) {
            update(host, 0x20, true);
            update(host, 0x21, true);
            assertThat(macFor(host)).isEqualTo("02:00:00:00:00:21");
            update(host, 0x21, false);
            assertThat(installed.tables().fec()).isEqualTo(TABLES.fec());
        }
        assertThat(installed.tables().nextHops()).hasSize(3);
        assertThat(installed.tables().groups()).hasSize(3);
        assertThat(routes.neighbours()).isEmpty();
    }

    @Test
    void aRefusedHostLeavesNoGap() {
        assertThatThrownBy(() -> routes.update(neighbour(2, 0x20), true, edit -> {
                    throw new InputException("full", "Wait");
                }))
                .isInstanceOf(InputException.class);
        update(3, 0x23, true);

        assertThat(macFor(3)).isEqualTo("02:00:00:00:00:23");
        assertThat(routes.neighbours()).containsExactly(neighbour(3, 0x23));
    }

    private void update(int host, int mac, boolean known) {
        routes.update(neighbour(host, mac), known, edit -> installed.commit(installed.preview(edit)));
    }

    private static OnLinkRoutes.Neighbour neighbour(int host, int mac) {
        return new OnLinkRoutes.Neighbour(
                0, List.of(), "192.0.2." + host, "02:00:00:00:00:" + Integer.toHexString(mac));
    }

    private String macFor(int host) {
        RouterTables tables = installed.tables();
        int route = installed.positionOf(new TableEdit.Destination(RouterTables.ANY_CLASS, "192.0.2." + host));
        Leg leg = Legs.of(tables, tables.fec().get(route).action()).findFirst().orElseThrow();
        return tables.nextHops().get(leg.nextHop()).mac();
    }
}
