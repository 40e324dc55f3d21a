package dev.switchback.router.internal.frr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against daemons of the test's own, which answer in the shape of FRR 8.4. */
class FrrTablesTest {
    private static final String LABELS = "show mpls table json";

    @TempDir
    Path folder;

    private final List<ServerSocketChannel> daemons = new ArrayList<>();
    private final Map<String, String> answers =
            new ConcurrentHashMap<>(Map.of("show interface json", """
            {"a": {"type": "Ethernet", "ipAddresses": [{"address": "10.1.1.1/30"}]},
             "b": {"type": "Ethernet", "ipAddresses": [{"address": "10.1.2.1/30"}]}}""", "show ip route json", """
            {"10.0.0.2/32": [{"protocol": "isis", "selected": true,
               "nexthops": [{"ip": "10.1.1.2", "interfaceName": "a", "active": true, "labels": [3]}],
               "backupNexthops": [{"ip": "10.1.2.2", "interfaceName": "b", "active": true, "labels": [16003, 16002]}]}],
             "10.1.1.0/30": [{"protocol": "isis", "nexthops": []}, {"protocol": "connected", "selected": true}]}""", LABELS, """
            {"16002": {"inLabel": 16002, "nexthops": [{"outLabelStack": [3], "nexthop": "10.1.1.2"}],
               "backupNexthops": [{"outLabelStack": [16003, 16002], "nexthop": "10.1.2.2"}]}}"""));

    @BeforeEach
    void listen() throws IOException {
        for (String name : List.of("zebra.vty", "isisd.vty")) {
            ServerSocketChannel daemon = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                    .bind(UnixDomainSocketAddress.of(folder.resolve(name)));
            daemons.add(daemon);
            new Thread(() -> serve(daemon)).start();
        }
    }

    @AfterEach
    void stop() {
        CloseHelper.closeAll(daemons);
    }

    private void serve(ServerSocketChannel daemon) {
        while (daemon.isOpen()) {
            try (SocketChannel client = daemon.accept()) {
                ByteBuffer command = ByteBuffer.allocate(100);
                client.read(command);
                String asked =
                        StandardCharsets.UTF_8.decode(command.flip()).toString().trim();
                client.write(StandardCharsets.UTF_8.encode(answers.getOrDefault(asked, "{}") + "\0\0\0\0"));
            } catch (IOException closed) {
                return;
            }
        }
    }

    private List<String> lines() {
        return FrrTables.read(folder).lines(List.of("a", "b"));
    }

    @Test
    void backupsBecomeRoutesWithAHigherMetric() {
        assertThat(lines())
                .containsExactly(
                        "ip addr replace 10.1.1.1/30 dev a",
                        "ip addr replace 10.1.2.1/30 dev b",
                        "ip route append 10.0.0.2/32 metric 2000 nexthop via inet 10.1.1.2 dev a",
                        "ip route append 10.0.0.2/32 metric 2001 nexthop encap mpls 16003/16002 via inet 10.1.2.2 dev b",
                        "ip -M route append 16002 metric 2000 nexthop via inet 10.1.1.2 dev a",
                        "ip -M route append 16002 metric 2001 nexthop as 16003/16002 via inet 10.1.2.2 dev b");
        assertThat(new FrrFollower(folder, null, 16).first().portNames()).containsExactly("a", "b");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "% Unknown command",
                "[]",
                "{\"1\": {",
                "{\"16\": 5}",
                "{\"16\": {\"inLabel\": 16}}",
                "{\"16\": {\"inLabel\": 16, \"nexthops\": [{\"nexthop\": \"10.1.1.2; ip route flush\"}]}}",
                "{}\0\0\0\1"
            })
    void nonsenseIsRefused(String answer) {
        answers.put(LABELS, answer);

        assertThatThrownBy(this::lines).isInstanceOf(InputException.class);
    }

    @Test
    void zebrasTablesAreNotBelievedWithoutIsisd() throws IOException {
        daemons.get(1).close();

        assertThatThrownBy(this::lines).hasMessageContaining("isisd does not answer");
    }
}
