package dev.switchback.control.config;

import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The objects of {@code ip nexthop}. Routes and groups refer to them by id, and so follow a replacement. */
final class NextHopObjects {
    private final Map<Long, Definition> byId = new HashMap<>();
    private final Set<Long> lapsed = new HashSet<>();
    private long lastAllocated;

    /**
     * A path, a group or, with neither, a black hole.
     *
     * @param buckets those of a resilient group, or 0
     */
    record Definition(@Nullable RoutePath path, List<Share> members, int buckets, String protocol) {}

    record Share(long id, int weight) {}

    boolean isDefined(long id) {
        return byId.containsKey(id);
    }

    /** Whether Linux has deleted it because its device is set down. It is kept, as a {@link LinuxRoute#lapsed} one is. */
    boolean isLapsed(long id) {
        Definition found = byId.get(id);
        return lapsed.contains(id)
                || (found != null
                        && !found.members.isEmpty()
                        && found.members.stream().allMatch(member -> lapsed.contains(member.id)));
    }

    Definition get(long id) {
        Definition found = byId.get(id);
        if (found == null) {
            throw new InputException("there is no nexthop " + id, "Add its ip nexthop line, or what ip nexthop prints");
        }
        return found;
    }

    void put(long id, Definition definition) {
        byId.put(id, definition);
    }

    long unusedId() {
        do {
            lastAllocated++;
        } while (byId.containsKey(lastAllocated));
        return lastAllocated;
    }

    List<RoutePath> paths(long id) {
        Definition found = get(id);
        List<RoutePath> paths = new ArrayList<>();
        if (found.path != null) {
            paths.add(found.path);
        }
        for (Share member : found.members) {
            Definition one = get(member.id);
            if (!one.members.isEmpty()) {
                throw new InputException("nexthop " + member.id + " is not a single path", "Group only single paths");
            }
            if (one.path != null) {
                paths.add(one.path.weighing(member.weight));
            }
        }
        return paths;
    }

    List<Long> find(Predicate<Definition> fits) {
        return byId.keySet().stream().filter(id -> fits.test(get(id))).toList();
    }

    List<Long> on(LinuxDevice link) {
        return find(definition -> definition.path != null && link.equals(definition.path.link()));
    }

    void lapse(LinuxDevice link) {
        lapsed.addAll(on(link));
    }

    /** Deletes objects and takes them out of their groups. Returns their ids, and those of groups that are left empty. */
    Set<Long> delete(List<Long> ids) {
        Set<Long> gone = new HashSet<>(ids);
        byId.replaceAll((id, group) -> {
            List<Share> left = group.members.stream()
                    .filter(member -> !gone.contains(member.id))
                    .toList();
            if (left.isEmpty() && !group.members.isEmpty()) {
                gone.add(id);
            }
            return new Definition(group.path, left, group.buckets, group.protocol);
        });
        byId.keySet().removeAll(gone);
        lapsed.removeAll(gone);
        return gone;
    }
}
