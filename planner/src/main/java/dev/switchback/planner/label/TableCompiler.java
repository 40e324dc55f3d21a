package dev.switchback.planner.label;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.plan.Members;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.graph.ArcPath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a routing into tables. It allocates labels and BFD discriminators, and fills in every LSR. */
final class TableCompiler {
    private final Routing routing;
    private final List<RouterBuilder> routers;
    private final Set<Tunnel> enteredByLabel = new HashSet<>();
    private final Map<ArcPath, Integer> pathSignals = new HashMap<>();
    private int[] labels = {};

    TableCompiler(Routing routing) {
        this.routing = routing;
        Members members = new Members(routing.network);
        routers = IntStream.range(0, routing.network.nodes().size())
                .mapToObj(node -> new RouterBuilder(routing, members, node))
                .toList();
    }

    List<RouterTables> run() {
        routing.choices()
                .flatMap(choice -> choice.options.stream())
                .map(Choice.Option::route)
                .toList()
                .forEach(this::prepare);
        LabelAllocator space = new LabelAllocator(routers.size());
        labels = routing.tunnels.stream()
                .mapToInt(tunnel -> space.allocate(nodesOf(tunnel)))
                .toArray();
        routing.tunnels.forEach(this::install);
        routing.entrances.forEach((entrance, choice) -> routers.get(entrance.source())
                .addFec(entrance.trafficClass(), entrance.target(), action(entrance.source(), choice, null)));
        routing.bypasses.forEach((key, choice) -> {
            int node = routing.network.from(key.arc());
            routers.get(node).addBypass(key, group(node, choice, null));
        });
        return routers.stream().map(RouterBuilder::build).toList();
    }

    /** Makes the way back for BFD's replies, and notes the tunnels whose head must know their label. */
    private void prepare(Route route) {
        if (!routing.network.allCarryTransit()) {
            refuseTransit(route);
        }
        if (route.guard.monitored()) {
            routing.lsp(monitoredPath(route));
            routing.lsp(monitoredPath(route).reversed());
        }
        route.tunnels.stream().skip(route.arc == Route.HERE ? 0 : 1).forEach(enteredByLabel::add);
        if (route.arc != Route.HERE && !route.tunnels.isEmpty()) {
            Tunnel first = route.tunnels.get(0);
            first.path()
                    .filter(path -> path.source() == routing.network.to(route.arc))
                    .ifPresent(path -> enteredByLabel.add(first));
        }
    }

    /** A route may reach a router that carries no transit only where all of its tunnels end. */
    private void refuseTransit(Route route) {
        if (route.tunnels.isEmpty()) {
            return;
        }
        int end = route.tunnels.get(route.tunnels.size() - 1).tail();
        IntStream next = route.arc == Route.HERE ? IntStream.empty() : IntStream.of(routing.network.to(route.arc));
        IntStream later = route.tunnels.stream()
                .flatMapToInt(tunnel -> tunnel.path()
                        .map(path -> path.arcs().map(routing.network::to))
                        .orElseGet(() -> IntStream.of(tunnel.tail())));
        IntStream.concat(next, later)
                .filter(node -> node != end && !routing.network.carriesTransit(node))
                .findFirst()
                .ifPresent(node -> {
                    throw new InputException(
                            "the scheme routes through " + routing.network.nodeName(node)
                                    + ", which carries no transit",
                            "Use another scheme");
                });
    }

    private static int[] nodesOf(Tunnel tunnel) {
        IntStream fixed = tunnel.path().stream()
                .flatMapToInt(path -> IntStream.range(0, path.hops()).map(path::node));
        IntStream steered = tunnel.choices.keySet().stream().mapToInt(Integer::intValue);
        return IntStream.concat(IntStream.concat(fixed, steered), IntStream.of(tunnel.tail()))
                .toArray();
    }

