package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.plan.PersistentList;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import org.agrona.collections.Int2IntHashMap;

/**
 * One router's tables with the indexes that let an edit cost what it changes. Making them reads the tables whole. For
 * one thread at a time.
 */
public final class IndexedTables {
    private final Int2IntHashMap labels = new Int2IntHashMap(RouterTables.NONE);
    private final RoutePositions routes = new RoutePositions();
    private final References references = new References();
    private RouterTables tables;

    /** The tables must be valid. */
    public IndexedTables(RouterTables valid) {
        tables = new RouterTables(
                valid.address(),
                valid.ports(),
                valid.signals(),
                PersistentList.from(valid.nextHops()),
                PersistentList.from(valid.groups()),
                PersistentList.from(valid.ilm()),
                PersistentList.from(valid.fec()),
                valid.noticeHops());
        for (References.Table table : References.Table.values()) {
            for (int position = 0; position < size(table); position++) {
                index(table, position, true);
            }
        }
    }

    public RouterTables tables() {
        return tables;
    }

    public References references() {
        return references;
    }

    /** The position of a label's entry, or {@link RouterTables#NONE}. */
    public int positionOf(int label) {
        return labels.get(label);
    }

    /** The position of a route, or {@link RouterTables#NONE}. */
    public int positionOf(TableEdit.Destination route) {
        return routes.get(route);
    }

    /**
     * Works out and checks what an edit would make of the tables. Nothing changes before {@link #commit}.
     *
     * @throws InputException if the result would not be valid
     */
    public EditedTables preview(TableEdit edit) {
        return new EditedTables(this, edit);
    }

    /** Takes the result of the last {@link #preview}. */
    public void commit(EditedTables edited) {
        indexAll(edited, false);
        tables = edited.tables();
        indexAll(edited, true);
    }

    private void indexAll(EditedTables edited, boolean present) {
        edited.written.forEach((table, positions) -> {
            for (int position : positions) {
                if (position < size(table)) {
                    index(table, position, present);
                }
            }
        });
    }

    private void index(References.Table table, int position, boolean present) {
        references.set(tables, table, position, present);
        if (table == References.Table.ILM && present) {
            labels.put(tables.ilm().get(position).label(), position);
        } else if (table == References.Table.ILM) {
            labels.remove(tables.ilm().get(position).label());
        } else if (table == References.Table.FEC && present) {
            routes.put(tables.fec().get(position), position);
        } else if (table == References.Table.FEC) {
            routes.remove(tables.fec().get(position));
        }
    }

    private int size(References.Table table) {
        return switch (table) {
            case ILM -> tables.ilm().size();
            case FEC -> tables.fec().size();
            case GROUPS -> tables.groups().size();
            case NEXT_HOPS -> tables.nextHops().size();
            case SIGNALS -> tables.signals().size();
        };
    }
}
