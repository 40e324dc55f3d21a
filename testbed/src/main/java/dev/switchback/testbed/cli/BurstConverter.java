package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads {@code 20@5ms}. */
final class BurstConverter implements CommandLine.ITypeConverter<BurstConverter.Bursts> {
    private static final Pattern BURSTS = Pattern.compile("(\\d{1,9})\\h*@(.+)");

    record Bursts(int probes, long intervalNs) {}

    @Override
    public Bursts convert(String text) {
        return Quantities.parse(text, BurstConverter::parse);
    }

    private static Bursts parse(String text) {
        Matcher parts = BURSTS.matcher(text);
        if (!parts.matches()) {
            throw new InputException(
                    Spelling.quote(text) + " is not a number of probes and a time", "Write it as in 20@5ms");
        }
        return new Bursts(Integer.parseInt(parts.group(1)), Units.timeNs(parts.group(2)));
    }
}
