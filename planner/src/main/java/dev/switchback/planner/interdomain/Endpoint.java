package dev.switchback.planner.interdomain;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Where an offering network listens. Any address but loopback needs mutual TLS. Immutable. */
public final class Endpoint {
    private static final Pattern FORM = Pattern.compile("(?:\\[?([^\\[\\]]+?)]?:)?(\\d{1,5})");
    private static final int MAX_PORT = 65_535;

    private final InetSocketAddress address;
    private final @Nullable SSLContext tls;

    private Endpoint(String text, @Nullable SSLContext tls) {
        Matcher form = FORM.matcher(text);
        if (!form.matches() || Integer.parseInt(form.group(2)) > MAX_PORT) {
            throw new InputException(Spelling.quote(text) + " is not an address", "Write PORT or HOST:PORT");
        }
        address = new InetSocketAddress(
                Objects.requireNonNullElse(form.group(1), "127.0.0.1"), Integer.parseInt(form.group(2)));
        if (address.isUnresolved()) {
            throw new InputException("the host of " + Spelling.quote(text) + " is unknown", "Check its name");
        }
        if (tls == null && !address.getAddress().isLoopbackAddress()) {
            throw new InputException(
                    Spelling.quote(text) + " is not on loopback, so it needs mutual TLS", "Give --key and --trust");
        }
        this.tls = tls;
    }

    /**
     * Returns an endpoint that speaks plain TCP, which is allowed only on loopback.
     *
     * @param address {@code PORT} or {@code HOST:PORT}, with a port from 0 to 65,535; for a server, 0 means any free
     *     port
     * @throws InputException if the address is malformed, unknown or not on loopback
     */
    public static Endpoint plain(String address) {
        return new Endpoint(address, null);
    }

    /**
     * Returns an endpoint that speaks TLS 1.3. Each side must show a certificate that the other trusts, and the
     * server's certificate must name its host.
     *
     * @param address {@code PORT} or {@code HOST:PORT}
     * @param key a PKCS #12 file with this side's key and certificate
     * @param password the password of that file
     * @param trusted a PEM file with the certificates that the other side may show, or with their authority's
     * @throws InputException if the address is malformed or unknown, or a file cannot be used
     */
    public static Endpoint mutualTls(String address, Path key, char[] password, Path trusted) {
        Path reading = key;
        try {
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(KeyStore.getInstance(key.toFile(), password), password);
            reading = trusted;
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(certificates(trusted));
            SSLContext context = SSLContext.getInstance("TLSv1.3");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return new Endpoint(address, context);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new InputException(
                    reading,
                    0,
                    "cannot be used for TLS: " + e.getMessage(),
                    "The key is PKCS #12, with its password; the trusted certificates are PEM");
        }
    }

    InetSocketAddress address() {
        return address;
    }

    /** The socket to speak on, over a connected one. */
    Socket secure(Socket transport, boolean asClient) throws IOException {
        if (tls == null) {
            return transport;
        }
        SSLSocket socket = (SSLSocket)
                tls.getSocketFactory().createSocket(transport, address.getHostString(), address.getPort(), true);
        socket.setUseClientMode(asClient);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setProtocols(new String[] {"TLSv1.3"});
        parameters.setNeedClientAuth(true);
        parameters.setEndpointIdentificationAlgorithm(asClient ? "HTTPS" : null);
        socket.setSSLParameters(parameters);
        return socket;
    }

    private static KeyStore certificates(Path pem) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        try (InputStream in = Files.newInputStream(pem)) {
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry("trusted-" + store.size(), certificate);
            }
        }
        if (store.size() == 0) {
            throw new GeneralSecurityException("it holds no certificate");
        }
        return store;
    }

    @Override
    public String toString() {
        return address.getHostString() + ":" + address.getPort();
    }
}
