package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A header cell or an attribute's name, taken apart: {@code Link capacity (Gbit/s)} has the words "link capacity" and
 * the unit "Gbit/s".
 *
 * @param key its letters and digits without the unit, in lower case
 * @param core the key without words such as "link" and "node". The way back, as in "Z-A", is a leading "reverse"
 * @param unit empty if it has none; a remark in brackets counts as a unit, so that it is never passed over in silence
 * @param roundTrip whether it says that its times are there and back
 */
public record Heading(String text, String key, String core, String unit, boolean roundTrip) {
    /** The units of a rate, as a pattern. */
    public static final String RATE = "[kmgt]?(?:bps|b/s|bits?(?:/?s|/sec)?)";

    /** The rank of a heading that is not the column's. */
    public static final int NO_MATCH = Integer.MAX_VALUE;

    private static final int MAX_LENGTH = 200;
    private static final String START = "(?<![\\p{L}\\d])";
    private static final String END = "(?![\\p{L}\\d])";
    private static final Pattern UNIT = Pattern.compile("(?i)(?<![\\p{L}\\d])(?:in[ _])?(" + RATE
            + "|[kmgt]b|[nmu\u00b5\u03bc]s|[mu]?secs?|(?:milli|micro|nano)?seconds|km|miles|%|percent|(?<=[ _(\\[])[gms]$)"
            + "(?![\\p{L}\\d])");
    private static final Pattern CAMEL_UNIT = Pattern.compile("(?<=\\p{Ll})(?=(?:[KMGT]bps|Ms|Us|Km)$)");
    private static final Pattern REMARK = Pattern.compile("[(\\[]([^)\\]]*)[)\\]]");
    private static final String BOTH_WAYS = "rtt|rtd|round.?trip|two.?way";
    private static final Pattern ROUND_TRIP = Pattern.compile(START + "(?:" + BOTH_WAYS + ")" + END);
    private static final Pattern FILLER = Pattern.compile(START
            + "(?:link|node|router|device|host(?:.?name)?|pe|site|city|pop|name|id|igp|ospf|is.?is|l2|te|propagation|one.?way"
            + "|optional|each.way|per.direction|" + BOTH_WAYS + ")" + END);
    private static final Pattern PLACE = Pattern.compile(START + "(?:site|city|pop)" + END);
    private static final Pattern ENGINEERING = Pattern.compile(START + "te" + END);
    private static final String TOWARD = "[ _]?(?:-{0,2}>|[-/\u2013\u2192]|to)?[ _]?";
    private static final Pattern FORWARD = Pattern.compile(START + "(?:a" + TOWARD + "[bz]|forward|fwd)" + END);
    private static final Pattern REVERSE = Pattern.compile(START + "(?:[bz]" + TOWARD + "a|reverse|rev|bwd)" + END);
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\d]+");

    /** Takes a heading apart. */
    public static Heading of(String text) {
        if (text.length() > MAX_LENGTH) {
            return new Heading(text, "", "", "", false);
        }
        String rest = CAMEL_UNIT.matcher(text.strip()).replaceFirst(" ");
        Matcher known = UNIT.matcher(rest);
        Matcher remark = REMARK.matcher(rest);
        String unit = "";
        if (known.find()) {
            unit = known.group(1);
            rest = known.replaceFirst(" ");
        } else if (remark.find() && !core(remark.group(1)).isEmpty()) {
            unit = remark.group(1).strip();
        }
        String words = REMARK.matcher(rest).replaceAll(" ");
        String folded = Spelling.fold(text);
        boolean reverse = REVERSE.matcher(folded).find();
        // A direction in brackets is gone from the words, and must still keep the heading apart from the other one.
        String key = (reverse && !REVERSE.matcher(Spelling.fold(words)).find() ? "reverse" : "") + key(words);
        return new Heading(
                text,
                key,
                (reverse ? "reverse" : "") + core(words),
                unit,
                ROUND_TRIP.matcher(folded).find());
    }

    /** How well this heading names a column: the lower, the better. */
    public int rank(Column column) {
        int byName = rankByName(column);
        // A column headed by a rate's unit alone holds that rate.
        if (key.isEmpty() && column.names().contains("rate") && unit.matches("(?i)" + RATE)) {
            return 2 * MAX_LENGTH;
        }
        boolean byUnit = !column.units().isEmpty()
                && !unit.isEmpty()
                && Spelling.fold(unit).matches(column.units());
        return byName == NO_MATCH && byUnit ? 3 * MAX_LENGTH : byName;
    }

    private int rankByName(Column column) {
        int best = NO_MATCH;
        for (int i = column.names().size() - 1; i >= 0; i--) {
            String name = column.names().get(i).replace(" ", "").replace("_", "");
            if (name.equals(key)) {
                best = i;
            } else if (name.equals(core) && best >= MAX_LENGTH) {
                best = MAX_LENGTH + i;
            }
        }
        if (best >= MAX_LENGTH && best != NO_MATCH) {
            // Beside "A router", "A site" is not the end of a link; beside "IGP metric", "TE metric" is not its weight.
            String folded = Spelling.fold(text);
            best += PLACE.matcher(folded).find() || ENGINEERING.matcher(folded).find() ? MAX_LENGTH / 2 : 0;
        }
        return best;
    }

    private static String key(String words) {
        return PUNCTUATION.matcher(Spelling.fold(words)).replaceAll("");
    }

    private static String core(String words) {
        String undirected = FORWARD.matcher(
                        REVERSE.matcher(Spelling.fold(words)).replaceAll(""))
                .replaceAll("");
        return key(FILLER.matcher(undirected).replaceAll(""));
    }
}
