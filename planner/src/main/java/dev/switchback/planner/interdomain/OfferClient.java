package dev.switchback.planner.interdomain;

import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.net.Socket;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * Asks a neighbouring network for offers, and commits to them. Each call opens one connection and blocks, for up to 10
 * s to connect and 10 s more for the answer. Thread-safe.
 */
public final class OfferClient {
    private final Endpoint server;

    /** Makes a client of a server, without connecting to it yet. */
    public OfferClient(Endpoint server) {
        this.server = server;
    }

    /**
     * Asks for a path between each two of some sites. Nothing is reserved.
     *
     * @param sites names of routers that both networks know; at most 100, which make 4,950 pairs
     * @param capacityBps the capacity wanted, in bit/s; an offer may have less
     * @return the offers, which may leave out some pairs
     * @throws InputException if there are too many sites, or the server does not answer, refuses, or answers wrongly
     */
    public List<Offer> request(List<String> sites, double capacityBps) {
        if ((long) sites.size() * (sites.size() - 1) / 2 > Lender.MAX_PAIRS) {
            throw new InputException(
                    sites.size() + " sites make more than the limit of " + Lender.MAX_PAIRS + " pairs",
                    "Name the sites where the two networks peer");
        }
        Set<List<String>> pairs = new LinkedHashSet<>();
        for (int i = 0; i < sites.size(); i++) {
            for (int j = i + 1; j < sites.size(); j++) {
                pairs.add(List.of(sites.get(i), sites.get(j)));
            }
        }
        List<Offer> offers = ask(OfferMessage.request(List.copyOf(pairs), capacityBps), OfferMessage.AVAILABLE)
                .offers();
        if (offers == null
                || !offers.stream()
                        .allMatch(offer -> isSound(offer) && pairs.contains(List.of(offer.source(), offer.target())))) {
            throw new InputException(
                    server + " answered with offers that were not asked for or make no sense", "Tell the neighbor");
        }
        return offers;
    }

    /**
     * Takes all of some offers, or none of them.
     *
     * @param offers offers that {@link #request} returned
     * @throws InputException if the server refuses, or does not answer; in the latter case it may still have recorded
     *     the commitment
     */
    public void commit(List<Offer> offers) {
        ask(
                OfferMessage.about(
                        OfferMessage.COMMIT, offers.stream().map(Offer::id).toList()),
                OfferMessage.COMMITTED);
    }

    private static boolean isSound(Offer offer) {
        return offer.capacityBps() > 0
                && DoubleStream.of(offer.capacityBps(), offer.delayMs(), offer.cost())
                        .allMatch(value -> value >= 0 && Double.isFinite(value));
    }

    private OfferMessage ask(OfferMessage question, String expected) {
        OfferMessage answer;
        try (Socket socket = new Socket()) {
            socket.connect(server.address(), (int) MessageConnection.TIME_LIMIT.toMillis());
            try (MessageConnection exchange =
                    new MessageConnection(server.secure(socket, true), socket, MessageConnection.TIME_LIMIT)) {
                exchange.send(question);
                answer = exchange.receive();
            }
        } catch (IOException e) {
            throw new InputException(
                    "no answer from " + server + ": " + e.getMessage(),
                    "Check the address, that the server runs, and that each side trusts the other");
        }
        if (!answer.type().equals(expected)) {
            String reason = String.valueOf(answer.reason()).replaceAll("\\p{Cc}", " ");
            throw new InputException(
                    server + " refused: " + reason.substring(0, Math.min(reason.length(), 300)),
                    "Nothing was committed by this call; request fresh offers");
        }
        return answer;
    }
}
