package dev.switchback.control.internal.plan;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and prints BFD's timers, as in {@code 10ms:3}. */
public final class BfdText {
    private static final Pattern TIMERS = Pattern.compile("([^:]{1,80}?)(?:\\h*[:xX*\u00d7]\\h*(\\d{1,9}))?");
    private static final Pattern MULTIPLIER_FIRST =
            Pattern.compile("(\\d{1,3})\\h*[xX*\u00d7]\\h*([\\d.]{1,30}\\h*\\p{L}{1,4})");

    private BfdText() {}

    /** The multiplier is 3 unless it is given. In {@code 3 x 10ms}, the unit shows that it comes first. */
    public static Link.Timers parse(String text) {
        Matcher reversed = MULTIPLIER_FIRST.matcher(text);
        if (reversed.matches()) {
            return new Link.Timers(Units.timeNs(reversed.group(2)), Integer.parseInt(reversed.group(1)));
        }
        Matcher timers = TIMERS.matcher(text);
        if (!timers.matches()) {
            throw new InputException(
                    Spelling.quote(text) + " is not an interval and a multiplier", "Write it as in 10ms:3");
        }
        return new Link.Timers(
                Units.timeNs(timers.group(1)), Integer.parseInt(Objects.requireNonNullElse(timers.group(2), "3")));
    }

    /** The text that {@link #parse} reads. */
    public static String show(Link.Timers timers) {
        return BigDecimal.valueOf(timers.intervalNs(), 6).stripTrailingZeros().toPlainString() + "ms:"
                + timers.multiplier();
    }
}
