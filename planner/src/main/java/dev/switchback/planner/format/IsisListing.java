package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses "show isis database" as FRR, IOS XR, IOS and Junos print it, with whatever else a terminal caught. All of them
 * start an LSP with its ID, and give each neighbour a line with its attributes below, so one grammar serves.
 */
final class IsisListing {
    static final String SYSTEM_ID = "\\p{XDigit}{4}\\.\\p{XDigit}{4}\\.\\p{XDigit}{4}";

    private static final int MAX_LINE_CHARS = 1000;
    private static final String SYSTEM = "(\\S+)\\.(\\p{XDigit}{2})";
    private static final Pattern TITLE =
            Pattern.compile("(?i)IS-?IS .{0,80}?level[- ]([12])\\)? link[- ]state database");
    private static final Pattern LSP =
            Pattern.compile(SYSTEM + "-(\\p{XDigit}{2})(?:[\\s*]+(?:Sequence:|\\d+\\s+0x|0x).*|[\\s*]*)");
    private static final Pattern ANY_LSP =
            Pattern.compile("(?m)^\\h*+\\S{1,255}\\.00-00[\\h*]++(?:Sequence:\\h|\\d++\\h++)?0x");
    private static final Pattern BITS = Pattern.compile("\\s[01]/[01]/([01])$");
    private static final Pattern COUNT = Pattern.compile("(\\d{1,9}) LSPs?|Total Level-[12] LSP count: *(\\d{1,9}).*");
    private static final Pattern HOST =
            Pattern.compile("(?:[12]\\s+|\\*\\s*)?(" + SYSTEM_ID + ")\\s+(\\S+)(?:\\s+(?:Dynamic|Static))?");
    private static final Pattern PAGER =
            Pattern.compile("\\e\\[[\\d;?]*[A-Za-z]|-{2,3} ?\\(?[Mm]ore(?: \\d+%)?\\)? ?-{2,3}|\\x08");

    private static final Pattern METRIC_FIRST = Pattern.compile(
            "Metric *: *(\\d{1,10}) +(MT \\([^)]*\\) +)?IS(-Extended)?( \\(MT[^)]*\\))? *:? +" + SYSTEM);
    private static final Pattern NEIGHBOUR_FIRST =
            Pattern.compile("(?i)(.{0,30}?)(extended |IS |MT )(?:reachability|neighbou?r)( \\(MT[^)]*\\))? *: *"
                    + SYSTEM + "[ ,].{0,40}?metric: *(default )?(\\d{1,10})(?!\\d).*");
    private static final Pattern RISK_ENTRY = Pattern.compile("[^:]*SRLG[^:]*: *" + SYSTEM + "(?:[ ,].*)?");
    private static final Pattern OTHER_TLV =
            Pattern.compile("(?i)metric *:|(?:[\\w-]+ ){0,4}(?:reachability|prefix|neighbou?r) *:|router cap");

    final List<Database> databases = new ArrayList<>();

    /** Host names by system ID, where the listing includes "show isis hostname". */
    final Map<String, String> hostnames = new HashMap<>();

    private final SourceText source;
    private final Map<String, IsisSystem> latest = new HashMap<>();
    private @Nullable IsisSystem system;
    private boolean firstFragment;
    private @Nullable IsisAttributes attributes;
    private long line;
    private long adjacencies;

    /** The LSPs of one level of one instance. */
    static final class Database {
        final long line;
        final int level;
        final List<IsisSystem> systems = new ArrayList<>();
        int lsps;

        /** The count of LSPs that ends a whole listing of FRR or IOS XR, or -1. */
        int announced = -1;

        /** Whether the listing shows the overload bit, which Junos does only when it is extensive. */
        boolean showsOverload;

        /** Whether the last LSP ends as an extensive listing of Junos ends each. */
        boolean closed;

        Database(long line, int level) {
            this.line = line;
            this.level = level;
        }
    }

    IsisListing(SourceText source) {
        this.source = source;
        source.text().lines().forEach(text -> {
            line++;
            if (text.length() <= MAX_LINE_CHARS) {
                boolean paged = text.contains("--") || text.indexOf(0x1b) >= 0 || text.indexOf('\b') >= 0;
                take((paged ? PAGER.matcher(text).replaceAll("") : text)
                        .replace('\u00a0', ' ')
                        .replace('\t', ' ')
                        .strip());
            }
        });
        databases.removeIf(database -> database.lsps == 0);
    }

    /** Whether the top of a text has the title of a database, or the first line of an LSP. */
    static boolean fits(String top) {
        return ANY_LSP.matcher(top).find()
                || top.lines().anyMatch(text -> TITLE.matcher(text.strip()).lookingAt());
    }

