package dev.switchback.bench;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.conditions.ArchConditions.onlyHaveDependenciesWhere;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.Signal;
import java.util.Map;
import java.util.Set;

/** The boundaries that docs/architecture.md draws. Maven itself holds the order of the modules. */
enum LayoutRule {
    INTERNALS_ARE_PRIVATE(classes()
            .should(onlyHaveDependenciesWhere(
                    describe("another module's internal package is a shared one", LayoutRule::respectsInternals)))),

    NO_PACKAGE_CYCLES(slices().assignedFrom(new Packages()).should().beFreeOfCycles()),

    ENGINE_NEEDS_ONLY_AGRONA(classes()
            .that()
            .resideInAPackage("dev.switchback.forwarding..")
            .should()
            .onlyDependOnClassesThat()
            .resideInAnyPackage(
                    "dev.switchback.forwarding..",
                    "java..",
                    "org.agrona..",
                    "org.jspecify..",
                    "com.google.auto.service")),

    ROUTER_IS_LEAN(noClasses()
            .that(describe("are in control or router", type -> isIn(type, "control", "router")))
            .should()
            .dependOnClassesThat(describe("are in the planner, the testbed or their libraries", LayoutRule::isHeavy))),

    ONLY_LP_USES_A_SOLVER(noClasses()
            .that()
            .resideOutsideOfPackage("..planner.lp..")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("com.google.ortools..")),

    ONLY_THE_STORE_USES_CHRONICLE(noClasses()
            .that()
            .resideOutsideOfPackage("..control.store..")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("net.openhft..")),

    /** Commons CSV is optional in control, so its users do not get it, nor the libraries that it brings. */
    CONTROL_RUNS_WITHOUT_CSV(noClasses()
            .that(resideInAPackage("dev.switchback.control..").and(resideOutsideOfPackages("..internal.csv")))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage("dev.switchback.control.internal.csv", "org.apache.commons..")),

    PLANNER_SEES_ONLY_THE_PLAN(noClasses()
            .that()
            .resideInAPackage("dev.switchback.planner..")
            .should()
            .dependOnClassesThat(resideInAPackage("dev.switchback.control..")
                    .and(resideOutsideOfPackages("dev.switchback.control.plan", "dev.switchback.control.internal..")))),

    SCHEMES_MAKE_NO_TABLES(noClasses()
            .that()
            .resideInAPackage("..planner.scheme..")
            .should()
            .dependOnClassesThat()
            .belongToAnyOf(Leg.class, IlmEntry.class, FecEntry.class, NextHop.class, Signal.class, Port.class)),

    ONLY_COMMANDS_USE_COMMANDS(noClasses()
            .that()
            .resideOutsideOfPackages("..testbed.cli..", "..bench.cli..")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage("..testbed.cli..", "..bench.cli..", "picocli.."));

    private static final String ROOT = "dev.switchback.";
    private static final Set<String> ALL = Set.of("control", "planner", "router", "testbed", "bench");

    /** The internal packages that other modules may use, and which modules those are. */
    private static final Map<String, Set<String>> SHARED = Map.ofEntries(
            Map.entry("forwarding.group.internal", ALL),
            Map.entry("control.internal.csv", ALL),
            Map.entry("control.internal.io", ALL),
            Map.entry("control.internal.json", ALL),
            Map.entry("control.internal.plan", ALL),
            Map.entry("control.internal.text", ALL),
            Map.entry("control.internal.subnet", Set.of("router", "testbed")),
            Map.entry("planner.internal", Set.of("testbed")),
            Map.entry("router.internal.capture", Set.of("testbed", "bench")),
            Map.entry("router.internal.frr", Set.of("testbed")),
            Map.entry("router.internal.live", Set.of("testbed", "bench")),
            Map.entry("router.internal.port", Set.of("testbed", "bench")),
            Map.entry("testbed.internal.meter", Set.of("bench")),
            Map.entry("testbed.internal.page", Set.of("bench")),
            Map.entry("testbed.internal.tester", Set.of("bench")),
            Map.entry("testbed.internal.wire", Set.of("bench")));

    private final ArchRule rule;

    LayoutRule(ArchRule rule) {
        this.rule = rule;
    }

    ArchRule rule() {
        return rule;
    }

    /** The module that holds a package, or the empty string for a package that is not ours. */
    static String moduleOf(String packageName) {
        if (!packageName.startsWith(ROOT)) {
            return "";
        }
        // This package was public before the router had a module of its own, so it keeps its name.
        return packageName.equals(ROOT + "testbed.replay")
                ? "router"
                : packageName.split("\\.")[2];
    }

    private static boolean isIn(JavaClass type, String... modules) {
        return Set.of(modules).contains(moduleOf(type.getPackageName()));
    }

    private static boolean isHeavy(JavaClass type) {
        return isIn(type, "planner", "testbed", "bench")
                || type.getName().matches("(org\\.jgrapht|com\\.google\\.ortools|picocli|org\\.HdrHistogram)\\..*");
    }

    private static boolean respectsInternals(Dependency dependency) {
        String user = moduleOf(dependency.getOriginClass().getPackageName());
        String used = dependency.getTargetClass().getPackageName();
        return !used.matches("dev\\.switchback\\..*\\binternal\\b.*")
                || moduleOf(used).equals(user)
                || SHARED.getOrDefault(used.substring(ROOT.length()), Set.of()).contains(user);
    }

    /** Each package is a slice, with two exceptions. */
    private static final class Packages implements SliceAssignment {
        @Override
        public SliceIdentifier getIdentifierOf(JavaClass type) {
            String name = type.getPackageName();
            // The shared helpers throw it, and the plan uses them. It is public, so it cannot move.
            if (!name.startsWith(ROOT) || type.isEquivalentTo(InputException.class)) {
                return SliceIdentifier.ignore();
            }
            // The plan's records call the codec and the checks that read those records.
            return SliceIdentifier.of(name.replaceAll("control\\.(plan\\.internal|internal\\.plan)$", "control.plan"));
        }

        @Override
        public String getDescription() {
            return "packages";
        }
    }
}
