package dev.switchback.planner.format;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a traffic class: a number from 0 to 7, or the name of a per-hop behaviour, whose DSCP starts with that number. */
final class TrafficClasses {
    private static final Pattern NUMBERED = Pattern.compile("(?:cs|exp|tc|cos)?([0-7])|af([1-4])[1-3x]?");
    private static final Pattern DSCP = Pattern.compile("dscp([1-5]?\\d|6[0-3])");
    private static final int DSCP_SHIFT = 3;

    private TrafficClasses() {}

    /** With {@code dscp}, a bare number is a code point from 0 to 63. Names follow RFC 4594. */
    static int parse(String text, boolean dscp) {
        String word = Spelling.fold(text).replaceFirst("(?<=\\d)[.,]0+$", "").replaceAll("(?<=\\p{L})[ _-]+", "");
        Matcher point = DSCP.matcher(dscp ? "dscp" + word : word);
        if (point.matches()) {
            return Integer.parseInt(point.group(1)) >> DSCP_SHIFT;
        }
        Matcher numbered = NUMBERED.matcher(word);
        if (numbered.matches()) {
            return Integer.parseInt(numbered.group(numbered.group(1) != null ? 1 : 2));
        }
        return switch (word) {
            case "be", "df", "default", "besteffort", "standard", "le" -> 0;
            case "af", "assuredforwarding" -> 1;
            case "ef", "expeditedforwarding", "va", "voiceadmit", "voice", "telephony" -> 5;
            case "nc", "nc1", "networkcontrol" -> 6;
            case "nc2" -> 7;
            default ->
                throw new InputException(
                        "the class is " + Spelling.quote(text),
                        "Give a whole number from 0 to 7, or a name such as EF, AF41, CS6 or BE");
        };
    }
}
