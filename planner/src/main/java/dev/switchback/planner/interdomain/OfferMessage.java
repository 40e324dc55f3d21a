package dev.switchback.planner.interdomain;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.Spelling;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One message of the signalling (section 2.3 of the REIN paper), sent as a line of JSON. A connection carries one
 * message each way: {@code request} and {@code available}, or {@code commit} and {@code committed}, or {@code refused}
 * in answer to either.
 *
 * @param sites in a request, the places between which paths are wanted, two at a time
 * @param capacityBps in a request, the most that is wanted on each path
 * @param ids in a commit and its answer, the offers taken
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record OfferMessage(
        int version,
        String type,
        @Nullable List<List<String>> sites,
        @Nullable Double capacityBps,
        @Nullable List<Offer> offers,
        @Nullable List<String> ids,
        @Nullable String reason) {
    static final int VERSION = 1;
    static final String REQUEST = "request";
    static final String AVAILABLE = "available";
    static final String COMMIT = "commit";
    static final String COMMITTED = "committed";
    static final String REFUSED = "refused";

    /** Throws {@link ProtocolException} for a line that is not one of ours. */
    static OfferMessage parse(byte[] line) throws IOException {
        try {
            JsonNode tree = JsonMappers.STRICT.readTree(line);
            if (!tree.path("version").isInt() || !tree.path("type").isTextual()) {
                throw new ProtocolException("the message has no version or no type");
            }
            if (tree.path("version").intValue() != VERSION) {
                throw new ProtocolException("the message is of version "
                        + tree.path("version").intValue() + ", and this side speaks " + VERSION);
            }
            return JsonMappers.STRICT.treeToValue(tree, OfferMessage.class);
        } catch (JsonProcessingException e) {
            throw new ProtocolException("the message is malformed: " + Spelling.quote(e.getOriginalMessage()));
        }
    }

    static OfferMessage request(List<List<String>> sites, double capacityBps) {
        return new OfferMessage(VERSION, REQUEST, sites, capacityBps, null, null, null);
    }

    static OfferMessage available(List<Offer> offers) {
        return new OfferMessage(VERSION, AVAILABLE, null, null, offers, null, null);
    }

    static OfferMessage about(String type, List<String> ids) {
        return new OfferMessage(VERSION, type, null, null, null, ids, null);
    }

    static OfferMessage refused(String reason) {
        return new OfferMessage(VERSION, REFUSED, null, null, null, null, reason);
    }
}