    private void take(String text) {
        if (text.isEmpty() || structure(text)) {
            return;
        }
        IsisSystem owner = system;
        if (owner == null || systemFact(owner, text)) {
            return;
        }
        IsisSystem.Adjacency adjacency = text.contains("etric") ? adjacency(text) : null;
        Matcher risks = RISK_ENTRY.matcher(text);
        if (adjacency != null) {
            source.limit(line, ++adjacencies, Limits.ELEMENTS, "adjacencies");
            owner.add(adjacency);
            attributes = new IsisAttributes(adjacency, false);
        } else if (text.contains("SRLG") && risks.matches()) {
            IsisSystem.Adjacency entry = adjacency(risks, 1, IsisSystem.Form.WIDE, "0");
            owner.riskEntries.add(entry);
            attributes = new IsisAttributes(entry, true);
        } else if (attributes != null
                && !attributes.take(text)
                && OTHER_TLV.matcher(text).lookingAt()) {
            attributes = null;
        }
    }

    /** Takes a line that starts or ends a database or an LSP, and says whether it was one. */
    private boolean structure(String text) {
        Matcher found = TITLE.matcher(text);
        if (text.startsWith("IS") && found.lookingAt()) {
            databases.add(new Database(line, Integer.parseInt(found.group(1))));
            latest.clear();
            system = null;
        } else if (text.indexOf('-') > 0 && found.usePattern(LSP).matches()) {
            startLsp(
                    found.group(1),
                    Integer.parseInt(found.group(2), 16),
                    found.group(3).equals("00"));
            return false;
        } else if (text.contains("LSP") && found.usePattern(COUNT).matches()) {
            database().announced = Integer.parseInt(found.group(found.group(1) != null ? 1 : 2));
            system = null;
        } else if (found.usePattern(HOST).matches()) {
            hostnames.put(Spelling.fold(found.group(1)), found.group(2));
        } else {
            return false;
        }
        return true;
    }

    /** LSPs come in the order of their IDs, so a fragment belongs to the latest router that was printed alike. */
    private void startLsp(String printed, int pseudonode, boolean first) {
        source.limit(line, ++database().lsps, Limits.LINKS, "LSPs");
        database().closed = false;
        String key = printed + "." + pseudonode;
        system = first ? null : latest.get(key);
        if (system == null) {
            system = new IsisSystem(line, printed, pseudonode);
            system.router = pseudonode == 0 ? system : latest.getOrDefault(printed + ".0", system);
            latest.put(key, system);
            database().systems.add(system);
        }
        firstFragment = first;
        attributes = null;
    }

    /** Takes a line about the system as a whole, and says whether it was one. Only fragment 0's overload bit counts. */
    private boolean systemFact(IsisSystem owner, String text) {
        Matcher bits = BITS.matcher(text);
        if (text.contains("0x") && (text.contains("Attributes:") || bits.find())) {
            database().showsOverload = true;
            owner.overloaded |= firstFragment
                    && (text.contains("Attributes:")
                            ? text.contains("Overload")
                            : bits.group(1).equals("1"));
        } else if (text.startsWith("Hostname")) {
            owner.hostname = text.substring(text.indexOf(':') + 1).strip();
        } else if (text.startsWith("No queued transmissions")) {
            database().closed = true;
        } else {
            return false;
        }
        return true;
    }

    private IsisSystem.@Nullable Adjacency adjacency(String text) {
        Matcher found = METRIC_FIRST.matcher(text);
        if (found.matches()) {
            IsisSystem.Form form = found.group(3) != null ? IsisSystem.Form.WIDE : IsisSystem.Form.NARROW;
            return adjacency(
                    found,
                    5,
                    found.group(2) != null || found.group(4) != null ? IsisSystem.Form.OTHER_TOPOLOGY : form,
                    found.group(1));
        }
        if (text.contains("IP Reach")
                || text.contains("prefix")
                || !found.usePattern(NEIGHBOUR_FIRST).matches()) {
            return null;
        }
        String kind = Spelling.fold(found.group(2));
        IsisSystem.Form form = found.group(6) != null ? IsisSystem.Form.NARROW : IsisSystem.Form.SUMMARY;
        if (kind.equals("mt") || found.group(3) != null || found.group(1).matches("(?i).*(?:v6|multicast|mt).*")) {
            form = IsisSystem.Form.OTHER_TOPOLOGY;
        } else if (kind.equals("extended")) {
            form = IsisSystem.Form.WIDE;
        }
        return adjacency(found, 4, form, found.group(7));
    }

    private IsisSystem.Adjacency adjacency(Matcher found, int nameGroup, IsisSystem.Form form, String metric) {
        return new IsisSystem.Adjacency(
                line,
                found.group(nameGroup),
                Integer.parseInt(found.group(nameGroup + 1), 16),
                form,
                Double.parseDouble(metric));
    }

    private Database database() {
        if (databases.isEmpty()) {
            databases.add(new Database(line, 2));
        }
        return databases.get(databases.size() - 1);
    }
}
