package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.plan.BfdText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The columns in which a carrier describes a circuit, and the meaning of their cells, in a table or a graph alike. */
final class LinkCells {
    static final Column MEMBERS = Column.optional(
            "members",
            "lag members",
            "bundle members",
            "member count",
            "members count",
            "number of members",
            "no of members",
            "num members",
            "member links",
            "lag size",
            "bundle size",
            "lacp members",
            "ae members");
    static final Column MIN_LINKS = Column.optional(
            "min_links",
            "minimum links",
            "min members",
            "minimum members",
            "min active links",
            "minimum active links",
            "min active",
            "lag min links",
            "bundle min links",
            "lacp min links");
    static final Column RISKS = Column.optional(
            "risks",
            "srlg",
            "srlgs",
            "risk",
            "risk group",
            "risk groups",
            "shared risk",
            "shared risks",
            "shared risk group",
            "shared risk groups",
            "srlg ids",
            "srlg list",
            "srg",
            "duct",
            "ducts",
            "conduit",
            "conduits");
    static final Column STATUS = Column.optional(
            "status",
            "state",
            "circuit status",
            "circuit state",
            "service status",
            "service state",
            "oper status",
            "operational status",
            "oper state",
            "operational state",
            "admin status",
            "admin state",
            "lifecycle",
            "in service");
    static final Column BFD = Column.optional("bfd", "bfd timers", "bfd timer", "bfd interval");
    static final Column BFD_MULTIPLIER =
            Column.optional("bfd_multiplier", "bfd mult", "detect mult", "detect multiplier");

    private static final Pattern IN_SERVICE = Pattern.compile(
            "inservice|insvc|is|isnr|up|upup|active|activated|live|operational|operating|inoperation|enabled|ok|(?:in)?prod(?:uction)?|inuse"
                    + "|lit|connected|commissioned|deployed|installed|provisioned|working|online|on|current|existing|yes|y|true|1");
    private static final Pattern NOT_IN_SERVICE = Pattern.compile(
            "(?:plan|propos|decom|ceas|cancel|disconnect|retir|order|onorder|pending|outofservice|not|under|oos|shut|future|maint).*"
                    + "|(?:admin|administratively|up|down)?down|disabled|inactive|deactivated|off|offline|reserved|spare|dark|faulty?"
                    + "|failed|removed|terminated|suspended|deprovisioning|(?:in)?(?:provisioning|build|design|progress|delivery|test"
                    + "|testing|maintenance|planning|construction)|no|n|false|0");
    private static final Pattern NOTHING = Pattern.compile("(?i)none|no|-|n/a");
    private static final Pattern SEPARATORS = Pattern.compile("[;,|\\v]");
    private static final Pattern NUMBERS = Pattern.compile("\\d[\\d ]*");

    private LinkCells() {}

    /** Whether a status means that the link carries traffic; empty for a word that is not known. */
    static Optional<Boolean> inService(String status) {
        String word = Spelling.fold(status).replaceAll("[^\\p{L}\\d]", "");
        if (IN_SERVICE.matcher(word).matches()) {
            return Optional.of(true);
        }
        return NOT_IN_SERVICE.matcher(word).matches() ? Optional.of(false) : Optional.empty();
    }

    /** The names in a cell that lists them. Spaces separate only numbers, since a name may hold one. */
    static List<String> names(String cell) {
        return SEPARATORS
                .splitAsStream(cell)
                .map(name -> name.replaceAll("[\\h\\s]+", " ").strip())
                .flatMap(name -> NUMBERS.matcher(name).matches() ? Arrays.stream(name.split(" ")) : Stream.of(name))
                .filter(name -> !name.isEmpty() && !NOTHING.matcher(name).matches())
                .toList();
    }

    /** A count of members, or a list of their interfaces; 0 for none. */
    static int members(String cell) {
        if (NOTHING.matcher(cell).matches()) {
            return 0;
        }
        double count = Amounts.isBare(cell) ? Amounts.number(cell) : Amounts.members(cell);
        if (!Character.isDigit(cell.charAt(0)) && names(cell).size() > 1) {
            count = names(cell).size();
        }
        if (count != Math.rint(count) || count > Link.MAX_MEMBERS || (count == 0 && !Amounts.isBare(cell))) {
            throw new InputException(
                    Spelling.quote(cell) + " is not a number of members",
                    "Give a whole number up to " + Link.MAX_MEMBERS);
        }
        return (int) count;
    }

    /** Sets a link's members from its own column and from a capacity such as 2x100G. A 0 says nothing. */
    static DraftLink bundle(DraftLink link, int members, int inCapacity, int minLinks) {
        if (members > 0 && inCapacity > 0 && members != inCapacity) {
            throw new InputException(
                    "the capacity has " + inCapacity + " members, but the link is said to have " + members,
                    "Make the two agree");
        }
        link.members = Math.max(members, inCapacity);
        link.minLinks = minLinks;
        if (minLinks > Math.max(1, link.members)) {
            throw new InputException(
                    "the link needs " + minLinks + " members, but has " + Math.max(1, link.members),
                    "Lower its min_links, or give its members");
        }
        return link;
    }

    /** A link's own timers, or nothing if the cell says only that it has the usual ones. */
    static Optional<Link.Timers> bfd(String cell, String unit) {
        if (cell.matches("(?i)yes|y|true|on|enabled|default")) {
            return Optional.empty();
        }
        if (cell.matches("(?i)no|n|false|off|disabled|none")) {
            throw new InputException(
                    "the BFD is " + Spelling.quote(cell) + ", but every link runs it here",
                    "Give the timers of whatever detects its failure, as in 10s:3 for IS-IS hellos");
        }
        return Optional.of(BfdText.parse(Amounts.isBare(cell) ? cell + unit : cell));
    }
}
