package dev.switchback.testbed;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The boundaries that docs/architecture.md draws. Maven itself holds the order of the modules. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.switchback");

    @Test
    void packagesHaveNoCycles() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return type.getPackageName().startsWith("dev.switchback")
                                ? SliceIdentifier.of(ownerOf(type.getPackageName()))
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "packages";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    /** The plan's codec and helpers use its records and serve them, so the two count as one. */
    private static String ownerOf(String name) {
        return name.replace("control.plan.internal", "control.plan");
    }

    @Test
    void noSchemeIsNamedInARouter() throws IOException {
        Pattern names = Pattern.compile("(?i)\\b("
                + Schemes.all().stream()
                        .map(scheme -> Pattern.quote(scheme.name()))
                        .collect(Collectors.joining("|")) + "|suchara|rbpc)\\b");
        for (String module : List.of("forwarding", "control")) {
            try (Stream<Path> files = Files.walk(Needs.checkout().resolve(module + "/src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    assertThat(names.matcher(Files.readString(file)).results().map(match -> match.group()))
                            .as("in %s", file)
                            .isEmpty();
                }
            }
        }
    }

    @Test
    void onlyTheLpPackageTouchesASolver() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..planner.lp..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.google.ortools..")
                .check(CLASSES);
    }

    @Test
    void onlyTheStoreTouchesChronicleMap() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..control.store..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("net.openhft..")
                .check(CLASSES);
    }

    @Test
    void thePlannerSeesOnlyThePlanOfControl() {
        noClasses()
                .that()
                .resideInAPackage("dev.switchback.planner..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.switchback.control..")
                        .and(resideOutsideOfPackage("dev.switchback.control.plan.."))
                        .and(resideOutsideOfPackage("dev.switchback.control.internal..")))
                .check(CLASSES);
    }

    @Test
    void schemesMakeNoTables() {
        noClasses()
                .that()
                .resideInAPackage("..planner.scheme..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Leg.class, IlmEntry.class, FecEntry.class, NextHop.class, Signal.class, Port.class)
                .check(CLASSES);
    }

    @Test
    void nothingDependsOnTheCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..testbed.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..testbed.cli..", "picocli..")
                .check(CLASSES);
    }

    @Test
    void theEngineHasNoThreadClockLockOrStaticState() {
        String engine = "dev.switchback.forwarding..";
        noClasses()
                .that()
                .resideInAPackage(engine)
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Thread.class, "start")
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("java.time..", "java.util.concurrent.locks..")
                .check(CLASSES);
        noMethods()
                .that()
                .areDeclaredInClassesThat()
                .resideInAPackage(engine)
                .should()
                .haveModifier(JavaModifier.SYNCHRONIZED)
                .check(CLASSES);
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat()
                .resideInAPackage(engine)
                .should()
                .beFinal()
                .check(CLASSES);
    }
}
