package client;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;

/** Uses each module of release 1.0.0, and throws if a result is wrong. Its one argument is a folder for its files. */
public final class Client {
    private Client() {}

    public static void main(String[] args) throws IOException {
        EngineClient.defaults();
        EngineClient.failover();
        EngineClient.plugins();
        RouterClient.controlLoop();
        RouterClient.replay(Path.of(args[0]));
        TestbedClient.run(Path.of(args[0]));
        System.out.println(
                "passed in " + Objects.toString(Client.class.getModule().getName(), "the unnamed module"));
    }

    static void expect(Object expected, Object actual, String what) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError(what + " is " + actual + ", not " + expected);
        }
    }
}