    private void install(Tunnel tunnel) {
        int label = labels[tunnel.index];
        tunnel.choices.forEach((node, choice) -> routers.get(node).addIlm(label, action(node, choice, tunnel)));
        if (!tunnel.choices.containsKey(tunnel.tail())) {
            routers.get(tunnel.tail()).addIlm(label, new Leg(true, List.of(), Leg.LOOK_UP_AGAIN));
        }
        tunnel.path().ifPresent(path -> {
            Leg swap = new Leg(true, List.of(label), Leg.LOOK_UP_AGAIN);
            for (int hop = enteredByLabel.contains(tunnel) ? 0 : 1; hop < path.hops(); hop++) {
                if (!tunnel.choices.containsKey(path.node(hop))) {
                    RouterBuilder router = routers.get(path.node(hop));
                    router.addIlm(label, router.over(path.arc(hop), Route.NEIGHBOUR, swap));
                }
            }
        });
    }

    private Action action(int node, Choice choice, @Nullable Tunnel incoming) {
        if (choice.options.size() == 1
                && choice.cases.isEmpty()
                && choice.options.get(0).route().nested == null) {
            Route only = choice.options.get(0).route();
            return leg(node, only, incoming != null, only.tunnels);
        }
        return new Action.UseGroup(routers.get(node).addGroup(group(node, choice, incoming)));
    }

    private Group group(int node, Choice choice, @Nullable Tunnel incoming) {
        List<Group.Member> members = new ArrayList<>();
        for (Choice.Option option : choice.options) {
            // A leg that keeps the incoming label does not name it, so many labels can share its group.
            List<Tunnel> stack = option.route().tunnels;
            boolean keeps = !stack.isEmpty() && stack.get(stack.size() - 1).equals(incoming);
            Choice nested = option.route().nested;
            Leg leg = nested != null
                    ? leg(node, option.route(), false, List.of())
                            .viaGroup(routers.get(node).addGroup(group(node, nested, incoming)))
                    : leg(
                            node,
                            option.route(),
                            incoming != null && !keeps,
                            keeps ? stack.subList(0, stack.size() - 1) : stack);
            members.add(new Group.Member(leg, option.weight(), option.tier()));
        }
        List<Group.Case> cases = new ArrayList<>();
        for (Choice.Case failure : choice.cases) {
            Stream<Integer> down = Stream.concat(
                    failure.deadLinks().stream().map(routers.get(node)::noticeSignal),
                    failure.deadRoutes().stream().map(route -> pathSignal(monitoredPath(route))));
            cases.add(new Group.Case(down.sorted().toList(), failure.shares()));
        }
        return new Group(members, cases, choice.exact, choice.buckets, null);
    }

    private Leg leg(int node, Route route, boolean pop, List<Tunnel> push) {
        RouterBuilder router = routers.get(node);
        List<Integer> signals = new ArrayList<>();
        if (route.guard.monitored()) {
            signals.add(pathSignal(monitoredPath(route)));
        }
        route.guard.links().forEach(link -> signals.add(router.noticeSignal(link)));
        Leg here = new Leg(
                pop,
                push.stream().map(tunnel -> labels[tunnel.index]).toList(),
                Leg.LOOK_UP_AGAIN,
                signals,
                route.guard.rateLimitBps(),
                false);
        return route.arc == Route.HERE ? here : router.over(route.arc, route.guard.mergePoint(), here);
    }

    private static ArcPath monitoredPath(Route route) {
        return route.tunnels.get(0).fixedPath();
    }

    /** A path and its reverse share one session, with a signal at each end. */
    private int pathSignal(ArcPath path) {
        if (!pathSignals.containsKey(path)) {
            int discriminator = pathSignals.size() + 1;
            addSessionEnd(path, discriminator, discriminator + 1);
            addSessionEnd(path.reversed(), discriminator + 1, discriminator);
        }
        return Objects.requireNonNull(pathSignals.get(path));
    }

    private void addSessionEnd(ArcPath path, int discriminator, int peerDiscriminator) {
        RouterBuilder router = routers.get(path.source());
        int label = labels[routing.lsp(path).index];
        Signal.PathBfd session = new Signal.PathBfd(
                router.firstPort(path.arc(0)),
                List.of(label),
                Addressing.router(path.target()),
                discriminator,
                peerDiscriminator);
        pathSignals.put(path, router.addSignal(new Signal("lsp-" + label, session)));
    }
}
