package dev.switchback.testbed.sweep;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.testbed.internal.text.Digests;
import java.util.List;
import java.util.stream.Stream;

/**
 * Digests of a sweep's inputs by their content, so that a plan may be moved, packed or reformatted. Values at their
 * defaults are left out, so that a field added to a plan later does not orphan the folders of today.
 */
final class Fingerprints {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_DEFAULT, JsonInclude.Include.ALWAYS))
            .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .build();

    private Fingerprints() {}

    static SweepFolder.Inputs of(Plan plan, List<Scenario> scenarios, List<String> options) {
        Network network = plan.network();
        return new SweepFolder.Inputs(
                digest(Stream.concat(
                                Stream.of(
                                        plan.origin().scheme(),
                                        plan.origin().options(),
                                        network.nodes(),
                                        network.links(),
                                        network.risks(),
                                        plan.demands(),
                                        plan.rejected(),
                                        plan.routers()),
                                plan.services().stream())
                        .toList()),
                digest(scenarios.stream()
                        .map(each -> List.of(each.name(), each.links(), each.nodes()))
                        .toList()),
                digest(options));
    }

    private static String digest(Object value) {
        return Digests.of(out -> JSON.writeValue(out, value));
    }
}
