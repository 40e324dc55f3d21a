package dev.switchback.planner.scheme.internal.standard;

import static dev.switchback.planner.scheme.internal.Plans.arcsUsed;
import static dev.switchback.planner.scheme.internal.Plans.figure;
import static dev.switchback.planner.scheme.internal.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LspProtectionTest {
    /** A to D along the top, with one way around B-C and a longer one around C. */
    private static final Network LADDER = Nets.of("AB BC CD BX XC XY YD3");

    @TempDir
    Path folder;

    @Test
    void aBypassEndsAtTheNextHopUnderASecondLabel() {
        Plan plan = plan("facility", Nets.onePair(LADDER, "A", "D", "links"));
        assertThat(arcsUsed(plan, Phase.LOCAL, "B:C")).containsExactlyInAnyOrder("AB", "BX", "XC", "CD");
        assertThat(Verifier.of(plan).verify().maxStackDepth()).isEqualTo(2);
        assertThat(figure(plan, "protected_fraction")).isEqualTo(2.0 / 3);
        assertThat(figure(plan, "protectable_fraction")).isEqualTo(2.0 / 3);
        assertThat(plan.origin().figures()).containsEntry("unprotected_hops", List.of("A>B"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"facility", "one-to-one"})
    void nodeProtectionGoesAroundTheNextRouter(String scheme) {
        Problem problem = Nets.onePair(LADDER, "A", "D", "nodes");
        Plan plan = plan(scheme, problem, "protect", "node");
        assertThat(arcsUsed(plan, Phase.LOCAL, "node=C")).containsExactlyInAnyOrder("AB", "BX", "XY", "YD");
        assertThat(plan.unprotected()).isEmpty();
        assertThat(plan(scheme, problem).unprotected())
                .singleElement()
                .satisfies(entry -> assertThat(entry.reason()).contains("from B", "a router that is down"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"facility", "one-to-one", "lfa", "ti-lfa"})
    void aCutVertexIsLinkProtectedOnlyAndThePlanSaysSo(String scheme) {
        Plan plan = plan(scheme, Nets.onePair(Nets.of("AM AB BM MZ MY YZ"), "A", "Z", "links"), "protect", "node");
        assertThat(plan.origin().figures()).containsEntry("link_protected_only", List.of("A>M"));
        assertThat(plan.origin().assumptions()).anyMatch(line -> line.contains("link-protected only on A>M"));
        assertThat(figure(plan, "node_protected_fraction")).isZero();
        assertThat(arcsUsed(plan, Phase.LOCAL, "A:M")).containsExactlyInAnyOrder("AB", "BM", "MZ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"facility", "one-to-one", "lfa", "ti-lfa"})
    void aRepairAvoidsTheLinksThatShareARisk(String scheme) {
        Network network = Nets.of("SD SN ND SF2 FD2");
        Plan plan = plan(scheme, Nets.onePair(Nets.withDuct(network, 0, 2), "S", "D", "risks"));
        assertThat(arcsUsed(plan, Phase.LOCAL, "risk=duct")).containsExactlyInAnyOrder("SF", "FD");

        Plan exposed = plan(scheme, Nets.onePair(Nets.withDuct(network, 0, 2, 4), "S", "D", "links"));
        assertThat(arcsUsed(exposed, Phase.LOCAL, "S:D")).containsExactlyInAnyOrder("SN", "ND");
        assertThat(exposed.origin().figures()).containsEntry("risk_exposed_hops", List.of("S>D"));
    }

    @Test
    void aDetourHeadsForTheTailAndNeverDeepensTheStack() {
        Plan plan = plan("one-to-one", Nets.onePair(Nets.of("AB BC CD DE EF5 FA"), "A", "C", "links"));
        assertThat(arcsUsed(plan, Phase.LOCAL, "A:B")).containsExactlyInAnyOrder("AF", "FE", "ED", "DC");
        assertThat(Verifier.of(plan).verify().maxStackDepth()).isEqualTo(1);
    }

    @Test
    void aDetourNeverTakesAnUpstreamLinkInTheSameDirection() throws IOException {
        // From C, the shortest way around C-D is C A B X D, which takes the LSP's own A-B again.
        Network network = Nets.of("AB BC5 CD CA BX XD");
        Plan plan = plan("one-to-one", Nets.onePair(network, "A", "D", "links"), "lsps", file("path\nA>B>C>D"));
        assertThat(arcsUsed(plan, Phase.LOCAL, "C:D")).containsExactlyInAnyOrder("AB", "BC", "CB", "BX", "XD");
    }

    @Test
    void twoBypassesThatNeedEachOtherEndInADrop() {
        Plan plan = plan("facility", Nets.onePair(Nets.of("AB BC CA AX5 XB5"), "A", "B", "links"));
        Verification found = Verifier.of(plan)
                .scenarios(List.of(Plans.down(plan, "A:B", "B:C")))
                .verify();
        assertThat(found.loops()).isZero();
        assertThat(found.blackholes()).isOne();
        assertThat(found.maxStackDepth()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"facility", "one-to-one"})
    void givenLspsCarryTheirPairsAndTheRestTakeShortestPaths(String scheme) throws IOException {
        String lsps = file("name,path\nlow,A > B > X > Y > D\nmiddle,A->B->X->C->D\nagain,A>B>X>Y>D");
        Plan alone = plan(scheme, Nets.onePair(LADDER, "A", "D", "links"), "lsps", lsps);
        assertThat(arcsUsed(alone, Phase.LOCAL, "B:C")).containsExactlyInAnyOrder("AB", "BX", "XY", "YD", "XC", "CD");
        assertThat(Verifier.of(alone).loadsBps(alone.scenarios().get(0))[LADDER.findArc("X:Y")])
                .isEqualTo(0.5);

        Plan all = plan(scheme, Nets.allPairs(LADDER, "links:2,nodes"), "lsps", lsps, "protect", "node");
        Plans.assertDeclaresExactlyWhatItLoses(all);
        assertThat(all.origin().assumptions()).anyMatch(line -> line.contains("no given LSP joins (29)"));
    }

    @ParameterizedTest
    @CsvSource({
        "A>C, no link joins A and C",
        "A>B>Q, has no node",
        "A>B>X>C>B, meets B twice",
        "A, is not a path",
        "A>B>, is not a path"
    })
    void aBadPathIsRefusedWithItsLine(String path, String cause) throws IOException {
        String lsps = file("path\nA>B\n" + path);
        assertThatThrownBy(() -> plan("facility", Nets.allPairs(LADDER, "links"), "lsps", lsps))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("lsps.csv:3", cause);
    }

    private String file(String text) throws IOException {
        return Files.writeString(folder.resolve("lsps.csv"), text + "\n").toString();
    }
}
