package dev.switchback.testbed.cli;

import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.internal.plan.BfdText;
import dev.switchback.control.plan.Link;
import picocli.CommandLine;

/** Reads BFD's timers, as in {@code 10ms:3}. The multiplier is 3 unless given. */
final class BfdConverter implements CommandLine.ITypeConverter<BfdTimers> {
    @Override
    public BfdTimers convert(String text) {
        Link.Timers timers = Quantities.parse(text, BfdText::parse);
        return BfdTimers.of(timers.intervalNs(), timers.multiplier());
    }
}
