package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Network;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.LinkTimers;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The sentences that a reader needs beside a result. */
final class Assumptions {
    private Assumptions() {}

    static List<String> of(EmulationSetup setup, List<Fault> faults, boolean captured, boolean replanned) {
        Settings settings = setup.settings;
        List<String> sentences = new ArrayList<>();
        sentences.add("Device: " + describe(settings.devices.common()) + ".");
        Map<String, List<String>> routersByDevice = new LinkedHashMap<>();
        settings.devices
                .byNode()
                .forEach((node, device) -> routersByDevice
                        .computeIfAbsent(describe(device), unused -> new ArrayList<>())
                        .add(setup.plan.network().nodeName(node)));
        routersByDevice.forEach(
                (device, names) -> sentences.add("Device of " + String.join(", ", names) + ": " + device + "."));
        sentences.add("BFD runs at " + ms(settings.bfdIntervalNs) + " x " + settings.bfdMultiplier
                + (LinkTimers.of(setup.plan.network()).findAny().isPresent() ? " unless a link has its own timers" : "")
                + ", and every session is up at time 0" + timers(settings) + ".");
        sentences.add(traffic(settings));
        sentences.add("Time is virtual: forwarding takes none, and a link takes its delay. A cut is mid-span"
                + " unless it has a place; the frames that have passed it arrive.");
        if (setup.worstCase) {
            sentences.add(
                    "The worst case is the worst of several runs: each cut at the far end for either direction, BFD"
                            + " at its worst phase, and "
                            + (setup.searchesLegs
                                    ? "more flows, so that every leg has one."
                                    : "the same flows in each."));
        }
        RunSeries.obstacleToTrains(settings, faults, captured)
                .ifPresent(reason ->
                        sentences.add("Probes are sent one by one, and not as trains, because " + reason + "."));
        sentences.add("An outage runs from the timestamp of the last probe before a gap to that of the first after it"
                + " (RFC 6894), so it exceeds the true one by up to two probe intervals.");
        int demands = setup.flows.size() / settings.probeSettings.flowsPerDemand();
        if (demands < setup.plan.demands().size()) {
            sentences.add(
                    "Only " + demands + " of the plan's " + setup.plan.demands().size() + " demands are sent: "
                            + (settings.probeSettings.sampledDemands() > 0
                                    ? "a sample, which may miss the worst."
                                    : "the scheme rejected the rest."));
        }
        if (settings.trials > 1) {
            sentences.add("Times are the worst of " + settings.trials + " random phases of BFD"
                    + (setup.worstCase ? " and of those runs" : "") + "; counts are the worst run's.");
        }
        sentences.addAll(code(settings, setup.plan.network()));
        if (setup.rewritesInOrder && setup.worstCase) {
            sentences.add(
                    "In the worst case, a flow waits for the device's last write. The percentiles are of that run again, with the writes in order.");
        } else if (!setup.rewritesInOrder && setup.takesTimeToWrite) {
            sentences.add(
                    "The tables have entries that no probe uses, so every flow waits for the device's last write.");
        }
        if (replanned) {
            sentences.add("Routers computed new tables for failures that the plan does not cover, in no time.");
        }
        sentences.addAll(setup.plan.origin().assumptions());
        return sentences;
    }

    private static List<String> code(Settings settings, Network network) {
        RouterCode code = settings.code;
        List<String> sentences = new ArrayList<>();
        if (!code.hash().equals(RouterCode.STANDARD_HASH) || !settings.policy().equals(RouterCode.STANDARD_POLICY)) {
            sentences.add(
                    "Flows are hashed by " + code.hash() + " and rerouted by the " + settings.policy() + " policy.");
        }
        code.policies()
                .byNode()
                .forEach((node, name) ->
                        sentences.add(network.nodeName(node) + " reroutes by the " + name + " policy."));
        if (code.programs().common() != null) {
            sentences.add(
                    "The routers run the packet program " + code.programs().common() + ".");
        }
        code.programs()
                .byNode()
                .forEach((node, name) ->
                        sentences.add(network.nodeName(node) + " runs the packet program " + name + "."));
        if (code.hasProgram()) {
            sentences.add(
                    "The paths that are shown are those of single probes in a second run. A program that keeps state may have chosen others.");
        }
        return sentences;
    }

    private static String traffic(Settings settings) {
        ProbeSettings probeSettings = settings.probeSettings;
        String flows = "Each demand has " + probeSettings.flowsPerDemand()
                + (probeSettings.flowsPerDemand() == 1 ? " flow" : " flows") + " of " + Probe.BYTES + "-byte frames";
        if (probeSettings.trafficScale() == 0) {
            return flows + ", " + (probeSettings.burst() == 1 ? "one" : "a burst of " + probeSettings.burst())
                    + " every " + ms(probeSettings.intervalNs()) + " in each, which never queue or meet a rate limit.";
        }
        return flows + ", evenly spaced. Demands, capacities and rate limits are scaled by "
                + Units.show(probeSettings.trafficScale()) + ". A drop-tail queue holds " + ms(settings.queueNs)
                + " or "
                + EmulatedWire.MIN_QUEUE_FRAMES
                + " frames, whichever is more; labels and control packets take no room in it,"
                + " and a rate limit allows for one label.";
    }

    private static String timers(Settings settings) {
        return (settings.holdOffNs == Settings.UNSET ? "" : "; the hold-off is " + ms(settings.holdOffNs))
                + (settings.waitToRestoreNs == Settings.UNSET
                        ? ""
                        : "; the wait to restore is " + ms(settings.waitToRestoreNs))
                + (settings.revertive ? "" : "; traffic does not revert");
    }

    private static String describe(Device device) {
        Device.Timing timing = device.timing();
        Map<String, Long> times = new LinkedHashMap<>();
        times.put("los_delay", timing.losDelayNs());
        times.put("switchover_base", timing.switchoverBaseNs());
        times.put("switchover_per_group", timing.switchoverPerGroupNs());
        times.put("switchover_per_entry", timing.switchoverPerEntryNs());
        times.put("switchover_per_bucket", timing.switchoverPerBucketNs());
        times.put("notice_delay", timing.noticeDelayNs());
        times.put("bfd_min_interval", timing.bfdMinIntervalNs());
        String given = times.entrySet().stream()
                .filter(time -> time.getValue() > 0)
                .map(time -> time.getKey() + " " + ms(time.getValue()))
                .collect(Collectors.joining(", "));
        return device.name() + (given.isEmpty() ? ", which takes no time to react" : ", with " + given);
    }

    private static String ms(long timeNs) {
        return Units.show(timeNs / 1e6) + " ms";
    }
}
