package dev.switchback.planner.interdomain;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A network's server of offers. One thread calls {@link #serve}; any may close it. */
public final class OfferServer implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 16;

    private final Endpoint endpoint;
    private final CommitmentLedger ledger;
    private final Lender lender;
    private final ServerSocket listener;
    private final Duration limit;
    private final ExecutorService workers =
            new ThreadPoolExecutor(0, MAX_CONNECTIONS, 1, TimeUnit.MINUTES, new SynchronousQueue<>());

    /**
     * Reads the ledger and starts to listen.
     *
     * @param endpoint where to listen
     * @param network the lending network
     * @param demands its own traffic, which has priority over what is lent
     * @param policy how much it lends, and at what price
     * @param ledgerFile where commitments are kept; it is created at the first one
     * @throws InputException if the ledger is damaged or in use, or the address cannot be listened on
     */
    public OfferServer(
            Endpoint endpoint, Network network, List<Demand> demands, LendingPolicy policy, Path ledgerFile) {
        this(endpoint, network, demands, policy, ledgerFile, MessageConnection.TIME_LIMIT);
    }

    OfferServer(
            Endpoint endpoint,
            Network network,
            List<Demand> demands,
            LendingPolicy policy,
            Path ledgerFile,
            Duration limit) {
        this.endpoint = endpoint;
        this.limit = limit;
        ledger = new CommitmentLedger(ledgerFile);
        try {
            lender = new Lender(network, demands, policy, ledger);
            listener = new ServerSocket(
                    endpoint.address().getPort(),
                    MAX_CONNECTIONS,
                    endpoint.address().getAddress());
        } catch (IOException e) {
            ledger.close();
            throw new InputException(
                    "cannot listen on " + endpoint + ": " + e.getMessage(), "Choose another address or port");
        } catch (InputException e) {
            ledger.close();
            throw e;
        }
    }

    /** Returns the TCP port that it listens on, which is useful if the endpoint's was 0. */
    public int port() {
        return listener.getLocalPort();
    }

    /**
     * Answers up to 16 clients at a time, and blocks until the server is closed.
     *
     * @param log receives a line for each connection, on any thread
     */
    public void serve(Consumer<String> log) {
        while (!listener.isClosed()) {
            try {
                Socket socket = listener.accept();
                try {
                    workers.execute(() -> log.accept(socket.getRemoteSocketAddress() + ": " + converse(socket)));
                } catch (RejectedExecutionException tooMany) {
                    socket.close();
                }
            } catch (IOException e) {
                if (!listener.isClosed()) {
                    log.accept("could not take a connection: " + e.getMessage());
                }
            }
        }
    }

    /** Stops listening, lets the exchanges under way end, and gives up the ledger. */
    @Override
    public void close() {
        MessageConnection.closeQuietly(listener);
        workers.shutdown();
        try {
            workers.awaitTermination(2 * limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        ledger.close();
    }

    private String converse(Socket socket) {
        try (socket;
                MessageConnection exchange = new MessageConnection(endpoint.secure(socket, false), socket, limit)) {
            OfferMessage answer;
            try {
                answer = lender.answer(exchange.receive());
            } catch (ProtocolException e) {
                answer = OfferMessage.refused(String.valueOf(e.getMessage()));
            } catch (InputException e) {
                exchange.send(OfferMessage.refused("the commitment could not be recorded"));
                return String.valueOf(e.getMessage());
            }
            exchange.send(answer);
            return answer.type() + (answer.reason() == null ? "" : ", since " + answer.reason());
        } catch (IOException e) {
            return "dropped: " + e.getMessage();
        }
    }
}
