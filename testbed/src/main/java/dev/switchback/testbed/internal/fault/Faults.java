package dev.switchback.testbed.internal.fault;

import dev.switchback.control.internal.csv.EventTable;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.failure.Target;
import dev.switchback.testbed.fault.Fault;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads faults and repairs. Every method throws {@link InputException} for bad text. Safe for any thread. */
public final class Faults {
    private static final String FAIL = "--fail=";
    private static final String REPAIR = "--repair=";
    private static final int MAX_SUFFIXES = 5;
    private static final Pattern SUFFIX =
            Pattern.compile("(?i)(?:/\\h*(?:(one-?way)|(los)|silent|loss\\h*=([^@/]*(?:/\\d+)?))|@([^@/]*)"
                    + "|/\\h*at\\h*=([^@/]*(?:/\\d+)?))\\h*$");

    private Faults() {}

    /**
     * Reads a fault: {@code A:B}, {@code link=ID}, {@code node=X} or {@code risk=R}; then any of {@code /oneway},
     * {@code /los}, {@code /loss=5%} and {@code /at=0.9}; then a time, as in {@code @200ms}, or none for {@link Fault#ONCE_WARM}.
     */
    public static Fault fail(Network network, String text) {
        return parse(network, text, false, Fault.ONCE_WARM);
    }

    /** Reads a repair, which is written like a fault and must have a time. */
    public static Fault repair(Network network, String text) {
        return parse(network, text, true, Fault.ONCE_WARM);
    }

    /** Reads a table with the columns {@code time}, {@code action} ({@code fail} or {@code repair}) and {@code target}. */
    public static List<Fault> read(Network network, Path file) {
        return EventTable.read(file, (timeNs, repair, target) -> parse(network, target, repair, timeNs));
    }

    /**
     * The faults that make up a scenario.
     *
     * @param manner {@code silent}, or what follows a link, as in {@code los} or {@code loss=5%}. A dead router is
     *     silent, or dark with {@code los}
     */
    public static List<Fault> of(Network network, Scenario scenario, String manner, long timeNs) {
        Suffixes how = new Suffixes(timeNs);
        if (!how.take("/" + manner, name -> false).isEmpty()) {
            throw new InputException(
                    Spelling.quote(manner) + " is not a way to fail", "Use silent, oneway, los or loss=5%");
        }
        List<Fault> faults = new ArrayList<>();
        BitSet links = scenario.deadLinks();
        for (int node : scenario.nodes()) {
            Target target = Target.parse(network, "node=" + network.nodeName(node));
            faults.add(new Fault(how.timeNs, false, target.name(), target, false, how.los, 1));
            target.links().forEach(links::clear);
        }
        for (Scenario.Member member : scenario.members()) {
            String name =
                    network.linkName(member.link()) + "/member" + (member.number() == 1 ? "" : "=" + member.number());
            long dead = scenario.members().stream()
                    .filter(other -> other.link() == member.link())
                    .count();
            Link bundle = network.links().get(member.link());
            if (bundle.members() - dead < bundle.minLinks()) {
                links.clear(member.link());
            }
            faults.add(how.fault(false, name, Target.parse(network, name)));
        }
        links.stream()
                .mapToObj(network::linkName)
                .forEach(name -> faults.add(how.fault(false, name, Target.parse(network, name))));
        return faults;
    }

    /** The options that give these faults and repairs to a command. */
    public static List<String> arguments(List<Fault> faults) {
        return faults.stream()
                .map(fault -> (fault.repair() ? REPAIR : FAIL) + fault.text())
                .toList();
    }

    /** Reads what {@link #arguments} wrote. Only a stored row of a sweep needs this. */
    public static List<Fault> parseArguments(Network network, List<String> arguments) {
        return arguments.stream()
                .map(argument -> argument.startsWith(REPAIR)
                        ? repair(network, argument.substring(REPAIR.length()))
                        : fail(network, argument.replaceFirst(FAIL, "")))
                .toList();
    }

    /** The faults' targets, as in {@code A:B + node=C}, or {@code intact}. */
    public static String scenario(List<Fault> faults) {
        String names = faults.stream().map(Fault::subject).distinct().collect(Collectors.joining(" + "));
        return names.isEmpty() ? "intact" : names;
    }

    private static Fault parse(Network network, String text, boolean repair, long timeNs) {
        Suffixes how = new Suffixes(timeNs);
        String name = how.take(text.strip(), rest -> isTarget(network, rest));
        return how.fault(repair, name, Target.parse(network, name));
    }

    private static boolean isTarget(Network network, String text) {
        try {
            Target.parse(network, text);
            return true;
        } catch (InputException notYet) {
            return false;
        }
    }

    /** The time and the manner, in any order after a name that may itself hold a slash or an at sign. */
    private static final class Suffixes {
        long timeNs;
        boolean oneway;
        boolean los;
        double loss = 1;
        List<Double> places = List.of();

        Suffixes(long timeNs) {
            this.timeNs = timeNs;
        }

        /** Returns what is left once it is a name, or has no more suffixes. */
        String take(String text, Predicate<String> isName) {
            String rest = text;
            for (int taken = 0; taken < MAX_SUFFIXES && !isName.test(rest); taken++) {
                Matcher suffix = SUFFIX.matcher(rest);
                if (!suffix.find() || (suffix.group(4) != null && !time(suffix, isName, rest))) {
                    break;
                }
                oneway |= suffix.group(1) != null;
                los |= suffix.group(2) != null;
                loss = suffix.group(3) == null ? loss : Units.fraction(suffix.group(3));
                if (suffix.group(5) != null) {
                    places = Stream.of(suffix.group(5).split(",", -1))
                            .map(Units::fraction)
                            .toList();
                }
                rest = rest.substring(0, suffix.start()).strip();
            }
            int slash = rest.lastIndexOf('/');
            if (slash > 0 && !isName.test(rest) && isName.test(rest.substring(0, slash))) {
                throw new InputException(
                        Spelling.quote(rest.substring(slash)) + " is not a way to fail",
                        "Use /oneway, /los, /loss=5% or /at=0.9");
            }
            return rest;
        }

        Fault fault(boolean repair, String name, Target target) {
            return new Fault(timeNs, repair, name, target, oneway, los, loss, places);
        }

        private boolean time(Matcher suffix, Predicate<String> isName, String text) {
            if (timeNs == Fault.ONCE_WARM) {
                timeNs = Units.timeNs(suffix.group(4));
                return true;
            }
            if (isName.test(text.substring(0, suffix.start()))) {
                throw new InputException(Spelling.quote(text) + " is given two times", "Leave one out");
            }
            return false;
        }
    }
}
