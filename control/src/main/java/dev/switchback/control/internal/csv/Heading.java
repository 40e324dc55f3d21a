package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A header cell or an attribute's name, taken apart: {@code Link capacity (Gbit/s)} has the words "link capacity" and
 * the unit "Gbit/s".
 *
 * @param key its letters and digits without the unit, in lower case
 * @param core the key without words such as "link" and "node"
 * @param unit empty if it has none; a remark in brackets counts as a unit, so that it is never passed over in silence
 */
public record Heading(String text, String key, String core, String unit) {
    /** The rank of a heading that is not the column's. */
    public static final int NO_MATCH = Integer.MAX_VALUE;

    private static final int MAX_LENGTH = 200;
    private static final String RATE = "[kmgt]?(?:bps|b/s|bits?(?:/?s|/sec)?)";
    private static final Pattern UNIT = Pattern.compile("(?i)(?<![\\p{L}\\d])(?:in[ _])?(" + RATE
            + "|[kmgt]b|[nmu\u00b5\u03bc]s|[mu]?secs?|(?:milli|micro|nano)?seconds|km|miles|%|percent|(?<=[ _(\\[])[gms]$)"
            + "(?![\\p{L}\\d])");
    private static final Pattern CAMEL_UNIT = Pattern.compile("(?<=\\p{Ll})(?=(?:[KMGT]bps|Ms|Us|Km)$)");
    private static final Pattern REMARK = Pattern.compile("[(\\[]([^)\\]]*)[)\\]]");
    private static final Pattern FILLER = Pattern.compile(
            "(?<![\\p{L}\\d])(?:link|node|router|site|city|pop|name|id|igp|ospf|isis|te|propagation|one.?way|optional"
                    + "|each.way|per.direction)(?![\\p{L}\\d])");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\d]+");

    /** Takes a heading apart. */
    public static Heading of(String text) {
        if (text.length() > MAX_LENGTH) {
            return new Heading(text, "", "", "");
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
        return new Heading(text, key(words), core(words), unit);
    }

    /** How well this heading names a column: the lower, the better. */
    public int rank(Column column) {
        int best = NO_MATCH;
        for (int i = column.names().size() - 1; i >= 0; i--) {
            String name = column.names().get(i).replace(" ", "").replace("_", "");
            if (name.equals(key)) {
                best = i;
            } else if (name.equals(core) && best >= MAX_LENGTH) {
                best = MAX_LENGTH + i;
            }
        }
        // A column headed by a rate's unit alone holds that rate.
        boolean bareRate = key.isEmpty() && column.names().contains("rate") && unit.matches("(?i)" + RATE);
        return bareRate ? 2 * MAX_LENGTH : best;
    }

    private static String key(String words) {
        return PUNCTUATION.matcher(Spelling.fold(words)).replaceAll("");
    }

    private static String core(String words) {
        return key(FILLER.matcher(Spelling.fold(words)).replaceAll(""));
    }
}
