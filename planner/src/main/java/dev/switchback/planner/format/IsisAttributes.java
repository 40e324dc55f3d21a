package dev.switchback.planner.format;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the lines under one neighbour of an LSP: the sub-TLVs of RFC 5305, RFC 5307 and RFC 8570, in each router's words. */
final class IsisAttributes {
    private static final Pattern AMOUNT =
            Pattern.compile("(\\d{1,20}(?:\\.\\d{1,20})?(?:e[+-]?\\d{1,2})?) ?\\(?([A-Za-z/]*)");
    private static final Pattern REMOTE_ID = Pattern.compile("(?i)remote (?:interface )?(?:id|index): *(\\d+)");
    private static final Pattern RISK = Pattern.compile("(?<![\\w\\[.-])\\d{1,10}(?![\\w\\].])");

    private final IsisSystem.Adjacency adjacency;
    private final boolean ofRisks;

    /** With {@code ofRisks}, the lines are those of an SRLG TLV, which lists its groups as "[0]: 100". */
    IsisAttributes(IsisSystem.Adjacency adjacency, boolean ofRisks) {
        this.adjacency = adjacency;
        this.ofRisks = ofRisks;
    }

    /** Takes a line, and says whether it was an attribute. Applications repeat them, and the first counts. */
    boolean take(String line) {
        int colon = line.indexOf(':');
        if (colon < 0 || (line.charAt(0) == '[' && !ofRisks)) {
            return true;
        }
        String key = line.substring(0, colon).toLowerCase(Locale.ROOT).strip();
        String value = line.substring(colon + 1).strip();
        switch (key) {
            case "maximum bandwidth", "physical bw", "maximum link bw" ->
                adjacency.capacityBps = first(adjacency.capacityBps, rateBps(value));
            case "local interface ip address(es)", "interface ip address", "ip address", "ipv4 interface address" ->
                adjacency.localAddress = adjacency.localAddress.isEmpty() ? value : adjacency.localAddress;
            case "remote interface ip address(es)",
                    "neighbor ip address",
                    "neighbor's ip address",
                    "ipv4 neighbor address" -> adjacency.remoteAddress = value;
            case "local interface id", "local interface index", "link local  id" -> {
                adjacency.localId = value.split(",", 2)[0];
                Matcher remote = REMOTE_ID.matcher(value);
                adjacency.remoteId = remote.find() ? remote.group(1) : adjacency.remoteId;
            }
            case "remote interface id", "link remote id" -> adjacency.remoteId = value;
            default -> {
                return delay(key, value) || risks(key, value);
            }
        }
        return true;
    }

    /** All routers print delays in microseconds, as the sub-TLVs hold them. */
    private boolean delay(String key, String value) {
        Matcher amount = AMOUNT.matcher(value);
        if (!key.endsWith("delay") || !amount.lookingAt()) {
            return false;
        }
        double delayMs = Double.parseDouble(amount.group(1)) / 1000;
        if (key.contains("min")) {
            adjacency.minDelayMs = first(adjacency.minDelayMs, delayMs);
        } else if (!key.contains("max")) {
            adjacency.delayMs = first(adjacency.delayMs, delayMs);
        }
        return true;
    }

    private boolean risks(String key, String value) {
        boolean listed = ofRisks && (key.startsWith("[") || key.equals("value"));
        if (!listed && !key.matches("(?:srlg|shared risk link group)s?(?: values?)?")) {
            return false;
        }
        RISK.matcher(value).results().forEach(number -> adjacency.risks.add(number.group()));
        return true;
    }

    /** FRR prints bytes a second, IOS XR kbit/s, and Junos a unit of its choice. A link of 0 has advertised nothing. */
    private static double rateBps(String value) {
        Matcher amount = AMOUNT.matcher(value);
        if (!amount.lookingAt()) {
            return Double.NaN;
        }
        String unit = amount.group(2).toLowerCase(Locale.ROOT);
        int power = unit.isEmpty() ? 0 : "kmgt".indexOf(unit.charAt(0)) + 1;
        double bps =
                new BigDecimal(amount.group(1)).scaleByPowerOfTen(3 * power).doubleValue()
                        * (unit.contains("byte") ? 8 : 1);
        return bps > 0 && bps < 1e18 ? bps : Double.NaN;
    }

    private static double first(double known, double other) {
        return Double.isNaN(known) ? other : known;
    }
}
