package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Device;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import java.util.ArrayList;
import java.util.List;

/** Settings as the text that sweep folders are fingerprinted by. What it says of a released setting must never change. */
final class SettingsText {
    private SettingsText() {}

    static String of(Settings settings) {
        ProbeSettings probes = settings.probeSettings;
        List<String> hardware = new ArrayList<>(List.of(describe(settings.devices.common())));
        settings.devices.byNode().forEach((node, device) -> hardware.add(node + ":" + describe(device)));
        return "bfd=" + settings.bfdIntervalNs + ":" + settings.bfdMultiplier
                + " hold-off=" + settings.holdOffNs
                + " wait-to-restore=" + settings.waitToRestoreNs
                + " revertive=" + settings.revertive
                + " hash=" + settings.code.hash()
                + " policy=" + settings.code.policies()
                + " flows=" + probes.flowsPerDemand()
                + " probe-interval=" + probes.intervalNs()
                + " traffic=" + Double.toHexString(probes.trafficScale())
                + " queue=" + settings.queueNs
                + " sample=" + probes.sampledDemands()
                + " duration=" + settings.durationNs
                + " trials=" + settings.trials
                + " seed=" + probes.seed()
                + " devices=" + hardware + (settings.code.hasProgram() ? " program=" + settings.code.programs() : "")
                + (probes.burst() == 1 ? "" : " burst=" + probes.burst());
    }

    private static String describe(Device device) {
        Device.Timing timing = device.timing();
        return List.<Object>of(
                        device.name(),
                        timing.losDelayNs(),
                        timing.switchoverBaseNs(),
                        timing.switchoverPerGroupNs(),
                        timing.switchoverPerEntryNs(),
                        timing.noticeDelayNs(),
                        timing.bfdMinIntervalNs(),
                        device.limits().hashDepth(),
                        device.limits().buckets())
                + (timing.switchoverPerBucketNs() == 0 ? "" : " per-bucket=" + timing.switchoverPerBucketNs())
                + (device.hash() == null ? "" : " " + device.hash());
    }
}
