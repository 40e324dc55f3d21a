package dev.switchback.control.store;

import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A process that saves ever newer tables until it is killed, and prints the number of each that it has saved. */
final class Writer {
    private static final int MAX_SAVES = 2000;

    private Writer() {}

    public static void main(String[] arguments) {
        try (TableStore store = TableStore.open(Path.of(arguments[0]))) {
            for (int number = store.load().map(RouterTables::noticeHops).orElse(0) + 1; number < MAX_SAVES; number++) {
                store.save(tables(number));
                System.out.println(number);
            }
        } catch (InputException e) {
            System.out.println(e.getMessage());
        }
    }

    /** Every entry bears the number, so a mixture of two saves equals neither. */
    static RouterTables tables(int number) {
        Leg leg = new Leg(true, List.of(16 + number), 0);
        return new RouterTables(
                "192.0.2.1",
                List.of(new Port("eth0", "02:00:00:00:00:01", 1500, List.of(), RouterTables.NONE)),
                List.of(),
                List.of(new NextHop(0, null, "02:00:00:00:00:02", List.of(), RouterTables.NONE, List.of())),
                Collections.nCopies(200, new Group(List.of(new Group.Member(leg, number, 0)))),
                IntStream.range(16, 3000 + number)
                        .mapToObj(label -> new IlmEntry(label, leg))
                        .toList(),
                List.of(),
                number);
    }
}
