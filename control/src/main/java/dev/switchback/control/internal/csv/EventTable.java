package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a table of faults and repairs, whatever their targets are. */
public final class EventTable {
    private static final int MAX_EVENTS = 100_000;
    private static final Column TIME = Column.required("time", "at", "when", "t", "timestamp");
    private static final Column ACTION = Column.required("action", "event", "type", "operation");
    private static final Column TARGET =
            Column.required("target", "link", "element", "what", "subject", "port", "signal");

    private EventTable() {}

    /** Makes an event of a row. An {@link InputException} that it throws gets the row's file and line. */
    public interface Maker<T> {
        T make(long timeNs, boolean repair, String target);
    }

    public static <T> List<T> read(Path file, Maker<T> maker) {
        List<T> events = new ArrayList<>();
        for (TableRow row : Table.read(file, TIME, ACTION, TARGET)) {
            if (events.size() == MAX_EVENTS) {
                throw row.error("there are more than " + MAX_EVENTS + " events", "Split the file");
            }
            boolean repair = row.parse(ACTION, EventTable::isRepair);
            long timeNs = row.timeNs(TIME);
            events.add(row.parse(TARGET, target -> maker.make(timeNs, repair, target)));
        }
        return events;
    }

    private static boolean isRepair(String action) {
        return switch (Spelling.fold(action)) {
            case "fail", "failure", "fault", "cut", "down" -> false;
            case "repair", "restore", "up" -> true;
            default -> throw new InputException(Spelling.quote(action) + " is not an action", "Write fail or repair");
        };
    }
}
