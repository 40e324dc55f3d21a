package dev.switchback.control.store;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.TableEdit;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of an edit in a store's log: its next hops, groups, removed labels, labels, removed routes and routes. Each
 * record is its components in order. Numbers are big-endian, a list is its length and then its items, what may be null is
 * a list of at most one item, and text and a {@link StoredEntry} are each a list of bytes.
 */
final class StoredEdit {
    private StoredEdit() {}

    static byte[] encode(TableEdit edit) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new Encoder(new DataOutputStream(bytes)).edit(edit);
        return bytes.toByteArray();
    }

    static TableEdit decode(byte[] bytes) throws IOException {
        return new Decoder(new DataInputStream(new ByteArrayInputStream(bytes))).edit();
    }

    private interface ItemWriter<T> {
        void write(T item) throws IOException;
    }

    private interface ItemReader<T> {
        T read() throws IOException;
    }

    private record Encoder(DataOutputStream out) {
        void edit(TableEdit edit) throws IOException {
            list(edit.nextHops().entrySet(), entry -> {
                out.writeInt(entry.getKey());
                nextHop(entry.getValue());
            });
            list(edit.groups().entrySet(), entry -> {
                out.writeInt(entry.getKey());
                group(entry.getValue());
            });
            list(edit.removedLabels(), out::writeInt);
            list(edit.labels(), entry -> {
                out.writeInt(entry.label());
                action(entry.action());
            });
            list(edit.removedRoutes(), route -> {
                out.writeInt(route.trafficClass());
                text(route.prefix());
            });
            list(edit.routes(), entry -> {
                out.writeInt(entry.trafficClass());
                text(entry.prefix());
                action(entry.action());
            });
        }

        private void nextHop(NextHop hop) throws IOException {
            out.writeInt(hop.port());
            optional(hop.address(), this::text);
            optional(hop.mac(), this::text);
            // A type that is not the usual one stands above its id, as it does in a frame.
            list(
                    IntStream.range(0, hop.vlans().size()).boxed().toList(),
                    tag -> out.writeInt(
                            (hop.vlanTypes() == null ? 0 : hop.typesOfTags().get(tag) << 16)
                                    | hop.vlans().get(tag)));
            out.writeInt(hop.signal());
            list(hop.bypasses(), bypass -> {
                out.writeInt(bypass.trafficClass());
                out.writeInt(bypass.group());
            });
        }

        private void group(Group group) throws IOException {
            list(group.members(), member -> {
                action(member.leg());
                out.writeDouble(member.weight());
                out.writeInt(member.tier());
            });
            list(group.cases(), failure -> {
                list(failure.down(), out::writeInt);
                list(failure.shares(), share -> {
                    out.writeInt(share.member());
                    out.writeDouble(share.weight());
                });
            });
            out.writeBoolean(group.exact());
            out.writeInt(group.buckets());
            optional(group.policy(), this::text);
            out.writeInt(group.minLiveLegs());
            optional(group.kept(), kept -> {
                out.writeInt(kept.salt());
                list(kept.firstLegs(), out::writeInt);
            });
        }

        private void action(Action action) throws IOException {
            bytes(new StoredEntry(0, action).encode());
        }

        private void text(String text) throws IOException {
            bytes(text.getBytes(StandardCharsets.UTF_8));
        }

        private void bytes(byte[] bytes) throws IOException {
            out.writeInt(bytes.length);
            out.write(bytes);
        }

        private <T> void optional(@Nullable T item, ItemWriter<T> writer) throws IOException {
            list(item == null ? List.of() : List.of(item), writer);
        }

        private <T> void list(Collection<T> items, ItemWriter<T> writer) throws IOException {
            out.writeInt(items.size());
            for (T item : items) {
                writer.write(item);
            }
        }
    }

    private record Decoder(DataInputStream in) {
        TableEdit edit() throws IOException {
            TableEdit.Builder edit = TableEdit.builder();
            list(() -> edit.setNextHop(in.readInt(), nextHop()));
            list(() -> edit.setGroup(in.readInt(), group()));
            list(() -> edit.removeLabel(in.readInt()));
            list(() -> edit.setLabel(new IlmEntry(in.readInt(), action())));
            list(() -> edit.removeRoute(in.readInt(), text()));
            list(() -> edit.setRoute(new FecEntry(in.readInt(), text(), action())));
            return edit.build();
        }

        private NextHop nextHop() throws IOException {
            int port = in.readInt();
            String address = optional(this::text);
            String mac = optional(this::text);
            List<Integer> tags = list(in::readInt);
            List<Integer> types = tags.stream().map(tag -> tag >>> 16).toList();
            return new NextHop(
                    port,
                    address,
                    mac,
                    tags.stream().map(tag -> tag & 0xffff).toList(),
                    in.readInt(),
                    list(() -> new NextHop.Bypass(in.readInt(), in.readInt())),
                    types.contains(0) ? null : types);
        }

        private Group group() throws IOException {
            return new Group(
                    list(() -> new Group.Member((Leg) action(), in.readDouble(), in.readInt())),
                    list(() -> new Group.Case(
                            list(in::readInt), list(() -> new Group.Share(in.readInt(), in.readDouble())))),
                    in.readBoolean(),
                    in.readInt(),
                    optional(this::text),
                    in.readInt(),
                    optional(() -> new Group.KeptFlows(in.readInt(), list(in::readInt))));
        }

        private Action action() throws IOException {
            return StoredEntry.decode(in.readNBytes(in.readInt())).action();
        }

        private String text() throws IOException {
            return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
        }

        private <T> @Nullable T optional(ItemReader<T> reader) throws IOException {
            return list(reader).stream().findFirst().orElse(null);
        }

        private <T> List<T> list(ItemReader<T> reader) throws IOException {
            List<T> items = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                items.add(reader.read());
            }
            return items;
        }
    }
}
