package dev.switchback.testbed.cli;

import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads BFD's timers, as in {@code 10ms:3}. The multiplier is 3 unless given. */
final class BfdConverter implements CommandLine.ITypeConverter<BfdTimers> {
    private static final Pattern TIMERS = Pattern.compile("([^:]+?)(?:\\h*[:x*]\\h*(\\d{1,9}))?");

    @Override
    public BfdTimers convert(String text) {
        return Quantities.parse(text, BfdConverter::timers);
    }

    private static BfdTimers timers(String text) {
        Matcher timers = TIMERS.matcher(text);
        if (!timers.matches()) {
            throw new InputException(
                    Spelling.quote(text) + " is not an interval and a multiplier", "Write it as in 10ms:3");
        }
        return BfdTimers.of(
                Units.timeNs(timers.group(1)), Integer.parseInt(Objects.requireNonNullElse(timers.group(2), "3")));
    }
}
