package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the words that describe one path of a route. */
final class RoutePathBuilder {
    static final Set<String> KEYWORDS = Set.of("via", "dev", "oif", "encap", "as", "weight");
    private static final int IMPLICIT_NULL = 3;
    private static final int MAX_LABEL = (1 << 20) - 1;

    /** Whether a listing marks it so. */
    boolean dead;

    private final LinuxDevices links;
    private final int maxPush;
    private @Nullable Subnet gateway;
    private @Nullable String mac;
    private @Nullable LinuxDevice link;
    private List<Integer> labels = List.of();
    private int weight = 1;
    private boolean foreignGateway;

    RoutePathBuilder(LinuxDevices links, int maxPush) {
        this.links = links;
        this.maxPush = maxPush;
    }

    /** Reads the value of one of the {@link #KEYWORDS}. */
    void read(String keyword, StatementWords words) {
        switch (keyword) {
            case "via" -> via(words);
            case "weight" -> weight = words.takeNumber("a weight", 1, 65_535);
            case "as" -> {
                words.skip("to");
                labels = labels(words);
            }
            case "encap" -> {
                String kind = words.take("mpls");
                if (!kind.equals("mpls")) {
                    throw new InputException(
                            "encap " + Spelling.quote(kind) + " is not MPLS, and no other is modelled",
                            "Leave the route out");
                }
                labels = labels(words);
            }
            default -> link = links.mentioned(words.take("a device"), words.line());
        }
    }

    @Nullable
    LinuxDevice link() {
        return link;
    }

    boolean isEmpty() {
        return gateway == null && mac == null && link == null;
    }

    /** Whether the gateway shows that a default route is for IPv6; {@code via inet6} marks one of another family. */
    boolean impliesIpv6() {
        return gateway != null && gateway.isIpv6() && !foreignGateway;
    }

    RoutePath path() {
        if (isEmpty()) {
            throw new InputException("the route leads nowhere", "Add via ADDRESS, dev NAME or both");
        }
        if (mac != null && link == null) {
            throw new InputException("via link has no device", "Add dev NAME");
        }
        return new RoutePath(gateway, mac, link, labels, weight);
    }

    static int incomingLabel(String word) {
        return (int) StatementWords.integer(word, "a label that can have a route", 16, MAX_LABEL);
    }

    private void via(StatementWords words) {
        if (words.skip("link") || words.skip("packet")) {
            mac = words.takeMac();
        } else {
            foreignGateway = words.skip("inet") || words.skip("inet6");
            Subnet given = links.gateway(words.take("the next hop's address"));
            gateway = given.high() == 0 && given.low() == 0 ? null : given;
        }
    }

    private List<Integer> labels(StatementWords words) {
        List<Integer> stack = new ArrayList<>(2);
        for (String word : words.take("labels, as in 200/300").split("/", -1)) {
            int label = (int) StatementWords.integer(word, "a label", 0, MAX_LABEL);
            if (label != IMPLICIT_NULL) {
                stack.add(label);
            }
        }
        if (stack.size() > maxPush) {
            throw new InputException(
                    "the route pushes " + stack.size() + " labels, and the limit is " + maxPush, "Push fewer labels");
        }
        return stack;
    }
}
