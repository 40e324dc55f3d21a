package dev.switchback.planner.selection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.format.NetworkInput;
import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.testing.Needs;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BypassSelectionTest {
    private static final Network RING = Nets.ring("ABCD");

    private static Offer offer(String ends, double cost, String neighbor, String... risks) {
        return new Offer(ends + cost, ends.substring(0, 1), ends.substring(1), 10e9, 5, cost, neighbor, List.of(risks));
    }

    private static BypassSelection on(Network network, Offer... offers) {
        return BypassSelection.of(
                new Problem(network, List.of(new Demand(0, 1, 9e9)), Scenarios.parse(network, "links")),
                List.of(offers));
    }

    @Test
    void costsMayBeAnyDistanceApart() {
        Offer cheap = offer("AC", 1e-300, "isp");
        Offer other = offer("BD", 1, "isp");

        assertThat(on(RING, offer("AC", 1e9, "isp"), cheap, other).select().selected())
                .containsExactly(cheap, other);
    }

    @Test
    void threeBypassesLeaveAbileneNoLinkOfConnectivityTwo() {
        NetworkInput input = NetworkFiles.of(Needs.data("topologies/graphml/Abilene.graphml"))
                .read();
        List<Offer> offers = new ArrayList<>();
        for (int a = 0; a < 11; a++) {
            for (int b = 0; b < a; b++) {
                offers.add(new Offer(
                        a + "-" + b,
                        input.network().nodeName(a),
                        input.network().nodeName(b),
                        2e9,
                        10,
                        1,
                        "isp",
                        List.of()));
            }
        }

        BypassSelection.Result chosen =
                BypassSelection.of(input.problem("links"), offers).select();

        assertThat(BypassSelection.of(input.problem("links"), List.of())
                        .select()
                        .lowConnectivityLinks())
                .isEqualTo(11);
        assertThat(chosen.selected()).hasSize(3);
        assertThat(chosen.lowConnectivityLinks()).isZero();
    }

    @Test
    void takesTheCheapestOffersThatSurvivePruning() {
        Offer slow = new Offer("slow", "A", "C", 10e9, 80, 1, "x", List.of());
        Offer[] offers = {offer("AC", 5, "x"), slow, offer("BD", 2, "x"), offer("AB", 0.5, "x")};

        assertThat(on(RING, offers).select().cost()).isEqualTo(3);
        assertThat(on(RING, offers).prune(0, 50).select().cost()).isEqualTo(7);
        assertThat(on(RING, offers).prune(20e9, 100).select().linksBelowTarget())
                .hasSize(4);
    }

    @Test
    void aSharedRiskCountsAsOneFailure() {
        Network risky = new Network(
                RING.nodes(), RING.links(), List.of(new Risk("duct", null, List.of(new Risk.Member(0, 1)))));

        assertThat(on(risky, offer("AC", 1, "x", "duct"), offer("AC", 4, "x"), offer("BD", 2, "x"))
                        .select()
                        .cost())
                .isEqualTo(6);
    }

    @Test
    void aLimitOnNeighborsCostsMore() {
        Offer[] offers = {offer("AC", 1, "x"), offer("BD", 9, "x"), offer("AC", 5, "y"), offer("BD", 2, "y")};

        assertThat(on(RING, offers).select().cost()).isEqualTo(3);
        assertThat(on(RING, offers).maxNeighbors(1).select().cost()).isEqualTo(7);
    }

    @Test
    void addsOffersOnlyUntilTheTargetIsMet() {
        Offer[] offers = {
            offer("AB", 1, "x"), offer("AB", 2, "x"), offer("AB", 3, "x"), offer("AB", 4, "x"), offer("AB", 5, "x")
        };

        BypassSelection.Result none =
                on(RING, offers).connectivity(2).targetUtilization(2).select();
        BypassSelection.Result hopeless =
                on(RING, offers).connectivity(2).targetUtilization(0.1).select();
        BypassSelection.Result some = on(RING, offers)
                .connectivity(2)
                .targetUtilization(none.worstUtilization() - 0.01)
                .select();

        assertThat(none.selected()).isEmpty();
        assertThat(hopeless.targetMet()).isFalse();
        assertThat(some.targetMet()).isTrue();
        assertThat(some.selected()).hasSizeBetween(1, 4).startsWith(offers[0]);
    }
}
